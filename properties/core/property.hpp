// A claim, with a generator of inputs and a judge, and an input on which it fails.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "aam/oracle/judges/judges.hpp"
#include "aam/properties/core/generator.hpp"

namespace aam::properties {

// What a property is put to: a Scheme program, a specification in the metalanguage, a program with
// contracts, or a temporal contract with traces. Any other InputKind is given a number of its own.
enum class Input : std::uint8_t { kProgram, kSpec, kContracts, kTraces };

// Throws InputError if the text is not what it takes.
using TextJudge = std::function<oracle::Verdict(const Source&, const Allocator&,
                                                const oracle::Budgets&, oracle::Exercised&)>;

// What one case of a search came to. If it failed, the text has the input.
struct Found {
  std::string text = {};
  oracle::Verdict verdict = {};
  oracle::Searched searched = {};
};

struct Property {
  std::string name;
  std::string claim;
  std::string source;
  std::vector<Allocator> allocators;  // it is checked under each
  Generator inputs = {};
  oracle::Judge judge;
  bool applies_to_files = true;  // otherwise it only makes sense for its own inputs
  Input input = Input::kProgram;
  TextJudge text_judge = {};  // in place of `judge`, for every other kind of input
  bool can_shrink = true;     // not if the input says what it expects, since any edit would fail
  // Where all of these pass, so would this. `aam check` then leaves it out on a large file.
  std::vector<std::string> implied_by = {};
  bool is_in_first_release = true;  // has no effect, and remains for the programs that set it
  // For a judge that is slow to start. It gives the verdicts on many programs at once, but never a
  // failure: nothing stands for a program that has to be judged alone. In a search for a failure,
  // it may stop at the first of those.
  std::function<std::vector<std::optional<oracle::Verdict>>(std::span<const std::string>,
                                                            const oracle::Budgets&, bool is_search)>
      screen = {};
  // For a claim about a user's specification, in place of `inputs`: a case tries many inputs.
  std::function<Found(Random&, const Case&, const oracle::Budgets&)> search = {};
  // In place of the shrinker of text. It stops early if the function says so.
  std::function<std::string(const std::string&, const oracle::Budgets&,
                            const std::function<bool()>&)>
      shrink = {};

  // Its own; or the chosen one, unless that is fresh and all of its own are finite, or the reverse.
  std::vector<Allocator> allocators_given(const std::optional<Allocator>& chosen) const;
};

struct Counterexample {
  const Property* property = nullptr;
  Allocator allocator = Allocator::fresh();
  std::string program = {};
  std::string detail = {};
  std::size_t nodes = 0;
  std::string symptom = {};
  oracle::SideBySide traces = {};
  std::uint64_t case_number = 0;  // in its campaign
};

}  // namespace aam::properties
