// Chapter 6 of R5RS and R7RS, in its order: what each procedure takes, and where its result is
// open. Our own primitives have already refused arguments of the wrong type.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "aam/oracle/outside/strict/parts.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/values/number.hpp"

namespace aam::outside {
namespace {

bool is_one_of(std::string_view name, std::string_view names) {
  for (std::size_t at = 0; (at = names.find(name, at)) != std::string::npos; ++at) {
    const std::size_t end = at + name.size();
    if ((at == 0 || names[at - 1] == ' ') && (end == names.size() || names[end] == ' '))
      return true;
  }
  return false;
}

constexpr std::string_view kTranscendental = "exp log sin cos tan asin acos atan";
constexpr std::string_view kMakers = "make-vector make-string make-list make-bytevector";
// These only move their arguments about.
constexpr std::string_view kCarriers = "write display list cons vector %list* values %values->list";

bool is_float(Datum value) { return value.is(Type::kFloat); }

// In it or anywhere under it. What is circular, or very large, is taken to have one.
template <typename Test>
bool has_part(Datum value, const Test& test) {
  constexpr std::size_t kMostParts = 100'000;
  std::vector pending = {value};
  for (std::size_t seen = 0; !pending.empty(); ++seen) {
    const Datum part = pending.back();
    pending.pop_back();
    if (seen > kMostParts || test(part)) return true;
    if (part.is_pair() || part.is(Type::kVector))
      pending.insert(pending.end(), part.slots().begin(), part.slots().end());
  }
  return false;
}

// The chars of a character or a string.
bool has_char(Datum value, bool (*test)(char32_t)) {
  if (value.is(Type::kChar)) return test(value.as_char());
  return value.is(Type::kString) && std::ranges::any_of(text_of(value), test);
}

// Whether it is a number, or none, in every extension of the syntax that §7.1.1 gives.
bool is_plain_numeral(std::u32string_view text, Datum radix, Datum result) {
  const auto has = [&](const char32_t* any) {
    return text.find_first_of(any) != std::string::npos;
  };
  bool is_decimal = radix == Datum::fixnum(10);
  bool is_converted = false;
  if (!result.is_false() && text.starts_with('#')) {
    is_converted = text[1] == 'e' || text[1] == 'i';
    if (!is_converted) is_decimal = text[1] == 'd';
    text.remove_prefix(2);
  }
  // An exact number may be made by way of a float, and a float by way of a division.
  if (has(U"#@") || text.ends_with('i') || text.ends_with('I') ||
      (is_converted && (text.size() > 6 || has(U"e./"))))
    return false;
  // An implementation may refuse an exponent that is out of its range.
  const bool has_long_exponent = text.size() - std::min(text.find_first_of(U"eE"), text.size()) > 3;
  if (!result.is_false())
    return is_decimal ? !has(U"sfdlSFDL") && !has_long_exponent : !is_float(result);
  if (text.find_first_not_of(is_decimal ? U"+-.0123456789" : U"+-0123456789") == std::string::npos)
    return true;
  const bool starts_like_one = text.size() > 1 && text.find_first_of(U"+-.0123456789") == 0;
  return !starts_like_one && (radix != Datum::fixnum(16) || !has(U"./"));
}

}  // namespace

bool is_proper(Datum list) {
  ListWalk walk(list);
  while ((*walk).is_pair() && walk.advance()) {
  }
  return (*walk).is_null();
}

bool standard_takes(const Primitive& primitive, std::size_t count, const Features& features) {
  const std::string_view name = primitive.name;
  if (!primitive.signature.accepts(count)) return false;
  if (is_one_of(name, "= < > <= >=")) return count >= 2;
  if ((name.starts_with("char") || name.starts_with("string")) && name.ends_with('?') &&
      name.find_first_of("<=>") != std::string::npos)
    return features.is_r7rs ? count >= 2 : count == 2;
  if (is_one_of(name, "substring")) return count == 3;
  if (name.starts_with("current-")) return count == 0;
  if (features.is_r7rs) return true;
  if (is_one_of(name, "log string-copy string->list vector->list vector-copy")) return count == 1;
  if (is_one_of(name, "string-fill! vector-fill! member assoc")) return count == 2;
  return true;
}

const char* beyond(const Features& features, Datum number) {
  constexpr std::int64_t kSmall = std::int64_t{1} << 29U;
  switch (number.type()) {
    case Type::kComplex: return "complex numbers are optional, and their precision is open";
    case Type::kFloat:
      if (!features.floats) return "it needs floats";
      if (!std::isnormal(number.as_float()) && std::bit_cast<std::uint64_t>(number.as_float()) != 0)
        return "R5RS has no infinity, NaN, negative zero or subnormal number";
      return nullptr;
    case Type::kRatio:
      if (!features.rationals) return "it needs rationals";
      return beyond(features, number.slots()[0]) != nullptr ? "it needs big-integers"
                                                            : beyond(features, number.slots()[1]);
    case Type::kInteger:
      return features.big_integers || (number.is_fixnum() && std::abs(number.as_fixnum()) < kSmall)
                 ? nullptr
                 : "it needs big-integers";
    default: return nullptr;
  }
}

void StrictCalls::called(const ConcreteCall& call, Datum result) {
  if (objection) return;
  const bool is_note =
      call.self.name == "void" && call.count() > 0 && call[0] == ProbedRun::library_mark();
  const char* why = is_note ? why_open_on_lists(call) : why_open(call, result);
  if (why == nullptr) return;
  const std::string_view name = is_note ? std::string_view(call[1].as_symbol()) : call.self.name;
  objection = objection_at(program_[call.site].position,
                           fmt::format("{}: {}", name == "%list*" ? "quasiquote" : name, why));
}

void StrictCalls::reentered(Label site) {
  if (!objection && !features_.reentrant_continuations)
    objection = objection_at(program_[site].position, "it needs re-entrant-continuations");
}

bool StrictCalls::is_constant(Datum value) const {
  if (value.is(Type::kBytevector)) return value.cell().literal;
  if (value.is(Type::kString))
    return value.cell().literal || symbol_lengths_.contains(value.cell().length);
  return contains(types::kObject, value.type()) &&
         program_[value.cell().site].as<Literal>() != nullptr;
}

bool StrictCalls::is_loose(Datum value) const {
  if (value.is(Type::kString)) return loose_strings_.contains(text_of(value));
  const Types loose = leeway.is_exactness_free ? types::kReal : types::kFloat;
  return contains(loose, value.type()) && loose_numbers_.contains(number::to_double(value));
}

// §6.1.
bool StrictCalls::is_identity_open(std::string_view test, Datum left, Datum right) const {
  using namespace types;
  if (is_one_of(test, "equal? member assoc")) {
    const auto is_opaque = [&](Datum part) {
      return contains(kProcedure | kPromise | kRecord | kVoid | kValues, part.type()) ||
             is_loose(part);
    };
    return has_part(left, is_opaque) || has_part(right, is_opaque);
  }
  if (left.is(Type::kVoid) || right.is(Type::kVoid) || is_loose(left) || is_loose(right))
    return true;
  if (left.type() != right.type()) return false;
  if (contains(kProcedure | kPromise | kEof, left.type())) return true;
  if (is_one_of(test, "eq? memq assq") && contains(kNumber | kChar, left.type()))
    return eqv(left, right);
  if (!contains(kString | kBytevector | kVector | kPair, left.type())) return false;
  if (!left.is_pair() && left.cell().length == 0 && right.cell().length == 0) return true;
  return is_constant(left) && is_constant(right) && equal(left, right);
}

const char* StrictCalls::why_open(const ConcreteCall& call, Datum result) {
  const std::string_view name = call.self.name;
  const bool is_parameterized = name.starts_with("current-") && call.count() == 2;
  if (!is_parameterized && !standard_takes(call.self, call.count(), features_))
    return "the standard gives it another number of arguments";
  if (const char* why = why_open_in_r7rs(call, result)) return why;
  for (const Datum argument : call.arguments) {
    if (name.starts_with('%') && name != "%list*") break;
    if (argument.is(Type::kVoid)) return "it is given an unspecified value";
    if (is_loose(argument) && !is_one_of(name, kCarriers) && name != "string->number")
      return "it is given a value whose precision or spelling is open";
  }
  if (const char* why = beyond(features_, result)) return why;
  if (is_one_of(name, "random char-ready? u8-ready?")) return "it may give any answer";
  if (name.starts_with("close-") && call.world.port(call[0]).is_console)
    return "it closes the console";
  if (is_one_of(name, kMakers) && call.count() < 2) return "its contents are unspecified";
  if (name.ends_with('!') && !name.starts_with('%') && is_constant(call[0]))
    return "it changes a constant";
  if (is_one_of(name, "eq? eqv? equal?") && is_identity_open(name, call[0], call[1]))
    return "it may or may not tell these values apart";
  if ((call.self.signature.at(0) & ~types::kNumber) == 0 && call.self.signature.at(0) != 0 &&
      !is_one_of(name, kMakers))
    if (const char* why = why_open_on_numbers(call, result)) return why;
  if (const char* why = why_open_on_lists(call)) return why;
  if (const char* why = why_open_in_output(call)) return why;
  return why_open_on_text(call, result);
}

// 1 and then 0.5 could not be told from 10 and then .5.
const char* StrictCalls::why_open_to_print(Printed next) {
  const Printed last = std::exchange(last_printed_, next);
  return last != Printed::kBlank && next != Printed::kBlank &&
                 (last == Printed::kFreelySpelled || next == Printed::kFreelySpelled)
             ? "a number whose spelling is open runs into other output"
             : nullptr;
}

const char* StrictCalls::why_open_in_output(const ConcreteCall& call) {
  const std::string_view name = call.self.name;
  if (name == "newline") return why_open_to_print(Printed::kBlank);
  if (name != "display" && !name.starts_with("write")) return nullptr;
  if (is_float(call[0]) || is_loose(call[0])) return why_open_to_print(Printed::kFreelySpelled);
  const bool is_blank = is_one_of(name, "display write-char write-string") &&
                        contains(types::kChar | types::kString, call[0].type()) &&
                        (display(call[0]) == " " || display(call[0]) == "\n");
  return why_open_to_print(is_blank ? Printed::kBlank : Printed::kFixed);
}

const char* StrictCalls::why_open_in_result(Types types) {
  if (types == types::kVoid) return nullptr;
  const Types free = (leeway.is_exactness_free ? types::kReal : types::kFloat);
  return why_open_to_print((types & free) != 0 ? Printed::kFreelySpelled : Printed::kFixed);
}

// R7RS §6.11 and §6.13.
const char* StrictCalls::why_open_in_r7rs(const ConcreteCall& call, Datum result) {
  const std::string_view name = call.self.name;
  if (name == "%caught-kind") return "a handler gets an error that need not be signalled";
  if (name == "%make-error" && call[0] == Datum::symbol("returned"))
    return "what is raised when a handler returns is open";
  const auto is_port = [](Datum one) { return contains(types::kPort, one.type()); };
  const auto port = std::ranges::find_if(call.arguments, is_port);
  if (is_one_of(name, "binary-port? textual-port?") && port != call.arguments.end() &&
      result.is_false())
    return "a port may be both binary and textual";
  if (!name.starts_with("read") && !name.starts_with("write") && !name.starts_with("peek") &&
      !name.starts_with("get-output") && !is_one_of(name, "display newline"))
    return nullptr;
  const bool wants_binary = name.ends_with("-u8") || name.find("bytevector") != std::string::npos;
  const bool is_binary = port != call.arguments.end() && call.world.port(*port).is_binary;
  return wants_binary == is_binary ? nullptr : "the port may be of the wrong kind";
}

// §6.2.
const char* StrictCalls::why_open_on_numbers(const ConcreteCall& call, Datum result) {
  const std::string_view name = call.self.name;
  const bool has_float = std::ranges::any_of(call.arguments, is_float);
  if (name == "number->string" || name == "integer->char") return nullptr;
  if (is_one_of(name, "angle imag-part make-polar make-rectangular") ||
      (name == "/" && !has_float && !features_.rationals) ||
      (!has_float && is_one_of(name, "real-part magnitude")))
    return "its result may or may not be exact";
  if (!has_float && (name == "sqrt" || is_one_of(name, kTranscendental) ||
                     (name == "expt" && !call[1].is(Type::kInteger)))) {
    leeway.is_exactness_free = true;
    return features_.floats ? why_open_on_approximations(call, result) : "it needs floats";
  }
  // A tool with small integers may overflow on the way to a small result.
  if (!features_.big_integers &&
      (call.count() > 2 || std::ranges::count(call.arguments, Type::kRatio, &Datum::type) > 0)) {
    double product = 1;
    for (const Datum one : call.arguments)
      product *= 1 + std::abs(number::to_double(one.is(Type::kRatio) ? one.slots()[1] : one));
    if (product > 1e8) return "it may need big-integers on the way";
  }
  if (is_one_of(name, "- /") && call.count() > 2 && !features_.long_differences)
    return "it needs long-differences";
  if (name == "expt" && !call[1].is_fixnum() && call[1].is(Type::kInteger))
    return "an implementation may refuse so large a power";
  if (name == "rationalize" && std::is_lt(number::sign(call[1])))
    return "a tolerance may not be negative";
  return has_float ? why_open_on_floats(call, result) : nullptr;
}

const char* StrictCalls::why_open_on_floats(const ConcreteCall& call, Datum result) {
  const std::string_view name = call.self.name;
  if (name == "rationalize" ||
      (is_one_of(name, "numerator denominator") &&
       (std::abs(call[0].as_float()) > 1e6 || std::fmod(call[0].as_float(), 1. / 64) != 0)))
    return "its precision is open";
  // Comparisons must be transitive, so no number is equal to a float that is only near it.
  if (name == "=" && call.count() == 2 && result.is_false()) return nullptr;
  if (is_one_of(name, "+ - * /") && call.count() > 2) return "the order of rounding is open";
  const bool divides = is_one_of(name, "quotient floor-quotient remainder modulo gcd lcm");
  for (const Datum one : call.arguments) {
    if (divides && std::abs(number::to_double(one)) > 1e7) return "its precision is open";
    if (is_float(one)) continue;
    if (std::abs(number::to_double(one)) > 0x1p53 ||
        !number::same_value(one, number::to_inexact(call.heap(), one)))
      return "an exact argument is no float";
    const bool may_decide = one == Datum::fixnum(0) ||
                            (name != "*" && name != "/" && std::abs(number::to_double(one)) == 1);
    if (may_decide && (divides || is_one_of(name, "* / expt atan")))
      return "its result may or may not be exact";
  }
  return name == "expt" || is_one_of(name, kTranscendental)
             ? why_open_on_approximations(call, result)
             : nullptr;
}

const char* StrictCalls::why_open_on_approximations(const ConcreteCall& call, Datum result) {
  const std::string_view name = call.self.name;
  const auto is_extreme = [&](Datum one) {
    const auto size = [](Datum number) { return std::abs(number::to_double(number)); };
    return size(one) > (name == "sqrt" ? 1e30 : 100) ||
           (one.is(Type::kRatio) && size(one.slots()[1]) > 1e6);
  };
  if (std::ranges::any_of(call.arguments, is_extreme) ||
      (call.count() == 2 && std::is_eq(number::sign(call[0]))) ||
      (name == "expt" && (std::is_lt(number::sign(call[0])) || std::is_eq(number::sign(call[1])))))
    return "its precision is open";
  leeway.is_approximate = true;
  loose_numbers_.insert(number::to_double(result));
  return nullptr;
}

// The call announces one of a procedure that is written in Scheme: its name, and its arguments.
const char* StrictCalls::why_open_in_prelude(const ConcreteCall& call) const {
  const std::string_view name = call[1].as_symbol();
  std::vector<Datum> given(call.arguments.begin() + 2, call.arguments.end() - 1);
  for (const Datum more : elements_of(call.arguments.back())) given.push_back(more);
  if (name == "member" || name == "assoc") {
    if (!features_.is_r7rs) return "R5RS gives it two arguments";
    if (!is_proper(given[1])) return "it takes a proper list";
    return given.size() == 2 || given[2].is(Type::kProcedure) ? nullptr : "it takes a procedure";
  }
  if (name == "with-exception-handler")
    return given[0].is(Type::kProcedure) ? nullptr : "it takes a procedure";
  if (name == "error")
    return !given.empty() && given[0].is(Type::kString) ? nullptr : "it takes a string";
  if (name == "force") return given[0].is(Type::kPromise) ? nullptr : "it takes only a promise";
  if (!is_one_of(name, "map for-each")) return nullptr;
  if (!given[0].is(Type::kProcedure)) return "it takes a procedure";
  for (const Datum list : std::span(given).subspan(1)) {
    if (!is_proper(list) ||
        (!features_.is_r7rs && elements_of(list).size() != elements_of(given[1]).size()))
      return "it takes lists of one length";
  }
  return nullptr;
}

// §6.3.2 and §6.4.
const char* StrictCalls::why_open_on_lists(const ConcreteCall& call) const {
  const std::string_view name = call.self.name;
  if (name == "void" && call.count() > 2) return why_open_in_prelude(call);
  if (is_one_of(name, "list-ref list-tail") && !is_proper(call[0])) return "it takes a proper list";
  if (!is_one_of(name, "memq memv member assq assv assoc")) return nullptr;
  if (!is_proper(call[1])) return "it takes a proper list";
  for (const Datum element : elements_of(call[1])) {
    if (name.starts_with("ass") && !element.is_pair()) return "it takes a list of pairs";
    if (is_identity_open(name, call[0], name.starts_with("ass") ? element.car() : element))
      return "it may or may not tell these values apart";
  }
  return nullptr;
}

// §6.2.6, §6.3.3 to §6.3.5, and §6.6.3. The codes of characters are taken to be ASCII.
const char* StrictCalls::why_open_on_text(const ConcreteCall& call, Datum result) {
  const std::string_view name = call.self.name;
  if (has_char(result, [](char32_t code) {
        return (code < ' ' || code > '~') &&
               std::u32string_view(U"\t\n\f\r").find(code) == std::string::npos;
      }))
    return "this character need not exist";
  if (name == "symbol->string") symbol_lengths_.insert(result.cell().length);
  // Between the upper-case letters and the lower, so their order depends on the way of folding.
  const auto is_between_cases = [](char32_t code) { return code > 'Z' && code < 'a'; };
  if (name.find("-ci") != std::string::npos && !name.ends_with("-ci=?") && !features_.is_r7rs &&
      (has_char(call[0], is_between_cases) || has_char(call[1], is_between_cases)))
    return "whether it folds up or down is open";
  const auto is_odd_symbol = [](Datum part) {
    return part.is(Type::kSymbol) &&
           (part.as_symbol().empty() || std::isdigit(part.as_symbol()[0]) != 0 ||
            (part.as_symbol().find_first_of("+-.@") == 0 &&
             !is_one_of(part.as_symbol(), "+ - ...")) ||
            part.as_symbol().find_first_not_of(
                "abcdefghijklmnopqrstuvwxyz0123456789!$%&*/<=>?^_~+-.@") != std::string::npos);
  };
  has_odd_symbol |= is_odd_symbol(result);
  if (is_one_of(name, "write display") && has_part(call[0], is_odd_symbol))
    return "how it prints this symbol is open";
  if (!is_one_of(name, "number->string string->number")) return nullptr;
  const Datum radix = call.count() > 1 ? call[1] : Datum::fixnum(10);
  if (std::ranges::count(std::array{2, 8, 10, 16}, radix.as_fixnum()) == 0)
    return "the radix must be 2, 8, 10 or 16";
  if (name == "string->number" && !features_.rationals &&
      text_of(call[0]).find('/') != std::string::npos)
    return "it needs rationals";
  if (name == "string->number")
    return is_plain_numeral(text_of(call[0]), radix, result) ? nullptr
                                                             : "Schemes read this text differently";
  const bool has_letters = text_of(result).find_first_of(U"abcdef") != std::string::npos;
  if (is_float(call[0]) || has_letters) loose_strings_.emplace(text_of(result));
  leeway.has_hex_digits |= has_letters && !is_float(call[0]);
  return nullptr;
}

std::vector<std::optional<std::string>> fixed_results(const Primitive& primitive,
                                                      const std::string& rows,
                                                      const Features& features) {
  if (primitive.name.ends_with('!') || transfers_control(primitive)) return {};
  const Program program = parse("'" + rows);
  const Host host;
  World world(host, Limits().max_memory_bytes());
  StrictCalls calls(program, features);
  const auto is_beyond = [&](Datum part) { return beyond(features, part) != nullptr; };
  std::vector<std::optional<std::string>> results;
  for (const Datum row : elements_of(program.get<Literal>(program.root()).value)) {
    std::optional<std::string>& text = results.emplace_back();
    if (has_part(row, is_beyond)) continue;
    const std::vector<Datum> arguments = elements_of(row);
    ConcreteCall call{world, primitive, arguments, program.root()};
    try {
      const Datum result = call.run();
      calls.called(call, result);
      if (!std::exchange(calls.objection, std::nullopt)) text = write(result);
    } catch (const SchemeError&) {
      continue;  // it is an error, which need not be signalled
    } catch (const LimitReached&) {
      continue;
    }
  }
  return results;
}

}  // namespace aam::outside
