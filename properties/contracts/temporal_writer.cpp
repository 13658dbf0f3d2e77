#include "aam/properties/contracts/temporal_writer.hpp"

#include <fmt/format.h>

#include <utility>

namespace aam::properties::contract_writing {

TemporalWriter::TemporalWriter(std::vector<Labelled> functions, std::uint64_t index, int growth,
                               Random& random)
    : functions_(std::move(functions)), mix_(index, growth, random), random_(random) {
  if (mix_.has(Temporal::kRebind)) mix_.allow(Temporal::kBind);
}

std::string TemporalWriter::contract(int size) {
  using enum Temporal;
  Alternatives ways(mix_);
  if (size <= 1) {
    if (random_.percent(scope_.empty() ? 55 : 80)) return action(false);
    ways.offer(kCore, [&] { return action(false); });
    ways.offer(kGap, [] { return "..."; });
    ways.offer(kUnits, [&] { return random_.one_of({"(seq)", "(or)", "(or)", "(and)"}); });
    return ways.write_one(random_);
  }
  ways.offer(kCore, [&] { return several("seq", size); });
  ways.offer(kCore, [&] { return several("seq", size); });
  ways.offer(kOr, [&] { return several("or", size); });
  ways.offer(kAnd, [&] { return several("and", size); });
  ways.offer(kNot, [&] { return "(not " + contract(size - 1) + ')'; });
  ways.offer(kStar, [&] { return "(star " + contract(size - 1) + ')'; });
  ways.offer(kBind, [&] { return binding(size - 1); });
  ways.offer(kRebind, [&] {
    return scope_.empty() && random_.percent(50) ? "(star " + binding(size - 1) + ')'
                                                 : binding(size - 1);
  });
  return ways.write_one(random_);
}

std::string TemporalWriter::protocol(int size) {
  switch (random_.below(5)) {
    case 0: return contract(size);
    case 1: {
      const std::string trigger = action(false);
      return fmt::format("(star (or (! {}) {}))", trigger, contract(size));
    }
    case 2: return fmt::format("(seq (star _) (not {}))", contract(size));
    default: return fmt::format("(not (seq ... {}))", contract(size));
  }
}

std::string TemporalWriter::several(std::string_view head, int size) {
  std::string text = fmt::format("({}", head);
  for (int left = size; left > 0;) {
    const int part =
        left < size && random_.percent(70) ? left : random_.between(1, std::max(left - 1, 1));
    text += ' ' + contract(part);
    left -= part;
  }
  return text + ')';
}

std::string TemporalWriter::binding(int size) {
  const std::set outer = scope_;
  std::string text = "(bind " + action(true);
  scope_.merge(binders_);
  if (random_.percent(mix_.has(Temporal::kGap) ? 70 : 20)) text += " ...";
  if (random_.percent(97)) text += ' ' + contract(size);
  scope_ = outer;
  return text + ')';
}

std::string TemporalWriter::action(bool binds) {
  binders_.clear();
  if (random_.percent(5)) return "_";
  if (mix_.has(Temporal::kNegatedAction) && random_.percent(binds ? 10 : 40)) {
    const std::string inner = action(binds);
    binders_.clear();
    return "(! " + inner + ')';
  }
  const Labelled& function = random_.pick(functions_);
  const bool is_call = random_.percent(60);
  std::string text = is_call ? "(call " : "(ret ";
  text += random_.percent(binds || !scope_.empty() ? 60 : 85) ? function.label : pattern(binds, 0);
  for (std::size_t count = is_call ? function.arity : 1; count > 0; --count)
    text += ' ' + pattern(binds, 2);
  return text + ')';
}

// Empty if the action binds every name already.
std::string TemporalWriter::binder() {
  const bool shadows = mix_.has(Temporal::kRebind) && random_.percent(80);
  for (const char* name : {"x", "y", "z"}) {
    if ((shadows || !scope_.contains(name)) && binders_.insert(name).second)
      return std::string("?") + name;
  }
  return "";
}

std::string TemporalWriter::pattern(bool binds, int depth) {
  using enum Temporal;
  const bool may_look_inside = depth > 0 && mix_.has(kPairs) && random_.percent(45);
  if (may_look_inside) {
    const std::string first = pattern(binds, depth - 1);
    return fmt::format("(cons {} {})", first, pattern(binds, depth - 1));
  }
  if (mix_.has(kNegatedPattern) && random_.percent(30)) {
    if (random_.percent(15)) return "(none)";
    const std::set before = binders_;
    const std::string inner = pattern(binds && random_.percent(30), depth);
    binders_ = before;
    return "(! " + inner + ')';
  }
  if (random_.percent(binds ? 65 : 3)) {
    if (std::string name = binder(); !name.empty()) return name;
  }
  if (!scope_.empty() && random_.percent(65)) return random_.pick(scope_);
  if (depth == 0 ? !mix_.has(kPairs) : random_.percent(mix_.has(kConstants) ? 20 : 55)) return "_";
  if (random_.percent(10)) return random_.pick(functions_).label;
  return kSimpleValues[random_.below(mix_.has(kConstants) ? std::size(kSimpleValues) : 2)];
}

}  // namespace aam::properties::contract_writing
