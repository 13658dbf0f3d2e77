#include "aam/properties/contracts/generators.hpp"

#include <fmt/core.h>

#include "aam/reference/contracts/semantics.hpp"

namespace aam::properties {
namespace {

// All speak of three functions of one argument: f, g, which takes a callback, and that callback k.
class ContractWriter {
 public:
  explicit ContractWriter(Dice& dice) : dice_(dice) {}

  std::string contract(int size) {
    if (size <= 1)
      return dice_.percent(75) ? action(false) : dice_.one_of({"...", "...", "(seq)", "(or)"});
    const int left = dice_.between(1, size - 1);
    switch (dice_.below(10)) {
      case 0: return fmt::format("(not {})", contract(size - 1));
      case 1: return fmt::format("(star {})", contract(size - 1));
      case 2:
      case 3: return binding(size - 1);
      case 4: return both("or", left, size - left);
      case 5: return both("and", left, size - left);
      default: return both("seq", left, size - left);
    }
  }

  // A variable that is bound more than once: on each turn of a loop, or within its own scope.
  std::string rebinding() {
    const auto with = [&](const char* value) {
      const char* kind = dice_.one_of({"call", "call", "ret"});
      return fmt::format("({} {} {})", kind, dice_.one_of({"f", "_", "_"}), value);
    };
    std::string text = with("x");
    const bool is_loop = dice_.percent(50);
    for (int count = is_loop ? 1 : 2; count > 0; --count)
      text = fmt::format("(bind {} {})", with("?x"), text);
    return is_loop ? "(star " + text + ")" : text;
  }

  // The shapes that real protocols have, which a run does not break at once.
  std::string protocol() {
    switch (dice_.below(6)) {
      case 0: return contract(dice_.between(1, 6));
      case 1: {
        const std::string trigger = action(false);
        return fmt::format("(star (or (! {}) {}))", trigger, contract(dice_.between(1, 4)));
      }
      case 2:
        return "(not (seq ... " +
               std::string(dice_.one_of({"(bind (call g ?x) ... (ret g _) ... (call x _))",
                                         "(bind (ret ?x _) ... (call x _))",
                                         "(bind (call f ?x) ... (call f x))"})) +
               "))";
      case 3: return fmt::format("(not (seq ... {}))", binding(dice_.between(2, 4)));
      default: return fmt::format("(not (seq ... {}))", contract(dice_.between(2, 4)));
    }
  }

 private:
  std::string both(std::string_view head, int left, int right) {
    const std::string first = contract(left);
    return fmt::format("({} {} {})", head, first, contract(right));
  }

  std::string binding(int size) {
    const std::string outer = scope_;
    const std::string first = action(true);
    scope_ += binders_;
    const std::string gap = dice_.percent(50) ? " ..." : "";
    const std::string rest = contract(size);
    scope_ = outer;
    return fmt::format("(bind {}{} {})", first, gap, rest);
  }

  std::string action(bool binds) {
    binders_.clear();
    if (dice_.percent(5)) return "_";
    if (dice_.percent(binds ? 3 : 15)) {
      const std::string inner = action(false);
      binders_.clear();
      return fmt::format("(! {})", inner);
    }
    const std::string kind = dice_.one_of({"call", "call", "ret"});
    const std::string function =
        dice_.percent(70) ? dice_.one_of({"f", "f", "g", "k"}) : pattern(binds, 0);
    return fmt::format("({} {} {})", kind, function, pattern(binds, 1));
  }

  std::string pattern(bool binds, int depth) {
    const char name = dice_.percent(70) ? 'x' : 'y';
    if (dice_.percent(binds ? 65 : 3) && binders_.find(name) == std::string::npos) {
      binders_ += name;
      return std::string{'?', name};
    }
    if (!scope_.empty() && dice_.percent(55)) return {dice_.pick(scope_)};
    if (depth == 0 || dice_.percent(55)) return "_";
    if (dice_.percent(65)) return dice_.one_of({"0", "0", "1", "1", "k", "'a", "(none)"});
    const std::string before = binders_;
    const std::string first = pattern(binds, dice_.between(0, 1));
    if (dice_.percent(50)) return fmt::format("(cons {} {})", first, pattern(binds, 0));
    binders_ = before;
    return fmt::format("(! {})", first);
  }

  Dice& dice_;
  std::string scope_;    // variables, a letter each
  std::string binders_;  // those of the action that is being written
};

contracts::Data random_event(Dice& dice) {
  using contracts::Data;
  using enum Data::Kind;
  const Data functions[] = {{kFunction, "f", 1},
                            {kFunction, "f", 1},
                            {kFunction, "g", 2},
                            {kFunction, "k", 3},
                            {kFunction, "k", 4}};
  const auto simple = [&] {
    return dice.percent(30) ? dice.pick(functions)
                            : Data{kAtom, dice.one_of({"0", "0", "1", "1", "'a"})};
  };
  return {dice.percent(60) ? kCall : kReturn,
          "",
          0,
          {dice.pick(functions),
           dice.percent(15) ? Data{kCons, "", 0, {simple(), simple()}} : simple()}};
}

// Of several events it takes one that changes something and is allowed, if there is one.
std::string guided_trace(contracts::Contract contract, Dice& dice) {
  std::string text = "(trace";
  std::vector<contracts::Data> events;
  for (int count = dice.between(1, 5); count > 0; --count) {
    contracts::Data event =
        !events.empty() && dice.percent(25) ? dice.pick(events) : random_event(dice);
    for (int tries = dice.percent(80) ? 15 : 0;
         tries > 0 && is_violated(derivative(contract, event)); --tries)
      event = random_event(dice);
    contract = derivative(contract, event);
    text += " " + show(event);
    events.push_back(std::move(event));
  }
  return text + ")\n";
}

class ClientWriter {
 public:
  explicit ClientWriter(Dice& dice) : dice_(dice) {}

  std::string statements(int count) {
    std::string text;
    for (; count > 0; --count) text += " " + statement(2);
    return text;
  }

 private:
  std::string value() {
    return dice_.percent(90) ? dice_.one_of({"0", "1"})
                             : dice_.one_of({"'a", "(cons 0 1)", "(f 0)"});
  }

  std::string statement(int depth) {
    switch (dice_.below(depth == 0 ? 4 : 12)) {
      case 0:
      case 1: return fmt::format("(f {})", value());
      case 2: return "(g same)";
      case 3: return dice_.percent(50) ? "(kept 0)" : "(older 1)";
      case 4:
      case 5: return fmt::format("(g (lambda (x) {} x))", statement(depth - 1));
      case 6: return compound("(if (flip) {} {})", depth);
      case 7: return compound("(let again () {} (when (flip) {} (again)))", depth);
      case 8: return compound("(let deeper () (when (flip) {} (deeper) {}))", depth);
      case 9: {
        const std::string result = dice_.one_of({"any/c", "(cons/c any/c (flat zero?))"});
        return fmt::format("((smon 'other 'client (-> 'f timeline any/c {}) same) {})", result,
                           dice_.one_of({"(cons 1 0)", "(cons 0 1)"}));
      }
      case 10: return fmt::format("(tmon timeline '{})", ContractWriter(dice_).protocol());
      default:
        return dice_.one_of(
            {"(f 0 0)", "(g 0)", "(set! older kept)", "(set! older kept)", "(set! kept same)"});
    }
  }

  std::string compound(std::string_view shape, int depth) {
    const std::string first = statement(depth - 1);
    return fmt::format(fmt::runtime(shape), first, statement(depth - 1));
  }

  Dice& dice_;
};

}  // namespace

Generator contracts_with_traces() {
  return {[](Dice& dice, const Case& wanted) {
    constexpr int kLargest = 12;
    const int size = std::min(wanted.nodes.value_or(dice.between(1, 7)), kLargest);
    ContractWriter writer(dice);
    const std::string contract =
        !wanted.nodes && dice.percent(15) ? writer.rebinding() : writer.contract(size);
    std::string text = fmt::format("(contract {})\n", contract);
    const contracts::Contract read = contracts::read_contract(contract);
    for (int count = 0; count < 4; ++count) text += guided_trace(read, dice);
    return text;
  }};
}

Generator contract_programs() {
  return {[](Dice& dice, const Case& /*wanted*/) {
    const auto structural = [&] { return dice.percent(75) ? "any/c" : "(flat integer?)"; };
    std::string text =
        "(define timeline (new-timeline))\n(define (same x) x)\n(define kept same)\n(define older "
        "same)\n";
    text += fmt::format("(tmon timeline '{})\n", ContractWriter(dice).protocol());
    text += fmt::format("(define f (smon 'server 'client (-> 'f {} ",
                        dice.percent(90) ? "timeline" : "(new-timeline)");
    text += fmt::format("{} ", structural());
    text += fmt::format("{}) ", structural());
    text +=
        dice.one_of({"same))\n", "same))\n", "(lambda (x) (kept x))))\n", "(lambda (x) 'a)))\n"});
    text += fmt::format(
        "(define g (smon 'server 'client (-> 'g timeline (-> 'k timeline {} any/c) any/c) ",
        structural());
    text += fmt::format("(lambda (k) {})))\n",
                        dice.one_of({"(k 0)", "(k 0) (k 1)", "(set! kept k) 0",
                                     "(set! kept k) (k 1)", "(kept 0) (set! kept k) 1", "(k 'a)"}));
    return text + ClientWriter(dice).statements(dice.between(1, 4)) + "\n";
  }};
}

}  // namespace aam::properties
