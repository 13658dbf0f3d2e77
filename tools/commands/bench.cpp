#include <fmt/core.h>
#include <regex.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "aam/oracle/outside/tool.hpp"
#include "aam/tools/commands/bench.hpp"
#include "aam/tools/reports/bench_results.hpp"
#include "aam/tools/reports/json.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

using outside::Finished;
using reports::Timing;

constexpr double kUsualBenchSeconds = 10;

// Finds a number in a tool's output. std::regex would overflow the stack on a long line.
class TimePattern {
 public:
  explicit TimePattern(const std::string& pattern) {
    const bool is_compiled = regcomp(&regex_, pattern.c_str(), REG_EXTENDED | REG_NEWLINE) == 0;
    if (is_compiled && regex_.re_nsub > 0) return;
    if (is_compiled) regfree(&regex_);
    throw std::invalid_argument(
        "--peer-time needs a regular expression with a group for the "
        "milliseconds, such as 'cpu time: ([0-9]+)'");
  }
  TimePattern(const TimePattern&) = delete;
  TimePattern& operator=(const TimePattern&) = delete;
  ~TimePattern() { regfree(&regex_); }

  std::optional<double> find_in(std::string text) const {
    std::ranges::replace(text, '\0', ' ');
    regmatch_t groups[2];
    if (regexec(&regex_, text.c_str(), std::size(groups), groups, 0) != 0 || groups[1].rm_so < 0)
      return std::nullopt;
    double ms = 0;
    const auto read = std::from_chars(&text[static_cast<std::size_t>(groups[1].rm_so)],
                                      &text[static_cast<std::size_t>(groups[1].rm_eo)], ms);
    return read.ec == std::errc() && std::isfinite(ms) && ms >= 0 ? std::optional(ms)
                                                                  : std::nullopt;
  }

 private:
  regex_t regex_{};
};

std::string how_it_failed(const Finished& finished) {
  if (finished.ending == Finished::Ending::kFlooded) return "it printed too much";
  // Our own complaint comes first, and the cause of a backtrace last.
  std::string_view said = finished.err;
  if (said.find(": error: ") < said.find('\n')) said = said.substr(0, said.find('\n'));
  return fmt::format("it ended with {} {}{}",
                     finished.ending == Finished::Ending::kExited ? "status" : "signal",
                     finished.code, outside::last_words(said));
}

class Bench {
 public:
  Bench(const BenchOptions& arguments, const Console& console)
      : arguments_(arguments),
        seconds_(arguments.limits.timeout_seconds > 0 ? arguments.limits.timeout_seconds
                                                      : kUsualBenchSeconds),
        input_(host_for(arguments, console).input) {
    if (arguments.peer) {
      peer_.emplace(*arguments.peer);
      results.subjects.emplace_back("peer");
      results.is_whole_process = !arguments.peer_time;
    }
    if (arguments.peer_time) pattern_.emplace(*arguments.peer_time);
    using Names = std::vector<std::string>;
    const Names ladder = {"timestamped", "deltas", "lazy", "compiled", "imperative", "worklist"};
    const Names allocators = arguments.allocators.empty() ? Names{"0cfa"} : arguments.allocators;
    for (const std::string& machine : arguments.machines.empty() ? ladder : arguments.machines) {
      for (const std::string& allocator : allocators) {
        own_.emplace_back(oracle::machine_named(machine).name, allocator_named(allocator).name());
        results.subjects.push_back(allocators.size() > 1 ? fmt::format("{} {}", machine, allocator)
                                                         : machine);
      }
    }
  }

  // The subjects take turns, so that a busy moment falls on all of them.
  void measure(const std::string& file) {
    std::vector<Timing> timings(results.subjects.size());
    for (unsigned round = 0; round < arguments_.repeats; ++round) {
      for (std::size_t i = 0; i < timings.size(); ++i) {
        if (timings[i].status != Timing::Status::kDone) continue;
        const bool is_peer = peer_ && i == 0;
        add(timings[i], is_peer ? run_peer(file) : run_own(own_[i - (peer_ ? 1 : 0)], file));
      }
    }
    if (std::ranges::count(timings, Timing::Status::kFailed, &Timing::status) > 0)
      exit_code = std::max(exit_code, Exit::kFailed);
    results.rows.push_back({file, std::move(timings)});
  }

  reports::BenchResults results;
  Exit exit_code = Exit::kDone;

 private:
  static void add(Timing& all, Timing one) {
    if (one.status == Timing::Status::kDone) {
      one.ms.insert(one.ms.begin(), all.ms.begin(), all.ms.end());
      one.peak_kb = std::max(one.peak_kb, all.peak_kb);
    }
    all = std::move(one);
  }

  static Timing unfinished(const Finished& finished) {
    if (finished.ending != Finished::Ending::kTimedOut)
      return {Timing::Status::kFailed, how_it_failed(finished)};
    return {Timing::Status::kLimit,
            "out of time (--timeout)",
            {1000 * finished.seconds},
            finished.peak_memory_kb};
  }

  Timing run_peer(const std::string& file) const {
    const Finished finished = outside::run_process(peer_->words_for(file), input_, {seconds_});
    if (!finished.succeeded()) return unfinished(finished);
    const auto ms =
        pattern_ ? pattern_->find_in(finished.out + '\n' + finished.err) : 1000 * finished.seconds;
    if (!ms) return {Timing::Status::kFailed, "nothing in its output matches --peer-time"};
    return {.ms = {*ms}, .peak_kb = finished.peak_memory_kb};
  }

  std::vector<std::string> sample_command(const std::string& machine, const std::string& allocator,
                                          const std::string& file) const {
    const Limits& limits = arguments_.limits;
    std::vector<std::string> words = {std::filesystem::read_symlink("/proc/self/exe"),
                                      "bench",
                                      "--sample",
                                      "--machine=" + machine,
                                      "--alloc=" + allocator,
                                      "--stdin=-",
                                      fmt::format("--timeout={}", seconds_),
                                      fmt::format("--max-memory={}", limits.max_memory_mb),
                                      fmt::format("--seed={}", arguments_.seed)};
    if (limits.fuel != kUnlimited) words.push_back(fmt::format("--fuel={}", limits.fuel));
    if (limits.max_states != kUnlimited)
      words.push_back(fmt::format("--max-states={}", limits.max_states));
    if (arguments_.files) words.push_back("--files=" + *arguments_.files);
    if (arguments_.fold_case) words.emplace_back("--fold-case");
    words.insert(words.end(), {"--", file});
    return words;
  }

  Timing run_own(const std::pair<std::string, std::string>& subject, const std::string& file) {
    // It keeps to the limit by itself, and needs time beyond that to parse and to tidy up.
    const Finished finished = outside::run_process(
        sample_command(subject.first, subject.second, file), input_, {2 * seconds_ + 30});
    if (finished.ending == Finished::Ending::kExited &&
        finished.code == static_cast<int>(Exit::kBadInput))
      exit_code = Exit::kBadInput;
    if (!finished.succeeded()) return unfinished(finished);
    const reports::Json sample = reports::Json::parse(finished.out);
    if (sample.contains("skipped")) return {Timing::Status::kSkipped, sample["skipped"]};
    if (sample.contains("failed")) return {Timing::Status::kFailed, sample["failed"]};
    Timing timing{sample.contains("limit") ? Timing::Status::kLimit : Timing::Status::kDone,
                  sample.value("limit", ""),
                  {results.is_whole_process ? 1000 * finished.seconds : sample["ms"].get<double>()},
                  sample["peak_kb"]};
    if (sample["states"] > 0) timing.states = sample["states"].get<std::uint64_t>();
    if (const auto counts = sample.find("sharpness"); counts != sample.end())
      timing.precision_counts = {(*counts)[0], (*counts)[1], (*counts)[2], (*counts)[3],
                                 (*counts)[4]};
    return timing;
  }

  const BenchOptions& arguments_;
  double seconds_;
  std::string input_;
  std::optional<outside::CommandTemplate> peer_;
  std::optional<TimePattern> pattern_;
  std::vector<std::pair<std::string, std::string>> own_;  // a machine and an allocator
};

Exit bench_command(const BenchOptions& arguments, const Console& console) {
  if (arguments.sample) return bench_sample(arguments, console);
  const std::vector<std::string> files = files_under(arguments.paths, is_program);
  if (files.empty()) throw std::invalid_argument("there are no programs there");
  Bench bench(arguments, console);
  for (const std::string& file : files) {
    if (std::error_code unused; !std::filesystem::is_regular_file(file, unused))
      throw std::invalid_argument(file + " is not a file, which each run could read anew");
    if (is_spec(file))
      throw std::invalid_argument(file + " is a specification; aam limp --json times those");
  }
  for (const std::string& file : files) {
    if (console.shows_progress) console.err << "\r\x1b[K" << file << std::flush;
    bench.measure(file);
  }
  if (console.shows_progress) console.err << "\r\x1b[K";
  if (arguments.json) {
    print_bench_json(console.out, bench.results);
  } else if (arguments.svg != "-") {
    console.out << bench_table(bench.results);
  }
  const auto is_timed = [](const reports::BenchResults::Row& row) {
    return std::ranges::any_of(row.timings, &Timing::has_figures);
  };
  if (bench.exit_code == Exit::kDone && std::ranges::none_of(bench.results.rows, is_timed))
    return Exit::kLimit;
  return write_report(
      arguments.svg, [&] { return bench_plot(bench.results); }, bench.exit_code, console);
}

}  // namespace

Subcommand bench_subcommand() {
  return {"bench", bench_command, "Time machines side by side", R"(
  aam bench --svg ladder.svg my-programs
  aam bench --machine worklist --alloc 0cfa,1cfa,m1 my.scm
  aam bench --machine worklist --alloc fresh --peer 'guile --no-auto-compile {}' my.scm)"};
}

}  // namespace aam::cli
