// The parts of check_strictly. Each gives a position and a reason, for the first thing that is
// open.
#pragma once

#include <set>

#include "aam/optimized/cek/cek.hpp"
#include "aam/oracle/outside/strict/probed_run.hpp"
#include "aam/oracle/outside/strict/strict.hpp"
#include "aam/reference/shared/syntax/expander/watcher.hpp"

namespace aam::outside {

inline std::string objection_at(Position position, std::string_view why) {
  return to_string(position) + ": " + std::string(why);
}

// Throws SyntaxError at a form that the standard's §7.1 does not allow.
class StrictGrammar final : public ExpansionWatcher {
 public:
  explicit StrictGrammar(bool is_r7rs) : is_r7rs_(is_r7rs) {}
  void form(std::string_view keyword, const Syntax& form, const Scope& scope) override;
  void body(const Syntax& owner, std::string_view shape) override;

  std::set<Position> last_splices;  // of each e in (... ,@e), which we do not hand to append

 private:
  bool is_r7rs_;
  std::set<const Syntax*> clauses_;  // of case-lambda, which have bodies
};

bool is_proper(Datum list);
bool standard_takes(const Primitive& primitive, std::size_t count, const Features& features);
// Why a Scheme with these features might not have the number.
const char* beyond(const Features& features, Datum number);

class StrictCalls final : public optimized::RunWatcher {
 public:
  StrictCalls(const Program& program, const Features& features)
      : program_(program), features_(features) {}

  void called(const ConcreteCall& call, Datum result) override;
  void reentered(Label site) override;
  // To be asked last, if the value of the program is printed.
  const char* why_open_in_result(Types types);

  std::optional<std::string> objection;
  Leeway leeway;
  bool has_odd_symbol = false;  // one that has no standard spelling

 private:
  enum class Printed : std::uint8_t { kBlank, kFixed, kFreelySpelled };

  const char* why_open(const ConcreteCall& call, Datum result);
  const char* why_open_on_numbers(const ConcreteCall& call, Datum result);
  const char* why_open_on_floats(const ConcreteCall& call, Datum result);
  const char* why_open_on_approximations(const ConcreteCall& call, Datum result);
  const char* why_open_in_prelude(const ConcreteCall& call) const;
  const char* why_open_on_text(const ConcreteCall& call, Datum result);
  const char* why_open_on_lists(const ConcreteCall& call) const;
  const char* why_open_in_output(const ConcreteCall& call);
  const char* why_open_to_print(Printed next);
  static const char* why_open_in_r7rs(const ConcreteCall& call, Datum result);
  bool is_constant(Datum value) const;
  bool is_identity_open(std::string_view test, Datum left, Datum right) const;
  bool is_loose(Datum value) const;

  const Program& program_;
  Features features_;
  Printed last_printed_ = Printed::kBlank;
  // Results that may be printed, but that other Schemes need not have exactly.
  std::set<double> loose_numbers_;
  std::set<std::u32string, std::less<>> loose_strings_;
  std::set<std::uint32_t> symbol_lengths_;  // a string so long may be a symbol's own name
};

// The order of operands, of the values of let and letrec, and of top-level forms that run again.
std::optional<std::string> unspecified_order(const ProbedRun& probed, const Features& features);

}  // namespace aam::outside
