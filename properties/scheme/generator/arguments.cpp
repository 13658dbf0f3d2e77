#include "aam/properties/scheme/generator/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cctype>

#include "aam/properties/scheme/generator/values.hpp"

namespace aam::properties {
namespace {

bool is_dotted(const Sexp& list) {
  return list.items.size() > 2 && list.items[list.items.size() - 2].text == ".";
}

Type type_of(const Sexp& datum) {
  const std::string& text = datum.text;
  if (text == "(") return datum.items.empty() ? Type::kNull : Type::kPair;
  if (text == "#(") return Type::kVector;
  if (text == "#t" || text == "#f") return text == "#t" ? Type::kTrue : Type::kFalse;
  if (text[0] == '#') return text[1] == 'u' ? Type::kBytevector : Type::kChar;
  if (text[0] == '"') return Type::kString;
  if (text.find_first_of("0123456789") > 1) return Type::kSymbol;
  if (text.find('/') != std::string::npos) return Type::kRatio;
  return text.find_first_of(".e") != std::string::npos ? Type::kFloat : Type::kInteger;
}

// How many elements it has, or about that many.
int length_of(const Sexp& datum) {
  if (type_of(datum) == Type::kString) return static_cast<int>(datum.text.size()) - 2;
  if (type_of(datum) != Type::kBytevector) return static_cast<int>(datum.items.size());
  return static_cast<int>(std::ranges::count(datum.text, ' ')) + (datum.text == "#u8()" ? 0 : 1);
}

char in_other_case(char c) {
  return std::isalpha(static_cast<unsigned char>(c)) != 0 ? static_cast<char>(c ^ 0x20) : c;
}

class DataWriter {
 public:
  DataWriter(Random& random, Types usable)
      : random_(random), usable_(usable), values_(random, /*is_portable=*/true) {}

  Sexp any(Types allowed, int depth) {
    allowed &= usable_;
    if (depth <= 0 && (allowed & types::kScalar) != 0) allowed &= types::kScalar;
    for (const Type favourite : {Type::kPair, Type::kInteger}) {
      if (contains(allowed, favourite) && random_.percent(30)) return of(favourite, depth);
    }
    for (int skipped = random_.between(0, std::popcount(allowed) - 1); skipped > 0; --skipped)
      allowed &= allowed - 1;
    return of(static_cast<Type>(std::countr_zero(allowed)), depth);
  }

  // Of the same type, or for a number perhaps of another.
  Sexp akin_to(Sexp datum) {
    if (random_.percent(30)) return datum;
    const Type type = type_of(datum);
    if (contains(types::kReal, type)) return {akin_to_number(std::move(datum.text), type)};
    if (type == Type::kString) return {akin_to_string(std::move(datum.text))};
    if (type == Type::kChar && datum.text.size() == 3) datum.text[2] = in_other_case(datum.text[2]);
    std::vector<Sexp>& items = datum.items;
    if (!datum.is_compound()) return datum;
    if (!items.empty() && (is_dotted(datum) || random_.percent(50))) {
      Sexp& item = random_.percent(50) ? items.back() : items[random_.below(items.size())];
      if (item.text != ".") item = akin_to(item);
    } else if (items.size() > 1 && random_.percent(50)) {
      items.pop_back();
    } else {
      items.push_back(any(types::kAny, 0));
    }
    return datum;
  }

  // As its elements, or as their keys.
  Sexp list_with_kin_of(const Sexp& datum) {
    const bool has_keys = random_.percent(50);
    Sexp list{"("};
    for (int count = random_.between(1, 4); count > 0; --count) {
      const Sexp key = random_.percent(50) ? akin_to(datum) : any(types::kAny, 1);
      list.items.push_back(has_keys ? Sexp{"(", {key, {std::to_string(count)}}} : key);
    }
    return list;
  }

  Sexp index_up_to(int end) {
    const int ends[] = {0, end, std::max(end - 1, 0)};
    return {std::to_string(random_.percent(60) ? random_.pick(ends) : random_.between(0, end))};
  }

  // A string that is a number in some radix, or nearly.
  Sexp numeral() {
    std::string text = random_.one_of({"", "", "", "", "", "#x", "#b", "#o", "#d", "#e", "#i"});
    if (random_.percent(40)) return {'"' + text + any(types::kReal, 0).text + '"'};
    for (int count = random_.between(1, 4); count > 0; --count)
      text += random_.one_of({"0", "1", "1", "10", "7", "8", "9", "e", "F", "-", "+", ".", "/"});
    return {'"' + text + '"'};
  }

 private:
  Sexp of(Type type, int depth) {
    switch (type) {
      case Type::kFalse: return {"#f"};
      case Type::kTrue: return {"#t"};
      case Type::kNull: return {"("};
      case Type::kInteger:
        return {random_.percent(12) ? random_.one_of({"0", "0", "1", "-1"}) : values_.integer()};
      case Type::kRatio: return {values_.ratio()};
      case Type::kFloat: return {values_.flonum()};
      case Type::kChar: return {values_.character()};
      case Type::kSymbol: return {random_.one_of({"a", "a", "b", "a-b", "+", "...", "<=?", "x1"})};
      case Type::kString: return {values_.string()};
      case Type::kBytevector: return {bytes()};
      case Type::kVector: return {"#(", items(0, depth)};
      default: return pair(depth);
    }
  }

  std::string bytes() {
    std::vector<const char*> all(random_.below(6));
    for (const char*& byte : all) byte = random_.one_of({"0", "65", "66", "97", "127", "255"});
    return fmt::format("#u8({})", fmt::join(all, " "));
  }

  // They are often all of one type, which list->string needs, say.
  std::vector<Sexp> items(int fewest, int depth) {
    const bool is_long = depth > 1 && random_.percent(3);
    const Types kinds[] = {types::kAny, types::kAny, types::kChar, types::kPair, types::kReal};
    const Types kind =
        is_long ? (random_.percent(50) ? types::kChar : types::kSymbol) : random_.pick(kinds);
    std::vector<Sexp> all;
    for (int count = is_long ? threshold(256, random_) : random_.between(fewest, 4); count > 0;
         --count)
      all.push_back(any(depth > -2 ? kind : types::kAny, depth - 1));
    return all;
  }

  Sexp pair(int depth) {
    Sexp list{"(", items(1, depth)};
    if (random_.percent(12))
      list.items.insert(list.items.end(), {{"."}, any(types::kScalar & ~types::kNull, 0)});
    return list;
  }

  std::string akin_to_number(std::string text, Type type) {
    switch (random_.below(4)) {
      case 0: return text[0] == '-' ? text.substr(1) : '-' + text;
      case 1: return type == Type::kInteger && contains(usable_, Type::kFloat) ? text + ".0" : text;
      case 2: text.back() = static_cast<char>(text.back() ^ 1); return text;
      default: return random_.one_of({"0", "1", "-1", "-1", "2", "-2"});
    }
  }

  std::string akin_to_string(std::string text) {
    if (random_.percent(40)) {
      std::ranges::transform(text, text.begin(), in_other_case);
      return text;
    }
    text.pop_back();
    if (random_.percent(60) && text.size() > 1 && text.find('\\') == std::string::npos)
      text.pop_back();
    return text + (random_.percent(50) ? values_.string().substr(1) : "\"");
  }

  Random& random_;
  Types usable_;
  ValueWriter values_;
};

// A signature gives only types, and of these few integers or strings make sense.
std::optional<Sexp> special_argument(std::string_view name, std::size_t position,
                                     DataWriter& writer, Random& random) {
  if (name == "string->number" && position == 0) return writer.numeral();
  if (name.find("number") != std::string::npos && position == 1)
    return Sexp{ValueWriter(random).of("radix")};
  if (name == "integer->char") return writer.index_up_to(127);
  if (name.starts_with("make-") && position == 0) return Sexp{ValueWriter(random).of("count")};
  if (name == "expt" && position == 1) {
    return Sexp{random.percent(20)
                    ? random.one_of({"1/2", ".5", "2.", "-1.5", "3/2", "0."})
                    : std::to_string(random.between(-5, 9) *
                                     (random.percent(85) ? 1 : random.between(2, 9)))};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Sexp> arguments_for(const Primitive& primitive, std::size_t count, Types usable,
                                Random& random) {
  DataWriter writer(random, usable);
  std::vector<Sexp> all;
  const auto next = [&](Types allowed) {
    if (auto special = special_argument(primitive.name, all.size(), writer, random))
      return *special;
    if (all.empty()) return writer.any(allowed, 2);
    const Sexp& earlier = random.percent(60) ? all.back() : random.pick(all);
    const Type first = type_of(all[0]);
    if (allowed == types::kInteger && !contains(types::kNumber, first) && random.percent(90))
      return writer.index_up_to(length_of(all[0]));
    if (allowed == types::kList && random.percent(70)) return writer.list_with_kin_of(earlier);
    if (contains(allowed, type_of(earlier)) && random.percent(50)) return writer.akin_to(earlier);
    return writer.any(allowed, 2);
  };
  while (all.size() < count) {
    const Types allowed = primitive.signature.at(all.size()) & usable;
    if (allowed == 0) return {};
    all.push_back(next(allowed));
  }
  return all;
}

Sexp newly_made(const Sexp& datum) {
  const auto call = [](const char* name, std::vector<Sexp> arguments) {
    arguments.insert(arguments.begin(), {name});
    return Sexp{"(", std::move(arguments)};
  };
  std::vector<Sexp> parts;
  for (const Sexp& item : datum.items) {
    if (item.text != ".") parts.push_back(newly_made(item));
  }
  switch (type_of(datum)) {
    case Type::kNull:
    case Type::kSymbol: return call("quote", {datum});
    case Type::kString: return call("string-copy", {datum});
    case Type::kBytevector: return call("bytevector-copy", {datum});
    case Type::kVector: return call("vector", std::move(parts));
    case Type::kPair:
      if (!is_dotted(datum)) return call("list", std::move(parts));
      for (; parts.size() > 1; parts.pop_back())
        parts.end()[-2] = call("cons", {parts.end()[-2], parts.back()});
      return parts[0];
    default: return datum;
  }
}

}  // namespace aam::properties
