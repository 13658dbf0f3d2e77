// Writes one program, and knows the value of each expression as it writes it, as YARPGen does
// (Livinskii, Babokin and Regehr, 2020). Data live in a real heap and primitives really run, so
// any operation can be given arguments that it takes, shared and cyclic ones too.
//
// Code that runs several times has three lanes: three calls of a procedure, or the first, second
// and last turns of a loop. What it knows of such code is a belief. A wrong one costs only a
// program that fails sooner than it was meant to.
#pragma once

#include <fmt/format.h>
#include <array>
#include <deque>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "aam/properties/scheme/generator/dialect.hpp"
#include "aam/properties/scheme/generator/values.hpp"
#include "aam/reference/shared/values/world.hpp"

namespace aam::properties {

inline constexpr std::size_t kLanes = 3;
using Lanes = std::array<Datum, kLanes>;
using LaneMask = unsigned;
inline constexpr LaneMask kAllLanes = (1U << kLanes) - 1;

inline Lanes in_all_lanes(Datum value) { return {value, value, value}; }
inline bool has_lane(LaneMask mask, std::size_t lane) { return (mask >> lane & 1U) != 0; }
// Those in which it is not false.
LaneMask lanes_where(const Lanes& value);
// The first in the lanes of the mask, and the second in the others.
Lanes blend(LaneMask mask, const Lanes& first, const Lanes& second);

// An expression, with its value.
struct Phrase {
  std::string text;
  Lanes value = {};
};

// What a hole is to be filled with.
struct Want {
  enum class Place : std::uint8_t { kExpression, kBody, kTopLevel };

  Types types = types::kAny;
  const Phrase* phrase = nullptr;  // if set, this very expression has to give the value
  Place place = Place::kExpression;
  bool is_dropped = false;

  static Want exactly(const Phrase& phrase) { return {.phrase = &phrase}; }
  static Want dropped() { return {.is_dropped = true}; }
  Want as_expression() const { return {types, phrase, Place::kExpression, is_dropped}; }
};

struct Binding {
  std::string name;
  Lanes value;
  bool is_assignable = true;
  int depth = 0;              // of the code that binds it, in lambdas and loops
  bool is_relied_on = false;  // code that runs later needs it to keep its type
  bool is_changed = false;
};

// What is known of a procedure that the program makes.
struct Procedure {
  struct Parameter {
    Lanes value;
    std::vector<Phrase> examples = {};  // closed, one for each lane; none if it takes anything
  };
  std::vector<Parameter> parameters = {};
  Lanes result = {};
  bool takes_more = false;
  bool is_parameter_object = false;
};

// Where control may jump to.
struct Target {
  enum class Kind : std::uint8_t { kContinuation, kGuard, kHandler, kPrompt };
  Kind kind;
  std::string name = {};
  Want want = {};
  Lanes value = {};
  LaneMask taken = 0;
};

class Writer {
 public:
  // The constructs go in in this order, each in a hole of an earlier one.
  Writer(const Dialect& its_dialect, Random& its_random, std::vector<const Construct*> plan);

  const Dialect& dialect;
  Random& random;
  ValueWriter values;

  // Policies, which are drawn for each program.
  int observing = 0;                 // the percentage of constructs after which state is looked at
  bool may_fail = false;             // it may end in an error on purpose
  Types theme = 0;                   // the types that it favours
  bool marks_places = false;         // to pad, between kPadFrom and kPadTo
  const Builtin* subject = nullptr;  // the procedure that calls are to be of

  // So many of the constructs may go into a first part, whose value the others can use.
  std::string program(std::size_t first_part = 0);
  bool has(std::string_view words) const { return dialect.has(words); }
  // One of these words that the dialect has. Empty if it has none.
  std::string_view word(std::initializer_list<std::string_view> words);

  // Holes. A construct fills them in the order in which they run.
  Phrase part(Want want = {});     // with some of the constructs that are left
  Phrase inside(Want want = {});   // the same, for the hole that a construct is there for
  Phrase operand(Want want = {});  // the same, where the order of evaluation is open
  Phrase rest(Want want);          // with all of them
  Phrase next(Want want);          // the same, at the end of a body or the program
  Phrase leaf(Want want = {});     // with none
  Phrase body(Want want);          // several forms
  std::string statement() { return part(Want::dropped()).text; }
  Phrase dead(Want want);  // a part that never runs
  bool has_more() const { return spare_ > 0; }
  bool has_planned(std::string_view construct) const;
  bool is_at_start() const { return planned_ == 1; }

  // Forms, each spelled in some way that the dialect has.
  std::string lambda(std::string_view formals, std::string_view body) const;
  std::string thunk(std::string_view body) const { return lambda("()", body); }
  std::string let(std::string_view name, std::string_view value, std::string_view body);
  // These go on with the rest of the hole.
  Phrase after(const std::string& effect, Want want);
  Phrase with_variable(const Phrase& value, Want want,
                       const std::function<Phrase(const Phrase&, Want)>& then = {});
  Phrase with_definitions(const std::string& definitions, Want want,
                          const std::function<Phrase(Want)>& then = {});
  // The phrase itself if that will do, and otherwise a variable for it.
  Phrase using_up(const Phrase& phrase, Want want);

  // Names are few, so that they shadow each other. A unique one never does.
  std::string name();
  std::string unique(std::string_view stem) { return fmt::format("{}{}", stem, ++names_made_); }
  Phrase bind(std::string name, const Lanes& value, bool is_assignable = true);
  // Leans towards the latest. Null if none passes.
  Binding* variable(const std::function<bool(const Binding&)>& test);
  Binding* variable_of(Types types);
  // While it writes, no variable of the phrase is shadowed.
  Phrase pinning(const Phrase& phrase, const std::function<Phrase()>& write);
  std::vector<Binding> scope;
  // The variables that are bound while this lives are then forgotten.
  class Block {
   public:
    explicit Block(Writer& writer) : writer_(writer), size_(writer.scope.size()) {}
    Block(const Block&) = delete;
    Block& operator=(const Block&) = delete;
    ~Block() { writer_.scope.resize(size_); }

   private:
    Writer& writer_;
    std::size_t size_;
  };

  // Values.
  Phrase literal(const std::string& datum);  // which it quotes if need be
  Phrase integer(std::int64_t number) { return literal(std::to_string(number)); }
  Phrase fresh(Types types, int levels = 2);
  Phrase closed(Types types);
  Phrase variable_or_fresh(Types types, int levels = 2);
  // One of which nothing is known.
  Datum unknown() { return heap_.object(Type::kPromise, {}, 0); }
  static bool is_unknown(Datum value);
  bool fits(const Lanes& value, Types types) const;
  Types types_of(const Lanes& value) const;
  Heap& heap() { return heap_; }
  // Statements that show what the variables and the dynamic state hold now. It may be empty.
  std::string observations();
  std::string observation(const Phrase& phrase);

  // Calls. Each gives nothing if the call would fail.
  std::optional<Lanes> apply(const Primitive& primitive, std::span<const Phrase> arguments);
  std::optional<Phrase> call(std::string_view name, const std::vector<Phrase>& arguments);
  bool fails(const Primitive& primitive, std::span<const Phrase> arguments);  // with an error
  std::vector<Phrase> arguments_for(const Primitive& primitive);
  bool can_call(const Lanes& callee);
  std::optional<Phrase> call(const Phrase& callee, bool has_parts,
                             std::optional<std::size_t> lane = {});
  // Its body is written now, with these parameters or else with some that take anything.
  Phrase procedure(const std::function<Phrase()>& body_of,
                   const std::optional<std::vector<Procedure::Parameter>>& parameters = {},
                   std::string* formals_and_body = nullptr);
  Datum remember(Procedure procedure);
  Procedure* known(Datum procedure);
  const Primitive& keep(Primitive of_a_record, std::string name);

  // Control. With no lane active, the code is never run.
  LaneMask active = kAllLanes;
  int depth = 0;  // in lambdas and loops
  std::deque<Target> targets;
  std::array<bool, 2> is_denied = {};  // the permissions p and q
  // Writes code that may run any number of times, later.
  Phrase repeatedly(const std::function<Phrase()>& write);
  // The value of `write`, or else what a jump to the target brings.
  Phrase under(Target target, const std::function<Phrase()>& write);
  void jump(Target& target, const Lanes& value);
  Target* target_of(std::initializer_list<Target::Kind> kinds);

 private:
  Phrase expression(Want want, std::size_t constructs);
  Phrase observed(const Construct& construct, Want want);

  Phrase ending(Want want);
  std::string every_part(const Phrase& phrase, int& effort);
  std::string sharing();
  Phrase fresh_pair(int levels);
  std::optional<Phrase> fresh_vector(int levels);
  Phrase fresh_procedure();
  std::optional<Phrase> fresh_of(Type type, int levels);
  Phrase argument_after(std::span<const Phrase> earlier, Types allowed);
  bool is_usable(Datum value) const;
  Lanes filled(const Lanes& value) const;
  Lanes result_of(const Procedure& callee, std::span<const Phrase> arguments, std::size_t lane);

  Host host_;
  World world_;  // for what primitives make, which has a limit
  Heap heap_;
  std::vector<const Construct*> plan_;
  std::size_t planned_ = 0;
  std::size_t spare_ = 0;
  std::vector<const Phrase*> pinned_;  // whose variables may not be shadowed
  std::deque<Procedure> procedures_;
  std::deque<std::pair<std::string, Primitive>> record_procedures_;
  int names_made_ = 0;
  int leaf_depth_ = 0;
  bool is_pure_ = false;
  bool was_an_error_ = false;  // that ended the last call, and no limit
};

// Each with a space before it.
std::string spaced(std::span<const Phrase> phrases);

}  // namespace aam::properties
