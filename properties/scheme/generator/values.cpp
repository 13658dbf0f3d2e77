#include "aam/properties/scheme/generator/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace aam::properties {
namespace {

std::string with_point(double number) {
  const std::string text = fmt::format("{}", number);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

}  // namespace

int threshold(int most, Random& random) {
  const int power =
      1 << random.between(1, static_cast<int>(std::bit_width(static_cast<unsigned>(most))) - 1);
  return std::max(
      1, power + (random.percent(70) ? random.between(-2, 2) : random.between(0, power / 2)));
}

// By its digits, so that the arithmetic under test has no part in it.
std::string ValueWriter::near_a_boundary() {
  constexpr int kBits[] = {30, 31, 32, 52, 53, 54, 60, 61, 62, 62, 62, 63, 63, 64, 65, 106, 126};
  constexpr int kOffsets[] = {-2, -1, -1, 0, 0, 0, 1, 2};
  __extension__ using Wide = __int128;
  const Wide power = Wide{1} << random_.pick(kBits);
  const Wide number = power + random_.pick(kOffsets);
  return fmt::format("{}", random_.percent(50) ? number : -number);
}

std::string ValueWriter::integer() {
  if (!last_integer_.empty() && random_.percent(12)) return last_integer_;
  std::string text = random_.one_of({"", "", "-"});
  switch (random_.below(10)) {
    case 0:
    case 1:
    case 2: return last_integer_ = near_a_boundary();
    case 3: text += std::to_string(threshold(256, random_)); break;
    case 4:
      text += std::to_string(random_.between(1, 9));
      for (int digits = random_.between(10, random_.percent(90) ? 45 : 330); digits > 0; --digits)
        text += static_cast<char>('0' + random_.between(0, 9));
      break;
    default: text = std::to_string(random_.between(-12, 12));
  }
  return last_integer_ = text;
}

std::string ValueWriter::ratio() {
  if (random_.percent(30)) return fmt::format("{}/2", 2 * random_.between(-4, 4) + 1);
  const std::string numerator = integer();
  std::string denominator = integer();
  std::erase(denominator, '-');
  return numerator + '/' + (denominator == "0" ? "3" : denominator);
}

std::string ValueWriter::flonum() {
  const double sign = random_.percent(35) ? -1 : 1;
  if (is_portable_ && random_.percent(25)) {
    const int exponent = random_.between(-30, 72);
    return with_point(
        random_.percent(50)
            ? std::ldexp(sign, exponent)
            : std::stod(fmt::format("{}e{}", sign * random_.between(1, 99), exponent / 3)));
  }
  switch (random_.below(is_portable_ ? 4 : 8)) {
    case 0:
    case 1: return with_point(random_.between(-18, 18) / 2.0);
    case 2: return with_point(sign * random_.between(1, 4000) / 64.0);
    case 3: return with_point(sign * random_.between(1, 9999) / 100.0);
    case 4:
      return with_point(sign * random_.between(0, 999) * std::pow(10.0, random_.between(-25, 25)));
    case 5: {
      const auto bits = std::bit_cast<double>(random_.below(SIZE_MAX));
      return with_point(std::isfinite(bits) ? bits : sign * 0.0);
    }
    default: {
      constexpr int kExponents[] = {-1074, -1073, -1022, -1, 0,  1,  31,
                                    51,    52,    53,    62, 63, 64, 1023};
      const double power = std::ldexp(sign, random_.pick(kExponents));
      return with_point(random_.percent(50)
                            ? power
                            : std::nextafter(power, random_.percent(50) ? 0 : sign * HUGE_VAL));
    }
  }
}

char32_t ValueWriter::code() {
  constexpr std::u32string_view kPlain = U"abzABZ019 @[`{/:~-.";
  constexpr std::u32string_view kRare =
      U"\t\n\r\x01\x7F\x80\x85\u00A0\"\\|#;"
      U"éÉßÿλΛς\u07FF\u0800\u0660\u2003\uD7FF\uE000\uFFFD\U00010000😀\U0010FFFF";
  if (random_.percent(35)) return random_.pick(std::u32string_view(U"aAb"));
  if (is_portable_ && random_.percent(30)) return static_cast<char32_t>(random_.between(' ', '{'));
  if (is_portable_ && random_.percent(5)) return random_.pick(std::u32string_view(U"\"\\"));
  return random_.pick(is_portable_ || random_.percent(60) ? kPlain : kRare);
}

std::string ValueWriter::character() {
  const char32_t drawn = code();
  if (drawn == ' ') return "#\\space";
  return is_portable_ ? fmt::format("#\\{}", static_cast<char>(drawn))
                      : fmt::format("#\\x{:x}", std::uint32_t{drawn});
}

std::string ValueWriter::string() {
  std::string text = "\"";
  for (int count = random_.percent(90) ? random_.between(0, 4) : threshold(64, random_); count > 0;
       --count) {
    const char32_t drawn = code();
    if (drawn == '"' || drawn == '\\') text += '\\';
    text += drawn >= ' ' && drawn < 0x7F ? std::string(1, static_cast<char>(drawn))
                                         : fmt::format("\\x{:x};", std::uint32_t{drawn});
  }
  return text + '"';
}

std::string ValueWriter::items(int depth) {
  const bool is_long = depth > 1 && random_.percent(10);
  std::string text;
  for (int count = is_long ? threshold(64, random_) : random_.between(0, 4); count > 0; --count)
    text += (text.empty() ? "" : " ") + datum(is_long ? 0 : depth - 1);
  return text;
}

std::string ValueWriter::datum(int depth) {
  switch (random_.below(depth > 0 ? 12 : 8)) {
    case 0: return random_.one_of({"#t", "#f", "()"});
    case 1: return of("real");
    case 2: return character();
    case 3: return string();
    case 4:
    case 5: return random_.one_of({"a", "b", "c"});
    case 6:
    case 7: return random_.one_of({"0", "1", "2"});
    case 8: return "#(" + items(depth) + ")";
    case 9: {
      const std::string first = datum(depth - 1);
      return "(" + first + " . " + datum(depth - 1) + ")";
    }
    default: return "(" + items(depth) + ")";
  }
}

std::string ValueWriter::of(std::string_view domain) {
  if (domain == "integer") return integer();
  if (domain == "count")
    return std::to_string(random_.percent(80) ? random_.between(0, 5) : threshold(64, random_));
  if (domain == "radix") return random_.one_of({"2", "8", "10", "16"});
  if (domain == "rational") return random_.percent(50) ? integer() : ratio();
  if (domain == "float") return flonum();
  if (domain == "real") return random_.percent(40) ? flonum() : of("rational");
  if (domain == "moderate") return with_point(random_.between(-300, 300) / 100.0);
  if (domain == "char") return character();
  if (domain == "string") return string();
  if (domain == "list") return "'(" + items(2) + ")";
  if (domain == "datum") return "'" + datum(3);
  throw std::logic_error(fmt::format("there is no domain named {}", domain));
}

}  // namespace aam::properties
