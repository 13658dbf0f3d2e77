// The properties of a campaign that are put to the same cases: how each case is written and judged.
#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "aam/properties/engine/fuzz.hpp"
#include "aam/properties/engine/recipe.hpp"

namespace aam::properties {

// One case, as it was written.
struct Attempt {
  std::uint64_t nth;  // of this shard
  std::uint64_t number;
  KeptInput input;
  std::optional<Allocator> allocator = {};  // that the case is for, unless a property lacks it
  std::string text = {};
  std::optional<Judged> judged = {};  // by a search, a screen or a mishap
  ReadInput read = {};
};

// What one property made of one case.
struct Trial {
  Allocator allocator;
  Judged judged = {};
  std::vector<Feature> features = {};
  bool saw_code = false;
};

class Family {
 public:
  Family(const Campaign& campaign, const Property& first);

  static const std::string& name_of(const Property& property);
  const std::string& name() const { return name_of(*head); }

  // The attempt's input gives the first choices, if the campaign is guided. Its number gives the
  // rest.
  void generate(Attempt& attempt, const decltype(Case::avoids)& avoids) const;
  // Gives many cases their verdicts at once, as far as the property can.
  void screen(std::span<Attempt> attempts) const;
  Trial judge(const Property& property, Attempt& attempt) const;
  // Those of its kind's vocabulary.
  std::set<std::string_view> words_in(std::string_view text) const;
  // A clock that other work on the machine does not move, unless the judge waits for a tool.
  double seconds_now() const;

  const Property* head;
  std::vector<std::size_t> members;  // among the campaign's properties
  SeenFeatures seen;

 private:
  bool take_from_suite(Attempt& attempt) const;
  Allocator allocator_for(const Property& property, const Attempt& attempt) const;

  const Campaign* campaign_;
  std::vector<const Counterexample*> suite_;
  bool is_ours_;
};

}  // namespace aam::properties
