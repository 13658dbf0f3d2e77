// Each draws programs until one will do. Should none, the judge deals with the last.
#include "aam/properties/outside/portable.hpp"
#include "aam/properties/outside/subjects.hpp"
#include "aam/properties/primitive_programs.hpp"
#include "aam/properties/typed_programs.hpp"
#include "aam/reference/syntax/parse.hpp"

namespace aam::properties {
namespace {

using Draw = std::function<std::string(Dice&, const Case&)>;

Generator drawing(Draw draw, std::function<bool(const std::string&)> will_do) {
  return {[draw = std::move(draw), will_do = std::move(will_do)](Dice& dice, const Case& wanted) {
    constexpr int kAttempts = 100;
    std::string text;
    for (int attempt = 0; attempt < kAttempts; ++attempt) {
      text = in_standard_spelling(draw(dice, wanted));
      if (!text.empty() && will_do(text)) break;
    }
    return text;
  }};
}

Draw typed_or_mutated(const Vocabulary& vocabulary) {
  return [=](Dice& dice, const Case& wanted) {
    if (!wanted.nodes && !wanted.corpus.empty() && wanted.index % 8 == 7 && dice.percent(90))
      return mutated_program(dice.pick(wanted.corpus), dice);
    return typed_program(vocabulary, wanted.nodes.value_or(dice.between(20, 100)), dice);
  };
}

auto is_portable(const Vocabulary& vocabulary) {
  return [=](const std::string& text) {
    oracle::Subject subject(parse(text), oracle::Budgets::for_fuzzing());
    const Portable portable(subject);
    return !portable.refusal && !portable.open_matter(vocabulary);
  };
}

}  // namespace

Generator portable_programs(const Vocabulary& vocabulary) {
  return drawing(typed_or_mutated(vocabulary), is_portable(vocabulary));
}

Generator portable_calls(const Vocabulary& vocabulary) {
  std::vector<const Primitive*> supported;
  for (const Primitive& primitive : primitives()) {
    if (!primitive.name.starts_with('%') && vocabulary.has(primitive.name))
      supported.push_back(&primitive);
  }
  if (supported.empty() || !vocabulary.has("define")) return {};
  return drawing(
      [=](Dice& dice, const Case& /*wanted*/) {
        return program_showing(*dice.pick(supported), dice);
      },
      is_portable(vocabulary));
}

Generator programs_within(const Vocabulary& vocabulary) {
  return drawing(typed_or_mutated(vocabulary), [=](const std::string& text) {
    const Program program = parse(text);
    return program.warnings().empty() && !vocabulary.first_outside(read_sexp(text), program);
  });
}

}  // namespace aam::properties
