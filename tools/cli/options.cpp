#include "aam/tools/cli/options.hpp"

#include <charconv>
#include <cmath>
#include <cstdlib>

#include "aam/tools/cli/files.hpp"

namespace aam::cli {
namespace {

// 0/N is N/N, so an array of jobs may count from 0 or from 1.
properties::Shard shard_named(const std::string& text) {
  properties::Shard shard;
  const auto reads = [](std::string_view digits, std::uint64_t& number) {
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
    return error == std::errc() && end == digits.end();
  };
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos || !reads(text.substr(0, slash), shard.number) ||
      !reads(text.substr(slash + 1), shard.count) || shard.count == 0 ||
      shard.count > properties::Shard::kMost || shard.number > shard.count)
    throw CLI::ValidationError("--shard", text + " should be I/N, with I at most N, such as 2/8");
  if (shard.number == 0) shard.number = shard.count;
  return shard;
}

}  // namespace

CLI::Validator whole_number(std::int64_t least, std::int64_t most) {
  return CLI::Range(least, most).description("");
}

CLI::Validator duration() {
  const auto refuse_nan = [](const std::string& text) {
    return std::isnan(std::strtod(text.c_str(), nullptr)) ? text + " is not a number" : "";
  };
  return (CLI::Range(1e-6, 1e9) & CLI::Validator(refuse_nan, "")).description("");
}

// If its own file were forgotten, such an option would take a program's name and overwrite that.
CLI::Option* OptionList::report(const std::string& name, std::optional<std::string>& path,
                                const std::string& description) const {
  const auto refuse_programs = [](const std::string& text) {
    return is_program(text) || is_spec(text) || text.starts_with("--")
               ? "needs a file to write, and " + text + " looks like an input or an option"
               : "";
  };
  return option(name, "FILE", path, description)->check(CLI::Validator(refuse_programs, ""));
}

void OptionList::names(const std::string& name, std::vector<std::string>& list,
                       const std::string& description) const {
  option(name, "NAME,...", list, description)->delimiter(',')->allow_extra_args(false);
}

void OptionList::file() const {
  option("FILE", "", arguments.paths, "The program; - is standard input")->required()->expected(1);
}

CLI::Option* OptionList::paths(const std::string& description) const {
  return option("PATH", "", arguments.paths, description);
}

void OptionList::out(const std::string& description) const {
  option("--out", "DIR", arguments.out, description);
}

void OptionList::json() const { flag("--json", arguments.json, "Print one JSON object"); }

void OptionList::seed() const {
  option("--seed", "N", arguments.seed, "The seed of all random choices");
}

void OptionList::fold_case() const {
  flag("--fold-case", arguments.fold_case, "Read names as lower case, as R5RS does");
}

void OptionList::gc() const { flag("--gc", arguments.gc, "Collect garbage at every step"); }

void OptionList::size() const {
  option("--size", "N", arguments.nodes, "Aim every program at so many nodes")
      ->check(whole_number(1, 10'000));
}

void OptionList::shard() const {
  command
      .add_option_function<std::string>(
          "--shard",
          [&part = arguments.shard](const std::string& text) { part = shard_named(text); },
          "Run only part I of N; aam merge joins them")
      ->type_name("I/N");
}

void OptionList::property() const {
  option("--property", "NAME", arguments.properties,
         "Only these; repeatable, and * matches anything")
      ->allow_extra_args(false);
}

void OptionList::limits() const {
  Limits& limits = arguments.limits;
  option("--fuel", "STEPS", limits.fuel, "Stop after so many steps")->check(whole_number(0));
  option("--max-states", "N", limits.max_states, "Stop after so many states")
      ->check(whole_number(0));
  option("--timeout", "SECONDS", limits.timeout_seconds, "Stop a run after so long")
      ->check(duration());
  option("--max-memory", "MB", limits.max_memory_mb, "Stop at so much memory")
      ->capture_default_str()
      ->check(whole_number(1, std::int64_t{1} << 32U));
}

void OptionList::host() const {
  option("--stdin", "FILE", arguments.input_file, "The program's standard input");
  option("--files", "DIR", arguments.files, "The folder that the program may read")
      ->check(CLI::ExistingDirectory.description(""));
  seed();
  fold_case();
}

void OptionList::machine() const {
  option("--machine", "NAME", arguments.machine, "See aam list machines");
  option("--alloc", "NAME", arguments.allocator, "See aam list allocators");
  gc();
  flag("--inexact-gc", arguments.inexact_gc, "The same, keeping what any stack needs");
  json();
  limits();
  host();
}

void OptionList::vocabulary() const {
  names("--supports", arguments.supports,
        "The forms and primitives that the tool has; r5rs by default");
  names("--without", arguments.without, "Those of them that it lacks");
}

void OptionList::outside_tools() const {
  option("--interpreter", "'CMD {}'", arguments.interpreter,
         "Compare this Scheme with the reference");
  option("--analyzer", "'CMD {}'", arguments.analyzer,
         "Judge this analyzer, which prints the JSON of aam analyze");
  vocabulary();
}

void OptionList::verdicts() const {
  report("--junit", arguments.junit, "Write JUnit XML; - is standard output");
  report("--html", arguments.html, "Write one self-contained page");
  flag("--strict", arguments.strict, "Exit with 3 if any check is inconclusive");
  flag("--verbose", arguments.verbose, "List every check, not only failures");
}

void OptionList::judging() const {
  property();
  outside_tools();
  option("--jobs", "N", arguments.jobs, "Threads to use")->check(whole_number(1, 1024));
  verdicts();
}

}  // namespace aam::cli
