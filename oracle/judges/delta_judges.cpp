#include "aam/oracle/judges/delta_judges.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/reference/scheme/delta.hpp"

namespace aam::oracle {
namespace {

// Climbs from small arguments to large ones. The values are the program's own literals and lambdas,
// any value of each scalar type, and whatever the primitives have given so far.
class GrowingCalls {
  using Address = reference::Address;
  using Apply = reference::scheme::Apply;
  using Effects = reference::scheme::Effects;
  using Store = reference::scheme::Store;
  using Value = reference::scheme::Value;
  using Values = reference::scheme::Values;

 public:
  GrowingCalls(const Program& program, const Allocator& allocator, Budget& budget)
      : program_(program),
        budget_(budget),
        delta_(reference::scheme::abstract_delta(program, allocator)) {
    for (unsigned type = 0; type < kTypeCount; ++type) {
      if (contains(types::kScalar, static_cast<Type>(type)))
        learn(Atom::any(static_cast<Type>(type)));
    }
    for (Label label = 0; label < program.size(); ++label) {
      if (program[label].as<Lambda>() != nullptr) learn(delta_->closure(label, {}));
      if (program[label].as<Literal>() != nullptr) learn(delta_->literal(label, heap_));
    }
  }

  // What is lost on the way, if anything is. `operands` give the number of arguments, and the first
  // value of those that are literals. A climb does not depend on the place of the call, so it stays
  // much the same while a program is shrunk.
  std::optional<std::string> climb(const Primitive& primitive, Label site,
                                   std::span<const Label> operands, std::uint64_t seed) {
    constexpr int kRises = 10;
    choices_ = mix(seed, primitive.id);
    Apply call{site, program_.atom_of(Datum::of(primitive)), {}, {}, {}};
    Store store = heap_;
    for (const Label operand : operands) {
      const auto index = static_cast<std::uint32_t>(call.arguments.size());
      const bool is_literal = program_[operand].as<Literal>() != nullptr;
      store.join(call.arguments.emplace_back(Address{{Slot::Role::kOperand, site, index}, {}}),
                 is_literal ? delta_->literal(operand, heap_).values
                            : some_of(primitive.signature.at(index)));
    }
    Effects before = delta_->apply(primitive, call, store);
    for (int rise = 0; rise < kRises && !operands.empty(); ++rise) {
      budget_.spend(1 + operands.size());
      const Store smaller = store;
      const std::size_t index = below(operands.size());
      const std::optional<Address> field =
          below(3) == 0 ? field_of(store.values_at(call.arguments[index])) : std::nullopt;
      const Values more =
          some_of(field || below(4) == 0 ? types::kAny : primitive.signature.at(index));
      store.join(field.value_or(call.arguments[index]), more);
      Effects after = delta_->apply(primitive, call, store);
      if (const auto lost = first_lost(before, after)) {
        return fmt::format("{}: {} has {} on {}, but not once {}argument {} may also be {}",
                           to_string(program_[site].position), primitive.name, *lost,
                           told(call, smaller), field ? "a field of " : "", index + 1, told(more));
      }
      before = std::move(after);
    }
    learn(before);
    return std::nullopt;
  }

 private:
  std::size_t below(std::size_t bound) { return (choices_ = mix(choices_, bound)) % bound; }

  void learn(const Value& value) {
    if (known_.insert(value).second)
      by_type_[static_cast<unsigned>(reference::scheme::atom_of(program_, value).type)].push_back(
          value);
  }
  void learn(const Effects& effects) {
    for (const Value& value : effects.values) learn(value);
    const Store old = heap_;
    old.values().for_each_difference(
        effects.store.values(), [&](const Address& at, auto* /*old*/, auto* /*now*/) {
          // An object keeps what it was made with, or soon every field would hold everything.
          if (at.slot.role == Slot::Role::kField && old.values_at(at).empty())
            heap_.join(at, effects.store.values_at(at));
        });
  }

  // Mostly one value. Now and then so many that a meaning stops looking at each.
  Values some_of(Types wanted) {
    std::vector<const std::vector<Value>*> choices;
    for (unsigned type = 0; type < kTypeCount; ++type) {
      if (contains(wanted, static_cast<Type>(type)) && !by_type_[type].empty())
        choices.push_back(&by_type_[type]);
    }
    if (choices.empty()) return some_of(types::kAny);
    const std::vector<Value>& alike = *choices[below(choices.size())];
    Values some;
    for (std::size_t count = below(8) == 0 ? 2 * kMaxConstants : 1; count > 0; --count) {
      const Value& one = alike[below(alike.size())];
      if (some.empty() || one != alike[0]) some.insert(one);
    }
    return some;
  }

  std::optional<Address> field_of(const Values& values) {
    std::vector<Address> fields;
    for (const Value& value : values) {
      if (const auto* object = std::get_if<reference::scheme::Object>(&value))
        fields.insert(fields.end(), object->fields.begin(), object->fields.end());
    }
    return fields.empty() ? std::nullopt : std::optional(fields[below(fields.size())]);
  }

  std::optional<Value> first_missing(const Values& some, const Values& more) const {
    for (const Value& value : some) {
      if (!more.contains(value) &&
          !more.contains(Atom::any(reference::scheme::atom_of(program_, value).type)))
        return value;
    }
    return std::nullopt;
  }

  std::optional<std::string> first_lost(const Effects& before, const Effects& after) const {
    if (const auto value = first_missing(before.values, after.values))
      return "the result " + told({*value});
    for (const reference::Fault& fault : before.faults) {
      if (!after.faults.contains(fault))
        return fmt::format("the error {}", kind_name(fault.failure.kind));
    }
    for (const Apply& call : before.tail_calls) {
      if (std::ranges::count(after.tail_calls, call) == 0)
        return fmt::format("a call of {} with {}", told({call.callee}),
                           counted(call.arguments.size(), "argument"));
    }
    std::optional<std::string> write;
    before.store.values().for_each_difference(
        after.store.values(), [&](const Address& at, auto* /*old*/, auto* /*now*/) {
          if (const auto value =
                  first_missing(before.store.values_at(at), after.store.values_at(at)))
            write = "a write of " + told({*value});
        });
    return write;
  }

  std::string told(const Values& values) const {
    AtomSet atoms;
    for (const Value& value : values) insert(atoms, reference::scheme::atom_of(program_, value));
    return describe(program_, atoms);
  }
  std::string told(const Apply& call, const Store& store) const {
    std::vector<std::string> each;
    for (const Address& argument : call.arguments) each.push_back(told(store.values_at(argument)));
    return fmt::format("({})", fmt::join(each, "; "));
  }

  const Program& program_;
  Budget& budget_;
  std::unique_ptr<reference::scheme::Delta> delta_;
  Store heap_;  // the fields of the known objects
  Values known_;
  std::array<std::vector<Value>, kTypeCount> by_type_;  // a scalar type starts with any value of it
  std::uint64_t choices_ = 0;
};

// A primitive that is named but not called there is given as few arguments as it takes.
std::map<Label, std::vector<Label>> uses_of_primitives(const Program& program) {
  std::map<Label, std::vector<Label>> uses;
  for (Label label = 0; label < program.size(); ++label) {
    const auto* literal = program[label].as<Literal>();
    if (literal != nullptr && literal->value.is_primitive() &&
        &literal->value.as_primitive() != &primitive("%expand"))
      uses[label].assign(literal->value.as_primitive().signature.fewest(), program.root());
  }
  for (Label label = 0; label < program.size(); ++label) {
    const auto* call = program[label].as<Call>();
    if (call != nullptr && uses.contains(call->parts[0]))
      uses[call->parts[0]].assign(call->parts.begin() + 1, call->parts.end());
  }
  // One use of each with each number of arguments is enough.
  std::set<std::pair<Datum, std::size_t>> seen;
  std::erase_if(uses, [&](const auto& use) {
    return !seen.emplace(program.get<Literal>(use.first).value, use.second.size()).second;
  });
  return uses;
}

}  // namespace

Judge delta_is_monotone() {
  const auto decide = [](Subject& subject, const Allocator& allocator) {
    constexpr std::uint64_t kClimbs = 3;
    const Program& program = subject.program;
    const auto uses = uses_of_primitives(program);
    if (uses.empty()) return Verdict::skipped("the program names no primitive");
    Verdict verdict;
    const Run run = run_within_limits(
        program,
        subject.options(allocator, subject.budgets.for_run(Machine::Pace::kLiteral, allocator)),
        [&](Run& /*run*/, Budget& budget) {
          GrowingCalls calls(program, allocator, budget);
          for (std::uint64_t seed = 0; seed < kClimbs; ++seed) {
            for (const auto& [site, operands] : uses) {
              const Primitive& used = program.get<Literal>(site).value.as_primitive();
              if (auto lost = calls.climb(used, site, operands, seed)) {
                verdict = Verdict::fail(std::move(*lost));
                return;
              }
            }
          }
        });
    subject.note({.steps = run.steps, .fired = {}});
    return run.limit ? stopped({"abstract Δ", run}) : verdict;
  };
  return {{}, decide};
}

}  // namespace aam::oracle
