// A machine written in the metalanguage: its grammar, and the rules of Figures 23 and 38.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "aam/reference/shared/base/source.hpp"
#include "aam/reference/shared/limp/running.hpp"

namespace aam::limp {

// Format 2 refuses a rule that breaks the grammar, and needs no define-input.
inline constexpr int kSpecFormat = 2;

// One way to be a term of some sort.
struct Production {
  enum class Form : std::uint8_t { kVariant, kExternal, kAddress, kTable };
  Form form;
  std::uint32_t id = 0;    // the variant, the external, or that of a table's keys
  std::uint32_t sort = 0;  // of what an address, a table or a list holds
  auto operator<=>(const Production&) const = default;
};

struct Sort {
  std::string name;
  std::vector<Production> productions = {};  // in order
};

struct Field {
  std::uint32_t sort;
  std::optional<Lookup> stored = {};  // if mkV puts it behind an implicit address
  bool is_annotated = false;          // the specification said so itself
  bool is_weak = false;               // an address here does not keep its cell, and becomes #f
  bool is_counter = false;            // an integer here says where in the input the machine is
  bool is_stack = false;              // it holds a sort of which define-stack has been said
};

struct Variant {
  std::string name;
  std::vector<Field> fields;
  bool is_built = false;     // by some rule. Otherwise it is syntax, and only comes from the input
  bool is_variadic = false;  // its last field is a list, which is written without brackets
};

// A comparison of integers whose operands are metavariables or literals.
struct Comparison {
  struct Operand {
    bool is_literal;
    std::uint32_t id;
  };
  std::uint32_t operation;
  std::array<Operand, 2> operands;
};

// Metavariables are numbered within their rule.
struct Pattern {
  enum class Form : std::uint8_t { kWild, kName, kVariant, kExternal, kAddress, kLiteral };
  Form form = Form::kWild;
  std::uint32_t id = 0;  // the metavariable, variant, external or literal
  std::vector<Pattern> parts = {};
  bool is_repeat = false;  // a name that is bound already
  Position position = {};
  // Those in its rule whose last metavariable it binds. An analysis splits intervals for them.
  std::vector<Comparison> comparisons = {};
};

// The metavariables whose values tell one address, or time, from another.
struct Keys {
  std::vector<std::uint32_t> names = {};
  bool are_chosen = false;  // otherwise they are all that are in scope
};

// What chapter 5 does not have. A machine that uses one of these can be run, but not analyzed.
enum class Native : std::uint8_t { kPlug, kSubstitute, kAlphaEqual, kFree, kFresh, kStep, kRun };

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
    kNative,
  };
  explicit Expr(Form of = Form::kRef, std::uint32_t number = 0);

  Form form;
  // The metavariable, literal, variant, metafunction, Operation, TableOperation, sort, Lookup
  // or Native.
  std::uint32_t id;
  std::vector<Expr> parts;
  std::vector<Clause> clauses;
  std::uint32_t tag = 0;  // of an allocation, or of the first field of a variant
  Keys keys = {};
  Position position = {};
};

// Where(pattern, value), or Update(address, value).
struct Clause {
  Pattern pattern;
  std::optional<Expr> address;
  Expr value;
  Position position = {};
};

inline Expr::Expr(Form of, std::uint32_t number) : form(of), id(number) {}

struct Rule {
  std::string name = {};
  Pattern pattern = {};
  std::vector<Clause> clauses = {};
  Expr result = Expr();
  Keys tick = {};
  std::uint32_t name_count = 0;
  Position position = {};
  std::uint32_t number = 0;  // among all the rules of the specification
};

struct Metafunction {
  std::string name;
  std::size_t arity;
  std::vector<Rule> rules = {};
  // Every rule of a relation fires, and gives a list of outputs. It is called only by a `where`.
  bool is_relation = false;
  std::string modes = {};  // of a judgment: i or o for each position
  std::string derived_from =
      {};  // the form that it is a translation of, if the user did not write it
  Position position = {};
};

// In a term of this variant, the names in one field are bound in some others.
struct Binder {
  struct Step {
    std::uint32_t variant;
    std::uint32_t field;
  };
  std::uint32_t occurrence;  // the variant of a use of such a name
  std::uint32_t variant;
  std::uint32_t field;
  std::vector<std::uint32_t> scope;
  // From that field down to the names. A list on the way stands for each of its elements.
  std::vector<Step> path = {};
};

struct Conclusion {
  enum class Form : std::uint8_t { kHolds, kAlways, kNever, kFinally, kDeterministic };
  Form form;
  Position position = {};
  Pattern state = {};
  std::vector<Clause> clauses = {};
  std::size_t of_pattern = 0;  // so many of the clauses come from the translation of the pattern
};

// Its variables are the first metavariables, in order.
struct Claim {
  std::string name;
  std::vector<std::pair<std::string, std::uint32_t>> variables = {};  // with their sorts
  std::vector<Clause> given = {};
  Expr input = Expr();  // of the runs that it speaks of
  std::vector<Conclusion> conclusions = {};
  std::uint32_t name_count = 0;
  bool is_about_runs = false;
};

// Terms on which a property once failed.
struct Witness {
  std::string name;
  std::vector<Term> terms;
};

// What is wrong with a rule, or what keeps a machine from being analyzed.
struct Remark {
  Position position;
  std::string text;
};

// An input, or with `is_state` a whole abstract state, that the checks start from.
struct Example {
  std::string name;
  State state;
  bool is_state = false;
  std::optional<std::vector<Term>> expected = {};  // the terms of its final states
  Mode mode = {};                                  // in which it is expected to give those
  Way way = Way::kStates;
  bool scales_integers = false;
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
  int format = 1;
  std::vector<Binder> binders = {};
  std::vector<Claim> claims = {};
  std::vector<Witness> witnesses = {};
  std::optional<std::uint32_t> answer = {};  // metafunctions, of a final state and of any state
  std::optional<std::uint32_t> view = {};
  std::optional<Remark> beyond_analysis = {};
  std::vector<Remark> misleading_names = {};  // of metavariables that match more than they say
  std::uint32_t rule_count = 0;
  // The sort of every term, and the variants that lists and contexts are made of.
  std::uint32_t any_sort = 0;
  std::uint32_t nil = 0;
  std::uint32_t cons = 0;
  std::uint32_t hole = 0;

  // The way in which a term with this form and number can be of the sort, or null.
  const Production* production_in(std::uint32_t sort, Production::Form form,
                                  std::uint32_t id) const;
  // Of a part of a term that the production makes.
  std::uint32_t sort_of_part(const Production& production, std::size_t index) const;
  // Whether the expression has several values, or none, without being stuck.
  bool is_relational(const Expr& expr) const;
  // As it is written. That of a list is "list", unless the grammar has taken that word.
  std::string name_of(std::uint32_t variant) const;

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

// The same machine, with `resolve` for every lookup modality.
Spec with_eager_lookups(Spec spec);

// The same machine, with no field behind an implicit address. A concrete run cannot tell.
Spec with_inline_fields(Spec spec);

// The text of one of the files that cmake/embed_specs.cmake names.
std::string_view built_in_spec(std::string_view name);

// These throw InputError.
Spec read_spec(Source source, const Externals& externals = Externals::standard());
Term read_input(const Spec& spec, const Source& source);

// The text, with each file that it includes in place of that include, and without its witnesses if
// asked. Throws InputError.
std::string standalone_text(const Source& source, bool drops_witnesses = false);

// Each place where a rule has a term that cannot be of the sort that the grammar wants there.
std::vector<Remark> sort_errors(const Spec& spec);
// What is allowed, and is most likely a mistake: a metavariable that is named like a sort and
// matches more, and an argument of another sort than its judgment or metafunction takes there.
std::vector<Remark> warnings_about(const Spec& spec);

// The term of the state, cut short if it is very long. What is behind an implicit address is shown
// in its place where that is one term. `with_cells` adds the other cells that the term reaches.
std::string show(const Spec& spec, const State& state, bool with_cells = true);

}  // namespace aam::limp
