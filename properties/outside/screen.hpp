// Many programs in one process of an interpreter, which need do nothing to allow it: each ends by
// printing one line, so the output can be cut apart again.
#pragma once

#include <atomic>

#include "aam/properties/outside/subjects.hpp"

namespace aam::properties {

// For Property::screen. Safe to share between threads.
class Screen {
 public:
  using Verdicts = std::vector<std::optional<oracle::Verdict>>;

  explicit Screen(const OutsideSubjects& subjects)
      : tool_(subjects.interpreter), vocabulary_(subjects.tested()) {}

  Verdicts operator()(std::span<const std::string> texts, const oracle::Budgets& budgets,
                      bool is_search) const;

 private:
  struct Candidate;
  class Batch;
  struct Pace {
    // Of the batches that have ended well. One that takes far longer has a hang in it.
    std::atomic<double> most_seconds = 0;
    // What the tool gets through well within its time limit. A compiler takes far less than an
    // interpreter does.
    std::atomic<std::size_t> batch_bytes = 8'000;
  };

  std::optional<outside::Tool> tool_;
  Vocabulary vocabulary_;
  std::shared_ptr<Pace> pace_ = std::make_shared<Pace>();
};

}  // namespace aam::properties
