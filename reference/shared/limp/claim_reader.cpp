// Inference rules, claims and witnesses.
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::limp {

Rule RuleReader::inference(const Syntax& form, std::size_t judgment) {
  const Metafunction declared{
      spec_.metafunctions[judgment].name, 0, {}, true, spec_.metafunctions[judgment].modes};
  const auto line =
      std::ranges::find_if(form.items, [](const Syntax* item) { return is_dashes(*item); });
  const auto below =
      line == form.items.end() ? std::ssize(form.items) : form.items.end() - line - 1;
  const bool is_well_formed =
      line == form.items.end() ? below == 1 : below == 1 || (below == 2 && !line[1]->is_list());
  if (!form.is_proper_list() || !is_well_formed || keyword_of(*form.items.back()) != declared.name)
    refuse(form, "expected [premise ... --- name ({} ...)]", declared.name);
  const Syntax& conclusion = *form.items.back();
  // That is (where outputs call).
  const Syntax& sides = *premise(conclusion);
  const Forms premises(form.items.begin(), line == form.items.end() ? form.items.begin() : line);
  Rule rule = metafunction_clause(
      reading_.fill(form, "[$0 $1 $$2]", {&sides[2], &sides[1], reading_.list(form, premises)}),
      judgment);
  rule.name = below == 2 ? scalar_of(*line[1]).text
                         : fmt::format("{} rule {}", declared.name,
                                       spec_.metafunctions[judgment].rules.size() + 1);
  return rule;
}

Conclusion RuleReader::conclusion(const Syntax& form, Conclusion::Form kind) {
  Conclusion made{kind, form.position};
  if (kind == Conclusion::Form::kDeterministic) {
    expect_parts(form, 0);
    return made;
  }
  if (form.items.size() < 2) refuse(form, "expected ({} pattern clause ...)", keyword_of(form));
  const std::size_t outer = scope_.size();
  made.state = pattern(form[1]);
  read_clauses({}, made.clauses);
  made.of_pattern = made.clauses.size();
  read_clauses(form.from(2), made.clauses);
  scope_.resize(outer);
  return made;
}

Claim RuleReader::claim(const Syntax& form) {
  using enum Conclusion::Form;
  const std::map<std::string_view, Conclusion::Form> about_runs = {
      {"always", kAlways},
      {"never", kNever},
      {"finally", kFinally},
      {"deterministic", kDeterministic}};
  if (form.items.size() < 3)
    refuse(
        form,
        "expected (define-claim name (for-all [name sort] ...) (given clause ...) conclusion ...)");
  Claim made{name_at(form[1])};
  if (made.name.find_first_of(" \t\n") != std::string::npos)
    refuse(form[1], "the name of a claim has no space in it");
  if (number_of(spec_.claims, made.name))
    refuse(form[1], "there is already a claim named {}", made.name);
  Forms rest = form.from(2);
  const auto take = [&](std::string_view keyword) {
    const Syntax* first = !rest.empty() && keyword_of(*rest[0]) == keyword ? rest[0] : nullptr;
    rest = rest.subspan(first != nullptr ? 1 : 0);
    return first;
  };
  const Syntax* variables = take("for-all");
  if (variables == nullptr)
    variables = &reading_.fill(form, "(for-all [$0 $0])",
                               {reading_.word(form, spec_.sorts[spec_.input_sort].name)});
  if (variables->items.size() < 2) refuse(*variables, "expected (for-all [name sort] ...)");
  for (const Syntax* one : variables->from(1)) {
    if (keyword_of(*one).empty() || one->items.size() != 2) refuse(*one, "expected [name sort]");
    const auto sort = number_of(spec_.sorts, name_at((*one)[1]));
    if (!sort || sort == spec_.any_sort) refuse((*one)[1], "no sort is named {}", (*one)[1].name());
    if (const Pattern name = named((*one)[0], {});
        name.is_repeat || name.form != Pattern::Form::kName)
      refuse(*one, "each variable needs a name of its own");
    made.variables.emplace_back((*one)[0].name(), *sort);
  }
  if (const Syntax* given = take("given")) read_clauses(given->from(1), made.given);
  const Syntax* from = take("from");
  if (from != nullptr) expect_parts(*from, 1);
  made.input = single(from != nullptr ? (*from)[1] : (*variables)[1][0]);
  if (rest.empty()) refuse(form, "this claim has no conclusion");
  while (!rest.empty()) {
    const auto end = std::ranges::find_if(
        rest, [&](const Syntax* one) { return about_runs.contains(keyword_of(*one)); });
    if (end == rest.begin()) {
      made.conclusions.push_back(conclusion(**end, about_runs.at(keyword_of(**end))));
      made.is_about_runs = true;
    } else {
      read_clauses({rest.begin(), end},
                   made.conclusions.emplace_back(Conclusion{kHolds, rest[0]->position}).clauses);
    }
    rest = {end == rest.begin() ? end + 1 : end, rest.end()};
  }
  made.name_count = name_count_;
  return made;
}

Witness read_witness(const Spec& spec, const Syntax& form) {
  if (form.items.size() < 3) refuse(form, "expected (define-witness name term ...)");
  Witness witness{name_at(form[1]), {}};
  const auto claim = number_of(spec.claims, witness.name);
  expect_parts(form, 1 + (claim ? spec.claims[*claim].variables.size() : 1));
  for (const Syntax* term : form.from(2))
    witness.terms.push_back(read_term(
        spec, *term,
        claim ? spec.claims[*claim].variables[witness.terms.size()].second : spec.input_sort));
  return witness;
}

}  // namespace aam::limp
