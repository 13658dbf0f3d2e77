#include "aam/properties/runner/fuzz.hpp"

#include <mutex>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/runner/parallel.hpp"
#include "aam/properties/runner/scheduler.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::properties {
namespace {

constexpr std::size_t kMostKept = 2000;  // for each property

// Each step in shrinking a hang costs a whole time limit.
std::ptrdiff_t most_findings(const std::string& symptom) {
  return symptom == outside::kHang ? 1 : 10;
}

struct Tried {
  Allocator allocator;
  std::string text;
  Judged judged = {};
  KeptInput input = {};
  std::vector<Feature> features = {};
  bool saw_code = false;
};

// `input` gives the first choices, which matter only in a guided campaign. `number` gives the rest.
Tried try_input(const Campaign& campaign, const Property& property, std::uint64_t number,
                const KeptInput& input) {
  const std::uint64_t of_property = mix_text(campaign.seed, property.name);
  const std::uint64_t seed = mix(of_property, input.case_number);
  const std::vector<Allocator> allocators = property.allocators_given(campaign.allocator);
  Case wanted{input.case_number / allocators.size(),
              allocators[input.case_number % allocators.size()], campaign.nodes, campaign.corpus,
              campaign.specs};
  // Each case gets collisions of its own.
  if (!campaign.allocator && wanted.allocator.merges_slots() &&
      wanted.allocator != Allocator::single()) {
    wanted.allocator = Allocator::hash(static_cast<std::uint32_t>(8 + seed % 56), seed >> 48U);
  }
  const rc::Random source(mix(of_property, number));
  Random random = campaign.is_guided ? Random(input.choices, source) : Random(source);
  Tried tried{wanted.allocator, property.inputs.write(random, wanted)};
  const auto judge = [&] {
    tried.judged = judge_text(property, tried.allocator, tried.text, campaign.budgets);
  };
  if (!campaign.is_guided) {
    judge();
    return tried;
  }
  tried.input = {input.case_number, random.choices()};
  tried.features = features_of(judge);
  tried.saw_code = !tried.features.empty();
  if (!tried.saw_code) tried.features = features_of(tried.judged.exercised);
  return tried;
}

Tested summary_of(const Property& property, const Tried& tried) {
  const Judged& judged = tried.judged;
  Tested tested{&property,
                {},
                judged.nodes,
                judged.nodes,
                judged.exercised.merged ? 1U : 0U,
                judged.exercised,
                judged.verdict.precision};
  tested.tally.add(judged.verdict.kind);
  tested.saw_code = tried.saw_code;
  return tested;
}

KeptInput input_for(const Campaign& campaign, const Tested& so_far, std::uint64_t number) {
  if (!campaign.is_guided || so_far.kept.empty()) return {number};
  Random random{rc::Random(mix(campaign.seed, number))};
  return random.percent(50) ? varied(so_far.kept, random) : KeptInput{number};
}

std::vector<Tested> starting_point(const Campaign& campaign) {
  std::vector<Tested> all;
  for (const Property* property : campaign.properties) {
    if (!property->inputs.write || property->allocators_given(campaign.allocator).empty()) continue;
    all.push_back({property});
    for (const Tested& before : campaign.resumed) {
      if (before.property->name == property->name) all.back().add(before);
    }
  }
  return all;
}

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
  std::vector<Tested> all = starting_point(campaign);
  if (all.empty()) return all;
  const auto is_over = [&](const Tested& tested) {
    return !campaign.keeps_going && !tested.findings.empty();
  };
  const auto is_interrupted = [&] { return campaign.is_interrupted && campaign.is_interrupted(); };
  Scheduler scheduler(campaign.shard.share_of(campaign.cases),
                      campaign.seconds > 0 && campaign.cases == kUnlimited);
  for (std::size_t which = 0; which < all.size(); ++which) {
    scheduler.add(all[which].tally.total(), all[which].property->inputs.shares);
    if (is_over(all[which])) scheduler.retire(which);
  }
  const Stopwatch since_start;

  const auto must_stop = [&] {
    return is_interrupted() || (campaign.seconds > 0 && since_start.seconds() >= campaign.seconds);
  };
  // Features are not stored, since they change with the build.
  std::vector<SeenFeatures> seen(all.size());
  with_deep_stack([&] {
    for (std::size_t which = 0; which < all.size() && campaign.is_guided; ++which) {
      for (const KeptInput& input : all[which].kept) {
        if (must_stop()) return;
        seen[which].add(
            try_input(campaign, *all[which].property, input.case_number, input).features);
      }
    }
  });

  // Workers see `all` as it stood some cases ago, so they may do work that is then not wanted.
  std::mutex mutex;
  using Done = std::optional<std::pair<std::size_t, Tested>>;
  const auto work = [&](std::size_t task) -> Done {
    std::unique_lock lock(mutex);
    const auto turn = scheduler.turn_of(task);
    if (!turn) return std::nullopt;
    const Tested& so_far = all[turn->property];
    const Property& property = *so_far.property;
    const std::uint64_t number = campaign.shard.case_at(turn->nth);
    const KeptInput input = input_for(campaign, so_far, number);
    lock.unlock();
    const Stopwatch of_case;
    Tried tried = try_input(campaign, property, number, input);
    Tested one = summary_of(property, tried);
    const oracle::Verdict& verdict = tried.judged.verdict;
    lock.lock();
    scheduler.charge(turn->property, of_case.seconds());
    if (verdict.passed() && !tried.input.choices.empty() && so_far.kept.size() < kMostKept &&
        seen[turn->property].add(tried.features))
      one.kept = {std::move(tried.input)};
    if (verdict.failed() && so_far.has_room_for(verdict.symptom) && !is_interrupted()) {
      lock.unlock();
      one.findings = {minimized(property, tried.allocator, tried.text, tried.judged,
                                campaign.budgets, {}, must_stop)};
      one.findings[0].case_number = number;
    }
    return std::pair(turn->property, std::move(one));
  };
  const auto take = [&](std::size_t /*task*/, const Done& done) {
    if (!done || is_interrupted()) return false;
    const std::scoped_lock lock(mutex);
    Tested& tested = all[done->first];
    if (!is_over(tested)) {
      const std::size_t findings = tested.findings.size();
      tested.add(done->second);
      if (is_over(tested)) scheduler.retire(done->first);
      if (watcher)
        watcher(all, tested.findings.size() > findings ? &tested.findings.back() : nullptr);
    }
    return !std::ranges::all_of(all, is_over) && !must_stop();
  };
  in_parallel(campaign.jobs, {std::min(campaign.cases, SIZE_MAX / all.size()) * all.size()}, work,
              take);
  return all;
}

}  // namespace aam::properties
