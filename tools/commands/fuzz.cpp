// aam fuzz.
#include <fmt/core.h>

#include <atomic>
#include <csignal>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/engine/recipe.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/limp/spec.hpp"
#include "aam/tools/commands/campaign_output.hpp"
#include "aam/tools/commands/known_cases.hpp"
#include "aam/tools/commands/limp_queries.hpp"
#include "aam/tools/commands/progress.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/stores/campaign_file.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

// 0/N is N/N, so an array of jobs may count from 0 or from 1.
properties::Shard shard_named(const std::string& text) try {
  const std::size_t slash = text.find('/');
  const std::uint64_t count = whole_number(slash == std::string::npos ? "" : text.substr(slash + 1),
                                           1, properties::Shard::kMost);
  const std::uint64_t number = whole_number(text.substr(0, slash), 0, count);
  return {number == 0 ? count : number, count};
} catch (const std::invalid_argument&) {
  throw std::invalid_argument(text + " should be I/N, with I at most N, such as 2/8");
}

struct FuzzOptions : JudgingOptions {
  std::optional<std::uint64_t> cases;
  double seconds = 0;
  bool until_failure = false;
  std::optional<int> nodes;
  bool fail_fast = false;
  bool guided = false;
  bool no_suite = false;
  std::optional<std::string> distill;
  std::optional<std::string> out;
  aam::properties::Shard shard;

  void declare(const OptionList& add) {
    add_paths(add, "Programs to mutate, specifications to generate terms for, and folders");
    add_judging(add);
    add.number("--cases", "N", cases, "For each property; 100 unless there is --time", 1);
    add.seconds("--time", seconds, "Stop after so long");
    add.flag("--until-failure", until_failure, "Stop them all at the first failure");
    add_size(add, nodes);
    add.flag("--fail-fast", fail_fast, "Stop each property at its first failure");
    add.flag("--guided", guided, "Keep inputs that reach new code, and vary them");
    add.flag("--no-suite", no_suite, "Leave out the distilled suite, which otherwise comes first");
    add_report(add, "--distill", distill,
               "Write the smallest input for each branch that was reached")
        .needs("--guided");
    add.option(
        "--out", "DIR", out,
        "Keep the campaign here, and resume it. Otherwise only cases are saved, in aam-cases");
    add.parsed("--shard", "I/N", "Run only part I of N; aam merge joins them",
               [this](const std::string& text) { shard = shard_named(text); });
  }
};

using namespace properties;

// While this lives, Ctrl-C or SIGTERM asks the campaign to end with its report. A second one ends
// the process.
class Interruption {
 public:
  Interruption() {
    is_requested = false;
    before_ = {std::signal(SIGINT, on_signal), std::signal(SIGTERM, on_signal)};
  }
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;
  ~Interruption() {
    std::signal(SIGINT, before_.first);
    std::signal(SIGTERM, before_.second);
  }

  static inline std::atomic<bool> is_requested = false;

 private:
  static void on_signal(int signal) {
    is_requested = true;
    std::signal(signal, SIG_DFL);
  }

  std::pair<void (*)(int), void (*)(int)> before_;
};

// Keeps the campaign's file up to date, if there is --out.
class Checkpoints {
 public:
  Checkpoints(StoredCampaign campaign, const FuzzOptions& arguments, const Console& console)
      : stored_(std::move(campaign)), console_(console) {
    if (arguments.out) path_ = std::filesystem::path(*arguments.out) / campaign_file_name(stored_);
  }

  std::vector<Tested> earlier() {
    if (std::error_code error; !path_ || !exists(*path_, error)) return {};
    const Source source = load_source(*path_);
    StoredCampaign found = read_campaign(source);
    if (campaign_file_name(found) != campaign_file_name(stored_))
      throw InputError(source, {}, "this file should be named " + campaign_file_name(found));
    console_.err << "aam: resuming from " << source.name << "; delete that to start again\n";
    return earlier_ = std::move(found.tested);
  }

  // The disk may have room later, so a failure is told once and stops nothing.
  bool store(std::span<const Tested> tested) {
    stored_.tested.assign(tested.begin(), tested.end());
    if (!path_) return true;
    // Two choices of properties can have one name, and neither may lose what the other found.
    StoredCampaign whole = stored_;
    std::ranges::copy_if(earlier_, std::back_inserter(whole.tested), [&](const Tested& old) {
      return std::ranges::none_of(
          tested, [&](const Tested& now) { return now.property->name == old.property->name; });
    });
    std::ostream nowhere(nullptr);
    return is_stored_ =
               try_to_write(*path_, campaign_text(whole), is_stored_ ? console_.err : nowhere);
  }

  // What was last to be stored. It has every finding.
  const std::vector<Tested>& latest() const { return stored_.tested; }

 private:
  StoredCampaign stored_;
  std::vector<Tested> earlier_;
  const Console& console_;
  std::optional<std::filesystem::path> path_;
  bool is_stored_ = true;
};

oracle::Tally tally_of(std::span<const Tested> tested) {
  return reports::FuzzReport{tested, {}}.tally();
}

// A campaign's name does not cover the tool, which may have been fixed since.
bool is_stale(const Campaign& campaign) {
  for (const Tested& before : campaign.resumed) {
    const auto now = std::ranges::find(campaign.properties, before.property->name, &Property::name);
    if (before.findings.empty() || now == campaign.properties.end()) continue;
    const Counterexample& found = before.findings[0];
    // What crashed or hung in this process would do so again.
    const bool is_fatal = found.symptom == outside::kCrash || found.symptom == outside::kHang ||
                          found.symptom == kThrew;
    if ((is_fatal && *now == find_property(before.property->name)) || has_recipe(found.program))
      continue;
    bool has_passed = false;
    with_deep_stack([&] {
      has_passed =
          judge_text(**now, found.allocator, found.program, campaign.budgets).verdict.passed();
    });
    if (has_passed) return true;
  }
  return false;
}

std::string words_left_out(const FuzzOptions& arguments) {
  if (!arguments.interpreter && !arguments.analyzer) return "";
  Vocabulary tested = outside_subjects(arguments).tested();
  if (arguments.probed) tested = tested.without(arguments.probed->lacking());
  std::string words;
  for (const std::string_view word : kind_of(Input::kProgram).vocabulary()) {
    if (!tested.words().contains(word)) (words += word) += ' ';
  }
  return words;
}

Campaign campaign_for(const FuzzOptions& arguments, const Console& console) {
  Campaign campaign{chosen_properties(arguments, arguments.properties), arguments.seed};
  campaign.cases = arguments.cases.value_or(arguments.seconds > 0 ? kUnlimited : campaign.cases);
  campaign.seconds = arguments.seconds;
  campaign.jobs = arguments.jobs;
  campaign.allocator = chosen_allocator(arguments);
  campaign.nodes = arguments.nodes;
  campaign.keeps_going = !arguments.fail_fast;
  campaign.shard = arguments.shard;
  campaign.is_guided = arguments.guided;
  campaign.uses_suite = !arguments.no_suite;
  campaign.is_interrupted = [] { return Interruption::is_requested.load(); };
  campaign.budgets = oracle::Budgets::for_fuzzing(arguments.limits);
  std::vector<const Property*> claims;
  bool is_analyzable = false;
  for (const std::string& path : programs_under(arguments.paths)) {
    const Source source = read_source(path, console);
    const Input input = checked_kind(source).input;
    if (input == Input::kProgram) read_program(source, arguments, console);
    if (input == Input::kProgram) campaign.corpus.push_back(plain_text(source, arguments));
    if (input != Input::kSpec) continue;
    campaign.specs.push_back(arguments.outside_properties.empty() ? plain_text(source, arguments)
                                                                  : limp::standalone_text(source));
    const limp::Spec spec = limp::read_spec(source);
    print_warnings(spec, console.err);
    is_analyzable |= !spec.beyond_analysis;
    for (const Property* claim : claims_of(source, arguments)) {
      if (std::ranges::count(claims, claim) == 0) claims.push_back(claim);
    }
  }
  // Whoever has made claims wants those tested, and not our analysis.
  if (!campaign.specs.empty() && (!claims.empty() || !is_analyzable) &&
      arguments.properties.empty())
    std::erase_if(campaign.properties,
                  [](const Property* one) { return one->input == Input::kSpec && !one->search; });
  campaign.properties.insert(campaign.properties.begin(), claims.begin(), claims.end());
  if (campaign.specs.empty() &&
      std::ranges::any_of(arguments.outside_properties, [](const Property& one) {
        return one.search && one.input == Input::kSpec;
      }))
    throw std::invalid_argument("--never, --against and --implementation need a .limp file");
  if (campaign.corpus.empty() && !campaign.specs.empty())
    std::erase_if(campaign.properties,
                  [](const Property* one) { return one->input != Input::kSpec; });
  return campaign;
}

Exit fuzz_command(const FuzzOptions& arguments, const Console& console) {
  constexpr double kSecondsBetweenCheckpoints = 2;
  Campaign campaign = campaign_for(arguments, console);
  Distiller distiller;
  if (arguments.distill) campaign.distiller = &distiller;
  reports::ToolNotes notes{arguments.probed};
  campaign.known = still_known(arguments, console, notes);
  if (arguments.input_file || arguments.files)
    console.err
        << "aam: warning: fuzzing gives programs no input, so it ignores --stdin and --files\n";
  const std::string options = replay_options(arguments);
  StoredCampaign stored = stored_as(campaign, options, arguments.properties);
  stored.left_out = words_left_out(arguments);
  Checkpoints checkpoints(stored, arguments, console);
  campaign.resumed = checkpoints.earlier();
  if (is_stale(campaign))
    console.err << "aam: warning: a stored finding no longer fails, but is still reported\n";
  SavedCases saved(arguments.out.value_or("aam-cases"), options, console.err);
  announce_all(campaign.resumed, saved, arguments, console);

  const Interruption interruption;
  Progress progress(console);
  double next_checkpoint = 0;
  const Watcher watcher = [&](std::span<const Tested> all, const Counterexample* finding) {
    if (finding != nullptr || progress.seconds() >= next_checkpoint) {
      progress.clear();
      checkpoints.store(all);
      next_checkpoint = progress.seconds() + kSecondsBetweenCheckpoints;
    }
    if (finding != nullptr) announce(*finding, saved, arguments, console);
    if (finding != nullptr && arguments.until_failure) Interruption::is_requested = true;
    progress.show([&] { return tally_of(all).text(); });
  };
  const auto report = [&](std::span<const Tested> tested) {
    const std::uint64_t new_cases = tally_of(tested).total() - tally_of(campaign.resumed).total();
    return report_campaign({tested, saved.cases(), arguments.seed, progress.seconds(), new_cases,
                            notes, stored.left_out},
                           arguments, console);
  };
  campaign.on_fatal_finding = [&](std::span<const Tested> tested) {
    console.err << "aam: a check crashed or hung, so the campaign ends here\n";
    const Exit code = report(tested);
    console.out.flush();
    console.err.flush();
    std::_Exit(static_cast<int>(code));
  };
  std::vector<Tested> tested;
  bool is_cut_short = false;
  try {
    tested = fuzz(campaign, watcher);
    is_cut_short = Interruption::is_requested && campaign.cases != kUnlimited;
  } catch (const std::system_error& error) {
    // A full disk may have no room for the program that a tool is handed. The findings still count.
    if (checkpoints.latest().empty()) throw;
    progress.clear();
    console.err << "aam: error: " << error.what() << '\n';
    tested = checkpoints.latest();
    is_cut_short = true;
  }
  progress.clear();
  saved.save_again();
  const bool is_stored = checkpoints.store(tested);
  if (tested.empty())
    console.err << "aam: none of those properties has a generator for that allocator, or has the "
                   "tool that it needs\n";

  if (arguments.guided && std::ranges::none_of(tested, &Tested::saw_code))
    console.err
        << "aam: note: this build cannot see its own code, so it was guided only by the rules "
           "that fired; tools/run fuzz --guided builds one that can\n";
  if (campaign.shard.share_of(campaign.cases) == 0)
    console.err << "aam: --cases is so small that this shard has none\n";

  if (!Interruption::is_requested || arguments.until_failure)
    notes.remarks = arguments.remarks(tally_of(tested));
  Exit code = report(tested);
  if (code == Exit::kDone && (!is_stored || is_cut_short)) code = Exit::kLimit;
  constexpr std::size_t kMostSuiteBytes = 800'000;
  return write_report(
      arguments.distill, [&] { return distiller.suite(kMostSuiteBytes); }, code, console);
}

}  // namespace

Subcommand fuzz_subcommand() {
  return {"fuzz", fuzz_command, "Run the properties on generated programs", R"(
  aam fuzz --time 60
  aam fuzz --property 'worklist-*' --cases 10000 --seed 7 corpus
  aam fuzz --interpreter 'chezscheme --script {}'
  aam fuzz --analyzer './cfa.py {}' --supports if,let,set!,+
  aam fuzz --domain ./intervals.py
  aam fuzz my.limp --never went-wrong
  aam fuzz --cases 1000000 --shard 2/8 --out campaign)"};
}

}  // namespace aam::cli
