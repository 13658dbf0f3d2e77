#include "aam/properties/fuzz.hpp"

#include <atomic>
#include <chrono>

#include "aam/properties/parallel.hpp"
#include "aam/properties/sexp.hpp"
#include "aam/properties/shrink.hpp"
#include "aam/reference/primitives/mix.hpp"
#include "aam/reference/syntax/parse.hpp"

namespace aam::properties {
namespace {

// Cases are handed out so many at a time, to each property in turn.
constexpr std::uint64_t kBatch = 32;

Tested run_batch(const Campaign& campaign, const Property& property, std::uint64_t first) {
  std::uint64_t stream = campaign.seed;
  for (const char c : property.name) stream = mix(stream, static_cast<unsigned char>(c));
  const std::vector<Allocator> allocators = property.allocators_given(campaign.allocator);
  Tested tested{&property};
  for (std::uint64_t index = first;
       index < std::min(first + kBatch, campaign.cases) && !tested.counterexample; ++index) {
    const std::uint64_t seed = mix(stream, index);
    Case wanted{index / allocators.size(), allocators[index % allocators.size()], campaign.nodes,
                campaign.corpus, campaign.specs};
    // Each case gets collisions of its own.
    if (!campaign.allocator && wanted.allocator.merges_slots() &&
        wanted.allocator != Allocator::single()) {
      wanted.allocator = Allocator::hash(static_cast<std::uint32_t>(8 + seed % 56), seed >> 48U);
    }
    const std::string text = inputs_of(property, wanted)(rc::Random(seed)).value();
    const auto [verdict, exercised, nodes] =
        judge_text(property, wanted.allocator, text, campaign.budgets);
    tested.tally.add(verdict.kind);
    tested.nodes += nodes;
    tested.most_nodes = std::max<std::uint64_t>(tested.most_nodes, nodes);
    tested.merged_cases += exercised.merged ? 1U : 0U;
    tested.exercised.add(exercised);
    if (verdict.failed())
      tested.counterexample = minimized(property, wanted.allocator, text, campaign.budgets);
  }
  return tested;
}

}  // namespace

void Tested::add(const Tested& later) {
  tally.add(later.tally);
  nodes += later.nodes;
  most_nodes = std::max(most_nodes, later.most_nodes);
  merged_cases += later.merged_cases;
  exercised.add(later.exercised);
  counterexample = later.counterexample;
}

Judged judge_text(const Property& property, const Allocator& allocator, const std::string& text,
                  const oracle::Budgets& budgets, const Host& host) {
  if (property.input != Input::kProgram) {
    Judged judged{{}, {}, read_sexp(text).size()};
    judged.verdict = property.text_judge({"<text>", text}, allocator, budgets, judged.exercised);
    return judged;
  }
  oracle::Subject subject(parse(text), budgets, host);
  oracle::Verdict verdict = property.judge(subject, allocator);
  return {std::move(verdict), subject.exercised(), node_count(subject.program)};
}

rc::Gen<std::string> inputs_of(const Property& property, const Case& wanted) {
  return [&property, wanted](const rc::Random& random, int /*size*/) {
    Dice dice(random);
    return shrinkable(property.inputs.write(dice, wanted), property.input);
  };
}

Counterexample minimized(const Property& property, const Allocator& allocator,
                         const std::string& program, const oracle::Budgets& budgets,
                         const Host& host) {
  Counterexample smallest{&property, allocator, program};
  const auto fails = [&](const std::string& text) {
    return judge_text(property, smallest.allocator, text, budgets, host).verdict.failed();
  };
  with_deep_stack([&] {
    // Which addresses collide changes with every edit, so a plainer allocator is tried first.
    for (const Allocator& plainer : {Allocator::kcfa(0), Allocator::single(), allocator}) {
      smallest.allocator = plainer;
      if (plainer.is_fresh() == allocator.is_fresh() && fails(program)) break;
    }
    smallest.program = shrink(shrinkable(program, property.input), fails);
    // Positions in the witness are to be those of the saved file.
    const Judged saved =
        judge_text(property, smallest.allocator, case_file_text(smallest), budgets, host);
    smallest.detail = saved.verdict.detail;
    smallest.nodes = saved.nodes;
  });
  return smallest;
}

std::vector<Tested> fuzz(const Campaign& campaign,
                         const std::function<bool(const Tested&)>& progress) {
  std::vector<Tested> all;
  for (const Property* property : campaign.properties) {
    if (property->inputs.write && !property->allocators_given(campaign.allocator).empty())
      all.push_back({property});
  }
  if (all.empty()) return all;
  std::vector<std::atomic<bool>> has_failed(all.size());
  std::size_t failures = 0;
  const auto start = std::chrono::steady_clock::now();
  const std::uint64_t batches = std::min(campaign.cases / kBatch + 1, SIZE_MAX / all.size());
  in_parallel(
      campaign.jobs, batches * all.size(),
      [&](std::size_t task) {
        const std::size_t which = task % all.size();
        return has_failed[which]
                   ? Tested()
                   : run_batch(campaign, *all[which].property, task / all.size() * kBatch);
      },
      [&](std::size_t task, const Tested& batch) {
        Tested& tested = all[task % all.size()];
        if (!tested.counterexample) {
          tested.add(batch);
          has_failed[task % all.size()] = tested.counterexample.has_value();
          failures += tested.counterexample ? 1U : 0U;
          if (progress && !progress(tested)) return false;
        }
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
        return failures < all.size() &&
               (campaign.seconds == 0 || elapsed.count() < campaign.seconds);
      });
  return all;
}

}  // namespace aam::properties
