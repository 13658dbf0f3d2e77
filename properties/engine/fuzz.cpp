#include "aam/properties/engine/fuzz.hpp"

#include <atomic>
#include <mutex>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/engine/family.hpp"
#include "aam/properties/engine/parallel.hpp"
#include "aam/properties/engine/scheduler.hpp"
#include "aam/properties/engine/vigil.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::properties {
namespace {

constexpr std::size_t kMostKept = 2000;     // for each family
constexpr std::uint64_t kMostAtOnce = 256;  // cases of a property that can screen them

// Each step in shrinking a hang costs a whole time limit. An outside tool may have many bugs.
std::ptrdiff_t most_findings(const std::string& symptom) {
  if (symptom == outside::kHang) return 1;
  return symptom == outside::kWrongOutput || symptom == outside::kErrorExit ? 100 : 10;
}

class Fuzzer {
 public:
  explicit Fuzzer(const Campaign& campaign)
      : campaign_(campaign),
        scheduler_(campaign.shard.share_of(campaign.cases),
                   campaign.seconds > 0 && campaign.cases == kUnlimited) {
    for (const Counterexample& known : campaign.known) note_cause(known);
    for (const Property* property : campaign.properties) {
      const bool has_inputs = property->search
                                  ? campaign.specs.empty() != property->applies_to_files
                                  : property->inputs.write != nullptr;
      if (has_inputs && !property->allocators_given(campaign.allocator).empty()) add(*property);
    }
    for (std::size_t which = 0; which < families_.size(); ++which) schedule(which);
  }

  std::vector<Tested> run(const Watcher& watcher) {
    if (all_.empty()) return {};
    std::optional<Vigil> vigil;
    if (campaign_.on_fatal_finding) {
      vigil.emplace(std::max(Vigil::kSecondsToHang, 2 * campaign_.budgets.limits.timeout_seconds),
                    [&](Counterexample lost) { end_with(std::move(lost), watcher); });
    }
    if (campaign_.is_guided) with_deep_stack([&] { replay_kept(); });
    in_parallel(
        campaign_.jobs, {std::min(campaign_.cases, SIZE_MAX / all_.size()) * all_.size()},
        [&](std::size_t task) { return work(task); },
        [&](std::size_t /*task*/, const Done& done) { return take(done, watcher); });
    return std::move(all_);
  }

 private:
  // A family, and what each case of one turn came to for each of its members.
  struct Turn {
    std::size_t family;
    std::vector<std::pair<std::size_t, Tested>> results = {};
  };
  using Done = std::optional<Turn>;

  void add(const Property& property) {
    const auto found = std::ranges::find(families_, Family::name_of(property), &Family::name);
    (found != families_.end() ? *found : families_.emplace_back(campaign_, property))
        .members.push_back(all_.size());
    Tested& tested = all_.emplace_back(Tested{&property});
    for (const Tested& before : campaign_.resumed) {
      if (before.property->name == property.name) tested.add(before);
    }
    resumed_at_.push_back(tested.tally.total());
    for (const Counterexample& finding : tested.findings) note_cause(finding);
  }

  void schedule(std::size_t which) {
    std::uint64_t done = kUnlimited;
    unsigned shares = 0;
    for (const std::size_t member : families_[which].members) {
      if (!is_over(all_[member])) done = std::min(done, resumed_at_[member]);
      shares = std::max(shares, all_[member].property->inputs.shares);
    }
    scheduler_.add(done, shares, families_[which].head->screen ? kMostAtOnce : 1);
  }

  void note_cause(const Counterexample& finding) {
    if (finding.property->screen && !has_recipe(finding.program)) met_.push_back(finding);
    auto& causes = causes_[finding.property->input];
    if (!causes) causes = kind_of(*finding.property).causes();
    if (causes && !has_recipe(finding.program)) causes->add(finding);
  }

  bool is_over(const Tested& tested) const {
    return !campaign_.keeps_going && !tested.findings.empty();
  }
  bool is_interrupted() const { return campaign_.is_interrupted && campaign_.is_interrupted(); }
  bool must_stop() const {
    return is_interrupted() ||
           (campaign_.seconds > 0 && since_start_.seconds() >= campaign_.seconds);
  }

  // Features are not stored, since they change with the build.
  void replay_kept() {
    for (Family& family : families_) {
      for (const KeptInput& input : all_[family.members[0]].kept) {
        if (must_stop()) return;
        Attempt attempt{0, input.case_number, input};
        generate(family, attempt);
        for (const std::size_t member : family.members)
          family.seen.add(family.judge(*all_[member].property, attempt).features);
      }
    }
  }

  template <typename Work>
  std::invoke_result_t<Work> in_time(const Work& work) const {
    const Deadline deadline([this] { return must_stop(); });
    return work();
  }

  void generate(const Family& family, Attempt& attempt) {
    const Deadline deadline([this] { return must_stop(); });
    family.generate(attempt, [&](std::string_view text, Random& random) {
      const std::scoped_lock lock(mutex_);
      const auto& causes = causes_[family.head->input];
      return causes && causes->avoids(text, random);
    });
  }

  KeptInput input_for(const Family& family, std::uint64_t number) const {
    const std::vector<KeptInput>& kept = all_[family.members[0]].kept;
    if (!campaign_.is_guided || kept.empty()) return {number};
    Random random{rc::Random(mix(campaign_.seed, number))};
    return random.percent(50) ? varied(kept, random) : KeptInput{number};
  }

  // Workers see all_ as it stood some cases ago, so they may do work that is then not wanted.
  Done work(std::size_t task) {
    std::unique_lock lock(mutex_);
    const auto due = scheduler_.turn_of(task);
    if (!due) return std::nullopt;
    Family& family = families_[due->family];
    std::vector<Attempt> attempts;
    for (std::uint64_t nth = due->nth; nth < due->nth + due->count; ++nth) {
      const std::uint64_t number = campaign_.shard.case_at(nth);
      attempts.push_back({nth, number, input_for(family, number)});
    }
    std::vector<std::size_t> members = family.members;
    std::erase_if(members, [&](std::size_t member) { return is_over(all_[member]); });
    const std::uint64_t findings_before = findings_;
    lock.unlock();

    const Property& head = *family.head;
    const double started = family.seconds_now();
    for (Attempt& attempt : attempts) generate(family, attempt);
    if (head.screen) family.screen(attempts);
    Turn turn{due->family};
    for (Attempt& attempt : attempts) {
      if (!attempt.judged && !turn.results.empty() && must_stop()) break;
      // It may be suspect only for a bug that has been found since.
      if (!attempt.judged && head.screen && findings_ != findings_before) generate(family, attempt);
      put_to(members, family, attempt, turn);
      if (!turn.results.empty() && is_over(turn.results.back().second)) break;
    }
    lock.lock();
    scheduler_.charge(due->family, family.seconds_now() - started);
    return turn;
  }

  void put_to(std::span<const std::size_t> members, Family& family, Attempt& attempt, Turn& turn) {
    const bool was_screened = attempt.judged && family.head->screen;
    bool is_worth_keeping = !members.empty() && !attempt.judged;
    std::vector<Feature> features;
    for (const std::size_t member : members) {
      if (attempt.nth < resumed_at_[member]) continue;
      const Trial trial = in_time([&] { return family.judge(*all_[member].property, attempt); });
      // The deadline may have cut it short. A later sitting will take it again.
      if (!was_screened && must_stop()) return;
      turn.results.emplace_back(member, conclude(all_[member], attempt, trial));
      if (member == members[0]) turn.results.back().second.words = family.words_in(attempt.text);
      is_worth_keeping &= trial.judged.verdict.passed() ||
                          trial.judged.verdict.kind == oracle::Verdict::Kind::kSkipped;
      features.insert(features.end(), trial.features.begin(), trial.features.end());
    }
    if (!campaign_.is_guided || !is_worth_keeping) return;
    const std::scoped_lock lock(mutex_);
    if (campaign_.distiller != nullptr)
      campaign_.distiller->add(family.name(), {family.head, *attempt.allocator, attempt.text},
                               features);
    if (family.seen.add(features) && !attempt.input.choices.empty() &&
        all_[family.members[0]].kept.size() < kMostKept)
      turn.results.emplace_back(family.members[0], Tested{.kept = {std::move(attempt.input)}});
  }

  bool is_known(const Counterexample& finding) const {
    return std::ranges::any_of(campaign_.known, std::bind_front(have_one_cause, finding));
  }

  // To shrink a case is to start a tool many times, so its old bugs get only a share of the time.
  // Past that, this is the finding that accounts for a failure as it stands, if one does.
  const Counterexample* likely_cause(const Property& property, const Attempt& attempt,
                                     const oracle::Verdict& verdict) const {
    constexpr double kShare = 0.05;
    if (!property.screen || seconds_on_duplicates_ <= kShare * since_start_.seconds())
      return nullptr;
    const Counterexample whole{&property, Allocator::fresh(), attempt.text, verdict.detail,
                               0,         verdict.symptom};
    const auto cause = std::ranges::find_if(met_, std::bind_front(have_one_cause, whole));
    return cause != met_.end() ? &*cause : nullptr;
  }

  Tested conclude(const Tested& so_far, const Attempt& attempt, const Trial& trial) {
    const auto& [verdict, exercised, nodes] = trial.judged;
    Tested one{so_far.property,  {}, nodes, nodes, exercised.merged ? 1U : 0U, exercised,
               verdict.precision};
    one.tally.add(verdict.kind);
    one.saw_code = trial.saw_code;
    if (!verdict.failed()) return one;
    std::unique_lock lock(mutex_);
    if (!so_far.has_room_for(verdict.symptom) || is_interrupted()) return one;
    if (const Counterexample* cause = likely_cause(*so_far.property, attempt, verdict)) {
      one.known = is_known(*cause) ? 1 : 0;
      return one;
    }
    lock.unlock();
    const Stopwatch spent;
    const Deadline of_shrinking([this] {
      constexpr double kSecondsToFinish = 0.6;
      return campaign_.known.empty() && campaign_.seconds > 0 &&
             since_start_.seconds() >= campaign_.seconds + kSecondsToFinish;
    });
    // A case that is only half shrunk could not be told from a new bug.
    Counterexample finding =
        minimized(*so_far.property, trial.allocator, attempt.text, trial.judged, campaign_.budgets,
                  {}, [&] { return campaign_.known.empty() ? must_stop() : is_interrupted(); });
    finding.case_number = attempt.number;
    lock.lock();
    if (std::ranges::any_of(met_, std::bind_front(have_one_cause, finding)))
      seconds_on_duplicates_ += spent.seconds();
    note_cause(finding);
    ++findings_;
    if (is_known(finding)) {
      one.known = 1;
    } else {
      one.findings = {std::move(finding)};
    }
    return one;
  }

  void end_with(Counterexample lost, const Watcher& watcher) {
    const std::scoped_lock lock(mutex_);
    Tested& tested = *std::ranges::find(all_, lost.property, &Tested::property);
    lost.case_number = campaign_.shard.case_at(tested.tally.total());
    tested.tally.add(oracle::Verdict::Kind::kFail);
    tested.findings.push_back(
        minimized_apart(std::move(lost), campaign_.budgets, [&] { return must_stop(); }));
    if (watcher) watcher(all_, &tested.findings.back());
    campaign_.on_fatal_finding(all_);
  }

  bool take(const Done& done, const Watcher& watcher) {
    if (!done || is_interrupted()) return false;
    const std::scoped_lock lock(mutex_);
    for (const auto& [member, one] : done->results) {
      Tested& tested = all_[member];
      if (is_over(tested) || is_interrupted()) continue;
      const std::size_t findings = tested.findings.size();
      tested.add(one);
      if (watcher)
        watcher(all_, tested.findings.size() > findings ? &tested.findings.back() : nullptr);
    }
    if (std::ranges::all_of(families_[done->family].members,
                            [&](std::size_t member) { return is_over(all_[member]); }))
      scheduler_.retire(done->family);
    return !std::ranges::all_of(all_, [&](const Tested& each) { return is_over(each); }) &&
           !must_stop();
  }

  const Campaign& campaign_;
  const Stopwatch since_start_;
  std::vector<std::uint64_t> resumed_at_;  // the cases that each property had before
  std::atomic<std::uint64_t> findings_ = 0;
  std::mutex mutex_;  // guards the rest
  Scheduler scheduler_;
  std::vector<Tested> all_;
  std::vector<Family> families_;
  std::map<Input, std::unique_ptr<Causes>> causes_;
  std::vector<Counterexample> met_;  // of outside tools, the known ones first
  double seconds_on_duplicates_ = 0;
};

}  // namespace

bool Tested::has_room_for(const std::string& symptom) const {
  return std::ranges::count(findings, symptom, &Counterexample::symptom) < most_findings(symptom);
}

void Tested::add(const Tested& others) {
  tally.add(others.tally);
  nodes += others.nodes;
  most_nodes = std::max(most_nodes, others.most_nodes);
  merged_cases += others.merged_cases;
  exercised.add(others.exercised);
  precision.add(others.precision);
  saw_code |= others.saw_code;
  known += others.known;
  words.insert(others.words.begin(), others.words.end());
  kept.insert(kept.end(), others.kept.begin(), others.kept.end());
  if (others.findings.empty()) return;
  std::vector<Counterexample> all = std::exchange(findings, {});
  all.insert(all.end(), others.findings.begin(), others.findings.end());
  std::ranges::sort(all, {}, &Counterexample::case_number);
  for (Counterexample& finding : all) {
    if (has_room_for(finding.symptom)) findings.push_back(std::move(finding));
  }
}

std::vector<Tested> fuzz(const Campaign& campaign, const Watcher& watcher) {
  return Fuzzer(campaign).run(watcher);
}

}  // namespace aam::properties
