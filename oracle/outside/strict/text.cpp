// Symbols, characters, strings and ports. Under R5RS, characters are taken to have the codes of
// ASCII, and symbols to be in lower case.
#include <algorithm>

#include "aam/oracle/outside/strict/rules.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::outside {
namespace {

// The characters of a character or a string.
template <typename Test>
bool has_char(Datum value, const Test& test) {
  if (value.is(Type::kChar)) return test(value.as_char());
  return value.is(Type::kString) && std::ranges::any_of(text_of(value), test);
}

bool is_beyond_ascii(char32_t code) { return code > 0x7F; }
bool is_unprintable(char32_t code) { return code < ' ' || code > '~'; }

// R7RS names no version of Unicode. These have had one class and one case since version 5.
bool has_settled_properties(char32_t code) {
  constexpr std::pair<char32_t, char32_t> kSettled[] = {
      {0, 0xA9},          {0xAB, 0xB9},       {0xBB, 0x17F},     {0x1C4, 0x1CC},   {0x386, 0x3CE},
      {0x400, 0x45F},     {0x5D0, 0x5EA},     {0x660, 0x669},    {0x966, 0x96F},   {0xE50, 0xE59},
      {0x1680, 0x1680},   {0x2000, 0x200A},   {0x2010, 0x2029},  {0x20AC, 0x20AC}, {0x2190, 0x22FF},
      {0x3000, 0x3002},   {0x3041, 0x3096},   {0x4E00, 0x9FA5},  {0xFB00, 0xFB06}, {0xFF10, 0xFF5A},
      {0x10400, 0x1044F}, {0x1D7CE, 0x1D7FF}, {0x1F300, 0x1F64F}};
  return std::ranges::any_of(
      kSettled, [&](const auto& range) { return code >= range.first && code <= range.second; });
}

const char* classifying(const Use& use) {
  const auto any_has = [&](bool (*test)(char32_t)) {
    return std::ranges::any_of(use.arguments, [&](Datum one) { return has_char(one, test); });
  };
  if (any_has([](char32_t code) { return !has_settled_properties(code); }))
    return "the version of Unicode is open";
  // Between the upper-case letters and the lower, so their order depends on the way of folding.
  if (!use.is_r7rs() && use.name.find_first_of("<>") != std::string::npos &&
      any_has([](char32_t code) { return code > 'Z' && code < 'a'; }))
    return "whether it folds up or down is open";
  if (use.name == "string-downcase" && any_has([](char32_t code) { return code == U'Σ'; }))
    return "whether it makes a final sigma is open";
  if (use.is("char-upcase char-downcase") && use.result != use[0] &&
      (use.name == "char-upcase" ? to_lower(use.result.as_char())
                                 : to_upper(use.result.as_char())) != use[0].as_char())
    return "whether this character is one of a casing pair is open";
  // If the result is equal to the argument, it may be the argument.
  if (use.result.is(Type::kString) && equal(use[0], use.result)) {
    StrictCalls::freeze(use[0]);
    StrictCalls::freeze(use.result);
  }
  return nullptr;
}

// R7RS §6.7 lets the order be a locale's, so it fixes only what follows from equality.
const char* ordering_strings(const Use& use) {
  if (!use.is_r7rs()) return nullptr;
  const bool folds = use.name.starts_with("string-ci");
  const auto key = [&](std::size_t i) {
    return folds ? folded_case(text_of(use[i])) : std::u32string(text_of(use[i]));
  };
  std::size_t equal_pairs = 0;
  for (std::size_t i = 1; i < use.count(); ++i) equal_pairs += key(i - 1) == key(i) ? 1U : 0U;
  const bool is_fixed = use.name.ends_with("=?") ? equal_pairs + 1 == use.count() : equal_pairs > 0;
  return open_if(!is_fixed, "R7RS leaves the order of strings to the implementation");
}

Datum port_of(const Use& use, Type direction) {
  const std::size_t first = use.name.starts_with("write") || use.name == "display" ? 1 : 0;
  const auto others = use.arguments.subspan(first);
  const auto given = std::ranges::find(others, direction, &Datum::type);
  return given != others.end() ? *given : use.world.current_port(direction);
}

const char* needing_its_kind_of_port(const Use& use) {
  const bool is_input = use.name.starts_with("read") || use.name.starts_with("peek");
  const Port& port = use.world.port(port_of(use, is_input ? Type::kInputPort : Type::kOutputPort));
  const bool wants_binary =
      use.name.ends_with("-u8") || use.name.find("bytevector") != std::string::npos;
  if (use.name.starts_with("get-output") && port.is_console)
    return "it takes a port of its own making";
  if (use.name.starts_with("get-output") && !port.is_open) return "the port is closed";
  return open_if(wants_binary != port.is_binary, "the port may be of the wrong kind");
}

const char* reading(const Use& use) {
  const Datum handle = port_of(use, Type::kInputPort);
  const Port& port = use.world.port(handle);
  const std::size_t start =
      std::exchange(use.run.bytes_read[World::port_number(handle)], port.offset);
  const std::string_view taken =
      std::string_view(*port.text).substr(0, port.offset).substr(std::min(start, port.offset));
  if (port.is_console && (std::ranges::any_of(from_utf8(taken), is_beyond_ascii) ||
                          has_char(use.result, is_beyond_ascii)))
    return "the encoding of the console is open";
  if (use.name == "read-line" && has_char(use.result, [](char32_t code) {
        return std::u32string_view(U"\v\f\u0085\u2028\u2029").find(code) != std::string::npos;
      }))
    return "more characters may end a line";
  if (use.name == "read-string" && use[0] == Datum::fixnum(0))
    return "what it gives for no characters is open";
  if (use.name != "read") return nullptr;
  return open_if(nonstandard_token(taken, use.is_r7rs()) ||
                     has_part(use.result,
                              [&](Datum part) {
                                return part.is(Type::kComplex) ||
                                       beyond(use.run.features, part) != nullptr;
                              }),
                 "Schemes read this text differently");
}

// §4.2.6: each of these may be written with its abbreviation.
bool is_quotation(Datum part) {
  return part.is_pair() && part.car().is(Type::kSymbol) && part.cdr().is_pair() &&
         is_listed(part.car().as_symbol(), "quote quasiquote unquote unquote-splicing");
}

bool has_no_spelling(const Use& use, Datum part) {
  using namespace types;
  if (!part.is(Type::kSymbol))
    return is_quotation(part) ||
           contains(kVoid | kEof | kPort | kRecord | kPromise | kValues | kProcedure, part.type());
  const std::string& name = part.as_symbol();
  if (use.name == "display" && use.is_r7rs())
    return std::ranges::any_of(from_utf8(name), is_beyond_ascii);
  return !is_standard_identifier(name, use.is_r7rs()) || name.find(':') != std::string::npos;
}

// Whether the parts that the program has not made itself could be shared with each other.
bool may_share_more(const Use& use) {
  return has_part(use[0], [&](Datum part) {
    return use.run.is_constant(part) ||
           contains(types::kString | types::kBytevector, part.type()) ||
           (part.is(Type::kVector) && part.slots().empty());
  });
}

// 1 and then 0.5 could not be told from 10 and then .5.
const char* following_other_output(const Use& use, bool is_number_free) {
  using enum StrictCalls::Printed;
  const bool is_text = !use.is("write write-shared write-simple");
  const bool is_blank =
      use.name == "newline" ||
      (is_text && use.count() < 3 && contains(types::kChar | types::kString, use[0].type()) &&
       (display(use[0]) == " " || display(use[0]) == "\n"));
  const auto next = is_number_free ? kFreelySpelled : is_blank ? kBlank : kFixed;
  const auto last = std::exchange(use.run.last_printed, next);
  return open_if(
      last != kBlank && next != kBlank && (last == kFreelySpelled || next == kFreelySpelled),
      "a number whose spelling is open runs into other output");
}

const char* printing(const Use& use) {
  const bool is_console = use.world.port(port_of(use, Type::kOutputPort)).is_console;
  if (use.name == "newline") return is_console ? following_other_output(use, false) : nullptr;
  const auto has = [&](const auto& test) { return has_part(use[0], test); };
  if (has([&](Datum part) { return has_no_spelling(use, part); }))
    return "it prints something that has no standard spelling";
  if (use.name == "write-shared" ? may_share_more(use) : is_circular(use[0]))
    return "which parts it labels is open";
  const bool escapes = use.is("write write-shared write-simple");
  const bool is_text_free =
      (escapes && has([](Datum part) { return has_char(part, is_unprintable); })) ||
      (use.name == "write-shared" && write_shared(use[0]) != write(use[0])) || is_circular(use[0]);
  const auto is_number_free = [&](Datum part) {
    return contains(types::kFloat | types::kComplex, part.type()) || use.run.is_loose(part);
  };
  if (!is_console) {
    return open_if(is_text_free || has([&](Datum part) {
                     return is_number_free(part) || part.is(Type::kBytevector) ||
                            (escapes && part == Datum::character(' '));
                   }),
                   "it makes text whose spelling is open");
  }
  if (!escapes && has([](Datum part) { return has_char(part, is_beyond_ascii); }))
    return "the encoding of the console is open";
  use.run.leeway.has_free_text |= is_text_free;
  return following_other_output(use, is_number_free(use[0]));
}

constexpr CallRule kTextRules[] = {
    {"symbol->string get-output-string",
     [](const Use& use) -> const char* {
       StrictCalls::freeze(use.result);
       return nullptr;
     }},
    {"open-input-string open-input-bytevector",
     [](const Use& use) -> const char* {
       StrictCalls::freeze(use[0]);
       return nullptr;
     }},
    {"char-ci=? char-ci<? char-ci>? char-ci<=? char-ci>=? char-alphabetic? char-numeric? "
     "char-whitespace? char-upper-case? char-lower-case? digit-value char-upcase char-downcase "
     "char-foldcase string-ci=? string-ci<? string-ci>? string-ci<=? string-ci>=? string-upcase "
     "string-downcase string-foldcase",
     classifying},
    {"string<? string>? string<=? string>=? string-ci<? string-ci>? string-ci<=? string-ci>=?",
     ordering_strings},
    {"string-set! string-fill!", [](const Use& use) { return beyond(use.run.features, use[0]); }},
    {"utf8->string",
     [](const Use& use) {
       return open_if(has_char(use.result, [](char32_t code) { return code == U'\uFFFD'; }),
                      "it takes valid UTF-8");
     }},
    {"input-port? output-port? input-port-open? output-port-open?",
     [](const Use& use) {
       const Type other = use.name.starts_with("input") ? Type::kOutputPort : Type::kInputPort;
       return open_if(use[0].is(other), "a port may be for both input and output");
     }},
    {"binary-port? textual-port?",
     [](const Use& use) {
       return open_if(contains(types::kPort, use[0].type()) && use.result.is_false(),
                      "a port may be both binary and textual");
     }},
    {"close-port close-input-port close-output-port",
     [](const Use& use) {
       return open_if(use.world.port(use[0]).is_console, "it closes the console");
     }},
    {"read read-char peek-char read-line read-string read-u8 peek-u8 read-bytevector "
     "read-bytevector! write write-shared write-simple display newline write-char write-string "
     "write-u8 write-bytevector get-output-string get-output-bytevector",
     needing_its_kind_of_port},
    {"read read-char peek-char read-line read-string", reading},
    {"read-string read-bytevector",
     [](const Use& use) {
       return open_if(!use[0].is_fixnum() || use[0].as_fixnum() > 1'000'000,
                      "an implementation may make room for all that it is asked to read");
     }},
    {"read-bytevector read-bytevector!",
     [](const Use& use) {
       const bool wants_none = use[0] == Datum::fixnum(0) || use.result == Datum::fixnum(0);
       return open_if(wants_none, "what it gives for no bytes is open");
     }},
    {"write write-shared write-simple display newline write-char write-string", printing},
};

}  // namespace

std::span<const CallRule> text_rules() { return kTextRules; }

const char* beyond(const Features& features, Datum value) {
  if (contains(types::kNumber, value.type())) return number_beyond(features, value);
  if (!features.is_r7rs) {
    return open_if(has_char(value,
                            [](char32_t code) {
                              return is_unprintable(code) &&
                                     std::u32string_view(U"\t\n\f\r").find(code) ==
                                         std::string::npos;
                            }),
                   "this character need not exist");
  }
  if (value.is(Type::kString) && text_of(value).find(U'\0') != std::string::npos)
    return "a string need not be able to hold a null";
  const bool is_wide = value.is(Type::kSymbol)
                           ? std::ranges::any_of(from_utf8(value.as_symbol()), is_beyond_ascii)
                           : has_char(value, is_beyond_ascii);
  return open_if(is_wide && !features.unicode, "it needs unicode");
}

}  // namespace aam::outside
