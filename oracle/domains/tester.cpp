#include "aam/oracle/domains/tester.hpp"

#include <algorithm>

#include "aam/oracle/domains/samples.hpp"
#include "aam/oracle/domains/smaller_cases.hpp"
#include "aam/oracle/outside/tool.hpp"

namespace aam::domains {
namespace {

using oracle::Verdict;

Verdict verdict_of(const Misbehaviour& misbehaviour) {
  return Verdict::fail(misbehaviour.what(), {}, misbehaviour.symptom);
}

// Otherwise a failure is a misbehaviour.
bool is_breach(const Verdict& failure) {
  return failure.symptom == outside::kUnsound || failure.symptom == kBrokenOrder ||
         failure.symptom == kEndlessWidening;
}

// At most so many, from the first to the last.
Samples spread(const Samples& all, std::size_t most) {
  if (all.size() <= most) return all;
  Samples some;
  for (std::size_t i = 0; i < most; ++i) some.push_back(all[i * (all.size() - 1) / (most - 1)]);
  return some;
}

// Tries one law on every choice of elements and of their values.
class Sweep {
 public:
  Sweep(Session& session, const Law& law) : session_(session), law_(law) {}

  // A breach with values is the easier to read, so those are sought first.
  bool holds_on(Samples firsts, Samples seconds) {
    constexpr std::size_t kMostInTriples = 70;
    constexpr std::size_t kMostLoops = 16;  // each takes round trips of its own
    if (law_.elements == 3) firsts = seconds = spread(firsts, kMostInTriples);
    if (law_.values == Covered::kSteps) firsts = spread(firsts, kMostLoops);
    const Samples none = {{0, {}}};
    if (law_.elements == 1) seconds = none;
    const Samples& thirds = law_.elements == 3 ? firsts : none;
    const auto on_each = [&](const auto& test) {
      for (const Sample& first : firsts) {
        for (const Sample& second : seconds) {
          for (const Sample& third : thirds) {
            instance_ = {first.element, second.element, third.element};
            if (!test(first, second)) return false;
          }
        }
      }
      return true;
    };
    const bool has_held = session_.settled([&] {
      checks_ = 0;
      return on_each([&](const Sample& a, const Sample& b) { return holds_on_values(a, b); }) &&
             on_each([&](const Sample& /*a*/, const Sample& /*b*/) { return holds(); });
    });
    session_.effort.checks += checks_;
    return has_held;
  }

  Case as_case() const {
    Case one{&law_};
    const std::array elements = {instance_.a, instance_.b, instance_.c};
    for (const Element element : std::span(elements).first(law_.elements))
      one.elements.push_back(session_.term_of(element));
    if (instance_.has_values) one.values = {instance_.x, instance_.y};
    one.values.resize(std::min(one.values.size(), law_.value_count()));
    return one;
  }

 private:
  bool holds() {
    ++checks_;
    return session_.may_hold([&] { return law_.holds(session_, law_.operation, instance_); });
  }

  bool holds_at(Integer x, Integer y = 0) {
    instance_.has_values = true;
    instance_.x = x;
    instance_.y = y;
    return holds();
  }

  bool holds_on_values(const Sample& a, const Sample& b) {
    const auto all = [](const Sample& of, const auto& test) {
      return std::ranges::all_of(of.values, test);
    };
    const auto alone = [&](Integer x) { return holds_at(x); };
    switch (law_.values) {
      case Covered::kNone: return true;
      case Covered::kByFirst: return all(a, alone);
      case Covered::kByEither: return all(a, alone) && all(b, alone);
      case Covered::kByBoth:
        return all(a, [&](Integer x) { return std::ranges::count(b.values, x) == 0 || alone(x); });
      case Covered::kByEach:
        return all(a, [&](Integer x) { return all(b, [&](Integer y) { return holds_at(x, y); }); });
      case Covered::kSteps: break;
    }
    const ValueType& type = session_.description().values;
    const Integer up = type.wrapped(1);
    const Integer down = type.has(type.wrapped(-1)) ? type.wrapped(-1) : up;
    return holds_at(up, up) && holds_at(down, down) && holds_at(up, down);
  }

  Session& session_;
  const Law& law_;
  Instance instance_;  // the last that was tried
  std::uint64_t checks_ = 0;
};

}  // namespace

std::vector<const Law*> Tester::laws_that_apply() {
  std::vector<const Law*> all;
  for (const Law& law : laws()) {
    if (session_.offers(law.operation)) all.push_back(&law);
  }
  return all;
}

std::size_t Tester::trials_in_a_round() {
  try {
    return laws_that_apply().size();
  } catch (const Misbehaviour&) {
    return 1;
  }
}

Outcome Tester::attempt(std::uint64_t number, std::uint64_t seed) {
  std::optional<Sweep> sweep;
  try {
    const std::vector<const Law*> all = laws_that_apply();
    const Law& law = *all[number % all.size()];
    if (hangs_.contains(&law)) return hangs_.at(&law);
    const std::uint64_t round = number / all.size();
    const Samples firsts = samples_of_round(session_, round, seed);
    const Samples seconds =
        law.operation == Operation::kShift ? shift_amounts(session_, round) : firsts;
    if (sweep.emplace(session_, law).holds_on(firsts, seconds)) return {Verdict::pass()};
    Case culprit = sweep->as_case();
    return {judge(session_, culprit), std::move(culprit)};
  } catch (const Misbehaviour& misbehaviour) {
    Case culprit = sweep ? sweep->as_case() : Case{&law_of_answering()};
    if (auto request = sweep ? std::nullopt : session_.last_request())
      culprit.elements.push_back(std::move(*request));
    return {verdict_of(misbehaviour), std::move(culprit)};
  }
}

Outcome Tester::trial(std::uint64_t number, std::uint64_t seed) {
  constexpr std::size_t kMostAnswersHeld = 500'000;
  if (hangs_.contains(&law_of_answering())) return hangs_.at(&law_of_answering());
  if (session_.answers_held() > kMostAnswersHeld) session_.reset();
  Outcome first = attempt(number, seed);
  if (!first.verdict.failed() || hangs_.contains(first.culprit.law)) return first;
  // Earlier trials have had a say in how each element was first built, and a batch hides which of
  // its requests the domain failed on.
  session_.reset(/*may_batch=*/is_breach(first.verdict));
  Outcome second = first.culprit.elements.empty() ? first : attempt(number, seed);
  session_.reset();
  // A batch may run out of time though none of its requests does.
  const bool is_first_doubtful = first.verdict.symptom == outside::kHang;
  Outcome& outcome = second.verdict.failed() || is_first_doubtful ? second : first;
  if (outcome.verdict.symptom == outside::kHang) hangs_[outcome.culprit.law] = outcome;
  return std::move(outcome);
}

Verdict Tester::verdict_on(const Case& one) {
  try {
    return judge(session_, one);
  } catch (const Misbehaviour& misbehaviour) {
    session_.reset(/*may_batch=*/false);
    return verdict_of(misbehaviour);
  } catch (const LimitReached& limit) {
    return Verdict::inconclusive(limit.what());
  }
}

Verdict Tester::replay(const Case& one) {
  session_.reset(/*may_batch=*/false);
  Verdict verdict = verdict_on(one);
  session_.reset();
  return verdict;
}

Case Tester::shrunk(Case failing, const std::function<bool()>& must_stop) {
  constexpr std::uint64_t kMostRoundTrips = 20'000;
  constexpr std::uint64_t kTripsToRestart = 1'000;
  if (hangs_.contains(failing.law)) return failing;
  const Verdict first = replay(failing);
  if (!first.failed()) return failing;
  const std::uint64_t last_trip = effort().round_trips + kMostRoundTrips;
  std::uint64_t restarts = 0;
  bool has_hung = first.symptom == outside::kHang;
  const auto fails = [&](const Case& smaller) {
    if (has_hung || effort().round_trips + restarts * kTripsToRestart > last_trip ||
        (must_stop && must_stop()))
      return false;
    const Verdict verdict = verdict_on(smaller);
    if (verdict.failed() && !is_breach(verdict)) ++restarts;
    has_hung = verdict.symptom == outside::kHang;
    return verdict.failed() && verdict.symptom == first.symptom;
  };
  while (true) {
    const std::vector<Case> candidates = smaller_cases(failing);
    const auto found = std::ranges::find_if(candidates, fails);
    if (found == candidates.end()) break;
    failing = *found;
  }
  session_.reset();
  return failing;
}

std::vector<Remark> Tester::remarks() {
  if (!hangs_.empty()) return {};
  try {
    return remarks_on(session_);
  } catch (const Misbehaviour&) {
    session_.reset();
    return {};
  }
}

}  // namespace aam::domains
