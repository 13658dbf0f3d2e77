// A .limp file as a whole.
#include "aam/reference/shared/limp/spec_reader.hpp"

#include <map>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::limp {
namespace {

constexpr std::size_t kDeepestForm = 2'000;

void check_version(Forms forms) {
  if (forms.empty() || keyword_of(*forms[0]) != "limp") {
    throw SyntaxError(forms.empty() ? Position() : forms[0]->position,
                      fmt::format("a specification begins with (limp {})", kSpecFormat));
  }
  expect_parts(*forms[0], 1);
  if (scalar_of((*forms[0])[1]) != Scalar::integer(kSpecFormat))
    refuse((*forms[0])[1], "this aam reads specifications of format {} only", kSpecFormat);
}

void declare_metafunction(Spec& spec, const Syntax& form) {
  if (form.items.size() < 2 || !form[1].is_proper_list() || form[1].items.empty() ||
      keyword_of(form[1][0]).empty())
    refuse(form, "expected (define-metafunction [(name pattern ...) result clause ...] ...)");
  const Syntax& call = form[1][0];
  if (number_of(spec.variants, call[0].name()) || number_of(spec.metafunctions, call[0].name()))
    refuse(call[0], "there is already a variant or a metafunction named {}", call[0].name());
  spec.metafunctions.push_back({call[0].name(), call.items.size() - 1});
}

void read_start(Spec& spec, const Syntax& form) {
  expect_parts(form, 2);
  const auto sort = number_of(spec.sorts, name_at(form[1]));
  if (!sort) refuse(form[1], "no sort is named {}", form[1].name());
  spec.input_sort = *sort;
  spec.start = RuleReader(spec).start(form[1], form[2]);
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
  check_version(forms);
  std::map<std::string_view, std::vector<const Syntax*>> all = {{"define-language", {}},
                                                                {"define-input", {}},
                                                                {"define-metafunction", {}},
                                                                {"define-reduction", {}},
                                                                {"define-example", {}}};
  for (const Syntax* form : forms.subspan(1)) {
    const auto found = all.find(keyword_of(*form));
    if (found == all.end()) {
      refuse(*form,
             "expected define-language, define-input, define-reduction, "
             "define-metafunction or define-example");
    }
    found->second.push_back(form);
  }
  for (const std::string_view keyword : {"define-language", "define-input"}) {
    if (all[keyword].empty()) refuse(*forms[0], "the specification has no {}", keyword);
    if (all[keyword].size() > 1) refuse(*all[keyword][1], "there is already a {}", keyword);
  }
  read_grammar(spec, *all["define-language"][0]);
  const auto& functions = all["define-metafunction"];
  for (const Syntax* form : functions) declare_metafunction(spec, *form);
  read_start(spec, *all["define-input"][0]);
  for (std::size_t i = 0; i < functions.size(); ++i) {
    for (const Syntax* clause : functions[i]->from(1))
      spec.metafunctions[i].rules.push_back(RuleReader(spec).metafunction_clause(*clause, i));
  }
  for (const Syntax* form : all["define-reduction"]) {
    for (const Syntax* rule : form->from(1))
      spec.rules.push_back(RuleReader(spec).reduction(*rule));
  }
  settle_ticks(spec);
  store_recursive_fields(spec);
  for (const Syntax* form : all["define-example"])
    spec.examples.push_back(read_example(spec, *form));
}

}  // namespace

void with_forms(const Source& source, const std::function<void(Forms)>& work) {
  with_deep_stack([&] {
    SyntaxPool pool;
    Heap heap;
    try {
      const auto forms = Reader(source.text, pool, heap).read_file();
      for (const Syntax* form : forms) {
        if (form->depth > kDeepestForm) refuse(*form, "brackets nest over {} deep", kDeepestForm);
      }
      work(forms);
    } catch (const SyntaxError& error) {
      throw InputError(source, error.position, error.what());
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
