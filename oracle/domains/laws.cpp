#include "aam/oracle/domains/laws.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/outside/tool.hpp"

namespace aam::domains {
namespace {

using enum Operation;
using oracle::Verdict;

// Such as "(* A B)".
std::string call_on_names(Operation operation) {
  constexpr const char* kOperands[] = {"", " A", " A B"};
  return fmt::format("({}{})", name_of(operation), kOperands[arity(operation)]);
}

// The line of a report that gives the operation's result.
std::string result_line(Session& session, Operation operation, const Instance& i) {
  const Answer result = session.ask(operation, arity(operation) > 0 ? i.a : 0, i.b);
  return fmt::format("\n  {} = {}{}", call_on_names(operation), session.show(result.left),
                     is_assume(operation) ? " and " + session.show(result.right) : "");
}

Verdict misordered(const std::string& what) { return Verdict::fail(what, {}, kBrokenOrder); }

Verdict unsound(Session& session, Operation operation, const Instance& i, const std::string& why) {
  return Verdict::fail(fmt::format("{} is unsound: {}{}", name_of(operation), why,
                                   result_line(session, operation, i)),
                       {}, outside::kUnsound);
}

constexpr Law kReflexive = {
    "leq-is-reflexive",
    kLeq,
    1,
    Covered::kNone,
    [](Session& s, Operation, const Instance& i) { return s.leq(i.a, i.a); },
    [](Session&, Operation, const Instance&) {
      return misordered("leq is not reflexive: A is not below itself");
    }};

constexpr Law kKeepsValues = {
    "leq-keeps-values",
    kLeq,
    2,
    Covered::kByFirst,
    [](Session& s, Operation, const Instance& i) {
      return !s.leq(i.a, i.b) || !i.has_values || s.covers(i.b, i.x);
    },
    [](Session&, Operation, const Instance& i) {
      return misordered(
          fmt::format("leq is not transitive: A is below B and covers {}, but B does not", i.x));
    }};

constexpr Law kTransitive = {
    "leq-is-transitive",
    kLeq,
    3,
    Covered::kNone,
    [](Session& s, Operation, const Instance& i) {
      return !s.leq(i.a, i.b) || !s.leq(i.b, i.c) || s.leq(i.a, i.c);
    },
    [](Session&, Operation, const Instance&) {
      return misordered("leq is not transitive: A is below B and B below C, but A is not below C");
    }};

constexpr Law kLeast = {
    "bottom",
    kBottom,
    1,
    Covered::kNone,
    [](Session& s, Operation, const Instance& i) { return s.leq(s.apply(kBottom), i.a); },
    [](Session& s, Operation, const Instance& i) {
      return misordered("bottom is not below A" + result_line(s, kBottom, i));
    }};

constexpr Law kGreatest = {
    "top",
    kTop,
    1,
    Covered::kNone,
    [](Session& s, Operation, const Instance& i) { return s.leq(i.a, s.apply(kTop)); },
    [](Session& s, Operation, const Instance& i) {
      return misordered("A is not below top" + result_line(s, kTop, i));
    }};

Law keeps_what_either_has(Operation operation) {
  return {name_of(operation),
          operation,
          2,
          Covered::kByEither,
          [](Session& s, Operation o, const Instance& i) {
            const Element result = s.apply(o, i.a, i.b);
            return i.has_values ? s.covers(result, i.x) : s.leq(i.a, result) && s.leq(i.b, result);
          },
          [](Session& s, Operation o, const Instance& i) {
            if (i.has_values) {
              return unsound(s, o, i,
                             fmt::format("{} covers {}, but the result does not",
                                         s.covers(i.a, i.x) ? 'A' : 'B', i.x));
            }
            return misordered(fmt::format("{} is not below {}{}",
                                          s.leq(i.a, s.apply(o, i.a, i.b)) ? 'B' : 'A',
                                          call_on_names(o), result_line(s, o, i)));
          }};
}

Law keeps_what_both_have(Operation operation) {
  return {name_of(operation),
          operation,
          2,
          Covered::kByBoth,
          [](Session& s, Operation o, const Instance& i) {
            const Element result = s.apply(o, i.a, i.b);
            return !i.has_values || s.covers(result, i.x);
          },
          [](Session& s, Operation o, const Instance& i) {
            return unsound(s, o, i, fmt::format("A and B cover {}, but the result does not", i.x));
          }};
}

Law covers_each_result(Operation operation) {
  return {name_of(operation),
          operation,
          arity(operation),
          arity(operation) == 1 ? Covered::kByFirst : Covered::kByEach,
          [](Session& s, Operation o, const Instance& i) {
            const Element result = s.apply(o, i.a, i.b);
            if (!i.has_values) return true;
            const auto value = result_of(o, i.x, i.y, s.description().values);
            return !value || s.covers(result, *value);
          },
          [](Session& s, Operation o, const Instance& i) {
            const bool is_binary = arity(o) == 2;
            return unsound(s, o, i,
                           fmt::format("A covers {0}{1}, but the result misses ({2} {0}{3}) = {4}",
                                       i.x, is_binary ? fmt::format(" and B covers {}", i.y) : "",
                                       name_of(o), is_binary ? fmt::format(" {}", i.y) : "",
                                       result_of(o, i.x, i.y, s.description().values).value()));
          }};
}

Law keeps_each_pair(Operation assume) {
  return {name_of(assume),
          assume,
          2,
          Covered::kByEach,
          [](Session& s, Operation o, const Instance& i) {
            const auto [left, right] = s.ask(o, i.a, i.b);
            return !i.has_values || !comparison_holds(o, i.x, i.y) ||
                   (s.covers(left, i.x) && s.covers(right, i.y));
          },
          [](Session& s, Operation o, const Instance& i) {
            const bool has_left = s.covers(s.ask(o, i.a, i.b).left, i.x);
            return unsound(
                s, o, i,
                fmt::format("A covers {0}, B covers {1} and {0} {2} {1}, but the {3} result "
                            "misses {4}",
                            i.x, i.y, name_of(o).substr(std::size("assume")),
                            has_left ? "second" : "first", has_left ? i.y : i.x));
          }};
}

constexpr int kMostWidenings = 1000;

// Analyzes a loop that starts at A, and each time round adds x or y to its variable. It gives
// nothing if that comes to a fixed point, and otherwise the first few elements at the loop's head.
// Halfway the variable leaps, so a domain may be exact on up to a million values and still pass.
std::optional<std::vector<Element>> endless_chain(Session& session, const Instance& i) {
  constexpr Integer kLeap = 1U << 20U;
  constexpr std::size_t kShown = 4;
  const ValueType& type = session.description().values;
  std::vector chain = {i.a};
  Integer distance = 0;
  for (int turn = 0; turn < kMostWidenings; ++turn) {
    const Integer stride = turn == kMostWidenings / 2 ? kLeap : 1;
    distance += stride;
    const auto [next, is_stable] = session.settled([&] {
      Element grown = chain.back();
      for (const Integer step : {i.x, i.y}) {
        const bool can_add = session.offers(kAdd);
        const auto value = result_of(kMultiply, step, can_add ? stride : distance, type);
        if (!value) continue;
        const Element moved = session.of(*value);
        grown = session.join(grown, can_add ? session.apply(kAdd, chain.back(), moved) : moved);
        if (i.x == i.y) break;
      }
      const Element widened = session.apply(kWiden, chain.back(), grown);
      return std::pair(widened, session.leq(widened, chain.back()));
    });
    if (is_stable) return std::nullopt;
    chain.push_back(next);
  }
  chain.resize(kShown);
  return chain;
}

constexpr Law kWideningEnds = {
    "widening-ends",
    kWiden,
    1,
    Covered::kSteps,
    [](Session& s, Operation, const Instance& i) {
      return i.x == 0 || i.y == 0 || !endless_chain(s, i);
    },
    [](Session& s, Operation, const Instance& i) {
      std::string text = fmt::format(
          "widening does not end: a loop that starts at A and adds {}{} still grows after {} "
          "steps\n  the loop's head is",
          i.x, i.x == i.y ? "" : fmt::format(" or {}", i.y), kMostWidenings);
      const std::vector<Element> chain = endless_chain(s, i).value();
      for (const Element element : chain) text += fmt::format(" {}, then", s.show(element));
      return Verdict::fail(text + " ...", {}, kEndlessWidening);
    }};

constexpr Law kAnswers = {
    "answers", kOf, 1, Covered::kNone, [](Session&, Operation, const Instance&) { return true; },
    nullptr};

bool is_covered_as_said(Session& session, Covered how, const Instance& i) {
  if (!i.has_values) return true;
  switch (how) {
    case Covered::kByFirst: return session.covers(i.a, i.x);
    case Covered::kByEither: return session.covers(i.a, i.x) || session.covers(i.b, i.x);
    case Covered::kByBoth: return session.covers(i.a, i.x) && session.covers(i.b, i.x);
    case Covered::kByEach: return session.covers(i.a, i.x) && session.covers(i.b, i.y);
    default: return true;
  }
}

// Empty if the domain has all that the term needs.
std::string lacked_for(const Description& domain, const Term& term) {
  if (!domain.offers(term.operation)) return std::string(name_of(term.operation));
  if (!domain.values.has(term.value)) return "the value " + to_string(term.value);
  for (const Term& part : term.parts) {
    if (std::string lacked = lacked_for(domain, part); !lacked.empty()) return lacked;
  }
  return "";
}

}  // namespace

std::span<const Law> laws() {
  static const std::vector<Law> kAll = [] {
    std::vector all = {kReflexive,
                       kKeepsValues,
                       kTransitive,
                       kLeast,
                       kGreatest,
                       keeps_what_either_has(kJoin),
                       keeps_what_both_have(kMeet),
                       keeps_what_either_has(kWiden),
                       keeps_what_both_have(kNarrow)};
    for (const Operation operation : operations()) {
      if (is_arithmetic(operation)) all.push_back(covers_each_result(operation));
      if (is_assume(operation)) all.push_back(keeps_each_pair(operation));
    }
    all.push_back(kWideningEnds);
    return all;
  }();
  return kAll;
}

const Law& law_of_answering() { return kAnswers; }

const Law* law_named(std::string_view name) {
  if (name == kAnswers.name) return &kAnswers;
  const auto found = std::ranges::find(laws(), name, &Law::name);
  return found != laws().end() ? &*found : nullptr;
}

Verdict judge(Session& session, const Case& one) {
  const Law& law = *one.law;
  Term needs{law.operation, one.elements};
  for (const Integer value : one.values) needs.parts.push_back(Term::of(value));
  if (const std::string lacked = lacked_for(session.description(), needs); !lacked.empty())
    return Verdict::skipped("the domain does not have " + lacked);

  return session.settled([&] {
    std::array<Element, 3> elements{};
    std::ranges::transform(one.elements, elements.begin(),
                           [&](const Term& term) { return session.evaluate(term); });
    if (std::ranges::count(elements, kPending) > 0) return Verdict::pass();
    Instance instance{elements[0], elements[1], elements[2], !one.values.empty()};
    if (instance.has_values) instance.x = one.values.front();
    if (instance.has_values) instance.y = one.values.back();
    const auto holds = [&] {
      return !is_covered_as_said(session, law.values, instance) ||
             law.holds(session, law.operation, instance);
    };
    if (session.settled(holds)) return Verdict::pass();
    Verdict verdict = law.breach(session, law.operation, instance);
    std::string named;
    for (std::size_t i = 0; i < one.elements.size(); ++i)
      named += fmt::format("\n  {} = {}", "ABC"[i], session.show(elements[i]));
    verdict.detail.insert(std::min(verdict.detail.find('\n'), verdict.detail.size()), named);
    return verdict;
  });
}

}  // namespace aam::domains
