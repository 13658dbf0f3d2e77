#include "aam/properties/generators.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "aam/properties/sexp.hpp"
#include "aam/properties/typed_programs.hpp"
#include "aam/reference/syntax/parse.hpp"

namespace aam::properties {
namespace {

void mutate(Sexp& forms, Dice& dice) {
  const std::vector<Sexp*> all = forms.subtrees();
  if (all.size() < 2) return;
  const std::size_t place = 1 + dice.below(all.size() - 1);
  Sexp& target = *all[place];
  // What is near is likely to have its variables in scope.
  const Sexp& near = *all[static_cast<std::size_t>(std::clamp(
      static_cast<int>(place) + dice.between(-12, 12), 1, static_cast<int>(all.size()) - 1))];
  switch (dice.below(5)) {
    case 0: target = Sexp{dice.one_of({"0", "1", "#f", "#t", "car", "list"})}; break;
    case 1: target = Sexp(near); break;
    case 2:
      target = Sexp{"(", {{"if"}, {"(", {{"odd?"}, {"(", {{"random"}, {"2"}}}}}, target, near}};
      break;
    default:
      if (target.items.size() < 3) return;
      const auto item =
          target.items.begin() + dice.between(1, static_cast<int>(target.items.size()) - 2);
      if (dice.percent(50)) return std::iter_swap(item, item + 1);
      target.items.erase(item);
  }
}

// Written as codes, so that the reader is not simply given what the printer would make.
std::string escaped_text(Dice& dice) {
  constexpr char32_t kAwkward[] = U" \n\t\"\\|#;.'(1+-ae\x7F\u00A0λ‘😀";
  std::string text;
  for (int count = dice.between(0, 3); count > 0; --count)
    text += fmt::format("\\x{:x};", std::uint32_t{dice.pick(kAwkward)});
  return text;
}

std::string number(Dice& dice) {
  const auto digits = [&] {
    return std::to_string(dice.below(std::size_t{1} << dice.between(1, 63)) + 1);
  };
  const auto real = [&] {
    const auto bits = std::bit_cast<double>(dice.below(SIZE_MAX));
    const double value = dice.percent(50) && std::isfinite(bits)
                             ? bits
                             : dice.between(-999, 999) * std::pow(10.0, dice.between(-9, 22));
    return fmt::format("{:+.20e}", value);
  };
  std::string first = dice.percent(50) ? real() : dice.one_of({"", "-"}) + digits();
  switch (first.find('e') == std::string::npos ? dice.between(0, 2) : dice.between(3, 5)) {
    case 0: return first + digits();
    case 1: return first + "/" + digits();
    case 3: return first + real() + "i";
    case 4: return dice.one_of({"+inf.0", "-inf.0", "+nan.0", "-0.0", "1-inf.0i"});
    default: return first;
  }
}

std::string datum(Dice& dice, int depth) {
  switch (dice.between(depth > 0 ? 0 : 2, 7)) {
    case 0:
    case 1: {
      const bool is_vector = dice.percent(30);
      std::string text = is_vector ? "#(" : "(";
      const int count = dice.between(0, 4);
      for (int i = 0; i < count; ++i)
        text += (i > 0 && i + 1 == count && !is_vector && dice.percent(30) ? " . " : " ") +
                datum(dice, depth - 1);
      return text + ")";
    }
    case 2: return "\"" + escaped_text(dice) + "\"";
    case 3: return "|" + escaped_text(dice) + "|";
    case 4:
      return fmt::format("#\\x{:x}",
                         dice.percent(70) ? dice.between(0, 0xFF) : dice.between(0x100, 0xD7FF));
    case 5: return dice.one_of({"#t", "#f", "quote", "..."});
    default: return number(dice);
  }
}

}  // namespace

Generator programs(Language language, Scale scale) {
  const auto write = [=](Dice& dice, const Case& wanted) {
    if (wanted.nodes) return typed_program(language, *wanted.nodes, dice);
    constexpr std::uint64_t kCycle = 8;
    if (wanted.index % kCycle == 3) return enumerated_program(language, wanted.index / kCycle);
    if (wanted.index % kCycle == 7 && language == Language::kScheme && !wanted.corpus.empty()) {
      return mutated_program(dice.pick(wanted.corpus), dice);
    }
    const int most = scale.generated.under(wanted.allocator);
    return typed_program(language, dice.between(std::max(4, most / 3), most), dice);
  };
  return {write, scale.files};
}

std::string mutated_program(const std::string& program, Dice& dice) {
  constexpr int kAttempts = 20;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    Sexp forms = read_sexp(program);
    for (int edits = dice.between(1, 3); edits > 0; --edits) mutate(forms, dice);
    try {
      return parse(program_text(forms)).source().text;
    } catch (const InputError&) {
      // The edit broke a special form.
    }
  }
  return program;
}

std::string quoted_datum(Dice& dice) { return "'" + datum(dice, 3) + "\n"; }

}  // namespace aam::properties
