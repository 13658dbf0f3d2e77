// The code that all machines share, against truths that do not come from it.
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/scheme/generator/padding.hpp"
#include "aam/properties/scheme/generator/programs.hpp"
#include "aam/properties/scheme/generator/values.hpp"
#include "aam/properties/scheme/laws/damage.hpp"
#include "aam/properties/scheme/laws/laws.hpp"
#include "aam/properties/scheme/laws/macros.hpp"
#include "aam/properties/scheme/laws/rewrites.hpp"
#include "aam/properties/scheme/laws/templates.hpp"
#include "aam/properties/scheme/topic.hpp"
#include "aam/reference/shared/base/unicode.hpp"

namespace aam::properties {
namespace {

std::string plain_and_padded(Random& random, const Case& wanted) {
  const int nodes = wanted.nodes.value_or(random.between(8, 50));
  const std::string marked = marked_program(nodes, random);
  return "(let ()\n" + unpadded(marked) + ")\n(let ()\n" + padded(marked, 256, random) + ")\n";
}

std::string with_control(Random& random, const Case& wanted) {
  constexpr Language kLanguages[] = {Language::kLambdaMarks, Language::kLambdaShift,
                                     Language::kScheme};
  return random_program(Dialect::of(random.pick(kLanguages)),
                        wanted.nodes.value_or(random.between(15, 70)), random);
}

std::string filled_template(Random& random, const Case& /*wanted*/) {
  return (random.percent(25) ? feature_test(random) : quasiquotation(random)).claim() + '\n';
}

std::string small_program(Random& random, const Case& wanted) {
  const int nodes = wanted.nodes.value_or(random.between(8, 60));
  return random.percent(25) ? padded(marked_program(nodes, random), 4, random)
                            : random_program(Dialect::of(Language::kScheme), nodes, random);
}

// One that uses the rarer forms.
std::string corner(Random& random, const Case& wanted) {
  if (random.percent(20)) return macro_expression(/*is_r7rs=*/true, random) + '\n';
  const std::string text = small_program(random, wanted);
  // Only definitions can be moved apart from the last expression.
  const bool has_library = text.starts_with("(define-library");
  return has_library || random.percent(50) ? text : "(let ()\n" + text + ")\n";
}

std::string program_to_damage(Random& random, const Case& wanted) {
  return random.percent(75) ? specimen_program(random) : corner(random, wanted);
}

std::string macros(Random& random, const Case& /*wanted*/) {
  return quoted_macro_expression(random);
}

std::string with_any_characters(Random& random, const Case& /*wanted*/) {
  std::u32string text;
  for (int count = random.between(1, 6); count > 0; --count) {
    const auto code = static_cast<char32_t>(random.percent(50) ? random.between(0xA0, 0x10FFFF)
                                                               : (0x80 << random.between(1, 13)) +
                                                                     random.between(-1, 1));
    if (is_scalar_value(code)) text += code;
  }
  return "; " + to_utf8(text) + "\n0\n";
}

}  // namespace

std::vector<Property> shared_properties() {
  const auto claim = [](const char* name, const char* text, const char* source, Generator inputs,
                        oracle::Judge judge) {
    return Property{name,
                    text,
                    source,
                    fresh(),
                    std::move(inputs),
                    std::move(judge),
                    /*applies_to_files=*/false};
  };
  Property padding = claim("padding-keeps-meaning",
                           "A program does the same once it is padded with deep nesting, or many "
                           "names, arguments, fields or constants.",
                           "R5RS §4", {plain_and_padded}, halves_agree());
  padding.can_shrink = false;
  Property templates =
      claim("templates-are-filled-in",
            "A use of quasiquote or cond-expand has the value with which it was made.",
            "R7RS §4.2.1, §4.2.8", {filled_template}, is_true());
  templates.can_shrink = false;
  return {
      claim("numbers-keep-their-laws",
            "Exact arithmetic obeys algebra, inexact arithmetic rounds it as IEEE 754 says, and "
            "numerals read back.",
            "R5RS §6.2", with_shares(4, law_instances("numbers")), laws_hold()),
      claim("text-keeps-its-laws",
            "Characters, strings, symbols and ports agree with naive definitions over lists of "
            "codes.",
            "R5RS §6.3, §6.6", with_shares(2, law_instances("text")), laws_hold()),
      claim("data-keep-their-laws",
            "Lists, vectors, equality and mapping agree with naive definitions.", "R5RS §6.1, §6.3",
            with_shares(2, law_instances("data")), laws_hold()),
      claim(
          "sequences-keep-their-laws",
          "The procedures that copy, fill and search agree with naive definitions, on every range.",
          "R7RS §6.4 to §6.9", with_shares(2, law_instances("sequences")), laws_hold()),
      claim("system-keeps-its-laws",
            "Files, ports, bytes, bounds, exceptions, parameters and records behave as R7RS says.",
            "R7RS §4.2, §5.5, §6", with_shares(2, law_instances("system")), laws_hold()),
      claim("control-matches-naive-definitions",
            "Marks, shift and reset do what their definitions from call/cc and two variables do.",
            "§4.3.2, §4.4.1", {with_control}, matches_naive_control()),
      padding,
      templates,
      claim("macros-match-naive-expansion",
            "The expander refuses a use of syntax-rules just if a naive expander does, and "
            "otherwise the two expansions end alike.",
            "R7RS §4.3", with_shares(3, {macros}), macros_match_naive_expansion()),
      claim("rewriting-keeps-meaning",
            "A program does the same in libraries, under eval, with naive derived forms, and among "
            "redefinitions or comments.",
            "R7RS §2.2, §5.6, §6.12, §7.3", with_shares(3, {corner}), rewrites_agree()),
      claim("encodings-read-alike",
            "A file reads the same in every encoding, and with any line ending.", "Unicode §3.9",
            {with_any_characters}, encodings_agree()),
      claim("damage-is-refused-in-place",
            "A program that is damaged in one place is still read, or is refused at that line. It "
            "is refused if it has left the grammar.",
            "R7RS §7.1", with_shares(4, {program_to_damage}), damage_is_placed())};
}

}  // namespace aam::properties
