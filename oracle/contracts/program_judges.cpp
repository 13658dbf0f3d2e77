// The machine of §7.3 against the denotation, and the verifier against the machine.
#include <fmt/format.h>

#include "aam/optimized/contracts/verifier.hpp"
#include "aam/oracle/contracts/judges.hpp"
#include "aam/reference/contracts/instrumented.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::contracts {
namespace {

using oracle::Verdict;

constexpr unsigned kFlipsTried = 3;

// Every way for the first few flips to go, without those that a run never gets to.
template <typename Visit>
Verdict for_each_run(const ContractProgram& program, const oracle::Budgets& budgets,
                     oracle::Exercised& exercised, const Visit& visit) {
  const Limits limits = budgets.for_run(Machine::Pace::kStorePerState, Allocator::kcfa(0));
  std::set<std::vector<bool>> tried;
  for (unsigned bits = 0; bits < 1U << kFlipsTried; ++bits) {
    std::vector<bool> flips;
    for (unsigned i = 0; i < kFlipsTried; ++i) flips.push_back((bits >> i & 1U) != 0);
    const auto is_tried = [&](const std::vector<bool>& old) {
      return std::equal(old.begin(), old.end(), flips.begin());
    };
    if (std::ranges::any_of(tried, is_tried)) continue;
    for (const bool collects_eagerly : {false, true}) {
      const Path path = run_with_flips(program, limits, flips, collects_eagerly);
      tried.insert({path.flips.begin(),
                    path.flips.begin() + std::min(std::ssize(path.flips), std::ssize(flips))});
      exercised.steps += path.steps;
      Verdict verdict = visit(path);
      if (verdict.failed() && !path.flips.empty())
        verdict.detail =
            fmt::format("when the flips are {}, {}", fmt::join(path.flips, " "), verdict.detail);
      if (!verdict.passed()) return verdict;
    }
  }
  return Verdict::pass();
}

// What should happen: the events as far as the first blame, each as "party: event", and that blame.
class Expectation {
 public:
  explicit Expectation(Budget& budget) : denotation_(budget) {}

  void read(const Syntax& line) {
    const std::string_view keyword = limp::keyword_of(line);
    if (keyword == "blame") {
      blamed = line[1].name();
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

 private:
  struct Watch {
    std::int64_t timeline;
    Contract contract;
    Trace trace = {};
  };

  Denotation denotation_;
  std::vector<Watch> watches_;
};

Verdict compare(const Path& path, const Expectation& expected, const Outcome& outcome) {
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
  // Scheme cannot ask how many arguments a procedure takes.
  if (path.blame && path.blame->kind == Blame::Kind::kArity &&
      expected.blamed != path.blame->party && path.events.size() <= expected.events.size())
    return Verdict::pass();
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
  const Limits limits = budgets.for_run(Machine::Pace::kOptimized, Allocator::kcfa(1));
  return for_each_run(program, budgets, exercised, [&](const Path& path) {
    if (path.limit) return Verdict::inconclusive(*path.limit);
    const Run plain = oracle::machine_named("worklist")
                          .run(parse(instrumented(program.source.text, path.flips)),
                               {Allocator::fresh(),
                                budgets.for_run(Machine::Pace::kLiteral, Allocator::kcfa(1)),
                                {},
                                false});
    Budget budget(limits);
    Expectation expected(budget);
    limp::with_forms({"<events>", plain.outcome.value().output}, [&](Forms lines) {
      for (const Syntax* line : lines) {
        if (!expected.blamed) expected.read(*line);
      }
    });
    if (plain.limit && !expected.blamed) return Verdict::inconclusive(*plain.limit);
    return compare(path, expected, *plain.outcome);
  });
}

Verdict verified_is_never_blamed(const ContractProgram& program, const Allocator& allocator,
                                 const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  const Verification found =
      verify(program, allocator, budgets.with_fuel(5 * budgets.viewed_steps));
  exercised.steps += found.states;
  if (found.limit) return Verdict::inconclusive(*found.limit);
  if (found.path) return Verdict::pass("blame is possible, so nothing is claimed");
  return for_each_run(program, budgets, exercised, [&](const Path& path) {
    if (path.blame) return Verdict::fail("it is verified, but a run blames " + path.blame->party);
    return path.limit ? Verdict::inconclusive(*path.limit) : Verdict::pass();
  });
}

}  // namespace aam::contracts
