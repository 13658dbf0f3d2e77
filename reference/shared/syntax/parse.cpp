#include "aam/reference/shared/syntax/parse.hpp"

#include <algorithm>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/analyses/narrowing.hpp"
#include "aam/reference/shared/syntax/core/language.hpp"
#include "aam/reference/shared/syntax/expander/linker.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"
#include "aam/reference/shared/syntax/watched_parse.hpp"

namespace aam {
namespace {

// The work that expansion may do, in the units of MacroWorkspace. A unit may keep about six bytes.
std::int64_t work_allowed(std::size_t data_count) {
  constexpr std::size_t kForAnyProgram = 40'000'000;
  constexpr std::size_t kForEachDatum = 1'000;
  constexpr std::size_t kMost = 200'000'000;
  return static_cast<std::int64_t>(std::min(kForAnyProgram + kForEachDatum * data_count, kMost));
}

// A procedure may call one that is defined further down under the name of a keyword, such as
// `time`.
void declare_shadowed_keywords(Expander& expander, Forms forms, Body& top_level) {
  for (const Syntax* form : forms) {
    if (!form->is_list() || form->items.size() < 2 ||
        !Expander::is_keyword((*form)[0], "define", top_level.scope)) {
      continue;
    }
    const Syntax& target = (*form)[1];
    const Syntax& name = target.is_list() && !target.items.empty() ? target[0] : target;
    if (name.is_identifier() && Expander::is_keyword(name, name.name(), top_level.scope)) {
      expander.define(name, top_level);
    }
  }
}

void set_depths(Program& program, Label label, std::uint32_t depth) {
  const auto set = [&](std::span<const VariableId> variables) {
    for (const VariableId variable : variables) program.edit_variable(variable).depth = depth;
  };
  const Expr& expr = program[label];
  if (const auto* lambda = expr.as<Lambda>()) {
    ++depth;
    for (const Clause& clause : lambda->clauses) set(clause.parameters);
  } else if (const auto* let = expr.as<Let>()) {
    set({&let->variable, 1});
  } else if (const auto* letrec = expr.as<Letrec>()) {
    set(letrec->variables);
  } else if (const auto* shift = expr.as<Shift>()) {
    set({&shift->variable, 1});
  }
  for_each_child(expr, [&](Label child) { set_depths(program, child, depth); });
}

void expand_program(Expander& expander, Forms forms) {
  expander.imported = &expander.new_scope(Expander::base_scope());
  expander.imported->keep_in_chain();
  Body top_level{expander.new_scope(*expander.imported), /*is_top_level=*/true};
  expander.top_level = &top_level;
  declare_shadowed_keywords(expander, forms, top_level);
  // Each form is finished before the next is begun, since a macro may be redefined.
  std::vector<Label> steps;
  for (const Syntax* form : forms) {
    if (!include_loaded(expander, *form, top_level)) expander.scan(*form, top_level);
    const bool gives_nothing = top_level.steps.empty() && form == forms.back();
    for (const auto& step : std::exchange(top_level.steps, {})) steps.push_back(step());
    if (gives_nothing) steps.push_back(expander.build.constant(form->position, Datum()));
  }
  link(expander, top_level, std::move(steps));

  Program& program = expander.build.program();
  set_depths(program, program.root(), 0);
  // On λIF every machine must take exactly the steps of Figure 6.
  if (first_outside(program, Language::kLambdaIf)) narrow_references(program);
}

bool has_upper_case_keyword(Forms forms) {
  return std::ranges::any_of(forms, [](const Syntax* form) {
    if (!form->is_list() || form->items.empty() || !(*form)[0].is_identifier()) return false;
    const Syntax folded{.atom = Datum::symbol(to_lower((*form)[0].name()))};
    return folded.atom != (*form)[0].atom &&
           Expander::is_keyword(folded, folded.name(), Expander::base_scope());
  });
}

void read_and_expand(Expander& expander) {
  Program& program = expander.build.program();
  std::vector<const Syntax*> forms;
  try {
    Reader reader(program.source().text, expander.macros.pool, program.heap(), expander.fold_case);
    forms = reader.read_file();
    expander.macros.work_left = work_allowed(reader.data_count());
    expand_program(expander, forms);
  } catch (const SyntaxError& error) {
    const std::string advice =
        has_upper_case_keyword(forms) ? " (for upper-case code, use --fold-case)" : "";
    throw InputError(program.source(), error.position, error.what() + advice);
  }
}

Program parse_as(Source source, bool fold_case, ExpansionWatcher* watcher, bool has_contracts) {
  Program program(std::move(source));
  with_deep_stack([&] {
    Expander expander(program);
    expander.watcher = watcher;
    expander.has_contracts = has_contracts;
    expander.fold_case = fold_case;
    read_and_expand(expander);
  });
  return program;
}

}  // namespace

Program parse(Source source, bool fold_case) {
  return parse(std::move(source), fold_case, nullptr);
}

Program parse(Source source, bool fold_case, ExpansionWatcher* watcher) {
  return parse_as(std::move(source), fold_case, watcher, false);
}

Evaluated parse_for_eval(Source source, std::set<std::string> running) {
  Evaluated made{Program(std::move(source))};
  with_deep_stack([&] {
    Expander expander(made.program);
    expander.running_libraries = std::move(running);
    read_and_expand(expander);
    for (const auto& [name, library] : expander.libraries) made.libraries[name] = library.variables;
  });
  return made;
}

Program parse_with_contracts(Source source, bool fold_case) {
  return parse_as(std::move(source), fold_case, nullptr, true);
}

}  // namespace aam
