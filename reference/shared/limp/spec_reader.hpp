// The parts of read_spec, and what they share. They throw SyntaxError.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string_view>

#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/limp/spec.hpp"
#include "aam/reference/shared/syntax/text/syntax.hpp"
#include "aam/reference/shared/values/heap.hpp"

namespace aam::limp {

// Hands the forms of a file to `work`, and turns its SyntaxError into an InputError.
void with_forms(const Source& source, const std::function<void(Forms)>& work);

using Numbers = std::map<std::string, std::uint32_t, std::less<>>;

// Gives the number of each variant.
Numbers read_grammar(Spec& spec, Forms forms, SyntaxPool& pool);
// The default mkV. Call it once every rule is read.
void store_recursive_fields(Spec& spec);
// Sets Field::is_counter and Pattern::comparisons.
void survey_integers(Spec& spec);

// What all the readers of one specification share.
struct Reading {
  Spec& spec;
  SyntaxPool pool = {};
  Heap heap = Heap();
  std::set<std::string> contexts = {};
  std::uint32_t hidden_names = 0;
  Numbers variants = {};
  Numbers metafunctions = {};
  Numbers reductions = {};
  std::set<Position> misleading_names = {};

  // A form from a pattern, in which $0 stands for the first part, and $$0 for the items of it.
  const Syntax& fill(const Syntax& at, std::string_view pattern,
                     const std::vector<const Syntax*>& parts = {});
  const Syntax* list(const Syntax& at, Forms items) {
    return pool.list(at.position, {items.begin(), items.end()});
  }
  const Syntax* word(const Syntax& at, std::string_view name) {
    return pool.atom(at.position, Datum::symbol(name));
  }
  bool is_list_word(std::string_view keyword) const {
    return keyword == "%list" || keyword == (variants.contains("list") ? "seq" : "list");
  }
  // A name that no one else has.
  const Syntax* hidden(const Syntax& at) { return word(at, fmt::format("%{}", ++hidden_names)); }
  std::uint32_t declare(const Syntax& name, std::size_t arity, std::string derived_from = {});
  // Reads the clauses of a metafunction that has been declared.
  void define(std::uint32_t metafunction, Forms clauses);
  // A metafunction that gives #t for a term that matches one of the patterns, and otherwise #f.
  void define_class(std::uint32_t metafunction, const Syntax& at, Forms patterns);
  void define_context(const Syntax& form);
};

// Each of these reads one rule. rule_reader.cpp has the core of chapter 5, and derived_forms.cpp
// translates the rest to that.
class RuleReader {
 public:
  explicit RuleReader(Reading& reading) : reading_(reading), spec_(reading.spec) {}

  Rule reduction(const Syntax& form);
  Rule metafunction_clause(const Syntax& form, std::size_t metafunction);
  Rule start(const Syntax& name, const Syntax& result);
  Rule inference(const Syntax& form, std::size_t judgment);
  Claim claim(const Syntax& form);

 private:
  struct Name {
    std::string text;
    std::uint32_t slot;
    int depth;  // of the ellipses that it is under
  };

  Rule finish(Pattern left, const Syntax& result, Forms clauses, bool is_reduction);
  Pattern pattern(const Syntax& form);
  Pattern plain_pattern(const Syntax& form);
  // Warns of a new metavariable that is named like a sort, in a place that has other terms too.
  void check_name(const Syntax& form, std::uint32_t place);
  Pattern named(const Syntax& name, Pattern inner, int depth = 0);
  // Adds the clauses that the last pattern has left to check, and then these.
  void read_clauses(Forms forms, std::vector<Clause>& into);
  Clause clause(const Syntax& form);
  Expr expr(const Syntax& form);
  Expr plain_expr(const Syntax& form);
  Expr single(const Syntax& form);
  Expr application(const Syntax& form);
  Expr with_operands(Expr::Form kind, std::uint32_t id, const Syntax& form, std::size_t arity);
  Expr literal(const Term& term);
  // Refuses a form whose first name is unknown.
  [[noreturn]] void refuse_head(const Syntax& form, std::string_view cause) const;
  Keys keys(Forms names) const;
  const Name* find(std::string_view name) const;
  std::uint32_t bound(const Syntax& name) const;

  const Syntax& with_list_field(const Syntax& form, std::uint32_t variant);
  Pattern derived_pattern(const Syntax& form);
  Pattern class_pattern(const Syntax& form, std::optional<std::uint32_t> sort);
  Pattern list_pattern(const Syntax& form, Forms items);
  Pattern checked_later(const Syntax& form, const Syntax& inner, std::string_view check,
                        std::vector<const Syntax*> parts);
  Expr derived_expr(const Syntax& form);
  Expr native(const Syntax& form, Native which, std::size_t arity);
  const Syntax& list_expr(const Syntax& form, Forms items);
  const Syntax& mapped(const Syntax& element);
  const Syntax& repeated(const Syntax& clause);
  const Syntax* premise(const Syntax& form);
  const Syntax* helper(const Syntax& at, std::string_view name);
  // A new metafunction, of the metavariables that a form uses.
  struct Lifted;
  Lifted lift(const Syntax& uses, std::string what, bool iterates);
  void add_rule(const Lifted& function, std::string_view pattern,
                const std::vector<const Syntax*>& parts);
  Conclusion conclusion(const Syntax& form, Conclusion::Form kind);

  Reading& reading_;
  Spec& spec_;
  std::vector<Name> scope_;
  std::map<std::string, int> depths_;  // of names that are about to be bound
  std::vector<const Syntax*> pending_;
  std::uint32_t name_count_ = 0;
  std::uint32_t tag_count_ = 0;
  bool is_in_class_ = false;  // the pattern that is being read has to pass some test as well
};

// (define-binders (var _) [(lam x _ body) x body] ...)
void read_binders(Spec& spec, const Syntax& form);
Witness read_witness(const Spec& spec, const Syntax& form);
// The forms of the file, with those of each included file in place of the include.
std::vector<const Syntax*> with_includes(const Source& source, Forms forms, Reading& reading);
void check_nesting(Forms forms);

Example read_example(const Spec& spec, const Syntax& form);
Term read_term(const Spec& spec, const Syntax& form, std::optional<std::uint32_t> sort);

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

inline bool is_word(const Syntax& form, std::string_view word) {
  return form.is_identifier() && form.name() == word;
}
inline bool is_ellipsis(const Syntax& form) { return is_word(form, "..."); }
inline bool is_dashes(const Syntax& form) {
  return form.is_identifier() && form.name().size() > 2 &&
         form.name().find_first_not_of('-') == std::string::npos;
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

inline std::optional<std::uint32_t> number_of(const Numbers& all, std::string_view name) {
  const auto found = all.find(name);
  return found != all.end() ? std::optional(found->second) : std::nullopt;
}

// Refuses a form in brackets that is meant to begin with a name, and does not.
[[noreturn]] void refuse_bare_list(const Spec& spec, const Syntax& form, std::string_view cause);

std::optional<Lookup> lookup_named(std::string_view name);
// An atom as an external value.
Scalar scalar_of(const Syntax& form);

}  // namespace aam::limp
