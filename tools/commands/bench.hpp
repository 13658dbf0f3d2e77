// The options of aam bench, which also runs itself for each measurement.
#pragma once

#include "aam/tools/commands/commands.hpp"

namespace aam::cli {

struct BenchOptions : ProgramOptions {
  std::vector<std::string> machines;
  std::vector<std::string> allocators;
  unsigned repeats = 5;
  std::optional<std::string> peer;
  std::optional<std::string> peer_time;
  std::optional<std::string> svg;
  bool sample = false;

  void declare(const OptionList& add) {
    add_paths(add, "Programs, and folders to search").required();
    add.names("--machine", machines, "By default the ladder and worklist");
    add.names("--alloc", allocators, "Each machine runs under each; 0cfa by default");
    add.number("--repeat", "N", repeats, "Runs of each", 1, 10'000)
        .with_default(std::to_string(repeats));
    add.option("--peer", "'CMD {}'", peer, "Time this tool too, as the baseline");
    add.option("--peer-time", "REGEX", peer_time,
               "Take its milliseconds from the first group of this in its output")
        .needs("--peer");
    add_report(add, "--svg", svg, "Plot the factors of improvement");
    add.flag("--sample", sample, "").hidden().needs("--machine").needs("--alloc");
    add_json(add);
    add_limits(add);
    add.redescribe("--timeout", "Stop a run after so long; 10 by default");
    add_host(add);
  }
};

// One timed run.
Exit bench_sample(const BenchOptions& arguments, const Console& console);

}  // namespace aam::cli
