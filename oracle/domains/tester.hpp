// Puts a domain to its laws, and shrinks what breaks one.
#pragma once

#include <functional>
#include <map>
#include <vector>

#include "aam/oracle/domains/laws.hpp"
#include "aam/oracle/domains/remarks.hpp"

namespace aam::domains {

struct Outcome {
  oracle::Verdict verdict;
  Case culprit = {};  // if it is a failure
};

// A domain that misbehaves is a failure, and is started again. Not for several threads at once.
class Tester {
 public:
  explicit Tester(Domain& domain) : session_(domain) {}

  // Trial n puts one law to all the samples of one round. The laws take turns, so the first trials
  // are those of round 0. The outcome depends only on the domain, the number and the seed.
  Outcome trial(std::uint64_t number, std::uint64_t seed);
  // How many laws apply to the domain. If it cannot say, one.
  std::size_t trials_in_a_round();

  oracle::Verdict replay(const Case& one);
  // A smaller case that fails with the same symptom.
  Case shrunk(Case failing, const std::function<bool()>& must_stop = {});

  // None if the domain misbehaves.
  std::vector<Remark> remarks();
  const Effort& effort() const { return session_.effort; }

 private:
  std::vector<const Law*> laws_that_apply();
  Outcome attempt(std::uint64_t number, std::uint64_t seed);
  oracle::Verdict verdict_on(const Case& one);

  Session session_;
  // Each hang costs a whole time limit, so a law that has met one is not tried again.
  std::map<const Law*, Outcome> hangs_;
};

}  // namespace aam::domains
