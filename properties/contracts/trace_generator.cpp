// Temporal contracts, with traces that are made from their own actions.
#include <fmt/format.h>

#include "aam/properties/contracts/generators.hpp"
#include "aam/properties/contracts/temporal_writer.hpp"
#include "aam/reference/contracts/semantics.hpp"

namespace aam::properties {
namespace contract_writing {
namespace {

using contracts::Contract;
using contracts::Data;
using contracts::Pattern;

class TraceWriter {
 public:
  TraceWriter(const Contract& contract, const std::vector<Labelled>& functions, Random& random)
      : contract_(contract), functions_(functions), random_(random) {
    add_actions(contract);
  }

  // Of several events it mostly takes one that is allowed, if there is one.
  std::string trace(int length) {
    constexpr int kTries = 6;
    std::string text = "(trace";
    Contract rest = contract_;
    std::vector<Data> events;
    for (bool is_over = false; std::ssize(events) < length && !is_over;) {
      is_over = is_violated(rest) && random_.percent(60);
      Data event = !events.empty() && random_.percent(20) ? random_.pick(events) : some_event();
      Contract next = derivative(rest, event);
      for (int tries = random_.percent(85) ? kTries : 0; tries > 0 && is_violated(next); --tries)
        next = derivative(rest, event = some_event());
      rest = std::move(next);
      text += ' ' + show(events.emplace_back(std::move(event)));
    }
    return text + ")\n";
  }

 private:
  void add_actions(const Contract& contract) {
    const Pattern* action = &contract.action;
    while (action->form == Pattern::Form::kNot) action = action->parts.data();
    if (action->form == Pattern::Form::kConstructed) actions_.push_back(action);
    for (const Contract& part : contract.parts) add_actions(part);
  }

  // There are two of each label, and one with none.
  Data function(const std::string& label) {
    const auto place = std::ranges::find(functions_, label, &Labelled::label) - functions_.begin();
    return {Data::Kind::kFunction, label,
            static_cast<std::uint64_t>(2 * place + (random_.percent(75) ? 1 : 2))};
  }

  Data some_value() {
    if (random_.percent(20))
      return function(random_.percent(90) ? random_.pick(functions_).label : "");
    if (random_.percent(8)) return {Data::Kind::kCons, "", 0, {some_value(), some_value()}};
    return {.text =
                kSimpleValues[random_.below(random_.percent(85) ? 2 : std::size(kSimpleValues))]};
  }

  // It matches the pattern, or nearly.
  Data instance(const Pattern& pattern) {
    if (random_.percent(8)) return some_value();
    switch (pattern.form) {
      case Pattern::Form::kValue: return pattern.value;
      case Pattern::Form::kLabel: return function(pattern.name);
      case Pattern::Form::kNot:
        return random_.percent(40) ? instance(pattern.parts[0]) : some_value();
      case Pattern::Form::kBinder: return bound_.emplace_back(some_value());
      case Pattern::Form::kVariable:
        return bound_.empty() ? some_value()
                              : bound_[bound_.size() - 1 -
                                       random_.below(std::min<std::size_t>(bound_.size(), 3))];
      case Pattern::Form::kConstructed: return with_parts(pattern);
      default: return some_value();
    }
  }

  Data with_parts(const Pattern& pattern) {
    Data whole{pattern.value.kind};
    for (const Pattern& part : pattern.parts) whole.parts.push_back(instance(part));
    return whole;
  }

  Data some_event() {
    if (!actions_.empty() && random_.percent(85)) return with_parts(*random_.pick(actions_));
    const Labelled& called = random_.pick(functions_);
    const bool is_call = random_.percent(60);
    Data event{is_call ? Data::Kind::kCall : Data::Kind::kReturn, "", 0, {function(called.label)}};
    for (std::size_t count = is_call ? random_.below(3) : 1; count > 0; --count)
      event.parts.push_back(some_value());
    return event;
  }

  const Contract& contract_;
  const std::vector<Labelled>& functions_;
  Random& random_;
  std::vector<const Pattern*> actions_;
  std::vector<Data> bound_;
};

std::string contract_with_traces(Random& random, const Case& wanted) {
  constexpr int kLargest = 12;
  const int growth = FeatureMix<Temporal>::growth_at(wanted.index, random);
  std::vector<Labelled> functions = {{"f", 1}};
  if (random.percent(60)) functions.push_back({"g", random.below(3)});
  const int size = std::min(wanted.nodes.value_or(random.between(2, 4 + growth)), kLargest);
  const std::string contract =
      TemporalWriter(functions, wanted.index, growth, random).contract(size);
  const Contract read = contracts::read_contract(contract);
  TraceWriter writer(read, functions, random);
  std::string text = fmt::format("(contract {})\n", contract);
  for (int count = 0; count < 3; ++count) text += writer.trace(random.between(2, 4 + growth / 2));
  return text;
}

}  // namespace
}  // namespace contract_writing

// Each event is one that the contract allows, if one is soon found.
std::string program_with_a_trace(std::uint64_t index, Random& random) {
  using namespace contract_writing;
  constexpr int kTries = 4;
  const std::string contract = TemporalWriter({{"f", 1}}, index, random.between(1, 3), random)
                                   .protocol(random.between(3, 6));
  std::string text = fmt::format(
      "(define timeline (new-timeline))\n(define result 0)\n"
      "(define f (smon 'server 'client (-> 'f timeline any/c any/c) (lambda (x) result)))\n"
      "(tmon timeline '{})\n",
      contract);
  Contract rest = contracts::read_contract(contract);
  const auto allowed_value = [&](Data::Kind kind) {
    for (int tries = 1;; ++tries) {
      const Data value{
          .text = kSimpleValues[random.below(random.percent(85) ? 2 : std::size(kSimpleValues))]};
      Contract next = derivative(rest, {kind, "", 0, {{Data::Kind::kFunction, "f", 1}, value}});
      if (is_violated(next) && tries < kTries) continue;
      rest = std::move(next);
      return value.text;
    }
  };
  for (int count = 0; count < 3 && !is_violated(rest); ++count) {
    const std::string argument = allowed_value(Data::Kind::kCall);
    text += fmt::format("(set! result {})\n(f {})\n", allowed_value(Data::Kind::kReturn), argument);
  }
  return text;
}

Generator contracts_with_traces() {
  return {.write = contract_writing::contract_with_traces, .shares = 2, .family = "traces"};
}

}  // namespace aam::properties
