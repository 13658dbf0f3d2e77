// Both standards let an implementation refuse a program that is too large for it (§1.3.2). This
// tells such a limit from a bug: the plainest program of the same size fails too.
#pragma once

#include <array>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/outside/portable.hpp"

namespace aam::properties {

// What is known of the limits of one interpreter. Safe to share between threads.
class Restrictions {
 public:
  // The limit that accounts for the tool's failure on the program, if one does. May run the tool.
  std::optional<std::string> met_by(const Portable& program, const oracle::Verdict& failure,
                                    const outside::Tool& tool, const Vocabulary& vocabulary);
  // A sentence for each limit that has been met.
  std::vector<std::string> remarks() const;

 private:
  struct Known {
    std::size_t works_at = 0;
    std::optional<std::size_t> fails_at;
  };

  mutable std::mutex mutex_;
  std::array<Known, 3> known_;  // arguments, recursion, and nesting of the text
};

}  // namespace aam::properties
