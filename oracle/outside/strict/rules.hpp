// Chapter 6 of R5RS and R7RS: what each procedure takes, and where its result is open. Our own
// primitives have already refused arguments of the wrong type.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "aam/optimized/cek/cek.hpp"
#include "aam/oracle/outside/strict/strict.hpp"

namespace aam::outside {

// `names` has a space between each two.
bool is_listed(std::string_view name, std::string_view names);
// The procedures of a program's records are primitives too, with any names.
inline bool is_built_in(const Primitive& primitive) { return primitive.id < primitives().size(); }
bool is_proper(Datum list);
bool is_circular(Datum value);
// Whether the test holds of the value, or of anything in its pairs and vectors.
bool has_part(Datum value, const std::function<bool(Datum)>& test);
bool is_standard_identifier(std::string_view name, bool is_r7rs);
bool standard_takes(const Primitive& primitive, std::size_t count, const Features& features);
// Why a Scheme with these features might not have the number, character or string.
const char* beyond(const Features& features, Datum value);

// Watches a run, and keeps what the rules have to know of its earlier calls.
class StrictCalls final : public optimized::RunWatcher {
 public:
  StrictCalls(const Program& of, const std::set<Position>& quasiquoted, const Features& assumed);

  void called(const ConcreteCall& call, Datum result) override;
  void reentered(Label site) override;

  bool is_constant(Datum value) const;
  // Makes a string or a bytevector count as a constant from now on.
  static void freeze(Datum value);
  // Whether other Schemes need not have just this value, so that it is good only for printing.
  bool is_loose(Datum value) const;

  const Program& program;
  const Features features;
  std::optional<std::pair<Label, std::string>> objection;
  Leeway leeway;
  std::set<double> loose_numbers;
  std::set<std::u32string, std::less<>> loose_strings;
  enum class Printed : std::uint8_t { kBlank, kFixed, kFreelySpelled };
  Printed last_printed = Printed::kBlank;
  std::map<std::uint64_t, std::size_t> bytes_read;  // by the number of a port

 private:
  const std::set<Position>& quasiquoted_;
};

// One call of a built-in procedure. One of the prelude has no result as yet.
struct Use {
  std::string_view name;
  std::span<const Datum> arguments;
  Datum result;
  StrictCalls& run;
  World& world;
  bool is_ours = false;  // our expander or prelude made the call, and not the program

  Datum operator[](std::size_t index) const { return arguments[index]; }
  std::size_t count() const { return arguments.size(); }
  bool is(std::string_view names) const { return is_listed(name, names); }
  bool is_r7rs() const { return run.features.is_r7rs; }
};

struct CallRule {
  std::string_view procedures;
  const char* (*why_open)(const Use&);  // null if the standard fixes what the call does
};

inline const char* open_if(bool is_open, const char* why) { return is_open ? why : nullptr; }

std::span<const CallRule> number_rules();
std::span<const CallRule> text_rules();
const char* number_beyond(const Features& features, Datum number);
// Whether eqv? may or may not tell two numbers apart.
bool is_equivalence_open(Datum number, Datum other, const StrictCalls& run);

}  // namespace aam::outside
