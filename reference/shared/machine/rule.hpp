// The names of transition rules. Machines that have the same rule give it the same name.
#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

namespace aam {

enum class Rule : std::uint8_t {
  kStart,
  // From ev.
  kLiteral,
  kVariable,
  kLambda,
  kCall,
  kIf,
  kLet,
  kLetrec,
  kSet,
  kBegin,
  // From co.
  kHalt,
  kOperand,
  kDispatch,
  kIfTrue,
  kIfFalse,
  kBind,
  kAssign,
  kNext,
  kLast,
  // From ap.
  kEnter,  // β
  kPrimitive,
  kControl,
  kJump,
  kError,
  // Chapter 4.
  kMark,
  kTestPasses,
  kTestFails,
  kReset,
  kShift,
  kPopPrompt,
  kCompose,
  kReturn,
  kRecall,  // a memoized result
};
inline constexpr unsigned kRuleCount = static_cast<unsigned>(Rule::kRecall) + 1;

constexpr std::string_view name_of(Rule rule) {
  constexpr std::string_view kNames[kRuleCount] = {
      "start",    "literal",    "variable", "lambda", "call",        "if",         "let",
      "letrec",   "set",        "begin",    "halt",   "operand",     "dispatch",   "if-true",
      "if-false", "bind",       "assign",   "next",   "last",        "enter",      "primitive",
      "control",  "jump",       "error",    "mark",   "test-passes", "test-fails", "reset",
      "shift",    "pop-prompt", "compose",  "return", "recall"};
  return kNames[static_cast<unsigned>(rule)];
}

// A set of rules, one bit each.
using Rules = std::uint64_t;

constexpr Rules bit(Rule rule) { return Rules{1} << static_cast<unsigned>(rule); }
constexpr Rules rules(std::initializer_list<Rule> some) {
  Rules set = 0;
  for (const Rule rule : some) set |= bit(rule);
  return set;
}
constexpr Rules rules_from(Rule first, Rule last) { return (bit(last) << 1U) - bit(first); }

inline std::vector<Rule> members(Rules set) {
  std::vector<Rule> found;
  for (; set != 0; set &= set - 1) found.push_back(static_cast<Rule>(std::countr_zero(set)));
  return found;
}

// What a run put to the test.
struct Exercise {
  Rules fired = 0;
  bool merged = false;  // the address of some variable held two values
};

}  // namespace aam
