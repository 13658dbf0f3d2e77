// How fast a domain is tested: the metalanguage's intervals in this process, and then the command
// that is the argument, with its requests in batches and one at a time.
#include <fmt/core.h>
#include <sys/resource.h>

#include "aam/oracle/domains/own_domain.hpp"
#include "aam/oracle/domains/protocol.hpp"
#include "aam/oracle/domains/tester.hpp"
#include "aam/properties/limp/laws/intervals.hpp"

namespace {

using namespace aam::domains;

class OneAtATime final : public Domain {
 public:
  explicit OneAtATime(aam::outside::Tool tool) : inner_(std::move(tool)) {}

  const Description& description() override { return inner_.description(); }
  void answer(std::span<const Request> requests, std::span<Answer> answers) override {
    inner_.answer(requests, answers);
  }
  std::string show(Element element) const override { return inner_.show(element); }
  void forget_elements() override { inner_.forget_elements(); }
  bool is_remote() const override { return false; }

 private:
  CommandDomain inner_;
};

// Of this process, and of its children that have ended.
double cpu_seconds() {
  double seconds = 0;
  for (const auto who : {RUSAGE_SELF, RUSAGE_CHILDREN}) {
    rusage used{};
    getrusage(who, &used);
    for (const timeval& time : {used.ru_utime, used.ru_stime})
      seconds += static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_usec) / 1e6;
  }
  return seconds;
}

Effort effort_on(std::unique_ptr<Domain> domain) {
  constexpr std::uint64_t kRounds = 10;
  Tester tester(*domain);
  const std::uint64_t trials = kRounds * tester.trials_in_a_round();
  for (std::uint64_t number = 0; number < trials; ++number) {
    if (const Outcome outcome = tester.trial(number, number); outcome.verdict.failed())
      throw std::runtime_error(outcome.verdict.detail);
  }
  return tester.effort();
}

// Prints a row, and gives the requests for each second of CPU.
double measure(const char* how, std::unique_ptr<Domain> domain) {
  const double start = cpu_seconds();
  const Effort effort = effort_on(std::move(domain));
  const auto rate = [seconds = cpu_seconds() - start](std::uint64_t count) {
    return static_cast<double>(count) / seconds;
  };
  fmt::print("{:<14} {:>9} {:>12.0f} {:>9} {:>12.0f}\n", how, effort.checks, rate(effort.checks),
             effort.requests, rate(effort.requests));
  return rate(effort.requests);
}

}  // namespace

int main(int argc, char** argv) try {
  using aam::properties::LimpIntervals;
  if (argc != 2) throw std::invalid_argument("expected one argument, the command of a domain");
  const aam::outside::Tool tool{"the domain", aam::outside::CommandTemplate(argv[1])};
  fmt::print("{:<14} {:>9} {:>12} {:>9} {:>12}\n", "", "checks", "a second", "requests",
             "a second");
  measure("in process", std::make_unique<OwnDomain<LimpIntervals>>(LimpIntervals()));
  const double batched = measure("in batches", std::make_unique<CommandDomain>(tool));
  const double singly = measure("one at a time", std::make_unique<OneAtATime>(tool));
  fmt::print("Batches are {:.1f} times as fast.\n", batched / singly);
} catch (const std::exception& error) {
  fmt::print(stderr, "error: {}\n", error.what());
  return 1;
}
