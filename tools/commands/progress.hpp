// One line of the terminal, rewritten a few times a second.
#pragma once

#include <fmt/core.h>

#include <string>

#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/tools/commands/console.hpp"

namespace aam::cli {

class Progress {
 public:
  explicit Progress(const Console& console) : console_(console) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  double seconds() const { return stopwatch_.seconds(); }

  // `status` is called only when the line is due.
  template <typename Status>
  void show(const Status& status) {
    if (!console_.shows_progress || seconds() < next_) return;
    next_ = seconds() + 0.2;
    is_shown_ = true;
    // A line that wrapped could not be rewritten.
    console_.err << fmt::format("\r\x1B[K{:.0f} s, {:.68}", seconds(), status()) << std::flush;
  }

  void clear() {
    if (std::exchange(is_shown_, false)) console_.err << "\r\x1B[K" << std::flush;
  }

 private:
  const Console& console_;
  Stopwatch stopwatch_;
  double next_ = 0;
  bool is_shown_ = false;
};

}  // namespace aam::cli
