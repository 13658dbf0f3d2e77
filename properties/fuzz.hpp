// Runs properties on generated inputs.
#pragma once

#include <rapidcheck/Gen.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "aam/properties/case_file.hpp"

namespace aam::properties {

struct Campaign {
  std::vector<const Property*> properties;
  std::uint64_t seed = 0;
  std::uint64_t cases = 100;  // for each property
  double seconds = 0;         // if not zero, stops after so long
  unsigned jobs = 1;
  std::optional<Allocator> allocator = {};  // in place of each property's own
  std::optional<int> nodes = {};
  std::vector<std::string> corpus = {};
  std::vector<std::string> specs = {};
  oracle::Budgets budgets = oracle::Budgets::for_fuzzing();
};

// What the cases of one property came to. They stop at the first that fails.
struct Tested {
  const Property* property = nullptr;
  oracle::Tally tally = {};
  std::uint64_t nodes = 0;
  std::uint64_t most_nodes = 0;
  std::uint64_t merged_cases = 0;  // in which an address really held two values
  oracle::Exercised exercised = {};
  std::optional<Counterexample> counterexample = {};  // shrunk

  void add(const Tested& later);
};

// A case depends only on the seed, its property's name and its number, so `jobs` changes nothing
// but the time. `progress` is called, one thread at a time, with the property that has just
// advanced; if it returns false the campaign ends.
std::vector<Tested> fuzz(const Campaign& campaign,
                         const std::function<bool(const Tested&)>& progress = {});

struct Judged {
  oracle::Verdict verdict;
  oracle::Exercised exercised = {};
  std::size_t nodes = 0;
};
// The property's verdict on the text of a program or a specification. Throws InputError.
Judged judge_text(const Property& property, const Allocator& allocator, const std::string& text,
                  const oracle::Budgets& budgets, const Host& host = {});

// The inputs of a property, with their shrinks, for use in a RapidCheck test of your own.
rc::Gen<std::string> inputs_of(const Property& property, const Case& wanted);

// Shrinks a program on which the property fails.
Counterexample minimized(const Property& property, const Allocator& allocator,
                         const std::string& program, const oracle::Budgets& budgets,
                         const Host& host = {});

}  // namespace aam::properties
