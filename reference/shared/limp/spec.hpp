// A machine written in the metalanguage: its grammar, and the rules of Figures 23 and 38.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "aam/reference/shared/base/source.hpp"
#include "aam/reference/shared/limp/running.hpp"

namespace aam::limp {

inline constexpr int kSpecFormat = 1;

// One way to be a term of some sort.
struct Production {
  enum class Form : std::uint8_t { kVariant, kExternal, kAddress, kTable };
  Form form;
  std::uint32_t id = 0;    // the variant, the external, or that of a table's keys
  std::uint32_t sort = 0;  // of what an address or a table holds
  auto operator<=>(const Production&) const = default;
};

struct Sort {
  std::string name;
  std::vector<Production> productions = {};
};

struct Field {
  std::uint32_t sort;
  std::optional<Lookup> stored = {};  // if mkV puts it behind an implicit address
  bool is_annotated = false;          // the specification said so itself
  bool is_weak = false;               // an address here does not keep its cell, and becomes #f
};

struct Variant {
  std::string name;
  std::vector<Field> fields;
  bool is_built = false;  // by some rule. Otherwise it is syntax, and only comes from the input
};

// Metavariables are numbered within their rule.
struct Pattern {
  enum class Form : std::uint8_t { kWild, kName, kVariant, kExternal, kAddress, kLiteral };
  Form form = Form::kWild;
  std::uint32_t id = 0;  // the metavariable, variant, external or literal
  std::vector<Pattern> parts = {};
  bool is_repeat = false;  // a name that is bound already
};

// The metavariables whose values tell one address, or time, from another.
struct Keys {
  std::vector<std::uint32_t> names = {};
  bool are_chosen = false;  // otherwise they are all that are in scope
};

struct Clause;

struct Expr {
  enum class Form : std::uint8_t {
    kRef,
    kLiteral,
    kVariant,
    kLet,
    kCall,
    kOperation,
    kTableOperation,
    kAlloc,
    kDeref,
  };
  explicit Expr(Form of = Form::kRef, std::uint32_t number = 0);

  Form form;
  // The metavariable, literal, variant, metafunction, Operation, TableOperation, sort or Lookup.
  std::uint32_t id;
  std::vector<Expr> parts;
  std::vector<Clause> clauses;
  std::uint32_t tag = 0;  // of an allocation, or of the first field of a variant
  Keys keys = {};
};

// Where(pattern, value), or Update(address, value).
struct Clause {
  Pattern pattern;
  std::optional<Expr> address;
  Expr value;
};

inline Expr::Expr(Form of, std::uint32_t number) : form(of), id(number) {}

struct Rule {
  std::string name = {};
  Pattern pattern = {};
  std::vector<Clause> clauses = {};
  Expr result = Expr();
  Keys tick = {};
  std::uint32_t name_count = 0;
};

struct Metafunction {
  std::string name;
  std::size_t arity;
  std::vector<Rule> rules = {};
};

// An input, or with `is_state` a whole abstract state, that the checks start from.
struct Example {
  std::string name;
  State state;
  bool is_state = false;
  std::optional<std::vector<Term>> expected = {};  // the terms of its final states
  Mode mode = {};                                  // in which it is expected to give those
  Way way = Way::kStates;
};

struct Spec {
  Source source;
  Externals externals;
  std::vector<Sort> sorts = {};
  std::vector<Variant> variants = {};
  std::vector<Term> literals = {};
  std::vector<Metafunction> metafunctions = {};
  std::vector<Rule> rules = {};
  std::uint32_t input_sort = 0;
  Rule start = {};  // from an input to the first state
  std::vector<Example> examples = {};
  bool has_weak_fields = false;

  // The head of the variant that a call is matched as (§5.2).
  std::uint32_t head_of_call(std::size_t metafunction) const {
    return static_cast<std::uint32_t>(variants.size() + metafunction);
  }
  // Only values of which there are finitely many count as keys.
  bool is_key(Kind kind, std::uint64_t head, const Keys& keys) const {
    return kind == Kind::kVariant ? !variants[head].is_built
                                  : kind == Kind::kScalar && keys.are_chosen;
  }
};

// The text of one of the files that cmake/embed_specs.cmake names.
std::string_view built_in_spec(std::string_view name);

// These throw InputError.
Spec read_spec(Source source, const Externals& externals = Externals::standard());
Term read_input(const Spec& spec, const Source& source);

// The term of the state, cut short if it is very long. What is behind an implicit address is shown
// in its place where that is one term. `with_cells` adds the other cells that the term reaches.
std::string show(const Spec& spec, const State& state, bool with_cells = true);

}  // namespace aam::limp
