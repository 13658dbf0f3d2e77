// The specifications of corpus/limp that aam itself runs.
#include <algorithm>

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {

std::string_view built_in_spec(std::string_view name) {
  struct BuiltIn {
    std::string_view name;
    std::string_view text;
  };
  static constexpr BuiltIn kBuiltIn[] = {
#include "limp_specs.inc"
  };
  return std::ranges::find(kBuiltIn, name, &BuiltIn::name)->text;
}

}  // namespace aam::limp
