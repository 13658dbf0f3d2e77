#include "aam/properties/limp/generator/specs.hpp"

#include <fmt/core.h>

#include "aam/oracle/limp/term_text.hpp"
#include "aam/properties/core/sexp.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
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

struct Examples {
  int inputs;
  int states;
};

std::string with_examples(std::string text, Examples examples, Random& random) {
  const limp::Spec spec = limp::read_spec({"", text});
  for (int count = 0; count < examples.inputs; ++count) text += input_example(spec, random);
  for (int count = 0; count < examples.states; ++count) text += state_example(spec, random);
  return text;
}

// One of these costs as much as dozens of random ones.
std::string real_machine(bool wants_state, Random& random, const Case& wanted) {
  const Examples examples = {.inputs = wants_state ? 0 : 1, .states = wants_state ? 1 : 0};
  if (!wanted.specs.empty())
    return with_examples(without_examples(random.pick(wanted.specs)), examples, random);
  const char* name = random.one_of({"cesk", "lambda-if", "marks", "shift-reset", "objects",
                                    "weak-cache", "lazy", "stack-machine", "while"});
  const std::string text = without_examples(std::string(limp::built_in_spec(name)));
  const std::string program = wants_state ? "" : program_example(name, random, wanted);
  return program.empty() ? with_examples(text, examples, random) : text + program;
}

std::string spec_case(bool wants_states, Random& random, const Case& wanted) {
  constexpr std::uint64_t kCasesForARealMachine = 101;
  if (!wanted.specs.empty() || wanted.index % kCasesForARealMachine == kCasesForARealMachine - 1)
    return real_machine(random.percent(wants_states ? 80 : 10), random, wanted);
  const RandomSpec made = random_spec(random, wanted, !wants_states || random.percent(25));
  const Examples examples = made.loops     ? Examples{.inputs = 1, .states = 0}
                            : wants_states ? Examples{.inputs = 0, .states = 3}
                                           : Examples{.inputs = 2, .states = 1};
  try {
    return with_examples(made.text, examples, random);
  } catch (const InputError&) {
    return made.text;  // so that a judge meets the refusal, and there is a case to show
  }
}

}  // namespace

Generator specs_with_inputs() {
  return {
      .write = std::bind_front(spec_case, false), .shares = 12, .family = "specification inputs"};
}

Generator specs_with_states() {
  return {
      .write = std::bind_front(spec_case, true), .shares = 12, .family = "specification states"};
}

}  // namespace aam::properties
