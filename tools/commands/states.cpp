// aam trace and aam graph.
#include <fmt/core.h>

#include "aam/oracle/explain/render.hpp"
#include "aam/oracle/outside/process.hpp"
#include "aam/oracle/tracing/tracer.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/json.hpp"
#include "aam/tools/reports/program_graphs.hpp"
#include "aam/tools/reports/state_graph.hpp"

namespace aam::cli {
namespace {

struct TraceOptions : MachineOptions {
  bool verbose = false;

  void declare(const OptionList& add) {
    add_file(add);
    add_machine(add);
    add.flag("--verbose", verbose, "Show environments, times and continuations too");
  }
};

struct GraphOptions : MachineOptions {
  bool verbose = false;
  bool flow = false;
  std::string format = "dot";

  void declare(const OptionList& add) {
    add_file(add);
    add_machine(add);
    add.flag("--verbose", verbose, "Label the states and the edges");
    add.flag("--flow", flow, "Draw how values travel, with worklist or p4f");
    add.option("--format", "", format, "").with_default(format).one_of({"dot", "svg", "json"});
    add.flag(
        "--svg", [this] { format = "svg"; }, "The same as --format svg");
  }
};

// A program with a machine that can show its states.
struct Shown {
  Shown(const MachineOptions& arguments, const Console& console, const char* usual_machine,
        const char* usual_allocator)
      : subject(read_program(arguments.paths[0], arguments, console),
                {.traced_steps = 200'000, .viewed_steps = 200'000, .limits = arguments.limits},
                host_for(arguments, console)),
        allocator(allocator_named(arguments.allocator.value_or(usual_allocator))),
        machine(machine_for(arguments, subject.program, allocator, usual_machine)) {
    if (!machine.stepper && !machine.iteration) {
      throw std::invalid_argument(
          fmt::format("{} does not show its states; try --machine {}", machine.name,
                      arguments.gc || arguments.inexact_gc ? "ref-cesk-xi" : usual_machine));
    }
  }

  oracle::Subject subject;
  Allocator allocator;
  const Machine& machine;
};

// Prints each step as it comes, or keeps them for JSON.
class Tracer {
 public:
  Tracer(const Terms& terms, const TraceOptions& arguments, std::ostream& out, reports::Json& steps)
      : terms_(terms), arguments_(arguments), out_(out), steps_(steps) {}

  // `from` is shown where it is not the state before.
  void follow(oracle::StateTracer& machine) {
    machine.for_each_step([&](auto from, const oracle::StateTracer::Node& next, std::size_t to) {
      step(to, from, name_of(next.rule), next.context, next.changes);
    });
  }

  // Steps are numbered by iteration, and the last of each has the changes to the store.
  void iterate(oracle::RoundTracer& machine) {
    auto& edges = machine.iteration->edges.emplace();
    Iteration::Round round = machine.next();
    for (const Term& first : round.frontier)
      step(0, std::nullopt, name_of(Rule::kStart), first,
           &first == &round.frontier.back() ? round.changes : Changes());
    for (std::size_t count = 1; !round.frontier.empty(); ++count, edges.clear()) {
      round = machine.next();
      for (const auto& edge : edges)
        step(count, std::nullopt, name_of(edge.rule), edge.to,
             &edge == &*edges.rbegin() ? round.changes : Changes());
    }
  }

 private:
  void step(std::size_t number, std::optional<std::size_t> from, std::string_view rule,
            Term context, const Changes& changes) {
    const std::string state = arguments_.verbose ? oracle::render(terms_, context, 8)
                                                 : oracle::render_briefly(terms_, context);
    std::vector<std::string> writes;
    for (const Change& change : changes) {
      if (arguments_.verbose || !oracle::is_kont(terms_, change.storable))
        writes.push_back(oracle::render(terms_, change));
    }
    if (arguments_.json) {
      steps_.push_back({{"step", number}, {"rule", rule}, {"state", state}, {"changes", writes}});
      if (from) steps_.back()["from"] = *from;
      return;
    }
    out_ << fmt::format("{:>5}  {:<11} {}{}\n", number, rule, state,
                        from && *from + 1 != number ? fmt::format("   from {}", *from) : "");
    for (const std::string& write : writes) out_ << fmt::format("{:21}{}\n", "", write);
  }

  const Terms& terms_;
  const TraceOptions& arguments_;
  std::ostream& out_;
  reports::Json& steps_;
};

std::string draw_as_svg(const std::string& dot) {
  try {
    const auto drawn =
        outside::run_process({"dot", "-Tsvg"}, dot, {.seconds = 0, .output_bytes = SIZE_MAX});
    if (drawn.succeeded()) return drawn.out;
    Deadline::check();
  } catch (const std::invalid_argument&) {
    throw std::system_error(ENOENT, std::generic_category(),
                            "SVG needs the dot command of Graphviz (package graphviz)");
  }
  throw std::system_error(EIO, std::generic_category(), "dot could not draw the graph");
}

Exit graph_program(const GraphOptions& arguments, const Console& console) {
  const Options options{allocator_named(arguments.allocator.value_or("0cfa")), arguments.limits,
                        host_for(arguments, console)};
  const Program program = read_program(arguments.paths[0], arguments, console);
  const Machine& machine = machine_for(arguments, program, options.allocator);
  const optimized::Flows flows = oracle::flows_of(machine, program, options);
  reports::StateGraph graph;
  if (arguments.flow) {
    Budget budget(options.limits);
    graph = reports::flow_graph(program, flows, budget);
  } else {
    const Run run = machine.run(program, options);
    graph = reports::call_graph(program, run.facts, flows, arguments.verbose);
    graph.limit = run.limit;
  }
  print_graph(graph, arguments.json ? "json" : arguments.format, true, console);
  return graph.limit ? stopped(program.source(), *graph.limit, console) : Exit::kDone;
}

Exit trace_command(const TraceOptions& arguments, const Console& console) {
  const Deadline deadline = Deadline::after(arguments.limits.timeout_seconds);
  Shown shown(arguments, console, "ref-scheme", "fresh");
  reports::Json steps = reports::Json::array();
  const oracle::Verdict verdict =
      oracle::Session::judge(shown.subject, shown.allocator, [&](oracle::Session& session) {
        Tracer tracer(session.terms, arguments, console.out, steps);
        if (shown.machine.stepper) {
          oracle::StateTracer states(session, shown.machine, shown.allocator);
          tracer.follow(states);
        } else {
          oracle::RoundTracer rounds(session, shown.machine, shown.allocator);
          tracer.iterate(rounds);
        }
        return oracle::Verdict::pass();
      });
  if (arguments.json) {
    reports::Json json = {{"complete", verdict.passed()}, {"steps", std::move(steps)}};
    if (!verdict.passed()) json["limit"] = verdict.detail;
    reports::print_json(console.out, json);
  }
  return verdict.passed() ? Exit::kDone
                          : stopped(shown.subject.program.source(), verdict.detail, console);
}

Exit graph_command(const GraphOptions& arguments, const Console& console) {
  const Deadline deadline = Deadline::after(arguments.limits.timeout_seconds);
  if (arguments.flow ||
      !oracle::why_no_flows(machine_asked_for(arguments, "deltas"), Allocator::kcfa(0)))
    return graph_program(arguments, console);
  Shown shown(arguments, console, "deltas", "0cfa");
  const reports::StateGraph graph =
      reports::state_graph(shown.subject, shown.machine, shown.allocator);
  print_graph(graph, arguments.json ? "json" : arguments.format, arguments.verbose, console);
  return graph.limit ? stopped(shown.subject.program.source(), *graph.limit, console) : Exit::kDone;
}

}  // namespace

void print_graph(const reports::StateGraph& graph, const std::string& format, bool labels,
                 const Console& console) {
  constexpr std::size_t kMostDrawn = 5'000;
  if (format == "json") return print_graph_json(console.out, graph);
  if (format == "svg" && graph.nodes.size() > kMostDrawn) {
    throw LimitReached(
        fmt::format("{} states are too many to draw; ask for dot, or use --max-states {}",
                    graph.nodes.size(), kMostDrawn - 1));
  }
  const std::string dot = to_dot(graph, labels);
  console.out << (format == "svg" ? draw_as_svg(dot) : dot);
}

Subcommand trace_subcommand() {
  return {"trace", trace_command, "Show each step, with the rule that fired", R"(
  aam trace my.scm
  aam trace --machine ref-cek my.scm)"};
}

Subcommand graph_subcommand() {
  return {"graph", graph_command, "Draw the states of a machine, the calls or the flows",
          R"(
  aam graph --machine lazy --format svg my.scm > lazy.svg
  aam graph --machine worklist --svg my.scm > calls.svg
  aam graph --flow --svg my.scm > flows.svg)"};
}

}  // namespace aam::cli
