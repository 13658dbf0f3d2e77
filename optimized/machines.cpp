#include "aam/optimized/machines.hpp"

#include "aam/optimized/cek/cek.hpp"
#include "aam/optimized/interpreter/interpreter.hpp"
#include "aam/optimized/ladder/ladder.hpp"
#include "aam/optimized/pushdown/pushdown.hpp"
#include "aam/optimized/worklist/worklist.hpp"

namespace aam::optimized {
namespace {

Run run_in(Room room, const Program& program, const Options& options) {
  return program.inspects_stack() ? run_imperative(program, options)
                                  : interpret(program, options, room);
}

// The two specialized engines know nothing of marks, shift and reset. The step function does.
Machine tuned(const char* name, const char* description, Returns returns) {
  const auto run = [=](const Program& program, const Options& options) {
    if (options.allocator.is_fresh()) return run_in(Room::kAmple, program, options);
    return (program.inspects_stack() ? run_whole_space : analyze_with_worklist)(program, options,
                                                                                returns);
  };
  return {.name = name, .description = description, .run = run};
}

}  // namespace

Run run_natively(const Program& program, const Options& options) {
  return run_in(Room::kAmple, program, options);
}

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
       .run = std::bind_front(run_in, Room::kTiny)},
      {.name = "cek",
       .description = "a second interpreter, which shares no code with the first",
       .allocation = Machine::Allocation::kFresh,
       .run = run_cek}};
  for (const auto& more : {ladder(), pushdown_machines()})
    all.insert(all.end(), more.begin(), more.end());
  return all;
}

}  // namespace aam::optimized
