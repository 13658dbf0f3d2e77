#include "aam/properties/runner/fuzz.hpp"

#include <mutex>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/runner/parallel.hpp"
#include "aam/properties/runner/scheduler.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::properties {
namespace {

// Each step in shrinking a hang costs a whole time limit.
std::ptrdiff_t most_findings(const std::string& symptom) {
  return symptom == outside::kHang ? 1 : 10;
}

Tested run_case(const Campaign& campaign, const Property& property, std::uint64_t number,
                const std::function<bool(const std::string&)>& is_worth_shrinking) {
  const std::uint64_t seed = mix(mix_text(campaign.seed, property.name), number);
  const std::vector<Allocator> allocators = property.allocators_given(campaign.allocator);
  Case wanted{number / allocators.size(), allocators[number % allocators.size()], campaign.nodes,
              campaign.corpus, campaign.specs};
  // Each case gets collisions of its own.
  if (!campaign.allocator && wanted.allocator.merges_slots() &&
      wanted.allocator != Allocator::single()) {
    wanted.allocator = Allocator::hash(static_cast<std::uint32_t>(8 + seed % 56), seed >> 48U);
  }
  const std::string text = inputs_of(property, wanted)(rc::Random(seed)).value();
  const Judged judged = judge_text(property, wanted.allocator, text, campaign.budgets);
  Tested tested{&property,
                {},
                judged.nodes,
                judged.nodes,
                judged.exercised.merged ? 1U : 0U,
                judged.exercised,
                judged.verdict.precision};
  tested.tally.add(judged.verdict.kind);
  if (judged.verdict.failed() && is_worth_shrinking(judged.verdict.symptom)) {
    tested.findings = {minimized(property, wanted.allocator, text, judged, campaign.budgets, {},
                                 campaign.is_interrupted)};
    tested.findings[0].case_number = number;
  }
  return tested;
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

  // Workers see `all` as it stood some cases ago, so they may do work that is then not wanted.
  std::mutex mutex;
  using Done = std::optional<std::pair<std::size_t, Tested>>;
  const auto work = [&](std::size_t task) -> Done {
    std::unique_lock lock(mutex);
    const auto turn = scheduler.turn_of(task);
    if (!turn) return std::nullopt;
    const Tested& so_far = all[turn->property];
    lock.unlock();
    const Stopwatch of_case;
    Tested one = run_case(campaign, *so_far.property, campaign.shard.case_at(turn->nth),
                          [&](const std::string& symptom) {
                            const std::scoped_lock again(mutex);
                            return so_far.has_room_for(symptom) && !is_interrupted();
                          });
    const double seconds = of_case.seconds();
    lock.lock();
    scheduler.charge(turn->property, seconds);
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
    return !std::ranges::all_of(all, is_over) &&
           (campaign.seconds == 0 || since_start.seconds() < campaign.seconds);
  };
  in_parallel(campaign.jobs, {std::min(campaign.cases, SIZE_MAX / all.size()) * all.size()}, work,
              take);
  return all;
}

}  // namespace aam::properties
