#include "aam/tools/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <thread>

#include "aam/tools/cli/commands.hpp"
#include "aam/tools/cli/files.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

class CommandLine {
 public:
  CommandLine() {
    arguments.jobs = std::max(1U, std::thread::hardware_concurrency());
    app.set_version_flag("--version", "aam " AAM_VERSION);
    app.require_subcommand(0, 1);
    app.footer(
        "Exit codes: 0 done, 1 a property or the program failed, 2 bad usage or input, 3 a limit.");

    CLI::App& check =
        add("check", "Run every applicable property on each program", check_command,
            "aam check corpus\n  aam check --property 'worklist-*' --alloc 2cfa my.scm\n"
            "  aam check --interpreter 'guile --no-auto-compile {}' --html report.html tests\n"
            "  aam check --baseline facts.json --update-baseline tests");
    check.add_option("PATH", arguments.paths, "Programs, specifications, and folders to search")
        ->required();
    add_shared_options(check);
    add_judging_options(check);
    CLI::Option* baseline = add_report(check, "--baseline", arguments.baseline,
                                       "Also compare the analysis with the facts stored here");
    check.add_flag("--update-baseline", arguments.update_baseline, "Store the present facts there")
        ->needs(baseline);

    CLI::App& run = add("run", "Run a program under fresh allocation", run_command,
                        "aam run --print-value my.scm\n  echo '(display (+ 1 2))' | aam run -");
    add_file(run);
    add_shared_options(run);
    run.add_flag("--print-value", arguments.print_value, "Write the value of the last form");
    run.add_flag("--allow-write", arguments.allow_write, "Let the program write real files");

    CLI::App& analyze =
        add("analyze", "Say what may flow where, be called, fail, or never run", analyze_command,
            "aam analyze my.scm\n  aam analyze --alloc 1cfa --json my.scm\n  aam analyze --html "
            "my.html --sarif my.sarif my.scm");
    add_file(analyze);
    add_shared_options(analyze);
    analyze.add_flag("--verbose", arguments.verbose,
                     "List every value, and calls of primitives too");
    add_report(analyze, "--sarif", arguments.sarif, "Write errors and dead code as SARIF");
    add_report(analyze, "--html", arguments.html, "Write the annotated source as one page");

    add_fuzz();
    add_merge();
    add_export();
    add_viewers();
    add_limp();
    add_contracts();
    add_bench();

    CLI::App& list = add("list", "List the machines, properties or allocators", list_command,
                         "aam list machines");
    list.add_option("WHAT", arguments.topic)
        ->required()
        ->check(CLI::IsMember({"machines", "properties", "allocators"}));
    add_json(list);
  }

  CLI::App app{"Tests abstract interpreters against their semantics.", "aam"};
  Arguments arguments;
  Subcommand chosen = nullptr;

 private:
  CLI::App& add(const std::string& name, const std::string& description, Subcommand command,
                const std::string& examples) {
    CLI::App* subcommand = app.add_subcommand(name, description);
    subcommand->footer("Examples:\n  " + examples);
    subcommand->callback([this, command] { chosen = command; });
    return *subcommand;
  }

  void add_fuzz() {
    CLI::App& fuzz =
        add("fuzz", "Run the properties on generated programs", fuzz_command,
            "aam fuzz --time 60\n  aam fuzz --property 'worklist-*' --cases 10000 --seed 7 corpus\n"
            "  aam fuzz --interpreter 'chezscheme --script {}'\n"
            "  aam fuzz --analyzer './cfa.py {}' --supports if,let,set!,+\n"
            "  aam fuzz --cases 1000000 --shard 2/8 --out campaign");
    fuzz.add_option("PATH", arguments.paths,
                    "Programs to mutate, specifications to generate terms for, and folders");
    add_shared_options(fuzz);
    add_judging_options(fuzz);
    fuzz.add_option("--cases", arguments.cases, "For each property; 100 unless there is --time")
        ->type_name("N")
        ->check(whole_number(1));
    fuzz.add_option("--time", arguments.seconds, "Stop after so long")
        ->type_name("SECONDS")
        ->check(duration());
    fuzz.add_flag("--until-failure", arguments.until_failure, "Stop them all at the first failure");
    add_size(fuzz);
    fuzz.add_flag("--fail-fast", arguments.fail_fast, "Stop each property at its first failure");
    fuzz.add_option(
            "--out", arguments.out,
            "Keep the campaign here, and resume it. Otherwise only cases are saved, in aam-cases")
        ->type_name("DIR");
    fuzz.add_option_function<std::string>(
            "--shard", [this](const std::string& text) { arguments.shard = shard_named(text); },
            "Run only part I of N; aam merge joins them")
        ->type_name("I/N");

    CLI::App& shrink = add("shrink", "Reduce a program on which a property fails", shrink_command,
                           "aam shrink big.scm --property worklist-covers-run > small.scm");
    add_file(shrink);
    add_shared_options(shrink);
    add_property_option(shrink);
    add_subject_options(shrink);
    shrink.add_option("--out", arguments.out, "Also save the result in this folder")
        ->type_name("DIR");
  }

  void add_merge() {
    CLI::App& merge = add("merge", "Join the shards of a campaign into one report", merge_command,
                          "aam merge part-1 part-2 --out whole --html whole.html");
    merge.add_option("PATH", arguments.paths, "Campaign files, and folders to search for them")
        ->required();
    merge.add_option("--out", arguments.out, "Store the whole, and its cases, here")
        ->type_name("DIR");
    add_json(merge);
    add_verdict_options(merge);
  }

  void add_export() {
    CLI::App& suite =
        add("export", "Write a conformance suite that runs without aam", export_command,
            "aam export --cases 500 --out suite\n  suite/run.py --interpreter 'guile "
            "--no-auto-compile {}'");
    suite.add_option("PATH", arguments.paths, "Programs to put in it, and folders");
    suite.add_option("--out", arguments.out, "Where to write it; aam-suite by default")
        ->type_name("DIR");
    suite
        .add_option("--cases", arguments.cases, "Programs to generate; 100 unless there is a PATH")
        ->type_name("N")
        ->check(whole_number(0));
    suite.add_option("--seed", arguments.seed, "The seed of all random choices")->type_name("N");
    suite.add_flag("--fold-case", arguments.fold_case, "Read names as lower case, as R5RS does");
    add_size(suite);
    add_vocabulary(suite);
    add_json(suite);
    add_limits(suite);
  }

  // 0/N is N/N, so an array of jobs may count from 0 or from 1.
  static properties::Shard shard_named(const std::string& text) {
    properties::Shard shard;
    const auto reads = [](std::string_view digits, std::uint64_t& number) {
      const auto [end, error] = std::from_chars(digits.begin(), digits.end(), number);
      return error == std::errc() && end == digits.end();
    };
    const std::size_t slash = text.find('/');
    if (slash == std::string::npos || !reads(text.substr(0, slash), shard.number) ||
        !reads(text.substr(slash + 1), shard.count) || shard.count == 0 ||
        shard.count > properties::Shard::kMost || shard.number > shard.count)
      throw CLI::ValidationError("--shard",
                                 text + " should be I/N, with I from 1 to N, such as 2/8");
    if (shard.number == 0) shard.number = shard.count;
    return shard;
  }

  void add_size(CLI::App& command) {
    command.add_option("--size", arguments.nodes, "Aim every program at so many nodes")
        ->type_name("N")
        ->check(whole_number(1, 10'000));
  }

  // If its own file were forgotten, such an option would take a program's name and overwrite that.
  static CLI::Option* add_report(CLI::App& command, const std::string& name,
                                 std::optional<std::string>& path, const std::string& description) {
    const auto refuse_programs = [](const std::string& text) {
      return is_program(text) || is_spec(text) || text.starts_with("--")
                 ? "needs a file to write, and " + text + " looks like an input or an option"
                 : "";
    };
    return command.add_option(name, path, description)
        ->type_name("FILE")
        ->check(CLI::Validator(refuse_programs, ""));
  }

  static void add_names(CLI::App& command, const char* name, std::vector<std::string>& names,
                        const char* description) {
    command.add_option(name, names, description)
        ->type_name("NAME,...")
        ->delimiter(',')
        ->allow_extra_args(false);
  }

  void add_vocabulary(CLI::App& command) {
    add_names(command, "--supports", arguments.supports,
              "The forms and primitives that the tool has; r5rs by default");
    add_names(command, "--without", arguments.without, "Those of them that it lacks");
  }

  void add_subject_options(CLI::App& command) {
    command
        .add_option("--interpreter", arguments.interpreter,
                    "Compare this Scheme with the reference")
        ->type_name("'CMD {}'");
    command
        .add_option("--analyzer", arguments.analyzer,
                    "Judge this analyzer, which prints the JSON of aam analyze")
        ->type_name("'CMD {}'");
    add_vocabulary(command);
  }

  void add_viewers() {
    CLI::App& trace = add("trace", "Show each step, with the rule that fired", trace_command,
                          "aam trace my.scm\n  aam trace --machine ref-cek my.scm");
    CLI::App& graph = add("graph", "Draw the states of a machine", graph_command,
                          "aam graph --machine lazy --format svg my.scm > lazy.svg");
    for (CLI::App* command : {&trace, &graph}) {
      add_file(*command);
      add_shared_options(*command);
    }
    trace.add_flag("--verbose", arguments.verbose,
                   "Show environments, times and continuations too");
    graph.add_flag("--verbose", arguments.verbose, "Label the states and the edges");
    graph.add_option("--format", arguments.format)
        ->capture_default_str()
        ->check(CLI::IsMember({"dot", "svg", "json"}));
    graph.add_flag_callback(
        "--svg", [this] { arguments.format = "svg"; }, "The same as --format svg");
  }

  void add_limp() {
    CLI::App& limp =
        add("limp", "Run or analyze a term on a machine written in the metalanguage", limp_command,
            "aam limp cesk.limp '(app (lam x (var x)) (lam y (var y)))'\n  aam limp --alloc 0cfa "
            "cesk.limp my.scm");
    limp.add_option("SPEC", arguments.spec, "The .limp file")->required();
    limp.add_option("INPUT", arguments.input,
                    "A term, a file with one, a λ-program in Scheme, or the name of an example")
        ->required();
    limp.add_option("--alloc", arguments.allocator, "fresh runs it, and any other analyzes it")
        ->type_name("NAME");
    limp.add_option("--way", arguments.way, "By default all if fresh, and otherwise collecting")
        ->check(CLI::IsMember({"one", "all", "states", "collecting"}));
    limp.add_flag("--gc", arguments.gc, "Collect garbage at every step");
    limp.add_flag("--no-split", arguments.no_split, "Never refine the store");
    limp.add_flag("--reference", arguments.reference, "Use the literal semantics, not the engine");
    CLI::Option* trace = limp.add_flag("--trace", arguments.trace, "Show each step, with its rule");
    limp.add_option("--graph", arguments.graph, "Draw the states")
        ->check(CLI::IsMember({"dot", "svg", "json"}))
        ->excludes(trace);
    limp.add_flag("--verbose", arguments.verbose, "Show the store in a trace or a graph");
    add_json(limp);
    add_limits(limp);
  }

  void add_contracts() {
    CLI::App& contracts =
        add("contracts", "Run or verify a program with temporal contracts", contracts_command,
            "aam contracts sort.scm\n  aam contracts --verify sort.scm");
    add_file(contracts);
    CLI::Option* verify = contracts.add_flag("--verify", arguments.verify,
                                             "Show that no run is blamed, or give a path to blame");
    contracts
        .add_option("--alloc", arguments.allocator,
                    "By default 0cfa, then 1cfa and 2cfa if need be")
        ->type_name("NAME")
        ->needs(verify);
    contracts.add_option("--seed", arguments.seed, "The seed of (flip)")
        ->type_name("N")
        ->excludes(verify);
    contracts.add_flag("--print-value", arguments.print_value, "Write the value of the last form")
        ->excludes(verify);
    contracts.add_flag("--verbose", arguments.verbose,
                       "List all events before blame, not just the last");
    contracts.add_flag("--fold-case", arguments.fold_case,
                       "Read names as lower case, as R5RS does");
    add_json(contracts);
    add_limits(contracts);
  }

  void add_bench() {
    CLI::App& bench = add(
        "bench", "Time machines side by side", bench_command,
        "aam bench --svg ladder.svg my-programs\n  aam bench --machine worklist --alloc "
        "0cfa,1cfa,m1 my.scm\n"
        "  aam bench --machine worklist --alloc fresh --peer 'guile --no-auto-compile {}' my.scm");
    bench.add_option("PATH", arguments.paths, "Programs, and folders to search")->required();
    add_names(bench, "--machine", arguments.machines, "By default the ladder and worklist");
    add_names(bench, "--alloc", arguments.allocators,
              "Each machine runs under each; 0cfa by default");
    bench.add_option("--repeat", arguments.repeats, "Runs of each")
        ->type_name("N")
        ->capture_default_str()
        ->check(whole_number(1, 10'000));
    CLI::Option* peer =
        bench.add_option("--peer", arguments.peer, "Time this tool too, as the baseline")
            ->type_name("'CMD {}'");
    bench
        .add_option("--peer-time", arguments.peer_time,
                    "Take its milliseconds from the first group of this in its output")
        ->type_name("REGEX")
        ->needs(peer);
    add_report(bench, "--svg", arguments.svg, "Plot the factors of improvement");
    bench.add_flag("--sample", arguments.sample)->group("")->needs("--machine")->needs("--alloc");
    add_json(bench);
    add_limits(bench);
    bench.get_option("--timeout")->description("Stop a run after so long; 10 by default");
    add_host_options(bench);
  }

  void add_file(CLI::App& command) {
    command.add_option("FILE", arguments.paths, "The program; - is standard input")
        ->required()
        ->expected(1);
  }

  void add_json(CLI::App& command) {
    command.add_flag("--json", arguments.json, "Print one JSON object");
  }

  static CLI::Validator whole_number(std::int64_t least, std::int64_t most = INT64_MAX) {
    return CLI::Range(least, most).description("");
  }

  static CLI::Validator duration() {
    const auto refuse_nan = [](const std::string& text) {
      return std::isnan(std::strtod(text.c_str(), nullptr)) ? text + " is not a number" : "";
    };
    return (CLI::Range(1e-6, 1e9) & CLI::Validator(refuse_nan, "")).description("");
  }

  void add_limits(CLI::App& command) {
    Limits& limits = arguments.limits;
    command.add_option("--fuel", limits.fuel, "Stop after so many steps")
        ->type_name("STEPS")
        ->check(whole_number(0));
    command.add_option("--max-states", limits.max_states, "Stop after so many states")
        ->type_name("N")
        ->check(whole_number(0));
    command.add_option("--timeout", limits.timeout_seconds, "Stop a run after so long")
        ->type_name("SECONDS")
        ->check(duration());
    command.add_option("--max-memory", limits.max_memory_mb, "Stop at so much memory")
        ->type_name("MB")
        ->capture_default_str()
        ->check(whole_number(1, std::int64_t{1} << 32U));
  }

  void add_shared_options(CLI::App& command) {
    command.add_option("--machine", arguments.machine, "See aam list machines")->type_name("NAME");
    command.add_option("--alloc", arguments.allocator, "See aam list allocators")
        ->type_name("NAME");
    command.add_flag("--gc", arguments.gc, "Collect garbage at every step");
    command.add_flag("--inexact-gc", arguments.inexact_gc,
                     "The same, keeping what any stack needs");
    add_json(command);
    add_limits(command);
    add_host_options(command);
  }

  void add_host_options(CLI::App& command) {
    command.add_option("--stdin", arguments.input_file, "The program's standard input")
        ->type_name("FILE");
    command.add_option("--files", arguments.files, "The folder that the program may read")
        ->check(CLI::ExistingDirectory);
    command.add_option("--seed", arguments.seed, "The seed of all random choices")->type_name("N");
    command.add_flag("--fold-case", arguments.fold_case, "Read names as lower case, as R5RS does");
  }

  void add_property_option(CLI::App& command) {
    command
        .add_option("--property", arguments.properties,
                    "Only these; repeatable, and * matches anything")
        ->type_name("NAME")
        ->allow_extra_args(false);
  }

  void add_judging_options(CLI::App& command) {
    add_property_option(command);
    add_subject_options(command);
    command.add_option("--jobs", arguments.jobs, "Threads to use")
        ->type_name("N")
        ->check(whole_number(1, 1024));
    add_verdict_options(command);
  }

  void add_verdict_options(CLI::App& command) {
    add_report(command, "--junit", arguments.junit, "Write JUnit XML; - is standard output");
    add_report(command, "--html", arguments.html, "Write one self-contained page");
    command.add_flag("--strict", arguments.strict, "Exit with 3 if any check is inconclusive");
    command.add_flag("--verbose", arguments.verbose, "List every check, not only failures");
  }
};

}  // namespace

int run_command_line(const std::vector<std::string>& arguments, const Console& console) {
  constexpr int kBadUsage = static_cast<int>(Exit::kBadInput);
  CommandLine line;
  try {
    line.app.parse(std::vector(arguments.rbegin(), arguments.rend()));
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return line.app.exit(error, console.out, console.err);
    const bool is_unknown =
        line.app.get_subcommands().empty() && !arguments.empty() && !arguments[0].starts_with('-');
    std::string message = is_unknown ? "unknown command " + arguments[0] : error.what();
    // An option that is not known leaves its value to be taken for a file.
    for (const std::string& word : line.app.remaining(/*recurse=*/true)) {
      if (!is_unknown && word.starts_with('-') && word != "--")
        message = "there is no option " + word + " here";
    }
    console.err << "aam: error: " << message << "\nSee aam --help.\n";
    if (std::ranges::count(arguments, "--json") > 0)
      reports::print_json(console.out, {{"error", {{"message", message}}}});
    return kBadUsage;
  }
  if (line.chosen == nullptr) {
    console.err << line.app.help();
    return kBadUsage;
  }
  const Exit code = execute(line.chosen, line.arguments, console);
  if (console.out.flush()) return static_cast<int>(code);
  console.err << "aam: error: cannot write to standard output\n";
  return static_cast<int>(Exit::kLimit);
}

}  // namespace aam::cli
