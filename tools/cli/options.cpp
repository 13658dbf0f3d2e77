#include "aam/tools/cli/options.hpp"

#include <charconv>
#include <cstdlib>

#include <fmt/core.h>

#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

template <typename Number>
bool reads_as_decimal(std::string_view text, Number& number) {
  if (text.starts_with('+')) text.remove_prefix(1);
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end();
}

// 0/N is N/N, so an array of jobs may count from 0 or from 1.
properties::Shard shard_named(const std::string& text) {
  properties::Shard shard;
  const std::size_t slash = text.find('/');
  if (slash == std::string::npos || !reads_as_decimal(text.substr(0, slash), shard.number) ||
      !reads_as_decimal(text.substr(slash + 1), shard.count) || shard.count == 0 ||
      shard.count > properties::Shard::kMost || shard.number > shard.count)
    throw CLI::ValidationError("--shard", text + " should be I/N, with I at most N, such as 2/8");
  if (shard.number == 0) shard.number = shard.count;
  return shard;
}

}  // namespace

std::uint64_t whole_number(const std::string& option, std::string_view text, std::uint64_t least,
                           std::uint64_t most) {
  std::uint64_t number = 0;
  if (reads_as_decimal(text, number) && number >= least && number <= most) return number;
  throw CLI::ValidationError(
      option, fmt::format("{} should be a whole decimal number from {} to {}", text, least, most));
}

CLI::Option* OptionList::seconds(const std::string& name, double& value,
                                 const std::string& description) const {
  return parsed(name, "SECONDS", description, [name, &value](const std::string& text) {
    if (reads_as_decimal(text, value) && value >= 1e-6 && value <= 1e9) return;
    throw CLI::ValidationError(name,
                               text + " should be a decimal number from 0.000001 to 1000000000");
  });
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
  option("FILE", "", arguments.paths, "The program; - is standard input")
      ->required()
      ->expected(1)
      ->allow_extra_args(false);
}

CLI::Option* OptionList::paths(const std::string& description) const {
  return option("PATH", "", arguments.paths, description);
}

void OptionList::out(const std::string& description) const {
  option("--out", "DIR", arguments.out, description);
}

void OptionList::json() const { flag("--json", arguments.json, "Print one JSON object"); }

CLI::Option* OptionList::seed(const std::string& description) const {
  return number("--seed", "N", arguments.seed, description, 0, UINT64_MAX);
}

void OptionList::fold_case() const {
  flag("--fold-case", arguments.fold_case, "Read names as lower case, as R5RS does");
}

void OptionList::library_path() const {
  option("--library-path", "DIR", arguments.library_path,
         "Seek libraries and included files here too; repeatable")
      ->check(CLI::ExistingDirectory.description(""))
      ->allow_extra_args(false);
}

void OptionList::gc() const { flag("--gc", arguments.gc, "Collect garbage at every step"); }

void OptionList::size() const {
  number("--size", "N", arguments.nodes, "Aim every program at so many nodes", 1, 10'000);
}

void OptionList::shard() const {
  parsed("--shard", "I/N", "Run only part I of N; aam merge joins them",
         [&part = arguments.shard](const std::string& text) { part = shard_named(text); });
}

void OptionList::property() const {
  option("--property", "NAME", arguments.properties,
         "Only these; repeatable, * matches anything, and !NAME leaves one out")
      ->allow_extra_args(false);
}

void OptionList::limits() const {
  Limits& limits = arguments.limits;
  number("--fuel", "STEPS", limits.fuel, "Stop after so many steps", 0);
  number("--max-states", "N", limits.max_states, "Stop after so many states", 0);
  seconds("--timeout", limits.timeout_seconds, "Stop a run after so long");
  number("--max-memory", "MB", limits.max_memory_mb, "Stop at so much memory", 1,
         std::uint64_t{1} << 32U)
      ->default_str(std::to_string(limits.max_memory_mb));
}

void OptionList::host() const {
  option("--stdin", "FILE", arguments.input_file, "The program's standard input");
  option("--files", "DIR", arguments.files, "The folder that the program may read")
      ->check(CLI::ExistingDirectory.description(""));
  seed();
  fold_case();
  library_path();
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
        "What the tool has: r5rs (the default), r7rs, or names of forms and primitives");
  names("--without", arguments.without, "Those of them that it lacks");
}

void OptionList::outside_tools() const {
  option("--interpreter", "'CMD {}'", arguments.interpreter,
         "Compare this Scheme with the reference");
  option("--analyzer", "'CMD {}'", arguments.analyzer,
         "Judge this analyzer, which prints the JSON of aam analyze");
  flag("--stay-alive", arguments.stays_alive,
       "The tool reads the names of programs, a line each, and does not exit");
  vocabulary();
}

void OptionList::claims() const {
  option("--never", "VARIANT", arguments.never,
         "Claim that no run of a specification reaches this; repeatable")
      ->allow_extra_args(false);
  option("--against", "SPEC", arguments.against,
         "Claim that this specification gives the same answers");
  option("--implementation", "'CMD {}'", arguments.implementation,
         "Claim that this program gives the specification's answers");
}

void OptionList::verdicts() const {
  report("--junit", arguments.junit, "Write JUnit XML; - is standard output");
  report("--html", arguments.html, "Write one self-contained page");
  flag("--strict", arguments.strict, "Exit with 3 if any check is inconclusive");
  flag("--verbose", arguments.verbose, "List every check, and a table of the properties");
}

void OptionList::judging() const {
  property();
  outside_tools();
  claims();
  option("--known", "PATH", arguments.known, "Saved cases whose findings do not fail the run")
      ->allow_extra_args(false);
  number("--jobs", "N", arguments.jobs, "Threads to use", 1, 1024);
  verdicts();
}

}  // namespace aam::cli
