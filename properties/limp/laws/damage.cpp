#include "aam/properties/limp/laws/damage.hpp"

#include "aam/properties/scheme/laws/vandal.hpp"
#include "aam/reference/shared/limp/spec.hpp"

namespace aam::properties {

namespace {

using oracle::Verdict;

std::optional<Position> read_as_spec(const std::string& text) try {
  const auto errors = limp::sort_errors(limp::read_spec({"", text}));
  return errors.empty() ? std::nullopt : std::optional(errors[0].position);
} catch (const InputError& error) {
  return error.position;
}

}  // namespace

TextJudge damage_to_spec_is_noticed() {
  return [](const Source& text, const Allocator& /*allocator*/, const oracle::Budgets& /*budgets*/,
            oracle::Exercised& /*exercised*/) {
    const limp::Spec spec = limp::read_spec(text);
    if (!limp::sort_errors(spec).empty()) return Verdict::skipped("it is ill-sorted as it is");
    Vandal vandal(text.text, read_as_spec, /*is_interdependent=*/true);
    Verdict worst = vandal.damage_anywhere();
    const auto is_variant_in_rule = [&](const Sexp& top, const Sexp& list) {
      return top.is_form("define-reduction") &&
             std::ranges::count(spec.variants, list.items[0].text, &limp::Variant::name) > 0;
    };
    constexpr std::string_view kMisfits[] = {"", "\"text\"", "(no-such-variant)"};
    const bool has_strings =
        text.text.find("string") != std::string::npos || text.text.find("...") != std::string::npos;
    for (int count = 0; count < Vandal::kEdits && !has_strings; ++count)
      worst = worse(worst, vandal.edit(is_variant_in_rule, kMisfits, true));
    return worst;
  };
}

}  // namespace aam::properties
