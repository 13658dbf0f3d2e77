#include "aam/properties/limp/generator/specs.hpp"

#include <fmt/core.h>

#include "aam/oracle/limp/term_text.hpp"
#include "aam/properties/core/sexp.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

std::string without_examples(const std::string& spec) {
  Sexp forms = read_sexp(spec);
  std::erase_if(forms.items, [](const Sexp& form) { return form.is_form("define-example"); });
  return program_text(forms);
}

// A random term of λ is soon stuck, so these machines get the programs of the typed generator.
std::string program_example(std::string_view spec, Random& random, const Case& wanted) {
  const std::map<std::string_view, Language> languages = {{"cesk", Language::kLambda},
                                                          {"lambda-if", Language::kLambdaIf},
                                                          {"marks", Language::kLambdaMarks},
                                                          {"shift-reset", Language::kLambdaShift}};
  if (!languages.contains(spec)) return "";
  const Program program =
      parse(programs(languages.at(spec), {{30, 20, 10}})
                .write(random, {random.below(1'000), wanted.allocator, wanted.nodes}));
  return fmt::format("(define-example generated {})\n", limp::term_text(program, program.root()));
}

}  // namespace

Generator specs_with(Examples examples, int count) {
  return {[=](Random& random, const Case& wanted) {
    const bool is_state =
        examples == Examples::kBoth ? random.percent(50) : examples == Examples::kStates;
    std::string text;
    std::string example;
    if (!wanted.specs.empty()) {
      text = without_examples(random.pick(wanted.specs));
    } else if (wanted.index % 4 == 3) {
      const char* chosen = random.one_of({"cesk", "lambda-if", "marks", "shift-reset", "objects",
                                          "weak-cache", "lazy", "stack-machine", "while"});
      text = without_examples(std::string(limp::built_in_spec(chosen)));
      if (!is_state) example = program_example(chosen, random, wanted);
    } else {
      text = random_spec(random);
    }
    if (!example.empty()) return text + example;

    const limp::Spec spec = limp::read_spec({"", text});
    for (int i = 0; i < count; ++i)
      text += (is_state ? state_example : input_example)(spec, random);
    return text;
  }};
}

}  // namespace aam::properties
