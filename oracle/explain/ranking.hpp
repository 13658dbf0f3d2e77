// How much to believe each possible error of an analysis.
#pragma once

#include <set>
#include <string_view>
#include <vector>

#include "aam/oracle/explain/source_facts.hpp"

namespace aam::oracle {

enum class Rank : std::uint8_t {
  kSeen,      // a real run ends with it
  kCertain,   // the expression fails whenever it is reached
  kPossible,  // neither is known
};
std::string_view name_of(Rank rank);

class Ranking {
 public:
  static constexpr std::uint64_t kMostCalls = 100'000;

  // If the analysis has errors, this runs the program for so many calls. The run writes nothing.
  Ranking(const Program& program, const Run& analysis, const Options& options);

  Rank of(const SourceFacts::Error& error) const;
  // By rank, and then by position.
  std::vector<SourceFacts::Error> sorted(const std::set<SourceFacts::Error>& errors) const;

 private:
  std::set<std::pair<Position, ErrorKind>> seen_;
  std::set<Position> certain_;
};

}  // namespace aam::oracle
