#include "aam/tools/cli/subcommands.hpp"

namespace aam::cli {
namespace {

void check_options(const OptionList& add, Arguments& arguments) {
  add.paths("Programs, specifications, and folders to search")->required();
  add.machine();
  add.judging();
  CLI::Option* baseline = add.report("--baseline", arguments.baseline,
                                     "Also compare the analysis with the facts stored here");
  add.flag("--update-baseline", arguments.update_baseline, "Store the present facts there")
      ->needs(baseline);
}

void run_options(const OptionList& add, Arguments& arguments) {
  add.file();
  add.machine();
  add.flag("--print-value", arguments.print_value, "Write the value of the last form");
  add.option("ARGUMENT", "", arguments.words,
             "What (command-line) gives after FILE; put -- before any option");
  add.flag("--allow-write", arguments.allow_write, "Let the program write real files");
}

Arguments::Why place_in(std::string text) {
  const auto last_number = [&] {
    const std::size_t start = text.rfind(':') + 1;
    const std::uint64_t number = whole_number("--why", text.substr(start), 1, UINT32_MAX);
    text.resize(start == 0 ? 0 : start - 1);
    return static_cast<std::uint32_t>(number);
  };
  if (text.find(':') == std::string::npos)
    throw CLI::ValidationError("--why", "a place is written LINE:COLUMN, such as 12:5");
  const std::uint32_t column = last_number();
  const std::uint32_t line = last_number();
  return {text, line, column};
}

void analyze_options(const OptionList& add, Arguments& arguments) {
  add.file();
  add.machine();
  add.flag("--verbose", arguments.verbose, "List every value, and calls of primitives too");
  add.parsed("--why", "LINE:COLUMN", "Show how each value reaches the binding, call or error there",
             [&arguments](const std::string& text) { arguments.why = place_in(text); });
  add.report("--sarif", arguments.sarif, "Write errors and dead code as SARIF");
  add.report("--html", arguments.html, "Write the annotated source as one page");
}

void fuzz_options(const OptionList& add, Arguments& arguments) {
  add.paths("Programs to mutate, specifications to generate terms for, and folders");
  add.machine();
  add.judging();
  add.number("--cases", "N", arguments.cases, "For each property; 100 unless there is --time", 1);
  add.seconds("--time", arguments.seconds, "Stop after so long");
  add.flag("--until-failure", arguments.until_failure, "Stop them all at the first failure");
  add.size();
  add.flag("--fail-fast", arguments.fail_fast, "Stop each property at its first failure");
  add.flag("--guided", arguments.guided, "Keep inputs that reach new code, and vary them");
  add.out("Keep the campaign here, and resume it. Otherwise only cases are saved, in aam-cases");
  add.shard();
}

void shrink_options(const OptionList& add, Arguments& /*arguments*/) {
  add.file();
  add.machine();
  add.property();
  add.outside_tools();
  add.claims();
  add.out("Also save the result in this folder");
}

void probe_options(const OptionList& add, Arguments& arguments) {
  add.outside_tools();
  add.seconds("--timeout", arguments.limits.timeout_seconds,
              "Stop a run of the tool after so long");
  add.json();
}

void merge_options(const OptionList& add, Arguments& /*arguments*/) {
  add.paths("Campaign files, and folders to search for them")->required();
  add.out("Store the whole, and its cases, here");
  add.json();
  add.verdicts();
}

void export_options(const OptionList& add, Arguments& arguments) {
  add.paths("Programs to put in it, and folders");
  add.out("Where to write it; aam-suite by default");
  add.number("--cases", "N", arguments.cases, "Programs to generate; 100 unless there is a PATH",
             0);
  add.seed();
  add.fold_case();
  add.size();
  add.vocabulary();
  add.json();
  add.limits();
}

void trace_options(const OptionList& add, Arguments& arguments) {
  add.file();
  add.machine();
  add.flag("--verbose", arguments.verbose, "Show environments, times and continuations too");
}

void graph_options(const OptionList& add, Arguments& arguments) {
  add.file();
  add.machine();
  add.flag("--verbose", arguments.verbose, "Label the states and the edges");
  add.flag("--flow", arguments.flow, "Draw how values travel, with worklist or p4f");
  add.option("--format", "", arguments.format, "")
      ->capture_default_str()
      ->check(CLI::IsMember({"dot", "svg", "json"}));
  add.command.add_flag_callback(
      "--svg", [&arguments] { arguments.format = "svg"; }, "The same as --format svg");
}

void limp_options(const OptionList& add, Arguments& arguments) {
  add.option("SPEC", "", arguments.spec, "The .limp file")->required();
  add.option("INPUT", "", arguments.input,
             "A term, a file with one, a λ-program in Scheme, the name of an example, or a "
             "judgment to derive");
  add.flag("--latex", arguments.latex, "Print the grammar and the rules as LaTeX")
      ->excludes("INPUT");
  add.option("--alloc", "NAME", arguments.allocator, "fresh runs it, and any other analyzes it");
  add.option("--way", "", arguments.way,
             "By default all if fresh, and otherwise collecting, or global where that is slow")
      ->check(CLI::IsMember({"one", "all", "states", "collecting", "global"}));
  add.option("--integers", "", arguments.integers,
             "Intervals that are scaled to the input, or just -4 to 4")
      ->check(CLI::IsMember({"scaled", "small"}));
  add.gc();
  add.flag("--no-split", arguments.no_split, "Never refine the store");
  add.flag("--reference", arguments.reference, "Use the literal semantics, not the engine");
  CLI::Option* trace = add.flag("--trace", arguments.trace, "Show each step, with its rule");
  add.option("--graph", "", arguments.graph, "Draw the states")
      ->check(CLI::IsMember({"dot", "svg", "json"}))
      ->excludes(trace);
  add.flag("--verbose", arguments.verbose,
           "Show the store in a trace or a graph, or why a state is stuck");
  add.json();
  add.limits();
}

void contracts_options(const OptionList& add, Arguments& arguments) {
  add.file();
  CLI::Option* verify =
      add.flag("--verify", arguments.verify, "Show that no run is blamed, or give a path to blame");
  add.option("--alloc", "NAME", arguments.allocator,
             "By default 0cfa, then 1cfa and 2cfa if need be")
      ->needs(verify);
  add.seed("The seed of (flip)")->excludes(verify);
  add.option("--stdin", "FILE", arguments.input_file, "The program's standard input")
      ->excludes(verify);
  add.option("--files", "DIR", arguments.files, "The folder that the program may read")
      ->check(CLI::ExistingDirectory.description(""))
      ->excludes(verify);
  add.library_path();
  add.flag("--print-value", arguments.print_value, "Write the value of the last form")
      ->excludes(verify);
  add.flag("--verbose", arguments.verbose, "List all events before blame, not just the last");
  add.fold_case();
  add.json();
  add.limits();
}

void bench_options(const OptionList& add, Arguments& arguments) {
  add.paths("Programs, and folders to search")->required();
  add.names("--machine", arguments.machines, "By default the ladder and worklist");
  add.names("--alloc", arguments.allocators, "Each machine runs under each; 0cfa by default");
  add.number("--repeat", "N", arguments.repeats, "Runs of each", 1, 10'000)
      ->default_str(std::to_string(arguments.repeats));
  CLI::Option* peer =
      add.option("--peer", "'CMD {}'", arguments.peer, "Time this tool too, as the baseline");
  add.option("--peer-time", "REGEX", arguments.peer_time,
             "Take its milliseconds from the first group of this in its output")
      ->needs(peer);
  add.report("--svg", arguments.svg, "Plot the factors of improvement");
  add.flag("--sample", arguments.sample, "")->group("")->needs("--machine")->needs("--alloc");
  add.json();
  add.limits();
  add.command.get_option("--timeout")->description("Stop a run after so long; 10 by default");
  add.host();
}

void list_options(const OptionList& add, Arguments& arguments) {
  add.option("WHAT", "", arguments.topic, "")
      ->required()
      ->check(CLI::IsMember({"machines", "properties", "allocators"}));
  add.json();
}

constexpr Declaration kSubcommands[] = {
    {"check", check_command, check_options, "Run every applicable property on each program", R"(
  aam check corpus
  aam check --property 'worklist-*' --alloc 2cfa my.scm
  aam check --interpreter 'guile --no-auto-compile {}' --html report.html tests
  aam check --baseline facts.json --update-baseline tests)"},
    {"run", run_command, run_options, "Run a program under fresh allocation", R"(
  aam run --print-value my.scm
  echo '(display (+ 1 2))' | aam run -)"},
    {"analyze", analyze_command, analyze_options,
     "Say what may flow where, be called, fail, or never run", R"(
  aam analyze my.scm
  aam analyze --alloc 1cfa --json my.scm
  aam analyze --html my.html --sarif my.sarif my.scm)"},
    {"fuzz", fuzz_command, fuzz_options, "Run the properties on generated programs", R"(
  aam fuzz --time 60
  aam fuzz --property 'worklist-*' --cases 10000 --seed 7 corpus
  aam fuzz --interpreter 'chezscheme --script {}'
  aam fuzz --analyzer './cfa.py {}' --supports if,let,set!,+
  aam fuzz my.limp --never went-wrong
  aam fuzz --cases 1000000 --shard 2/8 --out campaign)"},
    {"probe", probe_command, probe_options,
     "Find what a tool supports, and print the options that say so", R"(
  aam probe --interpreter 'tinyscheme {}')"},
    {"shrink", shrink_command, shrink_options, "Reduce a program on which a property fails", R"(
  aam shrink big.scm --property worklist-covers-run > small.scm)"},
    {"merge", merge_command, merge_options, "Join the shards of a campaign into one report", R"(
  aam merge part-1 part-2 --out whole --html whole.html)"},
    {"export", export_command, export_options, "Write a conformance suite that runs without aam",
     R"(
  aam export --cases 500 --out suite
  suite/run.py --interpreter 'guile --no-auto-compile {}')"},
    {"trace", trace_command, trace_options, "Show each step, with the rule that fired", R"(
  aam trace my.scm
  aam trace --machine ref-cek my.scm)"},
    {"graph", graph_command, graph_options, "Draw the states of a machine, the calls or the flows",
     R"(
  aam graph --machine lazy --format svg my.scm > lazy.svg
  aam graph --machine worklist --svg my.scm > calls.svg
  aam graph --flow --svg my.scm > flows.svg)"},
    {"limp", limp_command, limp_options,
     "Run or analyze a term on a machine written in the metalanguage", R"(
  aam limp cesk.limp '(app (lam x (var x)) (lam y (var y)))'
  aam limp --alloc 0cfa cesk.limp my.scm)"},
    {"contracts", contracts_command, contracts_options,
     "Run or verify a program with temporal contracts", R"(
  aam contracts sort.scm
  aam contracts --verify sort.scm)"},
    {"bench", bench_command, bench_options, "Time machines side by side", R"(
  aam bench --svg ladder.svg my-programs
  aam bench --machine worklist --alloc 0cfa,1cfa,m1 my.scm
  aam bench --machine worklist --alloc fresh --peer 'guile --no-auto-compile {}' my.scm)"},
    {"list", list_command, list_options, "List the machines, properties or allocators", R"(
  aam list machines)"},
};

}  // namespace

std::span<const Declaration> subcommands() { return kSubcommands; }

}  // namespace aam::cli
