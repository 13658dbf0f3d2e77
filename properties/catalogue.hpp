// Every property, once. `aam check`, `aam fuzz`, `aam list` and the test suite all read this.
#pragma once

#include <deque>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "aam/oracle/judges/judges.hpp"
#include "aam/properties/generators/generators.hpp"

namespace aam::properties {

// What a property is put to: a Scheme program, a specification in the metalanguage, a program with
// contracts, or a temporal contract with traces.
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
  // If not, it is no part of a campaign's name, so that campaigns of the first release resume.
  bool is_in_first_release = true;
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

const std::deque<Property>& catalogue();
// One of those, or one that a user claims of a specification. Null if there is none.
const Property* find_property(std::string_view name);

// Adds a property of your own. Call this before any check is running.
void register_property(Property property);

// Whether the name matches any of the globs, or there are none. A glob that starts with ! takes
// away from those before it, or from all.
bool is_named_by(std::span<const std::string> globs, const std::string& name);
// Throws std::invalid_argument if a glob matches nothing.
std::vector<const Property*> select_properties(std::span<const std::string> globs);

}  // namespace aam::properties
