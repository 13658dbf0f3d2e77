#include "aam/reference/shared/syntax/expander/linker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/analyses/early_references.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam {
namespace {

bool is_builtin(std::string_view name) {
  return find_primitive(name) != nullptr || prelude_source(name);
}

bool is_public_builtin(std::string_view name) { return !name.starts_with('%') && is_builtin(name); }

bool came_with_r7rs(std::string_view name) {
  return find_primitive(name) != nullptr ? is_from_r7rs(primitive(name)) : is_in_r7rs_prelude(name);
}

class Linker {
 public:
  Linker(Expander& expander, Body& top_level, std::vector<Label> steps)
      : x_(expander),
        program_(expander.build.program()),
        top_(top_level),
        steps_(std::move(steps)) {}

  void link() {
    // An assigned name needs its variable before any reference to it is linked.
    for (const FreeUse& use : std::vector(x_.free_uses)) {
      if (program_[use.label].as<Assign>() != nullptr) declare_if_builtin(use);
    }
    link_free_uses();
    if (restore_builtins(assemble())) {
      link_free_uses();
      assemble();
    }
  }

 private:
  Meaning top_level_meaning(Datum symbol) const {
    return as_variable({.atom = symbol}, top_.scope);
  }

  // Linking library code adds uses. What some names mean is known only once all are in.
  void link_free_uses() {
    std::vector<FreeUse> undecided;
    while (!x_.free_uses.empty()) {
      for (const FreeUse& use : std::exchange(x_.free_uses, {})) {
        const std::string& name = use.symbol.as_symbol();
        const bool is_ours = use.is_from_library || use.is_builtin ||
                             std::holds_alternative<Free>(top_level_meaning(use.symbol));
        winds_ |= name == "dynamic-wind";
        handles_ |= is_ours && (name == "with-exception-handler" || name == "eval");
        x_.has_lazy |= is_ours && name == "eval";
        constexpr std::string_view kUndecided[] = {"call/cc", "call-with-current-continuation",
                                                   "dynamic-wind", "error", "force"};
        if (std::ranges::count(kUndecided, name) > 0) {
          undecided.push_back(use);
        } else {
          link_use(use);
        }
      }
      if (!x_.free_uses.empty()) continue;
      for (const FreeUse& use : std::exchange(undecided, {})) link_use(use);
    }
  }

  // A name has a dearer meaning only in a program that could tell.
  std::string_view entry_for(const FreeUse& use) const {
    const std::string& name = use.symbol.as_symbol();
    if (winds_ && (name == "call/cc" || name == "call-with-current-continuation"))
      return "%winding-call/cc";
    if (handles_ && name == "dynamic-wind") return "%handled-dynamic-wind";
    if (handles_ && name == "error") return "%catchable-error";
    if (x_.has_lazy && name == "force") return "%iterative-force";
    const bool may_compare = use.called_at ? use.operand_count == 3 : x_.is_r7rs;
    if (may_compare && name == "member") return "%member";
    if (may_compare && name == "assoc") return "%assoc";
    return name;
  }

  void link_use(const FreeUse& use) {
    const std::string& name = use.symbol.as_symbol();
    const Position at = program_[use.label].position;
    const Meaning meaning =
        use.is_from_library || use.is_builtin ? Free{use.symbol} : top_level_meaning(use.symbol);
    if (const auto* variable = std::get_if<VariableId>(&meaning))
      return refer(use.label, *variable);
    if (!std::holds_alternative<Free>(meaning)) {
      throw SyntaxError(at, fmt::format("the macro {} is used before its definition", name));
    }
    const bool is_contract_form = x_.has_contracts && prelude_source("%contract:" + name);
    if (!use.is_from_library && !is_public_builtin(name) && !is_contract_form)
      return leave_unbound(use);

    const std::string_view entry =
        is_contract_form ? std::string_view(Datum::symbol("%contract:" + name).as_symbol())
                         : entry_for(use);
    if (const Primitive* row = find_primitive(entry)) {
      program_.replace(use.label, program_.literal(Datum::of(*row)));
    } else if (use.called_at) {
      Expr& copy = program_.edit(
          instantiate(only_clause_for(source_of(entry), use.operand_count), name, *use.called_at));
      program_.replace(use.label, std::exchange(copy.form, Unbound{}));
    } else {
      refer(use.label, shared_instance(entry, name, at));
    }
  }

  void refer(Label label, VariableId variable) {
    if (auto* assign = std::get_if<Assign>(&program_.edit(label).form)) {
      assign->variable = variable;
      program_.edit_variable(variable).is_assigned = true;
    } else {
      program_.replace(label, Reference{variable});
    }
  }

  void leave_unbound(const FreeUse& use) {
    const std::string& name = use.symbol.as_symbol();
    const Position at = program_[use.label].position;
    if (const auto* assign = program_[use.label].as<Assign>()) {
      const Label value = assign->value;
      program_.replace(use.label, Sequence{{value, x_.build.add(at, Unbound{name})}});
    }
    if (!warned_.insert(use.symbol).second) return;
    program_.add(Warning{at, fmt::format("{} is never defined{}", name, case_advice(name))});
  }

  // For a name that would be defined if case made no difference.
  std::string case_advice(const std::string& name) {
    if (spellings_.empty()) {
      for (const Variable& variable : program_.variables()) {
        if (variable.visible) spellings_.emplace(to_lower(variable.name), variable.name);
      }
    }
    const Syntax folded{.atom = Datum::symbol(to_lower(name))};
    const bool is_known = is_public_builtin(folded.name()) ||
                          !std::holds_alternative<Free>(top_.scope.lookup(folded));
    const std::string_view meant =
        is_known ? std::string_view(folded.name()) : spellings_[folded.name()];
    if (meant.empty() || meant == name) return "";
    return fmt::format("; to read it as {}, use --fold-case", meant);
  }

  const Syntax& source_of(std::string_view entry) {
    const Syntax*& source = sources_[entry];
    if (source == nullptr) {
      source = Reader(prelude_source(entry).value(), x_.macros.pool, program_.heap()).read();
    }
    return *source;
  }

  // A call needs no copy of the clauses of a case-lambda that it cannot choose.
  const Syntax& only_clause_for(const Syntax& procedure, std::size_t count) {
    if (!Expander::is_keyword(procedure[0], "case-lambda", Expander::base_scope()))
      return procedure;
    for (const Syntax* clause : procedure.from(1)) {
      const Syntax& formals = (*clause)[0];
      if (formals.tail != nullptr ? count >= formals.items.size() : count == formals.items.size())
        return *x_.macros.pool.list(procedure.position, {&procedure[0], clause});
    }
    return procedure;
  }

  Label instantiate(const Syntax& source, std::string_view known_as, Position at) {
    x_.build.library_site = at;
    const std::int64_t work_left = std::exchange(x_.macros.work_left, INT64_MAX);
    const Label copy = x_.expand(source, Expander::base_scope());
    x_.macros.work_left = work_left;
    x_.build.library_site.reset();
    if (auto* lambda = std::get_if<Lambda>(&program_.edit(copy).form)) {
      lambda->name = known_as;
      lambda->is_library = true;
    }
    return copy;
  }

  // One copy serves every use that is not a call, so that a procedure is eq? to itself.
  VariableId shared_instance(std::string_view entry, std::string_view known_as, Position at) {
    const auto [instance, is_new] = shared_.try_emplace(entry);
    if (is_new) {
      instance->second = top_.variables.emplace_back(x_.build.variable(at, known_as, false));
      const Label value = entry == "%libraries" ? libraries_for_eval(x_, at, library_)
                                                : instantiate(source_of(entry), known_as, at);
      library_.push_back(x_.build.definition(at, instance->second, value));
    }
    return instance->second;
  }

  // Makes a top-level variable start out as the builtin of its name.
  void start_as_builtin(VariableId variable) {
    if (!started_.insert(variable).second) return;
    const Variable declared = program_.variables()[variable];
    const Label value = x_.build.add(declared.position, Unbound{declared.name});
    x_.free_uses.push_back({value, Datum::symbol(declared.name), /*is_from_library=*/true});
    initial_values_.push_back(x_.build.definition(declared.position, variable, value));
  }

  void declare_if_builtin(const FreeUse& use) {
    if (is_public_builtin(use.symbol.as_symbol()) &&
        std::holds_alternative<Free>(top_level_meaning(use.symbol))) {
      start_as_builtin(
          x_.define({.position = program_[use.label].position, .atom = use.symbol}, top_));
    }
  }

  // A program may use a builtin and then redefine it. Returns whether it does.
  bool restore_builtins(const std::vector<EarlyReference>& early) {
    for (const auto& [label, is_certain] : early) {
      const VariableId variable = program_.get<Reference>(label).variable;
      const std::string_view name = program_.variables()[variable].name;
      if (!is_public_builtin(name) || top_level_meaning(Datum::symbol(name)) != Meaning(variable))
        continue;
      if (is_certain && !program_.variables()[variable].is_assigned) {
        x_.free_uses.push_back({label, Datum::symbol(name), /*is_from_library=*/true});
      } else if (is_certain || !came_with_r7rs(name)) {
        start_as_builtin(variable);
      }
    }
    return !x_.free_uses.empty();
  }

  std::vector<EarlyReference> assemble() {
    std::vector<Label> all = library_;
    all.insert(all.end(), initial_values_.begin(), initial_values_.end());
    all.insert(all.end(), steps_.begin(), steps_.end());
    program_.set_root(x_.build.letrec({}, top_.variables, x_.build.sequence({}, std::move(all))));
    return mark_early_references(program_);
  }

  Expander& x_;
  Program& program_;
  Body& top_;
  std::vector<Label> steps_;
  std::vector<Label> library_;
  std::vector<Label> initial_values_;
  std::map<std::string_view, const Syntax*> sources_;
  std::map<std::string_view, VariableId> shared_;
  std::set<VariableId> started_;
  std::set<Datum> warned_;
  std::map<std::string, std::string_view> spellings_;  // of the variables, by their lower case
  bool winds_ = false;
  bool handles_ = false;
};

}  // namespace

void link(Expander& expander, Body& top_level, std::vector<Label> steps) {
  Linker(expander, top_level, std::move(steps)).link();
}

}  // namespace aam
