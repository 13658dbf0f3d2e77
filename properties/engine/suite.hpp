// The distilled suite: the smallest known input for each branch of the machines, as ESMeta keeps
// one (Park and others, 2023). It is saved cases, one after another, in corpus/suite.cases.
#pragma once

#include <map>
#include <span>
#include <string>
#include <vector>

#include "aam/properties/engine/case_file.hpp"
#include "aam/properties/engine/coverage.hpp"

namespace aam::properties {

// Those whose property this aam has.
const std::vector<Counterexample>& distilled_suite();

// Makes a suite of the cases of a guided campaign.
class Distiller {
 public:
  // A case that has passed, with the code that it ran. `family` holds what its properties share.
  void add(const std::string& family, const Counterexample& input,
           std::span<const Feature> features);
  // Few inputs that between them run all of that code, the smallest first.
  std::string suite(std::size_t most_bytes) const;

 private:
  struct Candidate {
    Counterexample input;
    std::vector<std::uint64_t> keys;
  };
  std::map<std::uint64_t, std::shared_ptr<const Candidate>> smallest_;
};

}  // namespace aam::properties
