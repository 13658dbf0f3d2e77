// The time for each event, and the size of the monitor, over a million events.
#include "aam/optimized/contracts/monitor.hpp"

#include <fmt/core.h>

#include "aam/reference/shared/base/stopwatch.hpp"

int main() {
  using aam::contracts::Data;
  constexpr int kBlocks = 10;
  constexpr int kEventsInBlock = 100'000;
  const auto event = [](Data::Kind kind, const char* label) {
    return Data{kind, "", 0, {{Data::Kind::kFunction, label, 1}, {.text = "0"}}};
  };
  const std::vector<Data> cycle = {
      event(Data::Kind::kCall, "sort"), event(Data::Kind::kCall, "less"),
      event(Data::Kind::kReturn, "less"), event(Data::Kind::kReturn, "sort")};
  aam::contracts::Monitor monitor(aam::contracts::read_contract(
      "(and (not (seq ... (call sort _) (star (! (ret sort _))) (call sort _)))"
      "     (star (seq (call sort _) (star (seq (call less _) (ret less _))) (ret sort _))))"));
  double first = 0;
  fmt::print("{:>8} {:>9} {:>6} {:>8}\n", "events", "ns each", "ratio", "entries");
  for (int block = 1; block <= kBlocks; ++block) {
    const aam::Stopwatch stopwatch;
    for (std::size_t i = 0; i < kEventsInBlock; ++i) {
      if (!monitor.observe(cycle[i % cycle.size()])) return 1;
    }
    const double nanoseconds = 1e9 * stopwatch.seconds();
    if (block == 1) first = nanoseconds;
    fmt::print("{:8} {:9.1f} {:6.2f} {:8}\n", block * kEventsInBlock, nanoseconds / kEventsInBlock,
               nanoseconds / first, monitor.size());
  }
}
