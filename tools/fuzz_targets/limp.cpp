// A .limp file, whose examples go through the reader of terms.
#include "aam/reference/syntax/limp/spec.hpp"
#include "target.hpp"

namespace aam::fuzzing {

void try_input(const Source& source) {
  const limp::Spec spec = limp::read_spec(source);
  for (const limp::Example& example : spec.examples) limp::show(spec, example.state);
}

}  // namespace aam::fuzzing
