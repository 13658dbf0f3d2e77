// Symbols, characters and strings (R5RS §6.3.3 to §6.3.5).
//
// A literal string cannot be changed. That is what lets an analysis treat it as a constant.
#include <algorithm>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/primitives/rows.hpp"

namespace aam {
namespace {

using namespace types;

constexpr unsigned kWorkOfAChangeOfCase = 16;

char32_t same_case(char32_t code) { return code; }

template <char32_t (*Fold)(char32_t)>
std::partial_ordering char_order(Datum left, Datum right) {
  return Fold(left.as_char()) <=> Fold(right.as_char());
}

template <char32_t (*Fold)(char32_t)>
std::partial_ordering string_order(Datum left, Datum right) {
  const auto [shorter, longer] = std::minmax({text_of(left).size(), text_of(right).size()});
  LengthyWork::spend(Fold == same_case ? shorter / 2 : kWorkOfAChangeOfCase * (shorter + longer));
  if (Fold == same_case) return text_of(left) <=> text_of(right);
  return folded_case(text_of(left)) <=> folded_case(text_of(right));
}

template <bool (*Holds)(std::partial_ordering), char32_t (*Fold)(char32_t) = same_case>
constexpr Primitive char_comparison(std::string_view name) {
  return {name, takes(kChar).rest(kChar), chain<char_order<Fold>, Holds>, decides};
}

template <bool (*Holds)(std::partial_ordering), char32_t (*Fold)(char32_t) = same_case>
constexpr Primitive string_comparison(std::string_view name) {
  return {name, takes(kString).rest(kString), chain<string_order<Fold>, Holds>, decides};
}

template <bool (*Test)(char32_t)>
constexpr Primitive char_test(std::string_view name) {
  return {name, takes(kChar), [](ConcreteCall& c) { return Datum::boolean(Test(c[0].as_char())); },
          decides};
}

bool is_digit(char32_t code) { return digit_value(code).has_value(); }

template <char32_t (*Convert)(char32_t)>
Datum convert_char(ConcreteCall& call) {
  return Datum::character(Convert(call[0].as_char()));
}

template <std::u32string (*Convert)(std::u32string_view)>
Datum convert_string(ConcreteCall& call) {
  LengthyWork::spend(kWorkOfAChangeOfCase * text_of(call[0]).size());
  return call.heap().string(Convert(text_of(call[0])));
}

Datum code_to_char(ConcreteCall& call) {
  if (!call[0].is_fixnum() || !is_scalar_value(call[0].as_fixnum())) {
    throw SchemeError(ErrorKind::kOutOfRange, "no character has that code");
  }
  return Datum::character(static_cast<char32_t>(call[0].as_fixnum()));
}

Datum string_of(Heap& heap, std::span<const Datum> characters) {
  std::u32string text;
  for (const Datum character : characters) {
    if (!character.is(Type::kChar)) wrong_type("a character", character);
    text += character.as_char();
  }
  return heap.string(text);
}

Datum substring(ConcreteCall& call) {
  return call.heap().string(range_of(call, 1, text_of(call[0])));
}

Datum string_append(ConcreteCall& call) {
  std::size_t length = 0;
  for (const Datum part : call.arguments) length += part.chars().size();
  const Datum whole = call.heap().allocate(Type::kString, length);
  auto end = whole.chars().begin();
  for (const Datum part : call.arguments) end = std::ranges::copy(part.chars(), end).out;
  return whole;
}

constexpr Primitive kTextRows[] = {
    {"symbol->string", takes(kSymbol),
     [](ConcreteCall& c) { return c.heap().string(c[0].as_symbol()); }, yields<kString>},
    {"string->symbol", takes(kString),
     [](ConcreteCall& c) { return Datum::symbol(to_utf8(text_of(c[0]))); }, yields<kSymbol>},

    char_comparison<std::is_eq>("char=?"),
    char_comparison<std::is_lt>("char<?"),
    char_comparison<std::is_gt>("char>?"),
    char_comparison<std::is_lteq>("char<=?"),
    char_comparison<std::is_gteq>("char>=?"),
    char_comparison<std::is_eq, fold_case>("char-ci=?"),
    char_comparison<std::is_lt, fold_case>("char-ci<?"),
    char_comparison<std::is_gt, fold_case>("char-ci>?"),
    char_comparison<std::is_lteq, fold_case>("char-ci<=?"),
    char_comparison<std::is_gteq, fold_case>("char-ci>=?"),
    char_test<is_alphabetic>("char-alphabetic?"),
    char_test<is_digit>("char-numeric?"),
    char_test<is_whitespace>("char-whitespace?"),
    char_test<is_upper_case>("char-upper-case?"),
    char_test<is_lower_case>("char-lower-case?"),
    {"char-upcase", takes(kChar), convert_char<to_upper>, yields<kChar>},
    {"char-downcase", takes(kChar), convert_char<to_lower>, yields<kChar>},
    {"char->integer", takes(kChar), [](ConcreteCall& c) { return Datum::fixnum(c[0].as_char()); },
     yields<kInteger>},
    {"integer->char", takes(kInteger), code_to_char, folds<yields<kChar, ErrorKind::kOutOfRange>>},

    string_comparison<std::is_eq>("string=?"),
    string_comparison<std::is_lt>("string<?"),
    string_comparison<std::is_gt>("string>?"),
    string_comparison<std::is_lteq>("string<=?"),
    string_comparison<std::is_gteq>("string>=?"),
    string_comparison<std::is_eq, fold_case>("string-ci=?"),
    string_comparison<std::is_lt, fold_case>("string-ci<?"),
    string_comparison<std::is_gt, fold_case>("string-ci>?"),
    string_comparison<std::is_lteq, fold_case>("string-ci<=?"),
    string_comparison<std::is_gteq, fold_case>("string-ci>=?"),
    {"string-upcase", takes(kString), convert_string<upper_case>, yields<kString>},
    {"string-downcase", takes(kString), convert_string<lower_case>, yields<kString>},
    {"string-foldcase", takes(kString), convert_string<folded_case>, yields<kString>},
    {"char-foldcase", takes(kChar), convert_char<fold_case>, yields<kChar>},
    {"digit-value", takes(kChar),
     [](ConcreteCall& c) {
       const std::optional<int> digit = digit_value(c[0].as_char());
       return digit ? Datum::fixnum(*digit) : Datum::boolean(false);
     },
     folds<yields<kInteger | kFalse>>},
    {"string", takes().rest(kChar),
     [](ConcreteCall& c) { return string_of(c.heap(), c.arguments); }, yields<kString>},
    {"make-string", takes(kInteger).optional(kChar),
     [](ConcreteCall& c) {
       const Datum string = c.heap().allocate(Type::kString, c.length(0));
       std::ranges::fill(string.chars(), c.count() == 2 ? c[1].as_char() : ' ');
       return string;
     },
     [](AbstractCall& c) {
       if (may_be(c, 0, is_negative_integer)) c.fail(ErrorKind::kOutOfRange);
       yields<kString>(c);
     }},
    {"string-length", takes(kString),
     [](ConcreteCall& c) { return Datum::fixnum(c[0].cell().length); }, yields<kInteger>},
    {"string-ref", takes(kString, kInteger),
     [](ConcreteCall& c) {
       return Datum::character(c[0].chars()[c.index(1, c[0].chars().size())]);
     },
     folds<yields<kChar, ErrorKind::kOutOfRange>>},
    mutating({"string-set!", takes(kString, kInteger, kChar),
              [](ConcreteCall& c) {
                const std::size_t index = c.index(1, c[0].chars().size());
                changeable(c[0]).chars()[index] = c[2].as_char();
                return Datum();
              },
              yields<kVoid, ErrorKind::kOutOfRange, ErrorKind::kImmutable>}),
    mutating({"string-fill!", takes(kString, kChar).optional(kInteger).optional(kInteger),
              [](ConcreteCall& c) {
                std::ranges::fill(range_of(c, 2, changeable(c[0]).chars()), c[1].as_char());
                return Datum();
              },
              ranged<2, yields<kVoid, ErrorKind::kImmutable>>}),
    {"substring", takes(kString, kInteger).optional(kInteger), substring,
     folds<ranged<1, yields<kString>>>},
    {"string-copy", takes(kString).optional(kInteger).optional(kInteger), substring,
     folds<ranged<1, yields<kString>>>},
    {"string-append", takes().rest(kString), string_append, yields<kString>},
    {"list->string", takes(kList),
     [](ConcreteCall& c) { return string_of(c.heap(), elements_of(c[0])); },
     [](AbstractCall& c) {
       expect(c, elements_of(c, c[0]), kChar);
       yields<kString>(c);
     }},
    {"string->list", takes(kString).optional(kInteger).optional(kInteger),
     [](ConcreteCall& c) {
       std::vector<Datum> characters;
       std::ranges::transform(range_of(c, 1, c[0].chars()), std::back_inserter(characters),
                              Datum::character);
       return c.heap().list(characters, c.site);
     },
     [](AbstractCall& c) {
       c.give(make_long_list(c, c.any(kChar), c.any(kNull)));
       ranged<1, yields<kNull>>(c);
     }},
};

}  // namespace

Rows text_rows() { return kTextRows; }

}  // namespace aam
