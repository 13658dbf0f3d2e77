// A .limp file, whose examples go through the reader of terms.
#include "aam/reference/shared/limp/spec.hpp"
#include "aam/tools/fuzz_targets/target.hpp"

namespace aam::fuzzing {

void try_input(const Source& source) {
  const limp::Spec spec = limp::read_spec(source);
  for (const limp::Example& example : spec.examples) limp::show(spec, example.state);
}

}  // namespace aam::fuzzing
