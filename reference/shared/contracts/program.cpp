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
    return symbol_term(fmt::format("{}.{}", program_.variables()[variable].name, variable));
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

  // Library code may mention more than it will need.
  Term unsupported(Label label, std::string_view what) const {
    if (library_depth_ > 0) return variant("undefined", {site(label), symbol_term("unsupported")});
    throw SyntaxError(program_[label].position,
                      fmt::format("a program with contracts cannot use {}", what));
  }

  Term operation(Label label, std::string_view called) const {
    if (!is_machine_primitive(called)) return unsupported(label, called);
    return variant("lit", {variant("op", {symbol_term(called)})});
  }

  // Each pair gets a site of its own, so that an analysis knows the shape of quoted data.
  Term quoted(Label label, Datum value, std::uint64_t depth = 0) {
    limp::check_shape(depth, 0);
    if (value.is_primitive()) return operation(label, value.as_primitive().name);
    if (const auto constant = constant_term(value)) return variant("lit", {*constant});
    if (!value.is_pair())
      return unsupported(
          label, excerpt(value) + (value.is(Type::kInteger) ? ", which has over 18 digits" : ""));
    const Term parts[] = {operation(label, "cons"), quoted(label, value.car(), depth + 1),
                          quoted(label, value.cdr(), depth + 1)};
    made_.positions.push_back(program_[label].position);
    return call(made_.positions.size() - 1, parts);
  }

  Term temporal(Label label) {
    const auto found = written_at_.find(program_[label].position);
    if (found == written_at_.end() || limp::keyword_of(*found->second) != "quote")
      throw SyntaxError(program_[label].position, "expected a quoted temporal contract");
    const Syntax& text = (*found->second)[1];
    made_.contracts[label] = written(text);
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
      const bool has_port = form.parts.size() > called.signature.fewest() + 1 &&
                            (called.name == "display" || called.name == "newline");
      if (has_port || !called.signature.accepts(form.parts.size() - 1))
        return unsupported(label, fmt::format("{} with {}", called.name,
                                              counted(form.parts.size() - 1, "argument")));
    }
    const auto text = written_at_.find(program_[label].position);
    if ((callee == "->" || callee == "flat" || callee == "cons/c") && text != written_at_.end())
      made_.contracts[label] = written(*text->second);
    std::vector<Term> parts;
    for (const Label part : form.parts)
      parts.push_back(callee == "tmon" && parts.size() == 2 ? temporal(part) : term(part));
    return call(label, parts);
  }

  Term translate(Label label, const Literal& form) { return quoted(label, form.value); }

  Term translate(Label label, const Reference& form) {
    return form.may_be_early ? variant("early-var", {site(label), use(form.variable)})
                             : variant("var", {use(form.variable)});
  }

  Term translate(Label label, const Unbound& form) const {
    if (form.name == "any/c") return variant("lit", {variant("any/c")});
    if (is_machine_primitive(form.name)) return operation(label, form.name);
    throw SyntaxError(program_[label].position, fmt::format("{} is never defined", form.name));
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

  Term translate(Label label, const auto& /*form*/) const {
    return unsupported(label, "marks, shift or reset");
  }

  const Program& program_;
  ContractProgram& made_;
  std::map<Position, const Syntax*> written_at_;
  std::set<VariableId> used_;  // within the innermost lambda, and not bound by what has been left
  int library_depth_ = 0;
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
  const Program program = parse(source, fold_case);
  ContractProgram made{std::move(source)};
  with_deep_stack([&] {
    SyntaxPool pool;
    Heap heap;
    try {
      Translator translator(program, Reader(made.source.text, pool, heap, fold_case).read_file(),
                            made);
      made.term = translator.term(program.root());
      translator.check_labels();
    } catch (const SyntaxError& error) {
      throw InputError(made.source, error.position, error.what());
    } catch (const LimitReached&) {
      throw InputError(
          made.source, {},
          "a program with contracts may nest 10,000 deep, where each form of a body and "
          "each element of a list is a level");
    }
  });
  return made;
}

}  // namespace aam::contracts
