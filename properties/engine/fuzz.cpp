#include "aam/properties/engine/fuzz.hpp"

#include <atomic>
#include <mutex>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/engine/parallel.hpp"
#include "aam/properties/engine/recipe.hpp"
#include "aam/properties/engine/scheduler.hpp"
#include "aam/properties/engine/vigil.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::properties {
namespace {

constexpr std::size_t kMostKept = 2000;     // for each property
constexpr std::uint64_t kMostAtOnce = 256;  // cases of a property that can screen them

// Each step in shrinking a hang costs a whole time limit. An outside tool may have many bugs.
std::ptrdiff_t most_findings(const std::string& symptom) {
  if (symptom == outside::kHang) return 1;
  return symptom == outside::kWrongOutput || symptom == outside::kErrorExit ? 100 : 10;
}

// The properties that are put to the same cases.
struct Family {
  std::string name;
  std::vector<std::size_t> members = {};  // among the campaign's properties
  SeenFeatures seen = {};
  std::vector<const Counterexample*> suite = {};
};

const std::string& family_of(const Property& property) {
  const bool is_alone = property.inputs.family.empty() || property.screen || property.search;
  return is_alone ? property.name : property.inputs.family;
}

std::set<std::string_view> words_in(std::string_view text, std::span<const std::string_view> all) {
  constexpr std::string_view kBetween = " \n()'`,@";
  std::set<std::string_view> found;
  const auto note = [&](std::string_view word) {
    if (const auto known = std::ranges::lower_bound(all, word);
        known != all.end() && *known == word)
      found.insert(*known);
  };
  if (text.find('\'') != std::string::npos) note("quote");
  for (std::size_t start = 0;
       !all.empty() && (start = text.find_first_not_of(kBetween)) != std::string::npos;) {
    const std::string_view word = text.substr(start, text.find_first_of(kBetween, start) - start);
    note(word);
    text.remove_prefix(start + word.size());
  }
  return found;
}

// One case, as it was written.
struct Attempt {
  std::uint64_t nth;  // of this shard
  std::uint64_t number;
  KeptInput input;
  Recipe recipe = {};
  std::string text = {};
  std::optional<Judged> judged = {};  // by a search, a screen or a mishap
  ReadInput read = {};
  std::optional<Allocator> allocator = {};  // that a case of the suite was kept for
  std::vector<Feature> features = {};
};

// The cases of a family take these in turn, so that its properties ask for the same runs.
Allocator allocator_of_family(std::uint64_t number) {
  static const std::array kAll = {Allocator::kcfa(0),  Allocator::kcfa(1),     Allocator::fresh(),
                                  Allocator::single(), Allocator::mcfa(1),     Allocator::kcfa(0),
                                  Allocator::kcfa(2),  Allocator::hash(127, 1)};
  // Mixed, since a generator may also take turns by the number.
  return kAll[mix(number) % kAll.size()];
}

// A clock that other work on the machine does not move, unless the judge waits for a tool.
double seconds_spent_on(const Property& property) {
  const bool is_ours = find_property(property.name) == &property;
  timespec now{};
  clock_gettime(is_ours ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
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
    if (campaign.uses_suite && !campaign.nodes && !campaign.allocator && campaign.specs.empty()) {
      for (const Counterexample& entry : distilled_suite()) {
        const auto found = std::ranges::find(families_, family_of(*entry.property), &Family::name);
        if (found != families_.end()) found->suite.push_back(&entry);
      }
    }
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
    const std::string& name = family_of(property);
    const auto found = std::ranges::find(families_, name, &Family::name);
    (found != families_.end() ? *found : families_.emplace_back(Family{name}))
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
    scheduler_.add(done, shares, head_of(families_[which]).screen ? kMostAtOnce : 1);
  }

  const Property& head_of(const Family& family) const { return *all_[family.members[0]].property; }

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
          family.seen.add(judge(*all_[member].property, attempt).features);
      }
    }
  }

  Allocator allocator_for(const Property& property, const Attempt& attempt) const {
    if (campaign_.allocator) return *campaign_.allocator;
    const std::vector<Allocator>& own = property.allocators;
    const std::uint64_t origin = attempt.input.case_number;
    if (property.inputs.family.empty() && !attempt.allocator)
      return collided(own[origin % own.size()], property.name, origin);
    const Allocator shared = attempt.allocator.value_or(allocator_of_family(origin));
    return collided(std::ranges::count(own, shared) > 0 ? shared : own[0], property.inputs.family,
                    origin);
  }

  // Each case gets collisions of its own.
  Allocator collided(const Allocator& allocator, const std::string& name,
                     std::uint64_t origin) const {
    if (!allocator.merges_slots() || allocator == Allocator::single()) return allocator;
    const std::uint64_t seed = mix(mix_text(campaign_.seed, name), origin);
    return Allocator::hash(static_cast<std::uint32_t>(8 + seed % 56), seed >> 48U);
  }

  // Each entry once, and then a variation of one now and then.
  bool take_from_suite(const Family& family, Attempt& attempt) const {
    constexpr std::uint64_t kBetweenVariations = 11;
    const std::uint64_t number = attempt.input.case_number;
    const bool is_varied = number >= family.suite.size();
    if (family.suite.empty() || (is_varied && number % kBetweenVariations != 0)) return false;
    Random random{rc::Random(mix(campaign_.seed, number))};
    const Counterexample& entry = is_varied ? *random.pick(family.suite) : *family.suite[number];
    attempt.text = entry.program;
    // Other judges may rely on the form in which their generator writes.
    if (is_varied) {
      const Vigil::Watch watch(head_of(family), entry.allocator, [&] { return entry.program; });
      const bool takes_any = entry.property->applies_to_files;
      if (!takes_any || mishap_in([&] {
            attempt.text = kind_of(*entry.property).varied(entry.program, random);
          }) ||
          attempt.text.empty())
        return false;
    }
    attempt.allocator = entry.allocator;
    attempt.input.choices.clear();
    return true;
  }

  // The attempt's input gives the first choices, if the campaign is guided. Its number gives the
  // rest.
  void generate(const Family& family, Attempt& attempt) {
    const Property& property = head_of(family);
    const Deadline deadline([this] { return must_stop(); });
    if (take_from_suite(family, attempt)) return;
    const std::uint64_t origin = attempt.input.case_number;
    const Allocator allocator = allocator_for(property, attempt);
    Recipe& recipe =
        attempt.recipe = {mix(mix_text(campaign_.seed, family.name), attempt.number),
                          {origin / property.allocators_given(campaign_.allocator).size(),
                           allocator, campaign_.nodes, campaign_.corpus, campaign_.specs}};
    if (!property.inputs.family.empty()) {
      // Some members may take only finite allocators, so it is never sized for a fresh one.
      const Allocator shared = allocator_of_family(origin);
      recipe.wanted.index = origin - std::min<std::uint64_t>(origin, family.suite.size());
      recipe.wanted.allocator =
          campaign_.allocator.value_or(shared.is_fresh() ? Allocator::kcfa(0) : shared);
    }
    if (campaign_.is_guided) recipe.choices = attempt.input.choices;
    if (property.screen) {
      recipe.wanted.avoids = [this, &property](std::string_view text, Random& random) {
        const std::scoped_lock lock(mutex_);
        const auto& causes = causes_[property.input];
        return causes && causes->avoids(text, random);
      };
    }
    const Vigil::Watch watch(property, allocator, [&] { return recipe.text(); });
    const auto mishap = mishap_in([&] {
      std::tie(attempt.text, attempt.judged) = recipe.follow(property, campaign_.budgets);
      if (!attempt.judged && !property.screen) attempt.read = read(property, allocator, attempt);
    });
    attempt.input.choices = recipe.choices.value_or("");
    if (!mishap) return;
    attempt.text.insert(0, recipe.text());
    attempt.judged = {*mishap};
  }

  ReadInput read(const Property& property, const Allocator& allocator,
                 const Attempt& attempt) const {
    const Vigil::Watch watch(property, allocator, [&] { return attempt.text; });
    return kind_of(property).read(attempt.text, campaign_.budgets, {});
  }

  struct Trial {
    Allocator allocator;
    Judged judged = {};
    std::vector<Feature> features = {};
    bool saw_code = false;
  };

  Trial judge(const Property& property, Attempt& attempt) const {
    Trial trial{allocator_for(property, attempt)};
    if (attempt.judged) return {trial.allocator, *attempt.judged};
    const Vigil::Watch watch(property, trial.allocator, [&] { return attempt.text; });
    const Deadline deadline([this] { return must_stop(); });
    const auto decide = [&] {
      const auto mishap = mishap_in([&] {
        if (!attempt.read) attempt.read = read(property, trial.allocator, attempt);
        trial.judged = attempt.read(property, trial.allocator);
      });
      if (mishap) trial.judged = {*mishap};
    };
    if (!campaign_.is_guided) return decide(), trial;
    trial.features = features_of(decide);
    trial.saw_code = !trial.features.empty();
    if (!trial.saw_code) trial.features = features_of(trial.judged.exercised);
    return trial;
  }

  KeptInput input_for(const Family& family, std::uint64_t number) const {
    const std::vector<KeptInput>& kept = all_[family.members[0]].kept;
    if (!campaign_.is_guided || kept.empty()) return {number};
    Random random{rc::Random(mix(campaign_.seed, number))};
    return random.percent(50) ? varied(kept, random) : KeptInput{number};
  }

  void screen(const Property& property, std::span<Attempt> attempts) const {
    std::vector<std::string> texts;
    for (const Attempt& attempt : attempts) {
      if (!attempt.judged) texts.push_back(attempt.text);
    }
    auto verdicts = property.screen(texts, campaign_.budgets, false);
    for (std::size_t next = 0; Attempt & attempt : attempts) {
      if (attempt.judged) continue;
      if (auto& verdict = verdicts[next++])
        attempt.judged = {std::move(*verdict), {}, kind_of(property).size(attempt.text)};
    }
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

    const Property& head = head_of(family);
    const double started = seconds_spent_on(head);
    for (Attempt& attempt : attempts) generate(family, attempt);
    if (head.screen) screen(head, attempts);
    Turn turn{due->family};
    for (Attempt& attempt : attempts) {
      if (!attempt.judged && !turn.results.empty() && must_stop()) break;
      // It may be suspect only for a bug that has been found since.
      if (!attempt.judged && head.screen && findings_ != findings_before) generate(family, attempt);
      put_to(members, family, attempt, turn);
      if (!turn.results.empty() && is_over(turn.results.back().second)) break;
    }
    lock.lock();
    scheduler_.charge(due->family, seconds_spent_on(head) - started);
    return turn;
  }

  void put_to(std::span<const std::size_t> members, Family& family, Attempt& attempt, Turn& turn) {
    bool has_passed = !members.empty() && !attempt.judged;
    for (const std::size_t member : members) {
      if (attempt.nth < resumed_at_[member]) continue;
      const bool was_judged = attempt.judged && head_of(family).screen;
      const Trial trial = judge(*all_[member].property, attempt);
      // The deadline may have cut it short. A later sitting will take it again.
      if (!was_judged && must_stop()) return;
      turn.results.emplace_back(member, conclude(all_[member], attempt, trial));
      if (member == members[0])
        turn.results.back().second.words =
            words_in(attempt.text, kind_of(head_of(family)).vocabulary());
      has_passed &= !trial.judged.verdict.failed() &&
                    trial.judged.verdict.kind != oracle::Verdict::Kind::kInconclusive;
      if (campaign_.distiller != nullptr)
        std::ranges::copy(trial.features, std::back_inserter(attempt.features));
      if (!campaign_.is_guided || !trial.judged.verdict.passed()) continue;
      const std::scoped_lock lock(mutex_);
      if (!family.seen.add(trial.features) || attempt.input.choices.empty() ||
          all_[family.members[0]].kept.size() >= kMostKept)
        continue;
      turn.results.emplace_back(family.members[0], Tested{}).second.kept = {
          {attempt.input.case_number, std::exchange(attempt.input.choices, {})}};
    }
    if (campaign_.distiller == nullptr || !has_passed) return;
    const std::scoped_lock lock(mutex_);
    campaign_.distiller->add(
        family.name,
        {&head_of(family), attempt.allocator.value_or(attempt.recipe.wanted.allocator),
         attempt.text},
        attempt.features);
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
