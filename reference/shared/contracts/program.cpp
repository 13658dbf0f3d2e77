// The contract forms are procedures that the program leaves undefined, so the ordinary expander
// serves, and this only writes its core language as terms.
#include "aam/reference/shared/contracts/program.hpp"

#include <fmt/format.h>

#include <ranges>
#include <set>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/contracts/temporal_term.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::contracts {
namespace {

// The names that the metafunctions for primitives have clauses for.
bool is_machine_primitive(std::string_view name) {
  const limp::Spec& spec = machine_spec();
  const auto names_it = [&](const limp::Pattern& part) {
    return part.form == limp::Pattern::Form::kLiteral &&
           spec.literals[part.id] == symbol_term(name);
  };
  return std::ranges::any_of(spec.metafunctions, [&](const limp::Metafunction& function) {
    return (function.name == "primitive" || function.name.starts_with("δ")) &&
           std::ranges::any_of(function.rules, [&](const limp::Rule& rule) {
             return std::ranges::any_of(rule.pattern.parts, names_it);
           });
  });
}

std::string written(const Syntax& form) {
  if (form.kind == Syntax::Kind::kAtom) return write(form.atom);
  if (limp::keyword_of(form) == "quote" && form.items.size() == 2) return "'" + written(form[1]);
  std::vector<std::string> items;
  for (const Syntax* item : form.items) items.push_back(written(*item));
  if (form.tail != nullptr) items.push_back(". " + written(*form.tail));
  return fmt::format("{}({})", form.is_list() ? "" : "#", fmt::join(items, " "));
}

class Translator {
 public:
  using Term = limp::Term;

  Translator(const Program& program, Forms forms, ContractProgram& made)
      : program_(program), made_(made) {
    for (const Syntax* form : forms) index(*form);
    for (Label label = 0; label < program.size(); ++label)
      made.positions.push_back(program[label].position);
  }

  Term term(Label label) {
    return std::visit([&](const auto& form) { return translate(label, form); },
                      program_[label].form);
  }

  Term whole() {
    Term made = term(program_.root());
    for (std::size_t i = quotations_.size(); i-- > 0;)
      made = variant("local", {name(static_cast<VariableId>(program_.variables().size() + i)),
                               quotations_[i], made});
    return made;
  }

  // A pattern with a misspelt label, or too few arguments, would never match and so never blame.
  void check_labels() const {
    if (has_computed_label_) return;
    for (const auto& [label, position, arguments] : uses_) {
      if (!arities_.contains(label))
        throw SyntaxError(position,
                          fmt::format("no -> has the label {}, and no bind binds it", label));
      if (arguments >= 0 && !arities_.at(label).contains(arguments)) {
        throw SyntaxError(position,
                          fmt::format("this call has {}, but {} takes {}",
                                      counted(static_cast<unsigned>(arguments), "argument"), label,
                                      fmt::join(arities_.at(label), " or ")));
      }
    }
  }

 private:
  void index(const Syntax& form) {
    written_at_.emplace(form.position, &form);
    for (const Syntax* item : form.items) index(*item);
  }

  static Term site(std::size_t number) {
    return Term(limp::Scalar::integer(static_cast<std::int64_t>(number)));
  }

  Term name(VariableId variable) const {
    const auto all = program_.variables();
    return symbol_term(
        fmt::format("{}.{}", variable < all.size() ? all[variable].name : "quoted", variable));
  }

  Term use(VariableId variable) {
    used_.insert(variable);
    return name(variable);
  }

  template <typename Variables>
  Term names(const Variables& variables, Term end = variant("no-x")) const {
    for (const VariableId variable : std::views::reverse(variables))
      end = variant("and-x", {name(variable), end});
    return end;
  }

  static Term call(std::size_t at, std::span<const Term> parts) {
    Term operands = variant("no-e");
    for (const Term& part : std::views::reverse(parts.subspan(1)))
      operands = variant("and-e", {part, operands});
    return variant("app", {site(at), parts[0], operands});
  }

  Term unsupported(Label label, std::string_view what) const {
    made_.beyond_machine.emplace(label, what);
    return variant("undefined", {site(label), symbol_term("unsupported")});
  }

  static Term of_record(const Primitive& row) {
    const auto is = [&](const Primitive& kind) { return kind.concrete == row.concrete; };
    const bool makes = is(record_constructor("", {}, 0));
    const char* kind = makes                          ? "make"
                       : is(record_predicate("", {})) ? "is"
                       : is(record_accessor("", {}))  ? "ref"
                                                      : "set";
    return variant(
        "lit", {variant("record-op",
                        {symbol_term(kind), symbol_term(fmt::format("record.{}", row.record.tag)),
                         site(makes ? row.signature.fewest() : row.record.field),
                         site(row.record.size)})});
  }

  Term operation(Label label, std::string_view called) const {
    if (!is_machine_primitive(called)) return unsupported(label, called);
    made_.changes_pairs |= called == "set-car!" || called == "set-cdr!";
    return variant("lit", {variant("op", {symbol_term(called)})});
  }

  // Each pair gets a site of its own, so that an analysis knows the shape of quoted data.
  Term quoted(Label label, Datum value, std::uint64_t depth = 0) {
    limp::check_shape(depth, 0);
    if (value.is_primitive()) {
      const Primitive& row = value.as_primitive();
      return row.record.name.empty() ? operation(label, row.name) : of_record(row);
    }
    if (value.is_fixnum()) made_.integers.push_back(*constant_term(value));
    if (value.is(Type::kVector)) {
      std::vector parts = {operation(label, "vector")};
      for (const Datum element : value.slots()) parts.push_back(quoted(label, element, depth + 1));
      return call(label, parts);
    }
    if (const auto constant = constant_term(value)) return variant("lit", {*constant});
    if (!value.is_pair())
      return unsupported(
          label, excerpt(value) + (value.is(Type::kInteger) ? ", which has over 18 digits" : ""));
    const Term parts[] = {operation(label, "cons"), quoted(label, value.car(), depth + 1),
                          quoted(label, value.cdr(), depth + 1)};
    made_.positions.push_back(program_[label].position);
    return call(made_.positions.size() - 1, parts);
  }

  Term temporal(Label label, Label attachment) {
    const auto found = written_at_.find(program_[label].position);
    if (found == written_at_.end() || limp::keyword_of(*found->second) != "quote")
      throw SyntaxError(program_[label].position, "expected a quoted temporal contract");
    const Syntax& text = (*found->second)[1];
    made_.contracts[program_[label].position] = written(text);
    made_.attachments[program_[label].position] = program_[attachment].position;
    return variant(
        "lit", {variant("temporal", {site(label), temporal_term(read_contract(text, &uses_))})});
  }

  void note_arrow(const Call& form) {
    const auto* label = form.parts.size() > 3 ? program_[form.parts[1]].as<Literal>() : nullptr;
    if (label != nullptr && label->value.is(Type::kSymbol)) {
      arities_[label->value.as_symbol()].insert(static_cast<int>(form.parts.size()) - 4);
    } else {
      has_computed_label_ = true;
    }
  }

  Term translate(Label label, const Call& form) {
    const auto* unbound = program_[form.parts[0]].as<Unbound>();
    const std::string_view callee = unbound != nullptr ? unbound->name : "";
    if (callee == "->") note_arrow(form);
    const auto* literal = program_[form.parts[0]].as<Literal>();
    if (literal != nullptr && literal->value.is_primitive() && library_depth_ == 0) {
      const Primitive& called = literal->value.as_primitive();
      // The machine's primitives take no port.
      const bool has_port =
          form.parts.size() > called.signature.fewest() + 1 &&
          (called.name == "display" || called.name == "write" || called.name == "newline");
      if (has_port)
        return unsupported(label, fmt::format("{} with {}", called.name,
                                              counted(form.parts.size() - 1, "argument")));
    }
    const auto text = written_at_.find(program_[label].position);
    if ((callee == "->" || callee == "flat" || callee == "cons/c") && text != written_at_.end())
      made_.contracts[text->first] = written(*text->second);
    std::vector<Term> parts;
    for (const Label part : form.parts)
      parts.push_back(callee == "tmon" && parts.size() == 2 ? temporal(part, label) : term(part));
    return call(label, parts);
  }

  // Quoted data is made once, before the program starts.
  Term translate(Label label, const Literal& form) {
    if (!contains(types::kObject, form.value.type())) return quoted(label, form.value);
    quotations_.push_back(quoted(label, form.value));
    return variant(
        "var",
        {use(static_cast<VariableId>(program_.variables().size() + quotations_.size() - 1))});
  }

  Term translate(Label label, const Reference& form) {
    return form.may_be_early ? variant("early-var", {site(label), use(form.variable)})
                             : variant("var", {use(form.variable)});
  }

  Term translate(Label label, const Unbound& form) const {
    if (form.name == "any/c") return variant("lit", {variant("any/c")});
    if (is_machine_primitive(form.name)) return operation(label, form.name);
    return variant("undefined", {site(label), symbol_term("unbound-variable")});
  }

  Term translate(Label label, const Lambda& form) {
    std::set<VariableId> outer = std::exchange(used_, {});
    library_depth_ += form.is_library ? 1 : 0;
    Term clauses = variant("no-clause");
    for (const Clause& clause : std::views::reverse(form.clauses)) {
      const Term rest =
          clause.has_rest ? variant("rest-x", {name(clause.parameters.back())}) : variant("no-x");
      clauses =
          variant("clause", {names(std::span(clause.parameters).first(clause.required()), rest),
                             term(clause.body), clauses});
      for (const VariableId parameter : clause.parameters) used_.erase(parameter);
    }
    library_depth_ -= form.is_library ? 1 : 0;
    Term whole = variant("lam", {site(label), names(used_), clauses});
    used_.merge(outer);
    return whole;
  }

  Term translate(Label /*label*/, const If& form) {
    return variant("if", {term(form.test), term(form.consequent), term(form.alternative)});
  }

  Term translate(Label /*label*/, const Let& form) {
    Term whole = variant("local", {name(form.variable), term(form.value), term(form.body)});
    used_.erase(form.variable);
    return whole;
  }

  Term translate(Label /*label*/, const Letrec& form) {
    Term whole = variant("letrec", {names(form.variables), term(form.body)});
    for (const VariableId variable : form.variables) used_.erase(variable);
    return whole;
  }

  Term translate(Label /*label*/, const Assign& form) {
    return variant("assign", {use(form.variable), term(form.value)});
  }

  Term translate(Label /*label*/, const Sequence& form) {
    std::vector<Term> steps;
    for (const Label step : form.steps) steps.push_back(term(step));
    Term whole = steps.back();
    for (const Term& step : std::views::reverse(steps) | std::views::drop(1))
      whole = variant("then", {step, whole});
    return whole;
  }

  Term translate(Label /*label*/, const Handle& form) {
    const Term none = variant("lit", {Term(limp::Scalar::boolean(false))});
    return variant("handle", {form.handler ? term(*form.handler) : none, term(form.body)});
  }

  static Term translate(Label /*label*/, const CurrentHandler& /*form*/) {
    return variant("handler");
  }

  Term translate(Label label, const auto& /*form*/) const {
    return unsupported(label, "marks, shift or reset");
  }

  const Program& program_;
  ContractProgram& made_;
  std::map<Position, const Syntax*> written_at_;
  std::set<VariableId> used_;  // within the innermost lambda, and not bound by what has been left
  int library_depth_ = 0;
  std::vector<Term> quotations_;
  std::vector<LabelUse> uses_;
  std::map<std::string, std::set<int>> arities_;  // by label
  bool has_computed_label_ = false;
};

}  // namespace

bool uses_contracts(const Source& source) {
  if (source.text.find("smon") == std::string::npos &&
      source.text.find("tmon") == std::string::npos)
    return false;
  const Program program = parse(source);
  return std::ranges::any_of(std::views::iota(Label{0}, program.size()), [&](Label label) {
    const auto* unbound = program[label].as<Unbound>();
    return unbound != nullptr && (unbound->name == "smon" || unbound->name == "tmon");
  });
}

ContractProgram read_contract_program(Source source, bool fold_case) {
  ContractProgram made{std::move(source)};
  made.plain = std::make_shared<const Program>(parse(made.source, fold_case));
  const Program& program = *made.plain;
  with_deep_stack([&] {
    SyntaxPool pool;
    Heap heap;
    try {
      Translator translator(program, Reader(made.source.text, pool, heap, fold_case).read_file(),
                            made);
      made.term = translator.whole();
      translator.check_labels();

    } catch (const SyntaxError& error) {
      throw InputError(made.source, error.position, error.what());
    } catch (const LimitReached&) {
      made.term =
          variant("undefined", {limp::Term(limp::Scalar::integer(0)), symbol_term("unsupported")});
      made.beyond_machine[0] =
          "nesting over 10,000 deep, where each form of a body and each element of a list is a "
          "level";
    }
  });
  made.native = std::make_shared<const Program>(parse_with_contracts(made.source, fold_case));
  made.first_native_site = made.positions.size();
  for (Label label = 0; label < made.native->size(); ++label) {
    made.positions.push_back((*made.native)[label].position);
    const auto* literal = (*made.native)[label].as<Literal>();
    made.reads_input |= literal != nullptr && literal->value.is_primitive() &&
                        literal->value.as_primitive().sees_the_world;
  }
  return made;
}

}  // namespace aam::contracts
