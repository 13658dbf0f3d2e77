#include "aam/properties/scheme/generator/primitive_programs.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>
#include <vector>

#include "aam/oracle/subject.hpp"
#include "aam/properties/core/sexp.hpp"
#include "aam/properties/scheme/generator/values.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

constexpr std::string_view kPreamble =
    "(define-record-type point (point x y) point? (x point-x) (y point-y set-point-y!))\n"
    "(define-record-type box (box x) box? (x unbox))\n";

class ArgumentWriter {
 public:
  // The size of what `primitive` makes may depend on its arguments, which are then kept small.
  ArgumentWriter(Random& random, const Primitive& primitive)
      : random_(random),
        rare_(random),
        takes_large_(!primitive.name.starts_with("make-") && primitive.name != "expt") {}

  std::string value(Types allowed, int depth) {
    if (depth <= 0 && (allowed & types::kScalar) != 0) allowed &= types::kScalar;
    // A search or a comparison is of interest when the same thing is on both sides.
    if (!written_.empty() && random_.percent(25)) {
      if (const auto& [type, text] = random_.pick(written_); contains(allowed, type)) return text;
    }
    if (allowed == types::kList && !written_.empty() && random_.percent(40))
      return list_of_written();
    // Pairs are favoured, or nothing would reach the end of cadadr.
    if (contains(allowed, Type::kPair) && random_.percent(40)) return kept(Type::kPair, depth);
    if (contains(allowed, Type::kInteger) && random_.percent(20))
      return kept(Type::kInteger, depth);
    return kept(type_among(allowed), depth);
  }

  // Sometimes one of two, of which an analysis cannot tell which is taken.
  std::string uncertain_value(Types allowed) {
    // The same two again, so that an analysis has equal sets for values that may differ.
    const bool repeats = (allowed & candidate_types_) != 0 && random_.percent(50);
    if (!repeats && random_.percent(75)) return value(allowed, 2);
    if (!repeats && random_.percent(15))
      return fmt::format("(vector-ref (vector{}) (random 2))", many(bit(type_among(allowed)), 2));
    if (!repeats) {
      const Type first = type_among(allowed);
      const Type second = random_.percent(50) ? first : type_among(allowed);
      candidates_ = {kept(first, 2), kept(second, 2)};
      candidate_types_ = bit(first) | bit(second);
    }
    if (random_.percent(50)) std::swap(candidates_[0], candidates_[1]);
    return fmt::format("(if (odd? (random 2)) {})", fmt::join(candidates_, " "));
  }

 private:
  Type type_among(Types allowed) {
    for (int skipped = random_.between(0, std::popcount(allowed) - 1); skipped > 0; --skipped)
      allowed &= allowed - 1;
    return static_cast<Type>(std::countr_zero(allowed));
  }

  std::string kept(Type type, int depth) {
    std::string text = value(type, depth);
    if (text.size() < 40) written_.emplace_back(type, text);
    return text;
  }

  std::string blurred(std::string_view pattern, std::string_view literal) {
    return random_.percent(50) ? std::string(literal) : fmt::format(fmt::runtime(pattern), literal);
  }

  // More than an analysis keeps apart.
  std::string many(Types allowed, int fewest = 0) {
    std::string text;
    for (int count = std::max(fewest, threshold(64, random_)); count > 0; --count)
      text += ' ' + (contains(allowed, Type::kInteger) ? std::to_string(count) : value(allowed, 0));
    return text;
  }

  std::string values(Types allowed, int fewest, int depth) {
    if (depth > 0 && random_.percent(8)) return many(allowed) + ' ' + value(allowed, 0);
    std::string text;
    for (int count = random_.between(fewest, 4); count > 0; --count)
      text += ' ' + value(allowed, depth);
    return text;
  }

  // As an element, or as a key. The latest is a whole argument, and the others may be its parts.
  std::string list_of_written() {
    const std::string& text =
        (random_.percent(60) ? written_.back() : random_.pick(written_)).second;
    return random_.percent(50) ? "(list 'b " + text + " 1)"
                               : "(list (list 'b) (list " + text + " 1))";
  }

  std::string pair(int depth) {
    if (depth < 0) return "(cons 'a 1)";
    if (!written_.empty() && random_.percent(25)) return list_of_written();
    switch (random_.below(7)) {
      case 0:
        return random_.one_of({"'(1 2 3)", "'((a . 1) (b . 2))", "'(1 . 2)", "'(#(1) \"a\")"});
      case 1: return "(list" + values(types::kChar, 1, 0) + ")";
      case 2: return "(list" + values(types::kPair, 1, depth - 1) + ")";
      case 3:
        return "(let grow ((n 5)) (if (= n 0) (list n) (cons (grow (- n 1)) (grow (- n 1)))))";
      case 4: {
        const std::string car = value(types::kAny, depth - 1);
        return fmt::format("(cons {} {})", car, value(types::kAny, depth - 1));
      }
      default: return "(list" + values(types::kAny, 1, depth - 1) + ")";
    }
  }

  std::string value(Type type, int depth) {
    constexpr std::pair<Type, std::string_view> kDomains[] = {
        {Type::kInteger, "integer"}, {Type::kRatio, "rational"}, {Type::kFloat, "float"},
        {Type::kChar, "char"},       {Type::kString, "string"},  {Type::kPair, "list"}};
    for (const auto& [one, domain] : kDomains) {
      if (one == type && takes_large_ && random_.percent(25)) return rare_.of(domain);
    }
    switch (type) {
      case Type::kFalse: return "#f";
      case Type::kTrue: return "#t";
      case Type::kNull: return "'()";
      case Type::kVoid: return "(void)";
      case Type::kEof: return "(eof-object)";
      case Type::kInteger:
        return blurred("(+ {})", random_.percent(65)
                                     ? random_.one_of({"0", "0", "1", "1", "2", "3"})
                                     : random_.one_of({"4", "-1", "-1", "-2", "-7", "16", "65",
                                                       "-9223372036854775809"}));
      case Type::kRatio: return blurred("(* {})", random_.one_of({"1/2", "-1/2", "3/2", "1/4"}));
      case Type::kFloat:
        return blurred("(* {})",
                       random_.one_of({"0.", "1.", "2.", "-3.", ".5", "-1.5", "+inf.0", "+nan.0"}));
      case Type::kComplex: return blurred("(* {})", random_.one_of({"+i", "1+2i", "1.+0.i"}));
      case Type::kChar:
        return blurred("(integer->char (char->integer {}))",
                       random_.one_of({"#\\a", "#\\A", "#\\7", "#\\space"}));
      case Type::kSymbol:
        return blurred("(string->symbol (symbol->string {}))", random_.one_of({"'a", "'b"}));
      case Type::kString:
        return blurred("(string-copy {})",
                       random_.one_of({"\"\"", "\"a\"", "\"Abc\"", "\"12\"", "\"1/2\""}));
      case Type::kBytevector:
        return blurred("(bytevector-copy {})",
                       random_.one_of({"#u8()", "#u8(97)", "#u8(0 65 66 255)"}));
      case Type::kInputPort:
        return random_.one_of({"(current-input-port)", "(open-input-string \"(a #(1.5) . b)\")",
                               "(open-input-string \")\")", "(open-input-bytevector #u8(1 2 3))",
                               "(open-input-string \"#t\")",
                               "(let ((p (open-input-string \"a\"))) (close-port p) p)"});
      case Type::kOutputPort:
        return random_.one_of({"(current-output-port)", "(open-output-string)",
                               "(open-output-bytevector)",
                               "(let ((p (open-output-string))) (close-port p) p)"});
      case Type::kPair: return pair(depth);
      case Type::kVector:
        if (random_.percent(30))
          return fmt::format("(make-vector 3 {})", value(types::kAny, depth - 1));
        return random_.percent(20) ? "#(1 a)" : "(vector" + values(types::kAny, 0, depth - 1) + ")";
      case Type::kRecord: return random_.one_of({"(point 1 'a)", "(box \"a\")"});
      case Type::kPromise: return fmt::format("(delay {})", value(types::kAny, depth - 1));
      case Type::kValues: return "(values" + values(types::kAny, 0, depth - 1) + ")";
      default:
        return random_.one_of({"list", "vector", "+", "append", "values", "apply", "<",
                               "(lambda all all)", "(lambda (k) (k 1))", "(lambda (x) x)",
                               "(lambda (x y . z) z)", "(lambda () 1)", "point-x", "point?"});
    }
  }

  Random& random_;
  ValueWriter rare_;
  bool takes_large_;
  std::vector<std::pair<Type, std::string>> written_;
  std::array<std::string, 2> candidates_;
  Types candidate_types_ = 0;
};

// Binds the parts of the variable `name`, which is written as `shown`, so many levels down.
std::string probe(const std::string& name, std::string_view shown, int depth) {
  if (depth == 0) return name;
  const bool is_nested = std::ranges::count(shown, '(') > 1;
  const auto part = [&](char suffix, const std::string& access) {
    const std::string inner = fmt::format("{}.{}", name, suffix);
    const int below = suffix == 'd' ? depth - 1 : is_nested ? depth / 2 : 0;
    return fmt::format("(let (({} {})) {})", inner, access, probe(inner, shown, below));
  };
  std::string of_pair =
      fmt::format("(when (pair? {}) {} {})", name, part('a', "(car " + name + ")"),
                  part('d', "(cdr " + name + ")"));
  if (shown.find("#(") == std::string::npos) return of_pair;
  return fmt::format("(if (vector? {0}) (do ((i 0 (+ i 1))) ((= i (vector-length {0}))) {1}) {2})",
                     name, part('e', "(vector-ref " + name + " i)"), of_pair);
}

// A probe can be far longer than the program, so that is run to see how much of one is needed.
std::string probe_after(const std::string& program, const std::string& name, int depth) {
  oracle::Subject subject(parse(program + name), oracle::Budgets::for_fuzzing());
  const std::string shown = subject.concrete_run().outcome.value().value.value_or("");
  return probe(name, shown, shown.find('(') == std::string::npos ? 0 : depth) + '\n';
}

// A primitive that programs cannot name is reached through a form that uses it.
std::string call_of(const Primitive& primitive, const std::vector<std::string>& names,
                    Random& random) {
  const std::string_view name = primitive.name;
  const std::string first = names.empty() ? "0" : names[0];
  if (name == "%list*")
    return fmt::format("`(,{} . ,{})", fmt::join(names.empty() ? std::vector{first} : names, " ,"),
                       first);
  if (name == "%values->list") return fmt::format("(call-with-values (lambda () {}) list)", first);
  if (name == "%exchange-port!") return "(with-output-to-string current-output-port)";
  if (name == "%integer-sqrt") return fmt::format("(exact-integer-sqrt {})", first);
  if (name == "%exit") return fmt::format("(exit {})", first);
  if (name == "%uncaught") return fmt::format("(raise {})", first);
  if (name == "%read-datum") return "'#0=(1 #u8(2) #(#0#))";
  if (name == "%postpone!" || name == "%promise-lazy?")
    return fmt::format("(force (delay-force (delay {})))", first);
  if (name.starts_with('%') && is_from_r7rs(primitive))
    return fmt::format("(guard (e ((not (file-error? e)) (error-object-message e))) (car {}))",
                       first);
  if (name.starts_with('%'))
    return fmt::format("(let ((p (delay (force {})))) (force p) (force p))", first);
  if (random.percent(85)) return fmt::format("({} {})", name, fmt::join(names, " "));
  // A list whose length the analysis does not know.
  return fmt::format("(apply {} (list-copy (list {})))", name, fmt::join(names, " "));
}

}  // namespace

std::vector<const Primitive*> primitives_to_draw_from() {
  std::vector<const Primitive*> all;
  for (const Primitive& one : primitives()) {
    const bool has_corners = one.signature.at(1) != 0 || (one.signature.at(0) & types::kPair) != 0;
    const bool is_one_of_many =
        std::ranges::count(primitives(), one.abstract, &Primitive::abstract) > 15;
    const bool is_numeric =
        one.signature.at(0) != 0 && (one.signature.at(0) & ~types::kNumber) == 0;
    const bool is_rich = has_corners && !is_one_of_many;
    all.insert(all.end(), is_rich ? 5 : is_numeric ? 4 : has_corners ? 1 : 2, &one);
  }
  return all;
}

std::string program_calling(const Primitive& primitive, Random& random) {
  const Signature& signature = primitive.signature;
  std::size_t count = signature.fewest();
  while (signature.accepts(count + 1) && count < 9 && random.percent(65)) ++count;
  if (random.percent(3)) count = random.below(4);
  if (signature.accepts(20) && random.percent(4)) count = 15 + random.below(5);

  ArgumentWriter writer(random, primitive);
  std::string text;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < count; ++i) {
    const Types allowed = signature.at(i) == 0 || random.percent(4) ? types::kAny : signature.at(i);
    text += fmt::format("(define {} {})\n", names.emplace_back(fmt::format("x{}", i)),
                        writer.uncertain_value(allowed));
  }
  if (text.find("point") != std::string::npos || text.find("(box") != std::string::npos)
    text.insert(0, kPreamble);
  text += fmt::format("(define result {})\n", call_of(primitive, names, random));
  if (primitive.name.ends_with('!') && count > 0) text += probe_after(text, names[0], 2);
  return text + probe_after(text, "result", 3);
}

}  // namespace aam::properties
