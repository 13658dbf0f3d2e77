#include "aam/properties/scheme/generator/values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/values/number.hpp"

namespace aam::properties {
namespace {

constexpr Types kWithText = types::kScalar & ~(types::kVoid | types::kEof | types::kPort);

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
  if (has_unicode && random_.percent(25)) return random_.pick(kRare);
  if (is_portable_ && random_.percent(30)) return static_cast<char32_t>(random_.between(' ', '{'));
  if (is_portable_ && random_.percent(5)) return random_.pick(std::u32string_view(U"\"\\"));
  return random_.pick(is_portable_ || random_.percent(60) ? kPlain : kRare);
}

std::string ValueWriter::character() {
  const char32_t drawn = code();
  if (drawn == ' ') return "#\\space";
  return is_portable_ && drawn > ' ' && drawn < 0x7F
             ? fmt::format("#\\{}", static_cast<char>(drawn))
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

Type ValueWriter::type_among(Types allowed) {
  for (int skipped = random_.between(0, std::popcount(allowed) - 1); skipped > 0; --skipped)
    allowed &= allowed - 1;
  return static_cast<Type>(std::countr_zero(allowed));
}

std::string ValueWriter::symbol() {
  if (!has_odd_symbols || random_.percent(50))
    return random_.one_of({"a", "b", "c", "a-b", "+", "<=?", "x1"});
  // Written as codes, so that the reader is not simply given what the printer would make.
  constexpr char32_t kAwkward[] = U" \n\t\"\\|#;.'(1+-aeiA\x7F\u00A0λ‘😀";
  std::string text = "|";
  for (int count = random_.between(0, 3); count > 0; --count)
    text += fmt::format("\\x{:x};", std::uint32_t{random_.pick(kAwkward)});
  return text + '|';
}

// One that holds a datum, or a number in some radix, or nearly.
std::string ValueWriter::readable_string() {
  std::string text;
  if (random_.percent(60)) {
    const Types numbers = usable & types::kNumber;
    text = numbers == 0 || random_.percent(50) ? datum(1) : scalar(type_among(numbers));
    if (random_.percent(30)) text += random_.one_of({" b", " ", " (", ")", " ;c", " #;1 2"});
    if (!is_portable_ && random_.percent(30)) text += random_.one_of({"\nb", "\r\nb", "\rb"});
  } else {
    text = random_.one_of({"", "", "", "", "", "#x", "#b", "#o", "#d", "#e", "#i"});
    for (int count = random_.between(1, 4); count > 0; --count)
      text += random_.one_of({"0", "1", "1", "10", "7", "8", "9", "e", "F", "-", "+", ".", "/"});
  }
  Heap heap;
  return write(heap.string(text));
}

std::string ValueWriter::tame(Type type) {
  switch (type) {
    case Type::kInteger:
      return std::to_string(random_.percent(60) ? random_.between(0, 3) : random_.between(-9, 16));
    case Type::kRatio: return random_.one_of({"1/2", "-1/2", "3/2", "1/4"});
    case Type::kFloat: return random_.one_of({"0.0", "1.0", "2.0", "-3.0", "0.5", "-1.5"});
    case Type::kChar: return random_.one_of({"#\\a", "#\\A", "#\\b", "#\\7", "#\\space"});
    case Type::kSymbol: return random_.one_of({"a", "b", "c"});
    case Type::kString: return random_.one_of({"\"\"", "\"a\"", "\"Abc\"", "\"12\"", "\"abcde\""});
    default: return "";
  }
}

std::string ValueWriter::scalar(Type type) {
  if (std::string text = random_.percent(tameness) ? tame(type) : ""; !text.empty()) return text;
  switch (type) {
    case Type::kFalse: return "#f";
    case Type::kTrue: return "#t";
    case Type::kNull: return "()";
    case Type::kRatio: return ratio();
    case Type::kFloat:
      return !special_floats.empty() && random_.percent(30)
                 ? std::string(random_.pick(special_floats))
                 : flonum();
    case Type::kComplex: {
      const std::string real = scalar(Type::kFloat);
      const std::string imaginary = scalar(Type::kFloat);
      return real + (imaginary[0] == '-' || imaginary[0] == '+' ? "" : "+") + imaginary + 'i';
    }
    case Type::kChar: return character();
    case Type::kSymbol: return symbol();
    case Type::kString: return random_.percent(30) ? readable_string() : string();
    case Type::kBytevector: {
      std::vector<const char*> all(random_.below(6));
      for (const char*& byte : all)
        byte = random_.one_of({"0", "65", "66", "97", "127", "206", "187", "255"});
      return fmt::format("#u8({})", fmt::join(all, " "));
    }
    default: return integer();
  }
}

// They are often all of one type, which list->string needs, say.
std::string ValueWriter::items(int depth) {
  const bool is_long = depth > 1 && random_.percent(10 - tameness / 10);
  const Types all = usable;
  if (random_.percent(25)) usable = bit(type_among(usable & kWithText));
  std::string text;
  for (int count = is_long ? threshold(64, random_) : random_.between(0, 4); count > 0; --count)
    text += (text.empty() ? "" : " ") + datum(is_long ? 0 : depth - 1);
  usable = all;
  return text;
}

std::string ValueWriter::datum(int depth) {
  if (depth > 0 && contains(usable, Type::kPair) && random_.percent(35)) {
    if (contains(usable, Type::kVector) && random_.percent(25)) return "#(" + items(depth) + ")";
    if (random_.percent(70)) return "(" + items(depth) + ")";
    const std::string first = datum(depth - 1);
    return "(" + first + " . " + datum(depth - 1) + ")";
  }
  // Few enough that two are often the same.
  const Types usual = usable & (types::kInteger | types::kSymbol);
  if (usual != 0 && random_.percent(45)) return tame(type_among(usual));
  return scalar(type_among(usable & kWithText));
}

std::string ValueWriter::akin_to_number(Datum value) {
  Heap heap;
  const Datum one = Datum::fixnum(1);
  switch (random_.below(5)) {
    case 0: return write(number::negate(heap, value));
    case 1: return write(number::add(heap, value, one));
    case 2: return write(number::subtract(heap, value, one));
    case 3: return write(contains(usable, Type::kFloat) ? number::to_inexact(heap, value) : value);
    default: return random_.one_of({"0", "1", "-1", "-1", "2", "-2"});
  }
}

std::string ValueWriter::akin_to(Datum value) {
  const auto in_other_case = [](char32_t code) {
    return code < 0x80 && std::isalpha(static_cast<int>(code)) != 0 ? code ^ 0x20U : code;
  };
  if (random_.percent(25)) return write(value);
  if (contains(types::kNumber, value.type())) return akin_to_number(value);
  if (value.is(Type::kChar)) return write(Datum::character(in_other_case(value.as_char())));
  if (!value.is(Type::kString)) return write(value);
  std::u32string text(text_of(value));
  if (random_.percent(40)) {
    std::ranges::transform(text, text.begin(), in_other_case);
  } else {
    if (!text.empty() && random_.percent(60)) text.pop_back();
    if (random_.percent(50)) text += code();
  }
  Heap heap;
  return write(heap.string(text));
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
