// What lies behind the Scheme parser: the primitives, the interpreter and the default analysis.
#include "aam/optimized/machines.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/tools/fuzz_targets/target.hpp"

namespace aam::fuzzing {

void try_input(const Source& source) {
  static const Machine kMachine = optimized::machines().front();
  const Program program = parse(source);
  for (const Allocator& allocator : {Allocator::fresh(), Allocator::kcfa(0)})
    kMachine.run(program, {allocator, {.fuel = 3'000, .timeout_seconds = 0.2}});
}

}  // namespace aam::fuzzing
