#include "aam/oracle/domains/own_domain.hpp"

#include "aam/oracle/domains/tester.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::domains {

std::string Report::text() const {
  std::string all;
  for (const std::string& failure : failures) all += failure;
  for (const Remark& remark : remarks) all += remark.text + '\n';
  return all;
}

Report check(Domain& domain, const Settings& settings) {
  Tester tester(domain);
  Report report;
  std::set<const Law*> broken;
  const std::uint64_t trials = settings.rounds * tester.trials_in_a_round();
  for (std::uint64_t number = 0; number < trials; ++number) {
    const Outcome outcome = tester.trial(number, mix(settings.seed, number));
    if (!outcome.verdict.failed() || !broken.insert(outcome.culprit.law).second) continue;
    const Case smallest = tester.shrunk(outcome.culprit);
    const oracle::Verdict again = tester.replay(smallest);
    report.failures.push_back((again.failed() ? again : outcome.verdict).detail + '\n' +
                              to_string(smallest));
  }
  report.checks = tester.effort().checks;
  if (broken.empty()) report.remarks = tester.remarks();
  return report;
}

}  // namespace aam::domains
