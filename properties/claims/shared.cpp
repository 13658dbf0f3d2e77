// The code that all machines share, against truths that do not come from it.
#include "aam/properties/claims/claims.hpp"
#include "aam/properties/generators/typed_programs.hpp"
#include "aam/properties/laws/laws.hpp"

namespace aam::properties {
namespace {

std::string plain_and_padded(Random& random, const Case& wanted) {
  const int nodes = wanted.nodes.value_or(random.between(8, 50));
  Random again = random;
  Random padder{rc::Random(Random(random).below(SIZE_MAX))};
  return "(let ()\n" + typed_program(Language::kScheme, nodes, random) + ")\n(let ()\n" +
         padded_program(nodes, 256, again, padder) + ")\n";
}

std::string with_control(Random& random, const Case& wanted) {
  constexpr Language kLanguages[] = {Language::kLambdaMarks, Language::kLambdaShift,
                                     Language::kScheme};
  return typed_program(random.pick(kLanguages), wanted.nodes.value_or(random.between(15, 70)),
                       random);
}

}  // namespace

std::vector<Property> shared_properties() {
  const auto claim = [](const char* name, const char* text, const char* source, Generator inputs,
                        oracle::Judge judge) {
    return added_later({name, text, source, fresh(), std::move(inputs), std::move(judge),
                        /*applies_to_files=*/false});
  };
  Property padding = claim("padding-keeps-meaning",
                           "A program does the same once it is padded with deep nesting, or many "
                           "names, arguments, fields or constants.",
                           "R5RS §4", with_shares(3, {plain_and_padded}), halves_agree());
  padding.can_shrink = false;
  return {
      claim("numbers-keep-their-laws",
            "Exact arithmetic obeys algebra, inexact arithmetic rounds it as IEEE 754 says, and "
            "numerals read back.",
            "R5RS §6.2", with_shares(16, law_instances("numbers")), laws_hold()),
      claim("text-keeps-its-laws",
            "Characters, strings, symbols and ports agree with naive definitions over lists of "
            "codes.",
            "R5RS §6.3, §6.6", with_shares(6, law_instances("text")), laws_hold()),
      claim("data-keep-their-laws",
            "Lists, vectors, equality and mapping agree with naive definitions.", "R5RS §6.1, §6.3",
            with_shares(4, law_instances("data")), laws_hold()),
      claim("control-matches-naive-definitions",
            "Marks, shift and reset do what their definitions from call/cc and two variables do.",
            "§4.3.2, §4.4.1", {with_control}, matches_naive_control()),
      padding};
}

}  // namespace aam::properties
