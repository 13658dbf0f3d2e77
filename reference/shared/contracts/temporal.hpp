// Temporal contracts (Figure 41), and the events that they are matched against (Figure 45).
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "aam/reference/shared/syntax/text/syntax.hpp"

namespace aam::contracts {

// A value or an event. The parts of an event are the function, then its arguments or its result.
struct Data {
  enum class Kind : std::uint8_t { kAtom, kFunction, kCons, kCall, kReturn };

  Kind kind = Kind::kAtom;
  std::string text = {};       // an atom as it is written, or the label of a function if it has one
  std::uint64_t identity = 0;  // of a function: each wrapping has its own
  std::vector<Data> parts = {};

  std::strong_ordering operator<=>(const Data& other) const;
  bool operator==(const Data& other) const = default;
};

using Trace = std::vector<Data>;
using Env = std::map<std::string, Data>;

// An action is a pattern for events, and !A is the negation of that pattern.
struct Pattern {
  enum class Form : std::uint8_t {
    kAny,
    kNone,
    kValue,
    kBinder,
    kVariable,
    kLabel,
    kNot,
    kConstructed,
  };

  Form form = Form::kAny;
  std::string name = {};  // of the variable or the label
  Data value = {};        // of a constructed pattern, only the kind
  std::vector<Pattern> parts = {};

  std::strong_ordering operator<=>(const Pattern& other) const;
  bool operator==(const Pattern& other) const = default;
};

struct Contract {
  enum class Form : std::uint8_t {
    kAction,
    kEmpty,  // ε
    kNot,
    kSequence,  // of two
    kStar,
    kUnion,         // of none, it is ⊥
    kIntersection,  // of none, it is every trace, written ...
    kBind,          // ⟨A⟩ T
    kClosed,        // T, ρ: only derivatives have these
  };

  Form form = Form::kEmpty;
  std::vector<Contract> parts = {};
  Pattern action = {};
  Env env = {};

  static Contract nothing() { return {Form::kUnion}; }
  static Contract everything() { return {Form::kIntersection}; }
};

// A contract with some traces, which is what the properties of §7.2 take:
//
//   (contract (not (seq ... (call f ?x) ... (ret f x))))
//   (trace (call (fn 1 f) (cons 0 'a)) (ret (fn 1 f) #t))
struct Sample {
  Contract contract;
  std::vector<Trace> traces;
};

// A label that a contract names: where, and how many arguments its pattern has if it is a call.
struct LabelUse {
  std::string label;
  Position position;
  int arguments = -1;
};

// These throw SyntaxError.
Contract read_contract(const Syntax& form, std::vector<LabelUse>* uses = nullptr);
Data read_data(const Syntax& form);
// These throw InputError.
Contract read_contract(const std::string& text);
Sample read_sample(const Source& source);

// As they are read.
std::string show(const Data& data);
std::string show(const Contract& contract);

}  // namespace aam::contracts
