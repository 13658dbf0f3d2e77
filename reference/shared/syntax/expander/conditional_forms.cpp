// cond, case, and, or, when and unless (R5RS §4.2.1). Chains of clauses are built from the last
// one back, in a loop, since real programs have very long ones.
#include <optional>
#include <ranges>

#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam {
namespace {

// One clause: if `test` then `result`. `subject` holds the test's value where `result` needs it.
struct Branch {
  Position at;
  Label test;
  Label result;
  std::optional<VariableId> subject = {};
};

Label chain(Builder& build, std::span<const Branch> branches, Label otherwise) {
  for (const auto& [at, test, result, subject] : branches | std::views::reverse) {
    otherwise =
        build.add(at, If{subject ? build.reference(at, *subject) : test, result, otherwise});
    if (subject) otherwise = build.add(at, Let{*subject, test, otherwise});
  }
  return otherwise;
}

// A branch whose result is the value of its test.
Branch self_branch(Builder& build, Position at, Label test) {
  const VariableId subject = build.temporary(at);
  return {at, test, build.reference(at, subject), subject};
}

bool has_arrow(const Syntax& form, const Syntax& clause, const Scope& scope) {
  if (clause.items.size() < 2 || !Expander::is_keyword(clause[1], "=>", scope)) return false;
  list_in(form, clause, 3, 3);
  return true;
}

Label send(Expander& x, const Syntax& clause, VariableId subject, const Scope& scope) {
  const Label receiver = x.expand(clause[2], scope);
  return x.build.add(clause.position,
                     Call{{receiver, x.build.reference(clause.position, subject)}});
}

bool is_else(const Syntax& form, const Syntax& clause, const Scope& scope) {
  if (!Expander::is_keyword(*list_in(form, clause, 1)[0], "else", scope)) return false;
  if (&clause != form.items.back())
    throw SyntaxError(clause.position, "else must be the last clause");
  return true;
}

Label cond(Expander& x, const Syntax& form, const Scope& scope) {
  std::vector<Branch> branches;
  for (const Syntax* written : form.from(1)) {
    const Syntax& clause = *written;
    if (is_else(form, clause, scope)) {
      return chain(x.build, branches, x.body(clause, clause.from(1), scope));
    }
    const Position at = branches.empty() ? form.position : clause.position;
    const Label test = x.expand(clause[0], scope);
    if (clause.items.size() == 1) {
      branches.push_back(self_branch(x.build, at, test));
    } else if (has_arrow(form, clause, scope)) {
      const VariableId subject = x.build.temporary(at);
      branches.push_back({at, test, send(x, clause, subject, scope), subject});
    } else {
      branches.push_back({at, test, x.body(clause, clause.from(1), scope)});
    }
  }
  return chain(x.build, branches, x.build.constant(form.position, Datum()));
}

Label is_one_of(Expander& x, Position at, VariableId key, Forms data) {
  if (data.empty()) return x.build.constant(at, Datum::boolean(false));
  const auto is = [&](const Syntax* datum) {
    return x.build.call(at, "eqv?", {x.build.reference(at, key), x.quote(*datum, at)});
  };
  std::vector<Branch> branches;
  for (const Syntax* datum : data.first(data.size() - 1)) {
    branches.push_back({at, is(datum), x.build.constant(at, Datum::boolean(true))});
  }
  return chain(x.build, branches, is(data.back()));
}

Label case_form(Expander& x, const Syntax& form, const Scope& scope) {
  const Label value = x.expand(form[1], scope);
  const VariableId key = x.build.temporary(form.position);
  std::vector<Branch> branches;
  std::optional<Label> otherwise;
  for (const Syntax* written : form.from(2)) {
    const Syntax& clause = *written;
    const bool is_last = is_else(form, clause, scope);
    const Label result = has_arrow(form, clause, scope) ? send(x, clause, key, scope)
                                                        : x.body(clause, clause.from(1), scope);
    if (is_last) {
      otherwise = result;
    } else {
      const Label test = is_one_of(x, clause.position, key, list_in(form, clause[0]));
      branches.push_back({clause.position, test, result});
    }
  }
  if (!otherwise) otherwise = x.build.constant(form.position, Datum());
  return x.build.add(form.position, Let{key, value, chain(x.build, branches, *otherwise)});
}

Label conjunction(Expander& x, const Syntax& form, const Scope& scope) {
  const Position at = form.position;
  std::vector<Label> tests = x.expand_each(form.from(1), scope);
  if (tests.empty()) return x.build.constant(at, Datum::boolean(true));
  Label rest = tests.back();
  for (const Label test : tests | std::views::reverse | std::views::drop(1)) {
    rest = x.build.add(at, If{test, rest, x.build.constant(at, Datum::boolean(false))});
  }
  return rest;
}

Label disjunction(Expander& x, const Syntax& form, const Scope& scope) {
  const std::vector<Label> tests = x.expand_each(form.from(1), scope);
  if (tests.empty()) return x.build.constant(form.position, Datum::boolean(false));
  std::vector<Branch> branches;
  for (const Label test : std::span(tests).first(tests.size() - 1)) {
    branches.push_back(self_branch(x.build, form.position, test));
  }
  return chain(x.build, branches, tests.back());
}

template <bool When>
Label one_armed(Expander& x, const Syntax& form, const Scope& scope) {
  const Label test = x.expand(form[1], scope);
  const Label body = x.body(form, form.from(2), scope);
  const Label nothing = x.build.constant(form.position, Datum());
  return x.build.add(form.position, When ? If{test, body, nothing} : If{test, nothing, body});
}

constexpr Keyword kConditionalForms[] = {
    {"cond", "(cond (test body ...) ... (else body ...))", 0, kAnyNumber, cond},
    {"case", "(case key ((datum ...) body ...) ... (else body ...))", 1, kAnyNumber, case_form},
    {"and", "(and test ...)", 0, kAnyNumber, conjunction},
    {"or", "(or test ...)", 0, kAnyNumber, disjunction},
    {"when", "(when test body ...)", 2, kAnyNumber, one_armed<true>},
    {"unless", "(unless test body ...)", 2, kAnyNumber, one_armed<false>},
    {"else", ""},
    {"=>", ""},
};

}  // namespace

std::span<const Keyword> conditional_forms() { return kConditionalForms; }

}  // namespace aam
