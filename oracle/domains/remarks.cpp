#include "aam/oracle/domains/remarks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "aam/oracle/domains/samples.hpp"
#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::domains {
namespace {

using enum Operation;

// The values that each result of the operation must cover. Only `assume` has a second result.
std::array<std::vector<Integer>, 2> true_results(Operation operation, const Sample& a,
                                                 const Sample& b, const ValueType& type) {
  std::array<std::vector<Integer>, 2> results;
  for (const Integer x : a.values) {
    for (const Integer y : b.values) {
      if (operation == kJoin) results[0].insert(results[0].end(), {x, y});
      if (operation == kMeet && x == y) results[0].push_back(x);
      if (const auto result = result_of(operation, x, y, type)) results[0].push_back(*result);
      if (!is_assume(operation) || !comparison_holds(operation, x, y)) continue;
      results[0].push_back(x);
      results[1].push_back(y);
    }
  }
  for (std::vector<Integer>& values : results) sort_unique(values);
  return results;
}

class Critic {
 public:
  explicit Critic(Session& session)
      : session_(session),
        type_(session.description().values),
        samples_(samples_of_round(session, 0, 0)) {
    std::ranges::stable_sort(samples_, {}, [](const Sample& one) { return weight(one); });
    known_ = session.settled([&] { return wholly_known(); });
    steps_ = session.settled([&] { return steps_up(); });
  }

  std::vector<Remark> remarks() {
    weigh_lattice();
    for (const Operation operation : operations()) {
      const bool is_exact_in_principle = operation == kJoin || operation == kMeet ||
                                         is_arithmetic(operation) || is_assume(operation);
      if (!session_.offers(operation) || !is_exact_in_principle) continue;
      weigh_precision(operation);
      weigh_monotony(operation);
    }
    for (const std::string& name : session_.description().unknown) {
      const std::string shown = oracle::printable(name);
      remarks_.push_back({shown, shown + " went unchecked, since aam knows no such operation"});
    }
    return std::move(remarks_);
  }

 private:
  using Pair = std::pair<Element, Element>;

  static Integer weight(const Sample& sample) {
    Integer sum = 0;
    for (const Integer value : sample.values) sum += 1000 + 2 * magnitude(value) + (value < 0);
    return sum;
  }

  // The samples of which every value is known, and those that stand for one value as best they can.
  Samples wholly_known() {
    constexpr Integer kMargin = 9;
    const std::vector<Integer> small = small_values(type_);
    std::vector<Integer> outside = {std::max<Integer>(type_.least, -1000),
                                    std::min<Integer>(type_.most, 1000)};
    for (Integer by = 1; by <= kMargin; ++by)
      outside.insert(outside.end(), {std::ranges::min(small) - by, std::ranges::max(small) + by});
    std::erase_if(outside, [&](Integer value) {
      return !type_.has(value) || std::ranges::count(small, value) > 0;
    });
    Samples known;
    for (const Sample& sample : samples_) {
      const auto is_covered = [&](Integer value) { return session_.covers(sample.element, value); };
      const auto is_it = [&](Integer value) { return session_.of(value) == sample.element; };
      const bool is_bounded = std::ranges::count_if(outside, is_covered) == 0;
      if (!sample.values.empty() && (is_bounded || std::ranges::any_of(small, is_it)))
        known.push_back(sample);
    }
    return known;
  }

  // Each sample, with the first few that are above it.
  std::vector<Pair> steps_up() {
    constexpr int kMostAbove = 3;
    std::vector<Pair> steps;
    for (const Sample& lower : samples_) {
      int count = 0;
      for (const Sample& upper : samples_) {
        if (session_.leq(lower.element, upper.element) && lower.values != upper.values &&
            ++count <= kMostAbove)
          steps.emplace_back(lower.element, upper.element);
      }
    }
    return steps;
  }

  bool are_equal(Element one, Element other) {
    return session_.leq(one, other) && session_.leq(other, one);
  }

  // Adds a remark if `holds` fails of some of the smallest samples.
  template <typename Holds>
  void expect(Operation operation, std::size_t elements, const char* otherwise,
              const Holds& holds) {
    if (!session_.offers(operation)) return;
    const auto some =
        std::span(samples_).first(std::min<std::size_t>(samples_.size(), elements == 3 ? 24 : 70));
    const auto witness = session_.settled([&]() -> std::optional<std::array<Element, 3>> {
      for (const Sample& a : some) {
        for (const Sample& b : some.first(elements > 1 ? some.size() : 1)) {
          for (const Sample& c : some.first(elements > 2 ? some.size() : 1)) {
            if (!session_.may_hold([&] { return holds(a.element, b.element, c.element); }))
              return {{a.element, b.element, c.element}};
          }
        }
      }
      return std::nullopt;
    });
    if (!witness) return;
    std::string text = fmt::format("{} {}, as with", name_of(operation), otherwise);
    for (std::size_t i = 0; i < elements; ++i)
      text += fmt::format("{} {} = {}", i == 0 ? "" : ",", "ABC"[i], session_.show((*witness)[i]));
    remarks_.push_back({std::string(name_of(operation)), text});
  }

  void weigh_lattice() {
    for (const Operation operation : {kJoin, kMeet}) {
      const auto f = [&](Element a, Element b) { return session_.apply(operation, a, b); };
      expect(operation, 1, "is not idempotent",
             [&](Element a, Element, Element) { return are_equal(f(a, a), a); });
      expect(operation, 2, "is not commutative",
             [&](Element a, Element b, Element) { return are_equal(f(a, b), f(b, a)); });
      expect(operation, 3, "is not associative", [&](Element a, Element b, Element c) {
        return are_equal(f(f(a, b), c), f(a, f(b, c)));
      });
    }
    expect(kMeet, 2, "is not always below both A and B", [&](Element a, Element b, Element) {
      const Element met = session_.apply(kMeet, a, b);
      return session_.leq(met, a) && session_.leq(met, b);
    });
    expect(kNarrow, 2, "is not always below A when B is", [&](Element a, Element b, Element) {
      return !session_.leq(b, a) || session_.leq(session_.apply(kNarrow, a, b), a);
    });
  }

  // Such as "(* [0,1] [2,2]) is [0,2]".
  std::string shown_call(Operation operation, Pair operands) {
    const Answer result = session_.ask(operation, operands.first, operands.second);
    return fmt::format("({} {}{}) is {}{}", name_of(operation), session_.show(operands.first),
                       arity(operation) == 2 ? ' ' + session_.show(operands.second) : "",
                       session_.show(result.left),
                       is_assume(operation) ? " and " + session_.show(result.right) : "");
  }

  // The join of the values, if that is strictly below the result.
  std::optional<Element> better_than(Element result, const std::vector<Integer>& values) {
    if (values.empty() && !session_.offers(kBottom)) return std::nullopt;
    Element joined = values.empty() ? session_.apply(kBottom) : session_.of(values[0]);
    for (const Integer value : values) {
      if (joined == kPending) break;
      joined = session_.join(joined, session_.of(value));
    }
    const bool is_below = session_.leq(joined, result);
    return !session_.leq(result, joined) && is_below ? std::optional(joined) : std::nullopt;
  }

  struct Question {
    Pair operands;
    Integer weight;
    std::array<std::vector<Integer>, 2> results;
  };

  // Smallest first.
  std::vector<Question> questions_about(Operation operation) const {
    const Sample none{0, {0}};
    std::vector<Question> all;
    for (const Sample& a : known_) {
      for (const Sample& b : arity(operation) == 2 ? std::span(known_) : std::span(&none, 1)) {
        all.push_back(
            {{a.element, b.element}, weight(a) + weight(b), true_results(operation, a, b, type_)});
      }
    }
    std::ranges::stable_sort(all, {}, &Question::weight);
    return all;
  }

  void weigh_precision(Operation operation) {
    const std::vector<Question> questions = questions_about(operation);
    if (questions.empty()) return;
    const auto losses = session_.settled([&] {
      std::vector<std::pair<Pair, Element>> found;
      for (const auto& [operands, weight, results] : questions) {
        const Answer answer = session_.ask(operation, operands.first, operands.second);
        auto better = better_than(answer.left, results[0]);
        if (!better && is_assume(operation)) better = better_than(answer.right, results[1]);
        if (better) found.emplace_back(operands, *better);
      }
      return found;
    });
    const std::size_t best = questions.size() - losses.size();
    std::string text =
        fmt::format("{} gave the best answer {} of {} times ({}%)", name_of(operation), best,
                    questions.size(), 100 * best / questions.size());
    if (!losses.empty()) {
      text += fmt::format("; {}, where {} would do", shown_call(operation, losses[0].first),
                          session_.show(losses[0].second));
    }
    remarks_.push_back({std::string(name_of(operation)), text, questions.size(), best});
  }

  void weigh_monotony(Operation operation) {
    constexpr std::size_t kMostOthers = 30;
    const auto others = std::span(known_).first(std::min(known_.size(), kMostOthers));
    const auto grows = [&](Pair less, Pair more) {
      const Answer lower = session_.ask(operation, less.first, less.second);
      const Answer upper = session_.ask(operation, more.first, more.second);
      return session_.leq(lower.left, upper.left) && session_.leq(lower.right, upper.right);
    };
    const auto witness = session_.settled([&]() -> std::optional<std::pair<Pair, Pair>> {
      for (const auto& [lower, upper] : steps_) {
        for (const Sample& sample : others) {
          const Element other = arity(operation) == 2 ? sample.element : 0;
          if (!grows({lower, other}, {upper, other})) return {{{lower, other}, {upper, other}}};
          // The amount of a shift has to stay small.
          if (arity(operation) == 2 && operation != kShift &&
              !grows({other, lower}, {other, upper}))
            return {{{other, lower}, {other, upper}}};
        }
      }
      return std::nullopt;
    });
    if (!witness) return;
    remarks_.push_back({std::string(name_of(operation)),
                        fmt::format("{} is not monotone: {}, but {}", name_of(operation),
                                    shown_call(operation, witness->first),
                                    shown_call(operation, witness->second))});
  }

  Session& session_;
  ValueType type_;
  Samples samples_;  // smallest first
  Samples known_;
  std::vector<Pair> steps_;
  std::vector<Remark> remarks_;
};

}  // namespace

std::vector<Remark> remarks_on(Session& session) { return Critic(session).remarks(); }

}  // namespace aam::domains
