// A .limp file as a whole.
#include "aam/reference/shared/limp/spec_reader.hpp"

#include <fmt/format.h>

#include <map>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/limp/walk.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::limp {
namespace {

constexpr std::size_t kDeepestForm = 2'000;

int format_of(Forms forms) {
  if (forms.empty() || keyword_of(*forms[0]) != "limp") {
    throw SyntaxError(forms.empty() ? Position() : forms[0]->position,
                      fmt::format("a specification begins with (limp {})", kSpecFormat));
  }
  expect_parts(*forms[0], 1);
  const Scalar given = scalar_of((*forms[0])[1]);
  if (given != Scalar::integer(1) && given != Scalar::integer(kSpecFormat))
    refuse((*forms[0])[1], "this aam reads specifications of formats 1 and {} only", kSpecFormat);
  return static_cast<int>(given.number);
}

using Definitions = std::map<std::string_view, std::vector<const Syntax*>>;

Definitions by_keyword(Forms forms, int format) {
  constexpr std::string_view kKeywords[] = {
      "define-language", "define-input",    "define-reduction", "define-metafunction",
      "define-example",  "define-judgment", "define-claim",     "define-pattern",
      "define-context",  "define-binders",  "define-answer",    "define-view",
      "define-witness",  "define-stack"};
  Definitions all;
  for (const Syntax* form : forms.subspan(1)) {
    if (std::ranges::count(kKeywords, keyword_of(*form)) == 0)
      refuse(*form, "expected {} or include", fmt::join(kKeywords, ", "));
    all[keyword_of(*form)].push_back(form);
  }
  if (all["define-language"].empty()) refuse(*forms[0], "the specification has no define-language");
  if (format == 1 && all["define-input"].empty())
    refuse(*forms[0], "the specification has no define-input");
  for (const std::string_view keyword : {"define-input", "define-answer", "define-view"}) {
    if (all[keyword].size() > 1) refuse(*all[keyword][1], "there is already a {}", keyword);
  }
  return all;
}

void declare_metafunction(Reading& reading, const Syntax& form) {
  if (form.items.size() < 2 || !form[1].is_proper_list() || form[1].items.empty() ||
      keyword_of(form[1][0]).empty())
    refuse(form, "expected (define-metafunction [(name pattern ...) result clause ...] ...)");
  reading.declare(form[1][0][0], form[1][0].items.size() - 1);
}

void declare_judgment(Reading& reading, const Syntax& form) {
  if (form.items.size() < 3 || keyword_of(form[1]).empty() || form[1].items.size() < 2)
    refuse(form,
           "expected (define-judgment (name mode ...) [premise ... --- name conclusion] ...)");
  std::string modes;
  for (const Syntax* mode : form[1].from(1)) {
    if (!is_word(*mode, "in") && !is_word(*mode, "out")) refuse(*mode, "a mode is in or out");
    modes += mode->name()[0];
  }
  Metafunction& judgment = reading.spec.metafunctions[reading.declare(
      form[1][0], static_cast<std::size_t>(std::ranges::count(modes, 'i')))];
  judgment.is_relation = true;
  judgment.modes = modes;
}

// So that any definition may use any other.
void declare_all(Reading& reading, Definitions& all) {
  for (const Syntax* form : all["define-metafunction"]) declare_metafunction(reading, *form);
  for (const Syntax* form : all["define-judgment"]) declare_judgment(reading, *form);
  for (const Syntax* form : all["define-pattern"]) {
    if (form->items.size() < 3) refuse(*form, "expected (define-pattern name pattern ...)");
    reading.declare((*form)[1], 1, "define-pattern");
  }
  for (const Syntax* form : all["define-context"]) {
    if (form->items.size() < 3) refuse(*form, "expected (define-context name hole pattern ...)");
    if (name_at((*form)[1]).find('_') != std::string::npos ||
        !reading.contexts.insert((*form)[1].name()).second)
      refuse((*form)[1], "a context needs a name of its own, with no _ in it");
    reading.spec
        .metafunctions[reading.declare(*reading.word(*form, "%in-" + (*form)[1].name()), 1,
                                       "in-hole")]
        .is_relation = true;
  }
}

// (define-answer [pattern result clause ...] ...). Its value is a list of the result, or of
// nothing.
std::optional<std::uint32_t> read_observer(Reading& reading, Forms forms) {
  if (forms.empty()) return std::nullopt;
  const Syntax* name = reading.hidden(*forms[0]);
  std::vector<const Syntax*> clauses;
  for (const Syntax* one : forms[0]->from(1)) {
    if (!one->is_proper_list() || one->items.size() < 2)
      refuse(*one, "expected [pattern result clause ...]");
    clauses.push_back(
        &reading.fill(*one, "[($0 $1) (%list $2) $$3]",
                      {name, &(*one)[0], &(*one)[1], reading.list(*one, one->from(2))}));
  }
  clauses.push_back(&reading.fill(*name, "[($0 _) (%nil)]", {name}));
  const std::uint32_t function = reading.declare(*name, 1, std::string(keyword_of(*forms[0])));
  reading.define(function, clauses);
  return function;
}

void define_all(Reading& reading, Definitions& all) {
  Spec& spec = reading.spec;
  const auto declared = [&](const Syntax& name) {
    return *number_of(reading.metafunctions, name.name());
  };
  for (const Syntax* form : all["define-metafunction"])
    reading.define(declared((*form)[1][0][0]), form->from(1));
  for (const Syntax* form : all["define-pattern"])
    reading.define_class(declared((*form)[1]), *form, form->from(2));
  for (const Syntax* form : all["define-context"]) reading.define_context(*form);
  for (const Syntax* form : all["define-judgment"]) {
    const std::uint32_t judgment = declared((*form)[1][0]);
    for (const Syntax* one : form->from(2)) {
      Rule rule = RuleReader(reading).inference(*one, judgment);
      spec.metafunctions[judgment].rules.push_back(std::move(rule));
    }
  }
  for (const Syntax* form : all["define-reduction"]) {
    for (const Syntax* rule : form->from(1))
      spec.rules.push_back(RuleReader(reading).reduction(*rule));
  }
  for (const Syntax* form : all["define-claim"])
    spec.claims.push_back(RuleReader(reading).claim(*form));
  spec.answer = read_observer(reading, all["define-answer"]);
  spec.view = read_observer(reading, all["define-view"]);
}

// Only what the machine itself may evaluate matters to an analysis of it.
void survey_machine(Spec& spec, bool has_other_rules) {
  constexpr std::string_view kNatives[] = {"in-hole", "substitute", "alpha-equal?", "free?",
                                           "fresh",   "-->",        "-->*"};
  for (Variant& variant : spec.variants) variant.is_built &= !has_other_rules;
  const auto visit = [&](const Expr& expr) {
    if (expr.form == Expr::Form::kVariant) spec.variants[expr.id].is_built = true;
    if (spec.beyond_analysis) return;
    if (expr.form == Expr::Form::kNative)
      spec.beyond_analysis = {expr.position, std::string(kNatives[expr.id])};
    if (expr.form != Expr::Form::kCall || !spec.is_relational(expr)) return;
    const Metafunction& called = spec.metafunctions[expr.id];
    spec.beyond_analysis = {
        expr.position, called.modes.empty() ? called.derived_from : "the judgment " + called.name};
  };
  for_each_expr_reached(spec, {&spec.start, 1}, visit);
  for_each_expr_reached(spec, spec.rules, visit);
  if (spec.beyond_analysis)
    spec.beyond_analysis->text += " cannot be analyzed, though it can be run and tested";
  std::vector<std::span<const Rule>> relations;
  for (const Metafunction& function : spec.metafunctions) {
    if (function.is_relation) relations.emplace_back(function.rules);
  }
  for_each_expr_reached_from(spec, relations, [&](const Expr& expr) {
    if (expr.form == Expr::Form::kAlloc)
      throw SyntaxError(expr.position,
                        "a judgment or a context may reach this, and so may not change the store");
  });
}

void read_start(Reading& reading, const Syntax& form) {
  Spec& spec = reading.spec;
  expect_parts(form, 2);
  const auto sort = number_of(spec.sorts, name_at(form[1]));
  if (!sort || sort == spec.any_sort) refuse(form[1], "no sort is named {}", form[1].name());
  spec.input_sort = *sort;
  spec.start = RuleReader(reading).start(form[1], form[2]);
}

void read_stack(Spec& spec, const Syntax& form) {
  expect_parts(form, 1);
  const auto sort = number_of(spec.sorts, name_at(form[1]));
  bool is_linked = false;
  for (const Production& frame : sort ? spec.sorts[*sort].productions : std::vector<Production>()) {
    if (frame.form != Production::Form::kVariant) continue;
    for (Field& field : spec.variants[frame.id].fields)
      is_linked |= field.is_stack = field.sort == sort;
  }
  if (!is_linked) refuse(form[1], "a stack is a sort with a variant that has a field of that sort");
}

// If any rule says when to tick, the others do not.
void settle_ticks(Spec& spec) {
  spec.start.tick = {};
  if (std::ranges::none_of(spec.rules, &Keys::are_chosen, &Rule::tick)) return;
  for (Rule& rule : spec.rules) {
    if (!rule.tick.are_chosen) rule.tick = {};
  }
}

void read_definitions(Spec& spec, Forms forms) {
  spec.format = format_of(forms);
  Reading reading{spec};
  Definitions all = by_keyword(with_includes(spec.source, forms, reading), spec.format);
  reading.variants = read_grammar(spec, all["define-language"], reading.pool);
  for (const Syntax* form : all["define-binders"]) read_binders(spec, *form);
  declare_all(reading, all);
  if (all["define-input"].empty())
    all["define-input"] = {&reading.fill(*forms[0], "(define-input $0 $0)",
                                         {reading.word(*forms[0], spec.sorts[0].name)})};
  read_start(reading, *all["define-input"][0]);
  define_all(reading, all);
  settle_ticks(spec);
  survey_machine(
      spec, !spec.claims.empty() || !all["define-judgment"].empty() || spec.answer || spec.view);
  store_recursive_fields(spec);
  survey_integers(spec);
  for (const Syntax* form : all["define-stack"]) read_stack(spec, *form);
  for (const Syntax* form : all["define-example"])
    spec.examples.push_back(read_example(spec, *form));
  for (const Syntax* form : all["define-witness"])
    spec.witnesses.push_back(read_witness(spec, *form));
  if (spec.format == 1) return;
  if (const auto errors = sort_errors(spec); !errors.empty())
    throw SyntaxError(errors[0].position, errors[0].text);
}

}  // namespace

void check_nesting(Forms forms) {
  // An input is one form, and may be as deep as any term.
  for (const Syntax* form : forms.size() > 1 ? forms : Forms()) {
    if (form->depth > kDeepestForm) refuse(*form, "brackets nest over {} deep", kDeepestForm);
  }
}

void refuse_bare_list(const Spec& spec, const Syntax& form, std::string_view cause) {
  refuse(keyword_of(form).empty() ? form : form[0], "{}; a list is written ({}{})", cause,
         spec.name_of(spec.nil), form.items.empty() ? "" : " ...");
}

void with_forms(const Source& source, const std::function<void(Forms)>& work) {
  with_deep_stack([&] {
    SyntaxPool pool;
    Heap heap;
    try {
      const auto forms = Reader(source.text, pool, heap).read_file();
      check_nesting(forms);
      work(forms);
    } catch (const SyntaxError& error) {
      throw InputError(source, error.position, error.what());
    } catch (const LimitReached& limit) {
      if (limit.resource != Resource::kOther) throw;
      throw InputError(source, {}, limit.what());
    }
  });
}

Spec read_spec(Source source, const Externals& externals) {
  Spec spec{std::move(source), externals};
  with_forms(spec.source, [&](Forms forms) { read_definitions(spec, forms); });
  return spec;
}

Term read_input(const Spec& spec, const Source& source) {
  Term input;
  with_forms(source, [&](Forms forms) {
    if (forms.size() != 1)
      throw SyntaxError(forms.empty() ? Position() : forms[1]->position, "expected one term");
    input = read_term(spec, *forms[0], spec.input_sort);
  });
  return input;
}

}  // namespace aam::limp
