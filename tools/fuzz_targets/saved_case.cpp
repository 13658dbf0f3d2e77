// The header of a saved case.
#include "aam/properties/engine/case_file.hpp"
#include "aam/tools/fuzz_targets/target.hpp"

namespace aam::fuzzing {

void try_input(const Source& source) {
  const auto header = properties::read_case_header(source);
  if (!header) return;
  const auto again = properties::read_case_header({"again", case_file_text(*header)});
  require(again && again->property == header->property && again->allocator == header->allocator,
          "a case that is saved again has the same header");
}

}  // namespace aam::fuzzing
