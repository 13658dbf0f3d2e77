// The machine of §7.3 against the denotation, and the verifier against the machine.
#include <fmt/format.h>
#include <deque>

#include "aam/optimized/contracts/decision.hpp"
#include "aam/optimized/contracts/monitored_run.hpp"
#include "aam/optimized/contracts/verifier.hpp"
#include "aam/oracle/contracts/judges.hpp"
#include "aam/reference/contracts/instrumented.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::contracts {
namespace {

using oracle::Verdict;

// Every way for the flips to go, those with few heads first.
template <typename Visit>
Verdict for_each_run(const ContractProgram& program, const oracle::Budgets& budgets,
                     oracle::Exercised& exercised, const Visit& visit) {
  const Limits limits = budgets.for_run(Machine::Pace::kStorePerState, Allocator::kcfa(0));
  constexpr std::uint64_t kLeastStepsInARun = 500;
  Budget budget(budgets.with_fuel(20 * budgets.traced_steps));
  Verdict worst = Verdict::pass();
  for (std::deque<std::vector<bool>> pending(1); !pending.empty(); pending.pop_front()) {
    Path path;
    // On the interpreter and then on the machine, each without and with eager collection.
    for (int way = 0; way < (program.beyond_machine.empty() ? 4 : 2); ++way) {
      using enum optimized::Room;
      path = way < 2 ? run_monitored(program, limits, pending.front(), way == 1 ? kTiny : kAmple)
                     : run_with_flips(program, limits, pending.front(), way == 3);
      exercised.steps += path.steps;
      Verdict verdict = visit(path);
      if (verdict.failed() && !path.flips.empty())
        verdict.detail =
            fmt::format("when the flips are {}, {}", fmt::join(path.flips, " "), verdict.detail);
      if (verdict.failed()) return verdict;
      worst = worse(worst, verdict);
    }
    budget.spend(std::max(path.steps, kLeastStepsInARun) +
                 path.flips.size() * path.flips.size() / 64);
    for (auto last = std::ssize(pending.front()); last < std::ssize(path.flips); ++last)
      pending.emplace_back(path.flips.begin(), path.flips.begin() + last).push_back(true);
  }
  return worst;
}

Verdict is_never_blamed(const ContractProgram& program, const Verification& proof,
                        const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  return for_each_run(program, budgets, exercised, [&](const Path& path) {
    if (path.blame) return Verdict::fail("it is verified, but a run blames " + path.blame->party);
    if (path.error && proof.errors.empty())
      return Verdict::fail("it lists no possible error, but a run ends in " + path.error->kind);
    return path.limit ? Verdict::inconclusive(*path.limit) : Verdict::pass();
  });
}

// What should happen: the events as far as the first blame, each as "party: event", and that blame.
class Expectation {
 public:
  explicit Expectation(Budget& budget) : denotation_(budget) {}

  void read(const Syntax& line) {
    const std::string_view keyword = limp::keyword_of(line);
    if (keyword == "blame") {
      blamed = line[1].name();
    } else if (keyword == "wrap") {
      wraps.push_back({std::string(line[1].name()), events.size()});
    } else if (keyword == "attach") {
      watches_.push_back({line[1].atom.as_fixnum(), read_contract(line[2])});
    } else {
      const Data event = read_data(line[3]);
      events.push_back(line[2].name() + ": " + show(event));
      for (Watch& watch : watches_) {
        if (watch.timeline != line[1].atom.as_fixnum()) continue;
        watch.trace.push_back(event);
        if (!denotation_.in_partial(watch.contract, watch.trace)) blamed = line[2].name();
      }
    }
  }

  std::vector<std::string> events;
  std::optional<std::string> blamed;
  // Each time that a procedure is put under a function contract.
  struct Wrap {
    std::string provider;
    std::size_t events_before;
  };
  std::vector<Wrap> wraps;

 private:
  struct Watch {
    std::int64_t timeline;
    Contract contract;
    Trace trace = {};
  };

  Denotation denotation_;
  std::vector<Watch> watches_;
};

// Scheme cannot ask how many arguments a procedure takes. `refuses(n)` finds out by calling the one
// of wrap number n.
Verdict compare(const Path& path, const Expectation& expected, const Outcome& outcome,
                const std::function<bool(std::size_t)>& refuses) {
  const auto or_none = [](const std::optional<std::string>& text) {
    return text.value_or("nobody");
  };
  for (std::size_t i = 0; i < std::min(path.events.size(), expected.events.size()); ++i) {
    const std::string event = path.events[i].party + ": " + show(path.events[i].data);
    if (event.find("...") != std::string::npos)
      return Verdict::inconclusive("an event is too large");
    if (event != expected.events[i])
      return Verdict::fail(fmt::format("event {} is {}, not {}", i + 1, event, expected.events[i]));
  }
  const bool blames_arity = path.blame && path.blame->kind == Blame::Kind::kArity;
  for (std::size_t n = 0; blames_arity && n < expected.wraps.size(); ++n) {
    const auto& [provider, events_before] = expected.wraps[n];
    if (provider == path.blame->party && events_before == path.events.size() && refuses(n))
      return Verdict::pass();
  }
  const auto blamed = path.blame ? std::optional(path.blame->party) : std::nullopt;
  if (blamed != expected.blamed || path.events.size() != expected.events.size()) {
    return Verdict::fail(fmt::format("it blames {} after {} events, and should blame {} after {}",
                                     or_none(blamed), path.events.size(), or_none(expected.blamed),
                                     expected.events.size()));
  }
  if (!blamed && path.value.has_value() != outcome.value.has_value())
    return Verdict::fail(path.value ? "it misses the error: " + outcome.message
                                    : "it ends with no value");
  return Verdict::pass();
}

}  // namespace

Verdict blames_exactly(const ContractProgram& program, const Allocator& /*allocator*/,
                       const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  if (!program.beyond_machine.empty()) {
    const auto& [site, what] = *program.beyond_machine.begin();
    return Verdict::skipped(fmt::format("{}: the machine of §7.3 does not have {}",
                                        to_string(program.positions[site]), what));
  }
  const Limits limits = budgets.for_run(Machine::Pace::kOptimized, Allocator::kcfa(1));
  std::optional<std::pair<std::vector<bool>, Run>> last;  // each way to run has the same flips
  return for_each_run(program, budgets, exercised, [&](const Path& path) {
    if (path.limit) return Verdict::inconclusive(*path.limit);
    const auto run_plainly = [&](std::optional<std::size_t> probed) {
      const Program wrapped = parse(instrumented(program.source.text, path.flips, probed));
      const Limits calls = budgets.for_run(Machine::Pace::kLiteral, Allocator::kcfa(1));
      Run run =
          oracle::machine_named("worklist").run(wrapped, {Allocator::fresh(), calls, {}, false});
      const std::optional<Failure>& failure = run.outcome.value().failure;
      const bool is_refused = failure && failure->kind == ErrorKind::kWrongArity &&
                              wrapped[failure->site].position.line == kProbeLine;
      return std::pair(std::move(run), is_refused);
    };
    if (!last || last->first != path.flips)
      last.emplace(path.flips, run_plainly(std::nullopt).first);
    const Run& plain = last->second;
    Budget budget(limits);
    Expectation expected(budget);
    limp::with_forms({"<events>", plain.outcome.value().output}, [&](Forms lines) {
      for (const Syntax* line : lines) {
        if (!expected.blamed) expected.read(*line);
      }
    });
    if (plain.limit && !expected.blamed) return Verdict::inconclusive(*plain.limit);
    return compare(path, expected, *plain.outcome,
                   [&](std::size_t n) { return run_plainly(n).second; });
  });
}

Verdict verified_is_never_blamed(const ContractProgram& program, const Allocator& allocator,
                                 const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  const Limits limits = budgets.with_fuel(5 * budgets.viewed_steps);
  const Verification found = verify(program, allocator, limits, allocator.depth() > 0);
  exercised.steps += found.states;
  if (found.is_confirmed && allocator.depth() == 0 &&
      verify_with_joined_stores(program, allocator, budgets.with_fuel(budgets.viewed_steps))
          .is_verified())
    return Verdict::fail("it is verified with joined stores, but a run blames " +
                         found.path->blame->party);
  if (found.limit) return Verdict::inconclusive(*found.limit);
  if (found.path)
    return Verdict::skipped("the verifier reported blame, so there is no proof to test");
  return is_never_blamed(program, found, budgets, exercised);
}

Verdict unblamed_is_verified(const ContractProgram& program, const Allocator& allocator,
                             const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  const Verification found = verify(program, allocator, budgets.with_fuel(budgets.viewed_steps));
  exercised.steps += found.states;
  if (found.limit) return Verdict::inconclusive(*found.limit);
  if (found.is_refuted) {
    return Verdict::fail(fmt::format("it blames {}, but the run with those flips is not blamed",
                                     found.path->blame->party));
  }
  return found.path && !found.is_confirmed
             ? Verdict::inconclusive("the run that it blames did not end")
             : Verdict::pass();
}

Verdict decision_is_true(const ContractProgram& program, const Allocator& /*allocator*/,
                         const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  const Verification found = decide(program, std::nullopt, budgets.with_fuel(budgets.viewed_steps));
  exercised.steps += found.states;
  if (found.is_confirmed && program.beyond_machine.empty()) {
    const Path path =
        run_with_flips(program, budgets.with_fuel(budgets.traced_steps), found.path->flips);
    if (path.limit) return Verdict::inconclusive(*path.limit);
    return path.blame && path.blame->party == found.path->blame->party
               ? Verdict::pass()
               : Verdict::fail("the machine does not blame " + found.path->blame->party +
                               " with those flips");
  }
  if (!found.is_verified()) return Verdict::inconclusive(found.limit.value_or("it is undecided"));
  return is_never_blamed(program, found, budgets, exercised);
}

Verdict safe_is_verified(const ContractProgram& program, const Allocator& /*allocator*/,
                         const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  if (program.source.text.find(kMustVerify) == std::string::npos)
    return Verdict::skipped(fmt::format("the program does not say \"{}\"", kMustVerify));
  const Verification found = verify(program, budgets.with_fuel(50 * budgets.viewed_steps));
  exercised.steps += found.states;
  if (found.limit) return Verdict::inconclusive(*found.limit);
  return found.path ? Verdict::fail("the verifier blames " + found.path->blame->party)
                    : Verdict::pass();
}

}  // namespace aam::contracts
