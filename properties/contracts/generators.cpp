#include "aam/properties/contracts/generators.hpp"

#include <fmt/core.h>

#include "aam/oracle/contracts/judges.hpp"
#include "aam/reference/contracts/semantics.hpp"

namespace aam::properties {
namespace {

// All speak of three functions of one argument: f, g, which takes a callback, and that callback k.
class ContractWriter {
 public:
  explicit ContractWriter(Random& random) : random_(random) {}

  std::string contract(int size) {
    if (size <= 1)
      return random_.percent(75) ? action(false) : random_.one_of({"...", "...", "(seq)", "(or)"});
    const int left = random_.between(1, size - 1);
    switch (random_.below(10)) {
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
      const char* kind = random_.one_of({"call", "call", "ret"});
      return fmt::format("({} {} {})", kind, random_.one_of({"f", "_", "_"}), value);
    };
    std::string text = with("x");
    const bool is_loop = random_.percent(50);
    for (int count = is_loop ? 1 : 2; count > 0; --count)
      text = fmt::format("(bind {} {})", with("?x"), text);
    return is_loop ? "(star " + text + ")" : text;
  }

  // The shapes that real protocols have, which a run does not break at once.
  std::string protocol() {
    switch (random_.below(6)) {
      case 0: return contract(random_.between(1, 6));
      case 1: {
        const std::string trigger = action(false);
        return fmt::format("(star (or (! {}) {}))", trigger, contract(random_.between(1, 4)));
      }
      case 2:
        return "(not (seq ... " +
               std::string(random_.one_of({"(bind (call g ?x) ... (ret g _) ... (call x _))",
                                           "(bind (ret ?x _) ... (call x _))",
                                           "(bind (call f ?x) ... (call f x))"})) +
               "))";
      case 3: return fmt::format("(not (seq ... {}))", binding(random_.between(2, 4)));
      default: return fmt::format("(not (seq ... {}))", contract(random_.between(2, 4)));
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
    const std::string gap = random_.percent(50) ? " ..." : "";
    const std::string rest = contract(size);
    scope_ = outer;
    return fmt::format("(bind {}{} {})", first, gap, rest);
  }

  std::string action(bool binds) {
    binders_.clear();
    if (random_.percent(5)) return "_";
    if (random_.percent(binds ? 3 : 15)) {
      const std::string inner = action(false);
      binders_.clear();
      return fmt::format("(! {})", inner);
    }
    const std::string kind = random_.one_of({"call", "call", "ret"});
    const std::string function =
        random_.percent(70) ? random_.one_of({"f", "f", "g", "k"}) : pattern(binds, 0);
    return fmt::format("({} {} {})", kind, function, pattern(binds, 1));
  }

  std::string pattern(bool binds, int depth) {
    const char name = random_.percent(70) ? 'x' : 'y';
    if (random_.percent(binds ? 65 : 3) && binders_.find(name) == std::string::npos) {
      binders_ += name;
      return std::string{'?', name};
    }
    if (!scope_.empty() && random_.percent(55)) return {random_.pick(scope_)};
    if (depth == 0 || random_.percent(55)) return "_";
    if (random_.percent(65)) return random_.one_of({"0", "0", "1", "1", "k", "'a", "(none)"});
    const std::string before = binders_;
    const std::string first = pattern(binds, random_.between(0, 1));
    if (random_.percent(50)) return fmt::format("(cons {} {})", first, pattern(binds, 0));
    binders_ = before;
    return fmt::format("(! {})", first);
  }

  Random& random_;
  std::string scope_;    // variables, a letter each
  std::string binders_;  // those of the action that is being written
};

contracts::Data random_event(Random& random) {
  using contracts::Data;
  using enum Data::Kind;
  const Data functions[] = {{kFunction, "f", 1},
                            {kFunction, "f", 1},
                            {kFunction, "g", 2},
                            {kFunction, "k", 3},
                            {kFunction, "k", 4}};
  const auto simple = [&] {
    return random.percent(30) ? random.pick(functions)
                              : Data{kAtom, random.one_of({"0", "0", "1", "1", "'a"})};
  };
  return {random.percent(60) ? kCall : kReturn,
          "",
          0,
          {random.pick(functions),
           random.percent(15) ? Data{kCons, "", 0, {simple(), simple()}} : simple()}};
}

// Of several events it takes one that changes something and is allowed, if there is one.
std::string guided_trace(contracts::Contract contract, Random& random) {
  std::string text = "(trace";
  std::vector<contracts::Data> events;
  for (int count = random.between(1, 5); count > 0; --count) {
    contracts::Data event =
        !events.empty() && random.percent(25) ? random.pick(events) : random_event(random);
    for (int tries = random.percent(80) ? 15 : 0;
         tries > 0 && is_violated(derivative(contract, event)); --tries)
      event = random_event(random);
    contract = derivative(contract, event);
    text += " " + show(event);
    events.push_back(std::move(event));
  }
  return text + ")\n";
}

// Statements that keep to the protocol of a lock, given whether it is held.
std::string lock_client(bool is_held, int depth, Random& random) {
  const std::size_t shape = depth == 0 ? 0 : random.below(5);
  if (shape == 0)
    return is_held ? random.one_of({"(use 0)", "(use 1)"}) : "(begin (acquire) (release))";
  const std::string first = lock_client(is_held || shape == 1, depth - 1, random);
  if (shape == 1) return is_held ? first : "(begin (acquire) " + first + " (release))";
  if (shape == 2) return "(let again () (when (flip) " + first + " (again)))";
  return (shape == 3 ? "(if (flip) " : "(begin ") + first + " " +
         lock_client(is_held, depth - 1, random) + ")";
}

class ClientWriter {
 public:
  explicit ClientWriter(Random& random) : random_(random) {}

  std::string statements(int count) {
    std::string text;
    for (; count > 0; --count) text += " " + statement(2);
    return text;
  }

 private:
  std::string value() {
    return random_.percent(90) ? random_.one_of({"0", "1"})
                               : random_.one_of({"'a", "(cons 0 1)", "(f 0)"});
  }

  std::string statement(int depth) {
    switch (random_.below(depth == 0 ? 4 : 12)) {
      case 0:
      case 1: return fmt::format("(f {})", value());
      case 2: return "(g same)";
      case 3: return random_.percent(50) ? "(kept 0)" : "(older 1)";
      case 4:
      case 5: return fmt::format("(g (lambda (x) {} x))", statement(depth - 1));
      case 6: return compound("(if (flip) {} {})", depth);
      case 7: return compound("(let again () {} (when (more?) {} (again)))", depth);
      case 8: return compound("(let deeper () (when (more?) {} (deeper) {}))", depth);
      case 9: {
        const std::string result = random_.one_of({"any/c", "(cons/c any/c (flat zero?))"});
        return fmt::format("((smon 'other 'client (-> 'f timeline any/c {}) same) {})", result,
                           random_.one_of({"(cons 1 0)", "(cons 0 1)"}));
      }
      case 10: return fmt::format("(tmon timeline '{})", ContractWriter(random_).protocol());
      default:
        return random_.one_of({"(f 0 0)", "(g 0)", "(g cons)", "(g (lambda () 0))",
                               "(g (lambda all 0))", "(set! older kept)", "(set! older kept)",
                               "(set! kept same)", "(display (cons 1 (cons 'a '())))", "(f '())"});
    }
  }

  std::string compound(std::string_view shape, int depth) {
    const std::string first = statement(depth - 1);
    return fmt::format(fmt::runtime(shape), first, statement(depth - 1));
  }

  Random& random_;
};

}  // namespace

Generator contracts_with_traces() {
  return {[](Random& random, const Case& wanted) {
    constexpr int kLargest = 12;
    const int size = std::min(wanted.nodes.value_or(random.between(1, 7)), kLargest);
    ContractWriter writer(random);
    const std::string contract =
        !wanted.nodes && random.percent(15) ? writer.rebinding() : writer.contract(size);
    std::string text = fmt::format("(contract {})\n", contract);
    const contracts::Contract read = contracts::read_contract(contract);
    for (int count = 0; count < 4; ++count) text += guided_trace(read, random);
    return text;
  }};
}

Generator contract_programs() {
  return {[](Random& random, const Case& /*wanted*/) {
    const auto structural = [&] { return random.percent(75) ? "any/c" : "(flat integer?)"; };
    std::string text =
        "(define timeline (new-timeline))\n(define (same x) x)\n(define kept same)\n(define older "
        "same)\n";
    // Most loops end, since a judge can then try every run.
    text += random.percent(10) ? "(define (more?) (flip))\n"
                               : "(define turns '(1 2))\n(define (more?) (and (pair? turns) (begin "
                                 "(set! turns (cdr turns)) (flip))))\n";
    text += fmt::format("(tmon timeline '{})\n", ContractWriter(random).protocol());
    text += fmt::format("(define f (smon 'server 'client (-> 'f {} ",
                        random.percent(90) ? "timeline" : "(new-timeline)");
    text += fmt::format("{} ", structural());
    text += fmt::format("{}) ", structural());
    text +=
        random.one_of({"same))\n", "same))\n", "(lambda (x) (kept x))))\n", "(lambda (x) 'a)))\n"});
    text += fmt::format(
        "(define g (smon 'server 'client (-> 'g timeline (-> 'k timeline {} any/c) any/c) ",
        structural());
    text +=
        fmt::format("(lambda (k) {})))\n",
                    random.one_of({"(k 0)", "(k 0) (k 1)", "(set! kept k) 0", "(set! kept k) (k 1)",
                                   "(kept 0) (set! kept k) 1", "(k 'a)"}));
    return text + ClientWriter(random).statements(random.between(1, 4)) + "\n";
  }};
}

Generator safe_contract_programs() {
  return {[](Random& random, const Case& /*wanted*/) {
    return std::string(contracts::kMustVerify) + R"scheme(
(define timeline (new-timeline))
(tmon timeline '(star (seq (call acquire) (ret acquire _) (star (seq (call use _) (ret use _)))
                           (call release) (ret release _))))
(define acquire (smon 'lock 'client (-> 'acquire timeline any/c) (lambda () #t)))
(define release (smon 'lock 'client (-> 'release timeline any/c) (lambda () #t)))
(define use (smon 'lock 'client (-> 'use timeline (flat integer?) any/c) (lambda (n) #t)))
)scheme" + lock_client(false, 2, random) +
           "\n";
  }};
}

}  // namespace aam::properties
