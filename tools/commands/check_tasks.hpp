// One check of one file in `aam check`: whether it is worth making, and how much it may spend.
#pragma once

#include <mutex>
#include <optional>
#include <shared_mutex>

#include "aam/properties/core/kind.hpp"

namespace aam::cli {

struct Task {
  std::size_t file;
  const properties::Property* property;  // null for the last task of a file, which measures its run
  Allocator allocator;
  bool is_asked_for = false;     // so it is tried however large the input is, with the whole budget
  bool gives_an_answer = false;  // to `runs`, `sound` or `exact`
  std::optional<oracle::Verdict> fatal = {};  // if it crashed or hung in a copy of the process
};

// For a program of which nothing in particular is asked. Few checks that need more would ever pass.
oracle::Budgets budgets_of_a_survey();

// Safe to share between threads.
class Checker {
 public:
  Checker(const Limits& limits, unsigned jobs) : limits_(limits), jobs_(jobs) {}

  // `subject` is null unless the file is a program. Nothing if the check is left out.
  std::optional<oracle::Verdict> check(const Task& task, oracle::Subject* subject,
                                       const Source& text);

 private:
  Limits limits_;
  unsigned jobs_;
  std::shared_mutex memory_;
  std::mutex queue_;  // for that, so that one who wants it all does not wait for ever
};

}  // namespace aam::cli
