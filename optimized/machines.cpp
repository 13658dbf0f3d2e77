#include "aam/optimized/machines.hpp"

#include "aam/optimized/cek/cek.hpp"
#include "aam/optimized/interpreter/interpreter.hpp"
#include "aam/optimized/ladder/ladder.hpp"
#include "aam/optimized/pushdown/pushdown.hpp"
#include "aam/optimized/worklist/worklist.hpp"

namespace aam::optimized {
namespace {

Machine tuned(const char* name, const char* description, Returns returns) {
  const auto run = [=](const Program& program, const Options& options) {
    return options.allocator.is_fresh() ? interpret(program, options)
                                        : analyze_with_worklist(program, options, returns);
  };
  return {.name = name, .description = description, .run = run};
}

}  // namespace

std::vector<Machine> machines() {
  std::vector<Machine> all = {
      tuned("worklist", "the tuned analysis; under fresh allocation, the interpreter",
            Returns::kByAllocator),
      tuned("p4f", "worklist with exact returns (Pushdown Control-Flow Analysis for Free)",
            Returns::kP4f),
      {.name = "whole-space",
       .description = "the ladder's step function, on every state until nothing changes (§3.3.2)",
       .allocation = Machine::Allocation::kFinite,
       .run =
           [](const Program& program, const Options& options) {
             return run_whole_space(program, options, Returns::kByAllocator);
           }},
      {.name = "tiny-heap",
       .description = "the interpreter, with a heap and a stack that are always full",
       .allocation = Machine::Allocation::kFresh,
       .run = [](const Program& program,
                 const Options& options) { return interpret(program, options, Room::kTiny); }},
      {.name = "eager-worklist",
       .description = "worklist, collapsing cycles and grouping objects however small they are",
       .allocation = Machine::Allocation::kFinite,
       .run =
           [](const Program& program, const Options& options) {
             return analyze_with_worklist(program, options, Returns::kByAllocator, Room::kTiny);
           }},
      {.name = "cek",
       .description = "a second interpreter, which shares no code with the first",
       .allocation = Machine::Allocation::kFresh,
       .run = run_cek}};
  for (const auto& more : {ladder(), pushdown_machines()})
    all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace aam::optimized
