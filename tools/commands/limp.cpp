// aam limp.
#include <fmt/format.h>

#include <thread>

#include "aam/optimized/limp/direct/evaluator.hpp"
#include "aam/optimized/limp/engine.hpp"
#include "aam/oracle/limp/term_text.hpp"
#include "aam/reference/limp/abstract.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/reference/shared/limp/integers.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/commands/limp_queries.hpp"
#include "aam/tools/reports/limp_latex.hpp"
#include "aam/tools/reports/limp_report.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

struct LimpOptions : ProgramOptions {
  std::string spec;
  std::string input;
  bool latex = false;
  std::optional<std::string> way;
  std::string integers = "scaled";
  bool gc = false;
  bool no_split = false;
  bool reference = false;
  bool trace = false;
  std::optional<std::string> graph;
  bool verbose = false;

  void declare(const OptionList& add) {
    add.option("SPEC", "", spec, "The .limp file").required();
    add.option("INPUT", "", input,
               "A term, a file with one, a λ-program in Scheme, the name of an example, or a "
               "judgment to derive");
    add.flag("--latex", latex, "Print the grammar and the rules as LaTeX").excludes("INPUT");
    add.option("--alloc", "NAME", allocator, "fresh runs it, and any other analyzes it");
    add.option("--way", "", way,
               "By default all if fresh, and otherwise collecting, or global where that is slow")
        .one_of({"one", "all", "states", "collecting", "global"});
    add.option("--integers", "", integers,
               "Intervals that are scaled to the input, or just -4 to 4")
        .one_of({"scaled", "small"});
    add.flag("--gc", gc, "Collect garbage at every step");
    add.flag("--no-split", no_split, "Never refine the store");
    add.flag("--reference", reference, "Use the literal semantics, not the engine");
    add.flag("--trace", trace, "Show each step, with its rule");
    add.option("--graph", "", graph, "Draw the states")
        .one_of({"dot", "svg", "json"})
        .excludes("--trace");
    add.flag("--verbose", verbose, "Show the store in a trace or a graph, or why a state is stuck");
    add_json(add);
    add_limits(add);
  }
};

// A term, a file that holds one, a Scheme program, or one of the specification's examples.
limp::Example example_from(const limp::Spec& spec, const LimpOptions& arguments,
                           const Console& console) {
  const std::string& input = arguments.input;
  const auto named = std::ranges::find(spec.examples, input, &limp::Example::name);
  std::error_code error;
  const bool is_file = input == "-" || std::filesystem::exists(input, error);
  if (!is_file && named != spec.examples.end()) return *named;
  if (!is_file && input == "witness" && !spec.witnesses.empty())
    return {"", {spec.witnesses.back().terms[0]}};
  if (!is_file && input.starts_with('('))
    return {"", {limp::read_input(spec, decode_source("<term>", input))}};
  if (!is_file && !spec.examples.empty() && input.find_first_of("./") == std::string::npos) {
    std::vector<std::string> names;
    for (const limp::Example& example : spec.examples) names.push_back(example.name);
    throw std::invalid_argument(fmt::format("no file or example is named {}; the examples are {}",
                                            input, fmt::join(names, ", ")));
  }
  if (!is_program(input)) return {"", {limp::read_input(spec, read_source(input, console))}};
  const Program program = read_program(input, arguments, console);
  Source term{input + " as a term", ""};
  with_deep_stack([&] { term.text = limp::term_text(program, program.root()); });
  return {"", {limp::read_input(spec, term)}};
}

limp::Way way_for(const LimpOptions& arguments, const limp::Mode& mode, bool is_state) {
  using enum limp::Way;
  const std::map<std::string, limp::Way> ways = {{"one", kOneRun},
                                                 {"all", kAllRuns},
                                                 {"states", kStates},
                                                 {"collecting", kCollecting},
                                                 {"global", kGlobal}};
  const limp::Way way = arguments.way               ? ways.at(*arguments.way)
                        : mode.allocator.is_fresh() ? kAllRuns
                                                    : kCollecting;
  const bool shows_states = arguments.trace || arguments.graph;
  if (way == kGlobal && (mode.allocator.is_fresh() || mode.gc || arguments.reference || is_state))
    throw std::invalid_argument(
        "--way global needs an input and a finite --alloc, and takes neither --gc nor --reference");
  if (way == kGlobal) return shows_states ? kGlobalGraph : kGlobal;
  if (shows_states && arguments.way && way != kStates && way != kCollecting)
    throw std::invalid_argument("--trace and --graph need --way states, collecting or global");
  return shows_states && way != kCollecting ? kGraph : way;
}

// With the way that gave it.
std::pair<limp::Exploration, limp::Way> explored(const limp::Spec& spec,
                                                 const limp::Example& example,
                                                 const limp::Mode& mode, limp::Way way,
                                                 bool by_reference, const Console& console) {
  const bool is_concrete = mode.allocator.is_fresh() && !example.is_state;
  if (spec.beyond_analysis && !is_concrete)
    throw InputError(spec.source, spec.beyond_analysis->position, spec.beyond_analysis->text);
  if (spec.beyond_analysis && by_reference)
    return {limp::abstract::explore(with_inline_fields(spec), mode, way, example), way};
  // Only the abstract engine clears weak references, and keeps the dissertation's own states.
  const bool is_direct = spec.beyond_analysis ||
                         (is_concrete && !spec.has_weak_fields && way != limp::Way::kCollecting);
  const auto explore = by_reference ? limp::abstract::explore
                       : is_direct  ? limp::direct::explore
                                    : limp::fast::explore;
  limp::Exploration found = explore(spec, mode, way, example);
  if (found.limit != limp::kTooMuchEffort) return {std::move(found), way};
  console.err << fmt::format(
      "{}: note: {}, so this is the answer of --way global; --way collecting is slower, and can "
      "be more precise\n",
      spec.source.name, limp::kTooMuchEffort);
  return {explore(spec, mode, limp::Way::kGlobal, example), limp::Way::kGlobal};
}

// A run that --timeout stops still shows what it has found, and gets a little longer for that.
class Timetable {
 public:
  explicit Timetable(double timeout) : timeout_(timeout) {}

  Deadline for_running() const { return until(timeout_); }
  // To print text takes about twice as long as to make it.
  Deadline for_writing() const {
    return until(used() + std::max(0.0, timeout_ - used()) / 3 + kGrace);
  }
  Deadline for_printing() const { return until(timeout_ + 3 * kGrace); }

 private:
  static constexpr double kGrace = 0.2;

  double used() const { return stopwatch_.milliseconds() / 1000; }
  Deadline until(double seconds) const {
    return Deadline([=, this] { return timeout_ > 0 && used() > seconds; },
                    out_of_time(timeout_).what());
  }

  double timeout_;
  Stopwatch stopwatch_;
};

template <typename Work>
auto within(const Deadline& /*deadline*/, const Work& work) {
  return work();
}

Exit limp_command(const LimpOptions& arguments, const Console& console) {
  const Timetable timetable(arguments.limits.timeout_seconds);
  const limp::Spec spec = limp::read_spec(read_source(arguments.spec, console));
  print_warnings(spec, console.err);
  if (arguments.latex) {
    console.out << reports::as_latex(spec);
    return Exit::kDone;
  }
  if (arguments.input.empty()) throw std::invalid_argument("INPUT is required");
  if (const auto code = answer_query(spec, arguments.input, arguments, console)) return *code;
  const limp::Example example = example_from(spec, arguments, console);
  limp::Mode mode{chosen_allocator(arguments).value_or(Allocator::fresh()), arguments.gc,
                  !arguments.no_split, arguments.limits};
  const limp::Way way = way_for(arguments, mode, example.is_state);
  if (arguments.integers != "small") mode = with_scaled_integers(mode, spec, example.state);
  constexpr std::uint64_t kEffortBeforeGlobal = 2'000'000;
  if (!arguments.way && !mode.gc && !arguments.reference && !example.is_state && !arguments.trace &&
      !arguments.graph)
    mode.max_effort = kEffortBeforeGlobal;
  if (way == limp::Way::kGraph && mode.limits.max_states == kUnlimited)
    mode.limits.max_states = 2'000;

  const Stopwatch stopwatch;
  auto [found, final_way] = within(timetable.for_running(), [&] {
    return explored(spec, example, mode, way, arguments.reference, console);
  });
  reports::LimpReport report{spec, found, stopwatch.milliseconds(),
                             final_way >= limp::Way::kGlobal};
  within(timetable.for_writing(), [&] {
    report.write_states(mode.limits, arguments.trace || arguments.graph, arguments.verbose);
  });
  const Deadline deadline = timetable.for_printing();
  if (arguments.graph) {
    print_graph(report.graph, arguments.json ? "json" : *arguments.graph, true, console);
  } else if (arguments.json) {
    print_limp_json(console.out, report, arguments.trace);
  } else if (arguments.trace) {
    print_limp_trace(console.out, report);
  } else {
    print_limp_text(console.out, report, !mode.allocator.is_fresh());
    if (mode.allocator.is_fresh() && !example.is_state && arguments.verbose && !report.graph.limit)
      print_why_stuck(spec, example, mode, console.out);
  }
  if (report.graph.limit) {
    const Exit code = stopped(spec.source, *report.graph.limit, console);
    // To free the states of a long run can take seconds.
    if (arguments.limits.timeout_seconds > 0)
      std::thread([unwanted = std::move(found)] {}).detach();
    return code;
  }
  if (found.steps > 0) return Exit::kDone;
  console.err << spec.source.name << ": error: define-input is stuck on this input\n";
  return Exit::kFailed;
}

}  // namespace

Subcommand limp_subcommand() {
  return {"limp", limp_command, "Run or analyze a term on a machine written in the metalanguage",
          R"(
  aam limp cesk.limp '(app (lam x (var x)) (lam y (var y)))'
  aam limp --alloc 0cfa cesk.limp my.scm)"};
}

}  // namespace aam::cli
