// aam fuzz and aam shrink.
#include <fmt/core.h>

#include <atomic>
#include <chrono>
#include <csignal>

#include "aam/properties/sexp.hpp"
#include "aam/reference/syntax/deep_stack.hpp"
#include "aam/tools/cli/commands.hpp"
#include "aam/tools/cli/files.hpp"
#include "aam/tools/reports/fuzz_report.hpp"

namespace aam::cli {
namespace {

using namespace properties;
using Clock = std::chrono::steady_clock;

// While this lives, Ctrl-C asks the campaign to end with its report. A second one ends the process.
class Interruption {
 public:
  Interruption() : before_(std::signal(SIGINT, on_signal)) { is_requested = false; }
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption() { std::signal(SIGINT, before_); }

  static inline volatile std::sig_atomic_t is_requested = 0;

 private:
  static void on_signal(int /*signal*/) {
    is_requested = 1;
    std::signal(SIGINT, SIG_DFL);
  }

  void (*before_)(int);
};

// One line of the terminal, rewritten a few times a second.
class Progress {
 public:
  explicit Progress(const Console& console) : console_(console) {}

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  void show(const Tested& tested, std::size_t failures) {
    cases_[tested.property] = tested.tally.total();
    if (!console_.is_terminal || seconds() < next_) return;
    next_ = seconds() + 0.2;
    std::uint64_t total = 0;
    for (const auto& entry : cases_) total += entry.second;
    console_.err << fmt::format("\r\x1B[K{:.0f} s, {} cases, {} failed: {}", seconds(), total,
                                failures, tested.property->name)
                 << std::flush;
  }

  void clear() const {
    if (console_.is_terminal) console_.err << "\r\x1B[K" << std::flush;
  }

 private:
  const Console& console_;
  Clock::time_point start_ = Clock::now();
  double next_ = 0;
  std::map<const Property*, std::uint64_t> cases_;
};

// A case that cannot be saved is still reported, with a replay command that needs no file.
reports::SavedCase save(const Counterexample& counterexample, const std::filesystem::path& folder,
                        const Console& console) {
  const std::filesystem::path path = folder / case_file_name(counterexample);
  try {
    write_atomically(path, case_file_text(counterexample));
    return {counterexample, path.string()};
  } catch (const std::system_error& error) {
    console.err << "aam: warning: " << error.what() << '\n';
    return {counterexample, ""};
  }
}

std::pair<Source, Input> checked_source(const std::string& path, const Arguments& arguments,
                                        const Console& console) {
  const Source source = read_source(path, console);
  const Input input = checked_input(source);
  if (input == Input::kProgram) read_program(source, arguments, console);
  return {source, input};
}

// Generated and shrunk programs are read without --fold-case, so it is applied here.
std::string plain_text(const Source& source, const Arguments& arguments) {
  std::string text;
  with_deep_stack([&] {
    text = program_text(read_sexp(source.text, arguments.fold_case && !is_spec(source.name)));
  });
  return text;
}

}  // namespace

Exit fuzz_command(const Arguments& arguments, const Console& console) {
  Campaign campaign{chosen_properties(arguments), arguments.seed};
  campaign.cases = arguments.cases.value_or(arguments.seconds > 0 ? kUnlimited : campaign.cases);
  campaign.seconds = arguments.seconds;
  campaign.jobs = arguments.jobs;
  campaign.allocator = chosen_allocator(arguments);
  campaign.nodes = arguments.nodes;
  campaign.budgets = oracle::Budgets::for_fuzzing(arguments.limits);
  for (const std::string& path : programs_under(arguments.paths)) {
    const auto [source, input] = checked_source(path, arguments, console);
    if (input == Input::kProgram) campaign.corpus.push_back(plain_text(source, arguments));
    if (input == Input::kSpec) campaign.specs.push_back(plain_text(source, arguments));
  }
  if (campaign.corpus.empty() && !campaign.specs.empty())
    std::erase_if(campaign.properties,
                  [](const Property* one) { return one->input != Input::kSpec; });

  const Interruption interruption;
  Progress progress(console);
  std::vector<reports::SavedCase> saved;
  const std::vector<Tested> tested = fuzz(campaign, [&](const Tested& latest) {
    if (latest.counterexample) {
      progress.clear();
      saved.push_back(save(*latest.counterexample, arguments.out.value_or("aam-cases"), console));
      if (!arguments.json) print_case(console.out, saved.back());
    }
    progress.show(latest, saved.size());
    return Interruption::is_requested == 0;
  });
  progress.clear();
  if (tested.empty())
    console.err << "aam: none of those properties has a generator for that allocator\n";

  const reports::FuzzReport report{tested, saved, arguments.seed, progress.seconds()};
  if (arguments.json) {
    print_fuzz_json(console.out, report);
  } else {
    print_fuzz_text(console.out, report, arguments.verbose);
  }
  return exit_code(report.tally(), arguments);
}

Exit shrink_command(const Arguments& arguments, const Console& console) {
  const auto [source, input] = checked_source(arguments.paths[0], arguments, console);
  const auto header = read_case_header(source);
  const auto allocator =
      arguments.allocator || !header ? chosen_allocator(arguments) : header->allocator;
  const std::string text = plain_text(source, arguments);
  const Host host = host_for(arguments, console);
  const oracle::Budgets budgets{.limits = arguments.limits};

  for (const Property* property : arguments.properties.empty() && header
                                      ? std::vector{header->property}
                                      : chosen_properties(arguments)) {
    if (property->input != input) continue;
    for (const Allocator& one : property->allocators_given(allocator)) {
      if (!judge_text(*property, one, text, budgets, host).verdict.failed()) continue;
      const Counterexample smallest = minimized(*property, one, text, budgets, host);
      const auto result = arguments.out ? save(smallest, *arguments.out, console)
                                        : reports::SavedCase{smallest, ""};
      if (arguments.json) {
        reports::print_json(console.out, {{"counterexamples", {to_json(result)}}});
      } else {
        console.out << case_file_text(smallest);
        console.err << smallest.detail << '\n'
                    << (result.path.empty() ? "" : "Replay: " + result.replay() + '\n');
      }
      return Exit::kFailed;
    }
  }
  console.err << "aam: nothing to shrink: " << source.name << " does not fail\n";
  if (arguments.json)
    reports::print_json(console.out, {{"counterexamples", reports::Json::array()}});
  return Exit::kLimit;
}

}  // namespace aam::cli
