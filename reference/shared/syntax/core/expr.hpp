// The core language, to which every program is expanded. λ and λIF (Figure 4) are subsets of it.
// Expressions refer to each other by label, and no two binders have the same variable.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>
#include <vector>

#include "aam/reference/shared/base/source.hpp"
#include "aam/reference/shared/values/atom.hpp"

namespace aam {

using VariableId = std::uint32_t;

struct Variable {
  std::string_view name;
  Position position;
  bool visible = false;       // the user wrote it
  bool is_assigned = false;   // by set!, or by a second definition
  bool is_recursive = false;  // bound by a Letrec
  std::uint32_t depth = 0;    // how many lambdas enclose its scope
};

// A constant, a primitive, or a quoted pair or vector.
struct Literal {
  Datum value;
  Atom atom;
};

struct Reference {
  VariableId variable;
  // Two facts from the text, for analyses only. It may run before the variable's definition:
  bool may_be_early = false;
  // and the tests that guard it let only these types through.
  Types narrowed = types::kAny;
};

// A name that nothing defines.
struct Unbound {
  std::string_view name;
};

struct Clause {
  std::vector<VariableId> parameters;
  bool has_rest = false;  // the last parameter takes a list of the remaining arguments
  Label body = 0;

  std::size_t required() const { return parameters.size() - (has_rest ? 1 : 0); }
  bool accepts(std::size_t count) const {
    return has_rest ? count >= required() : count == required();
  }
};

struct Lambda {
  std::vector<Clause> clauses;  // only case-lambda has more or fewer than one
  std::string_view name = {};
  bool is_library = false;  // a copy of a procedure of the prelude

  // The first clause that takes so many arguments, or null.
  const Clause* clause_for(std::size_t count) const {
    for (const Clause& clause : clauses) {
      if (clause.accepts(count)) return &clause;
    }
    return nullptr;
  }
};

// The operator and then the operands, which is also the order of evaluation.
struct Call {
  std::vector<Label> parts;
  bool is_written = false;  // by the user as a call, so reports list it
};

struct If {
  Label test;
  Label consequent;
  Label alternative;
};

struct Let {
  VariableId variable;
  Label value;
  Label body;
};

// Makes variables that have no value yet. Definitions among the body's steps give them one.
struct Letrec {
  std::vector<VariableId> variables;
  Label body;
};

struct Assign {
  VariableId variable;
  Label value;
  bool is_definition = false;
};

// Two or more steps. The last gives the value.
struct Sequence {
  std::vector<Label> steps;
};

// A set of the program's permissions, one bit each (§4.3.2).
using Permissions = std::uint32_t;

// (grant P e) grants P. (frame P e) denies all but P.
struct Mark {
  bool is_grant;
  Permissions permissions;
  Label body;

  // What is denied in the body, given what is denied around it.
  Permissions denied_within(Permissions denied) const {
    return is_grant ? denied & ~permissions : denied | ~permissions;
  }
};

struct Test {
  Permissions permissions;
  Label consequent;
  Label alternative;
};

// §4.4.1.
struct Reset {
  Label body;
};

struct Shift {
  VariableId variable;
  Label body;
};

// The exception handler is passed from a call to its callee, and restored by a frame, as marks are.
// When there is one, an error calls it with no arguments. Only the prelude has these two forms.
struct Handle {
  std::optional<Label> handler;  // a Reference to a procedure, which is not evaluated; or none
  Label body;
};

// The handler, or #f.
struct CurrentHandler {};

struct Expr {
  using Form = std::variant<Literal, Reference, Unbound, Lambda, Call, If, Let, Letrec, Assign,
                            Sequence, Mark, Test, Reset, Shift, Handle, CurrentHandler>;

  Form form;
  Position position;     // always in the user's file
  bool visible = false;  // the user wrote it; otherwise it is part of the form at `position`

  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&form);
  }
};

// Joins lambdas into one visitor for std::visit.
template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

// Calls `visit` on the label of each subexpression, in the order of the text.
template <typename Visit>
void for_each_child(const Expr& expr, const Visit& visit) {
  const auto all = [&](const auto& labels) {
    for (const Label label : labels) visit(label);
  };
  using Labels = std::initializer_list<Label>;
  std::visit(
      Overloaded{[&](const Lambda& e) {
                   for (const Clause& clause : e.clauses) visit(clause.body);
                 },
                 [&](const Call& e) { all(e.parts); },
                 [&](const If& e) {
                   all(Labels{e.test, e.consequent, e.alternative});
                 },
                 [&](const Let& e) {
                   all(Labels{e.value, e.body});
                 },
                 [&](const Test& e) {
                   all(Labels{e.consequent, e.alternative});
                 },
                 [&](const auto& e) { visit(e.body); }, [&](const Assign& e) { visit(e.value); },
                 [&](const Sequence& e) { all(e.steps); }, [](const Literal&) {},
                 [](const Reference&) {}, [](const Unbound&) {}, [](const CurrentHandler&) {},
                 [&](const Handle& e) {
                   if (e.handler) visit(*e.handler);
                   visit(e.body);
                 }},
      expr.form);
}

}  // namespace aam
