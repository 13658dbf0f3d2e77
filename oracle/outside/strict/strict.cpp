#include "aam/oracle/outside/strict/strict.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "aam/oracle/outside/strict/parts.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/watched_parse.hpp"
#include "aam/reference/shared/values/number.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam::outside {
namespace {

// A Scheme may refuse these when it compiles the program, whether or not they are reached.
const char* open_in_text(const Program& program, const Expr& expr, const Features& features) {
  const auto* call = expr.as<Call>();
  if (call == nullptr || !call->is_written) return nullptr;
  const Expr& callee = program[call->parts[0]];
  const std::size_t count = call->parts.size() - 1;
  const auto* literal = callee.as<Literal>();
  if (literal != nullptr && !literal->value.is_primitive())
    return "what is called here is no procedure";
  const auto* lambda = callee.as<Lambda>();
  const bool fits = literal != nullptr
                        ? standard_takes(literal->value.as_primitive(), count, features)
                        : lambda == nullptr || lambda->clause_for(count) != nullptr;
  return fits ? nullptr : "the standard gives this procedure another number of arguments";
}

// §6.4: but for those of call-with-values, all continuations take exactly one value.
const char* open_in_run(const ProbedRun& probed, Label label) {
  const Program& program = probed.program;
  const Expr& expr = program[label];
  const auto* branch = expr.as<If>();
  if (branch != nullptr && contains(probed.types(branch->test), Type::kVoid))
    return "an unspecified value is tested";
  const auto* call = expr.as<Call>();
  // A Scheme may notice this before an operand escapes.
  if (call != nullptr && (probed.types(call->parts[0]) & ~types::kProcedure) != 0)
    return "what is called here is no procedure";
  const auto* callee = call != nullptr ? program[call->parts[0]].as<Literal>() : nullptr;
  if (callee != nullptr && callee->value == Datum::of(primitive("%values->list"))) return nullptr;
  bool has_values = false;
  for_each_child(expr,
                 [&](Label part) { has_values |= contains(probed.types(part), Type::kValues); });
  return has_values ? "a continuation that takes one value is given another number" : nullptr;
}

bool is_list(const ProbedRun& probed, Label label) {
  const Expr& expr = probed.program[label];
  if (const auto* literal = expr.as<Literal>()) return is_proper(literal->value);
  const auto* call = expr.as<Call>();
  const auto* callee = call != nullptr ? probed.program[call->parts[0]].as<Literal>() : nullptr;
  if (callee != nullptr && callee->value.is_primitive()) {
    const std::string_view name = callee->value.as_primitive().name;
    if (name == "list" || name == "cons") return name == "list";
  }
  return probed.types(label) != 0 && (probed.types(label) & ~types::kList) == 0;
}

std::optional<std::string> first_objection(const ProbedRun& probed, const Features& features,
                                           const std::set<Position>& last_splices) {
  const Program& program = probed.program;
  const Run& run = probed.run();
  if (const auto& failure = run.outcome.value().failure;
      failure && failure->kind != ErrorKind::kRaised)
    return objection_at(program[failure->site].position,
                        "this is an error, which need not be signalled");
  for (const Datum constant : program.constants()) {
    if (const char* why = beyond(features, constant)) return why;
  }
  for (Label label = 0; label < program.size(); ++label) {
    const char* why = open_in_text(program, program[label], features);
    if (why == nullptr && run.facts.reached[label]) why = open_in_run(probed, label);
    if (run.facts.reached[label] && program[label].visible &&
        last_splices.contains(program[label].position) && !is_list(probed, label))
      why = "what is spliced here may not be a list";
    if (why != nullptr) return objection_at(program[label].position, why);
  }
  for (VariableId id = 0; id < program.variables().size(); ++id) {
    const Variable& variable = program.variables()[id];
    if (variable.visible &&
        std::ranges::count(run.facts.bindings[id], Type::kValues, &Atom::type) > 0)
      return objection_at(variable.position, "multiple values are bound as one");
  }
  if (std::ranges::count(run.facts.result, Type::kValues, &Atom::type) > 0)
    return "it ends with multiple values";
  return unspecified_order(probed, features);
}

// An inexact number has a point or an exponent, and either side of the point may be empty.
std::optional<double> as_inexact(std::string_view word) {
  double number = 0;
  const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
  const bool is_decimal = word.find_first_of(".eE") != std::string::npos &&
                          word.find_first_of("nN") == std::string::npos;
  return error == std::errc() && end == word.end() && is_decimal ? std::optional(number)
                                                                 : std::nullopt;
}

std::optional<double> as_any_number(std::string_view word) {
  Heap heap;
  const std::optional<Datum> number = parse_number(heap, word);
  if (!number || number->is(Type::kComplex)) return std::nullopt;
  return number::to_double(*number);
}

// `write` may print #true, the bytes of a bytevector in hexadecimal, a character by another name,
// and a backslash before a dot in a symbol.
std::string usual_spelling(std::string_view word) {
  if (word == "#true" || word == "#false") return std::string(word.substr(0, 2));
  if (word == "#\\nl" || word == "#\\linefeed" || word == "#\\xa") return "#\\newline";
  if (word == "#\\sp" || word == "#\\x20") return "#\\space";
  std::uint8_t byte = 0;
  const bool is_byte = word.starts_with("#x") &&
                       std::from_chars(word.begin() + 2, word.end(), byte, 16).ptr == word.end();
  if (is_byte) return std::to_string(byte);
  std::string plain(word);
  for (std::size_t at = 0; word[0] != '#' && (at = plain.find("\\.")) != std::string::npos;)
    plain.erase(at, 1);
  return plain;
}

// Takes the next word, or else the next character.
std::string_view next_token(std::string_view& text) {
  const std::string_view token =
      text.substr(0, std::max<std::size_t>(text.find_first_of(" \n()\""), 1));
  text.remove_prefix(token.size());
  return token;
}

}  // namespace

Strictness check_strictly(const oracle::Subject& subject, bool fold_case,
                          const Features& features) {
  using oracle::Verdict;
  std::optional<Program> copy;
  StrictGrammar grammar(features.is_r7rs);
  try {
    copy = parse(subject.program.source(), fold_case, &grammar);
  } catch (const InputError& error) {
    return {Verdict::skipped(objection_at(error.position, error.cause))};
  }
  ProbedRun probed(subject.program, std::move(*copy));
  StrictCalls calls(probed.probed(), features);
  const Allocator fresh = Allocator::fresh();
  probed.run(subject.options(fresh, subject.budgets.for_run(Machine::Pace::kOptimized, fresh)),
             calls);
  if (calls.objection) return {Verdict::skipped(*calls.objection)};
  if (probed.run().limit) return {Verdict::inconclusive(*probed.run().limit)};
  if (const auto why = first_objection(probed, features, grammar.last_splices))
    return {Verdict::skipped(*why)};
  Types result = 0;
  for (const Atom atom : probed.run().facts.result) result |= bit(atom.type);
  if (const char* why = calls.why_open_in_result(result)) return {Verdict::skipped(why)};
  if (calls.has_odd_symbol && (result & (types::kSymbol | types::kObject)) != 0)
    return {Verdict::skipped("its result may have a symbol that has no standard spelling")};
  return {{}, calls.leeway};
}

bool means_the_same(std::string_view ours, std::string_view theirs, Leeway leeway) {
  if (ours == theirs) return true;
  while (!ours.empty() && !theirs.empty()) {
    const std::string_view mine = next_token(ours);
    const std::string_view other = next_token(theirs);
    if (mine == other || mine == usual_spelling(other)) continue;
    const bool is_hex = mine.find_first_not_of("0123456789abcdef/-") == std::string::npos;
    if (leeway.has_hex_digits && is_hex && mine == to_lower(std::string(other))) continue;
    const auto as_number = leeway.is_exactness_free ? as_any_number : as_inexact;
    const auto expected = as_number(mine);
    const auto found = as_number(other);
    if (!expected || !found ||
        std::abs(*expected - *found) >
            (leeway.is_approximate ? 1e-9 * (1 + std::abs(*expected)) : 0))
      return false;
  }
  return ours.empty() && theirs.empty();
}

}  // namespace aam::outside
