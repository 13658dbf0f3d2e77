// Decides which family of properties the next case of a campaign is for.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace aam::properties {

// Families take equal turns, or else share the time. Not safe to share between threads.
class Scheduler {
 public:
  struct Turn {
    std::size_t family;
    std::uint64_t nth;  // among the cases of that family
    std::uint64_t count = 1;
  };

  // No family has a turn numbered `end` or more.
  Scheduler(std::uint64_t end, bool shares_time) : end_(end), shares_time_(shares_time) {}

  // Families are numbered as they are added.
  // Its turns start small, and grow to so many cases.
  void add(std::uint64_t cases_done, unsigned shares, std::uint64_t most_at_once = 1) {
    entries_.push_back({cases_done, shares, most_at_once});
  }
  void retire(std::size_t family) { entries_[family].next = end_; }
  void charge(std::size_t family, double seconds);

  // Nothing if all have had their turns. Each task asks once. In whatever order they do, the turns
  // of one family are in the order of their tasks.
  std::optional<Turn> turn_of(std::size_t task);

 private:
  struct Entry {
    std::uint64_t next;
    unsigned shares;
    std::uint64_t most_at_once;
    std::uint64_t begun = 0;
    std::uint64_t charged = 0;
    double seconds = 0;
  };

  double had_so_far(const Entry& entry) const;
  std::optional<Turn> next_turn();

  std::uint64_t end_;
  bool shares_time_;
  std::vector<Entry> entries_;
  std::size_t tasks_planned_ = 0;
  std::map<std::size_t, std::optional<Turn>> planned_;
};

}  // namespace aam::properties
