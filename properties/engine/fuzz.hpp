// Runs properties on generated inputs.
#pragma once

#include <rapidcheck/Gen.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "aam/properties/core/registry.hpp"
#include "aam/properties/engine/case_file.hpp"
#include "aam/properties/engine/guide.hpp"
#include "aam/properties/engine/one_case.hpp"
#include "aam/properties/engine/shard.hpp"
#include "aam/properties/engine/suite.hpp"

namespace aam::properties {

// What the cases of one property came to.
struct Tested {
  const Property* property = nullptr;
  oracle::Tally tally = {};
  std::uint64_t nodes = 0;
  std::uint64_t most_nodes = 0;
  std::uint64_t merged_cases = 0;  // in which an address really held two values
  oracle::Exercised exercised = {};
  oracle::Precision precision = {};
  // Shrunk, and in order. They are the first few failures of each symptom; the rest are only
  // counted.
  std::vector<Counterexample> findings = {};
  std::vector<KeptInput> kept = {};  // by a guided campaign
  bool saw_code = false;             // some case of it ran traced code
  std::uint64_t known = 0;           // failures with the cause of one of the campaign's known cases
  std::set<std::string_view> words = {};  // of its kind's vocabulary, that its family's cases had

  bool has_room_for(const std::string& symptom) const;
  // The result does not depend on the order in which cases are added.
  void add(const Tested& others);
};

struct Campaign {
  std::vector<const Property*> properties;
  std::uint64_t seed = 0;
  std::uint64_t cases = 100;  // for each property, over all shards
  // If not zero, stops after so long. With kUnlimited cases, the properties then share that time.
  double seconds = 0;
  unsigned jobs = 1;
  std::optional<Allocator> allocator = {};  // in place of each property's own
  std::optional<int> nodes = {};
  std::vector<std::string> corpus = {};
  std::vector<std::string> specs = {};
  oracle::Budgets budgets = oracle::Budgets::for_fuzzing();
  bool keeps_going = false;  // otherwise a property stops at its first failure
  Shard shard = {};
  std::vector<Tested> resumed = {};  // what the same campaign and shard came to before
  // If this says so, the cases under way are dropped: what stops us may have stopped a subject too.
  std::function<bool()> is_interrupted = {};
  // Half the cases are then variations of earlier ones that did something new. Which those are
  // depends on the build, and with several jobs on timing.
  bool is_guided = false;
  std::vector<Counterexample> known = {};  // accepted findings
  // If set, a judge that crashes or hangs is a finding. The campaign cannot go on after that, so
  // this is told how all stands, and has to end the process.
  std::function<void(std::span<const Tested>)> on_fatal_finding = {};
  // The distilled suite comes first, unless the user has chosen the size, allocator or inputs.
  bool uses_suite = true;
  Distiller* distiller = nullptr;  // is given each case that passes, if the campaign is guided
};

// Is told after each case, by one thread at a time, how all stands and of any new finding.
using Watcher = std::function<void(std::span<const Tested>, const Counterexample*)>;

// Unless it is guided, or steered past the bugs of an outside interpreter, a case depends only on
// the seed, its number, and the name of its property or its generator's family, so `jobs` changes
// nothing but the time.
std::vector<Tested> fuzz(const Campaign& campaign, const Watcher& watcher = {});

}  // namespace aam::properties
