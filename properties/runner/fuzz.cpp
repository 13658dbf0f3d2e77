#include "aam/properties/runner/fuzz.hpp"

#include <atomic>
#include <mutex>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/runner/causes.hpp"
#include "aam/properties/runner/parallel.hpp"
#include "aam/properties/runner/scheduler.hpp"
#include "aam/properties/runner/vigil.hpp"
#include "aam/properties/shrinking/shrink.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

constexpr std::size_t kMostKept = 2000;     // for each property
constexpr std::uint64_t kMostAtOnce = 256;  // cases of a property that can screen them
constexpr double kSecondsToHang = 15;

// Each step in shrinking a hang costs a whole time limit. An outside tool may have many bugs.
std::ptrdiff_t most_findings(const std::string& symptom) {
  if (symptom == outside::kHang) return 1;
  return symptom == outside::kWrongOutput || symptom == outside::kErrorExit ? 100 : 10;
}

// One case, from its choices to its verdict.
struct Attempt {
  std::uint64_t number;
  KeptInput input;
  Allocator allocator = Allocator::fresh();
  std::string text = {};
  Judged judged = {};
  std::vector<Feature> features = {};
  bool saw_code = false;
};

class Fuzzer {
 public:
  explicit Fuzzer(const Campaign& campaign)
      : campaign_(campaign),
        scheduler_(campaign.shard.share_of(campaign.cases),
                   campaign.seconds > 0 && campaign.cases == kUnlimited) {
    for (const Counterexample& known : campaign.known) causes_.add(known);
    for (const Property* property : campaign.properties) {
      const bool has_inputs = property->search
                                  ? campaign.specs.empty() != property->applies_to_files
                                  : property->inputs.write != nullptr;
      if (has_inputs && !property->allocators_given(campaign.allocator).empty()) add(*property);
    }
    seen_.resize(all_.size());
  }

  std::vector<Tested> run(const Watcher& watcher) {
    if (all_.empty()) return {};
    std::optional<Vigil> vigil;
    if (campaign_.on_fatal_finding) {
      vigil.emplace(std::max(kSecondsToHang, 2 * campaign_.budgets.limits.timeout_seconds),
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
  // A property, and what each case of one turn came to.
  using Done = std::optional<std::pair<std::size_t, std::vector<Tested>>>;

  void add(const Property& property) {
    Tested& tested = all_.emplace_back(Tested{&property});
    for (const Tested& before : campaign_.resumed) {
      if (before.property->name == property.name) tested.add(before);
    }
    for (const Counterexample& finding : tested.findings) causes_.add(finding);
    scheduler_.add(tested.tally.total(), property.inputs.shares, property.screen ? kMostAtOnce : 1);
    if (is_over(tested)) scheduler_.retire(all_.size() - 1);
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
    for (std::size_t which = 0; which < all_.size(); ++which) {
      for (const KeptInput& input : all_[which].kept) {
        if (must_stop()) return;
        Attempt attempt{input.case_number, input};
        generate(*all_[which].property, attempt);
        judge(*all_[which].property, attempt);
        seen_[which].add(attempt.features);
      }
    }
  }

  // The attempt's input gives the first choices, if the campaign is guided. Its number gives the
  // rest.
  void generate(const Property& property, Attempt& attempt) {
    const std::uint64_t of_property = mix_text(campaign_.seed, property.name);
    const std::uint64_t origin = attempt.input.case_number;
    const std::uint64_t seed = mix(of_property, origin);
    const std::vector<Allocator> allocators = property.allocators_given(campaign_.allocator);
    Case wanted{origin / allocators.size(), allocators[origin % allocators.size()], campaign_.nodes,
                campaign_.corpus, campaign_.specs};
    // Each case gets collisions of its own.
    if (!campaign_.allocator && wanted.allocator.merges_slots() &&
        wanted.allocator != Allocator::single())
      wanted.allocator = Allocator::hash(static_cast<std::uint32_t>(8 + seed % 56), seed >> 48U);
    if (property.screen) {
      wanted.avoids = [this](std::string_view text, Random& random) {
        const std::scoped_lock lock(mutex_);
        return causes_.avoids(text, random);
      };
    }
    const rc::Random source(mix(of_property, attempt.number));
    Random random = campaign_.is_guided ? Random(attempt.input.choices, source) : Random(source);
    attempt.allocator = wanted.allocator;
    if (property.search) {
      Random plain(source);
      auto [text, verdict, searched] = property.search(plain, wanted, campaign_.budgets);
      attempt.text = std::move(text);
      attempt.judged = {std::move(verdict), {.fired = {}, .searched = std::move(searched)}};
      return;
    }
    attempt.text = property.inputs.write(random, wanted);
    attempt.input.choices = random.choices();
  }

  void judge(const Property& property, Attempt& attempt) const {
    if (property.search) return;
    const auto decide = [&] {
      attempt.judged = judge_text(property, attempt.allocator, attempt.text, campaign_.budgets);
    };
    if (!campaign_.is_guided) return decide();
    attempt.features = features_of(decide);
    attempt.saw_code = !attempt.features.empty();
    if (!attempt.saw_code) attempt.features = features_of(attempt.judged.exercised);
  }

  KeptInput input_for(const Tested& so_far, std::uint64_t number) const {
    if (!campaign_.is_guided || so_far.kept.empty()) return {number};
    Random random{rc::Random(mix(campaign_.seed, number))};
    return random.percent(50) ? varied(so_far.kept, random) : KeptInput{number};
  }

  // Workers see all_ as it stood some cases ago, so they may do work that is then not wanted.
  Done work(std::size_t task) {
    std::unique_lock lock(mutex_);
    const auto turn = scheduler_.turn_of(task);
    if (!turn) return std::nullopt;
    const Property& property = *all_[turn->property].property;
    std::vector<Attempt> attempts;
    for (std::uint64_t nth = turn->nth; nth < turn->nth + turn->count; ++nth) {
      const std::uint64_t number = campaign_.shard.case_at(nth);
      attempts.push_back({number, input_for(all_[turn->property], number)});
    }
    const std::uint64_t findings_before = findings_;
    lock.unlock();

    const Stopwatch of_turn;
    std::vector<std::string> texts;
    for (Attempt& attempt : attempts) {
      generate(property, attempt);
      texts.push_back(attempt.text);
    }
    auto screened = property.screen ? property.screen(texts, campaign_.budgets, false)
                                    : decltype(property.screen)::result_type(1);
    std::vector<Tested> results;
    for (Attempt& attempt : attempts) {
      if (auto& verdict = screened[results.size()]) {
        attempt.judged = {std::move(*verdict), {}, node_count(parse(attempt.text))};
      } else {
        if (!results.empty() && must_stop()) break;
        // It may be suspect only for a bug that has been found since.
        if (property.screen && findings_ != findings_before) generate(property, attempt);
        judge(property, attempt);
      }
      results.push_back(conclude(turn->property, attempt));
      if (is_over(results.back())) break;
    }
    lock.lock();
    scheduler_.charge(turn->property, of_turn.seconds());
    return std::pair(turn->property, std::move(results));
  }

  Tested conclude(std::size_t which, Attempt& attempt) {
    const Tested& so_far = all_[which];
    const auto& [verdict, exercised, nodes] = attempt.judged;
    Tested one{so_far.property,  {}, nodes, nodes, exercised.merged ? 1U : 0U, exercised,
               verdict.precision};
    one.tally.add(verdict.kind);
    one.saw_code = attempt.saw_code;
    std::unique_lock lock(mutex_);
    if (verdict.passed() && !attempt.input.choices.empty() && so_far.kept.size() < kMostKept &&
        seen_[which].add(attempt.features))
      one.kept = {std::move(attempt.input)};
    if (!verdict.failed() || !so_far.has_room_for(verdict.symptom) || is_interrupted()) return one;
    lock.unlock();
    // A case that is only half shrunk could not be told from a new bug.
    Counterexample finding = minimized(
        *so_far.property, attempt.allocator, attempt.text, attempt.judged, campaign_.budgets, {},
        [&] { return campaign_.known.empty() ? must_stop() : is_interrupted(); });
    finding.case_number = attempt.number;
    lock.lock();
    causes_.add(finding);
    ++findings_;
    if (std::ranges::any_of(campaign_.known, std::bind_front(have_one_cause, finding))) {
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
    Tested& tested = all_[done->first];
    for (const Tested& one : done->second) {
      if (is_over(tested) || is_interrupted()) break;
      const std::size_t findings = tested.findings.size();
      tested.add(one);
      if (is_over(tested)) scheduler_.retire(done->first);
      if (watcher)
        watcher(all_, tested.findings.size() > findings ? &tested.findings.back() : nullptr);
    }
    return !std::ranges::all_of(all_, [&](const Tested& each) { return is_over(each); }) &&
           !must_stop();
  }

  const Campaign& campaign_;
  const Stopwatch since_start_;
  std::atomic<std::uint64_t> findings_ = 0;
  std::mutex mutex_;  // guards the rest
  Scheduler scheduler_;
  std::vector<Tested> all_;
  std::vector<SeenFeatures> seen_;
  Causes causes_;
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
