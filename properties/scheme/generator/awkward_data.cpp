// Data that are hard to print.
#include <fmt/core.h>

#include <bit>
#include <cmath>

#include "aam/properties/scheme/generator/generators.hpp"

namespace aam::properties {
namespace {

// Written as codes, so that the reader is not simply given what the printer would make.
std::string escaped_text(Random& random) {
  constexpr char32_t kAwkward[] = U" \n\t\"\\|#;.'(1+-ae\x7F\u00A0λ‘😀";
  std::string text;
  for (int count = random.between(0, 3); count > 0; --count)
    text += fmt::format("\\x{:x};", std::uint32_t{random.pick(kAwkward)});
  return text;
}

std::string number(Random& random) {
  const auto digits = [&] {
    return std::to_string(random.below(std::size_t{1} << random.between(1, 63)) + 1);
  };
  const auto real = [&] {
    const auto bits = std::bit_cast<double>(random.below(SIZE_MAX));
    const double scale = std::pow(10.0, random.between(-9, 22));
    const double value =
        random.percent(50) && std::isfinite(bits) ? bits : random.between(-999, 999) * scale;
    return fmt::format("{:+.20e}", value);
  };
  const std::string sign = random.one_of({"", "-"});
  std::string first = random.percent(50) ? real() : sign + digits();
  switch (first.find('e') == std::string::npos ? random.between(0, 2) : random.between(3, 5)) {
    case 0: return first + digits();
    case 1: return first + "/" + digits();
    case 3: return first + real() + "i";
    case 4: return random.one_of({"+inf.0", "-inf.0", "+nan.0", "-0.0", "1-inf.0i"});
    default: return first;
  }
}

std::string datum(Random& random, int depth) {
  switch (random.between(depth > 0 ? 0 : 2, 7)) {
    case 0:
    case 1: {
      const bool is_vector = random.percent(30);
      std::string text = is_vector ? "#(" : "(";
      const int count = random.between(0, 4);
      for (int i = 0; i < count; ++i) {
        text += i > 0 && i + 1 == count && !is_vector && random.percent(30) ? " . " : " ";
        text += datum(random, depth - 1);
      }
      return text + ")";
    }
    case 2: return "\"" + escaped_text(random) + "\"";
    case 3: return "|" + escaped_text(random) + "|";
    case 4:
      return fmt::format(
          "#\\x{:x}", random.percent(70) ? random.between(0, 0xFF) : random.between(0x100, 0xD7FF));
    case 5: return random.one_of({"#t", "#f", "quote", "..."});
    default: return number(random);
  }
}

}  // namespace

std::string quoted_datum(Random& random) { return "'" + datum(random, 3) + "\n"; }

}  // namespace aam::properties
