// The parts of read_spec, and what they share. They throw SyntaxError.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/limp/spec.hpp"
#include "aam/reference/shared/syntax/text/syntax.hpp"

namespace aam::limp {

// Hands the forms of a file to `work`, and turns its SyntaxError into an InputError.
void with_forms(const Source& source, const std::function<void(Forms)>& work);

void read_grammar(Spec& spec, const Syntax& form);
// The default mkV. Call it once every rule is read.
void store_recursive_fields(Spec& spec);

// Each of these reads one rule.
class RuleReader {
 public:
  explicit RuleReader(Spec& spec) : spec_(spec) {}

  Rule reduction(const Syntax& form);
  Rule metafunction_clause(const Syntax& form, std::size_t metafunction);
  Rule start(const Syntax& name, const Syntax& result);

 private:
  Rule finish(Pattern left, const Syntax& result, Forms clauses, bool is_reduction);
  Pattern pattern(const Syntax& form);
  Pattern named(const Syntax& name, Pattern inner);
  Clause clause(const Syntax& form);
  Expr expr(const Syntax& form);
  Expr application(const Syntax& form);
  Expr with_operands(Expr::Form kind, std::uint32_t id, const Syntax& form, std::size_t arity);
  Expr literal(const Term& term);
  Keys keys(Forms names) const;
  std::uint32_t bound(const Syntax& name) const;

  Spec& spec_;
  std::vector<std::pair<std::string, std::uint32_t>> scope_;
  std::uint32_t name_count_ = 0;
  std::uint32_t tag_count_ = 0;
};

Example read_example(const Spec& spec, const Syntax& form);
Term read_term(const Spec& spec, const Syntax& form, std::uint32_t sort);

template <typename... Values>
[[noreturn]] void refuse(const Syntax& at, fmt::format_string<Values...> cause,
                         Values&&... values) {
  throw SyntaxError(at.position, fmt::format(cause, std::forward<Values>(values)...));
}

// The name that a proper list begins with, or "".
inline std::string_view keyword_of(const Syntax& form) {
  return form.is_proper_list() && !form.items.empty() && form[0].is_identifier()
             ? std::string_view(form[0].name())
             : "";
}

inline const std::string& name_at(const Syntax& form) {
  if (!form.is_identifier()) refuse(form, "expected a name");
  return form.name();
}

inline void expect_parts(const Syntax& form, std::size_t count) {
  if (form.items.size() != count + 1) {
    refuse(form, "{} takes {}, but has {}", keyword_of(form), counted(count, "part"),
           form.items.size() - 1);
  }
}

template <typename Named>
std::optional<std::uint32_t> number_of(const std::vector<Named>& all, std::string_view name) {
  const auto found = std::ranges::find(all, name, &Named::name);
  if (found == all.end()) return std::nullopt;
  return static_cast<std::uint32_t>(found - all.begin());
}

std::optional<Lookup> lookup_named(std::string_view name);
// An atom as an external value.
Scalar scalar_of(const Syntax& form);

}  // namespace aam::limp
