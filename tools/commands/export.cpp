// aam export.
#include <fmt/format.h>

#include <set>

#include "aam/oracle/limp/judges.hpp"
#include "aam/oracle/outside/analyzer.hpp"
#include "aam/oracle/outside/confirm.hpp"
#include "aam/properties/engine/case_file.hpp"
#include "aam/properties/limp/spec_properties.hpp"
#include "aam/properties/outside/portable.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/reports/claims_json.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

struct ExportOptions : ProgramOptions, VocabularyOptions {
  std::optional<std::string> out;
  std::optional<std::uint64_t> cases;
  std::optional<int> nodes;

  void declare(const OptionList& add) {
    add_paths(add, "Programs to put in it, and folders");
    add.option("--out", "DIR", out, "Where to write it; aam-suite by default");
    add.number("--cases", "N", cases, "Programs to generate; 100 unless there is a PATH", 0);
    add_seed(add);
    add_fold_case(add);
    add_size(add, nodes);
    add_vocabulary(add);
    add_json(add);
    add_limits(add);
  }
};

constexpr int kSuiteFormat = 1;
constexpr std::string_view kSuiteRunner =
#include "aam/properties/engine/suite.hpp"
#include "suite_runner.inc"
    ;

class Suite {
 public:
  Suite(std::filesystem::path folder, properties::Vocabulary vocabulary)
      : folder_(std::move(folder)), vocabulary_(std::move(vocabulary)) {
    if (exists(folder_) && !is_empty(folder_) && !exists(folder_ / "suite.json")) {
      throw std::invalid_argument(
          folder_.string() + " holds something that is not a suite, and that might be overwritten");
    }
    if (!exists(folder_ / "suite.json")) write_index();
    write_atomically(folder_ / "run.py", kSuiteRunner);
    std::filesystem::permissions(folder_ / "run.py", std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
    // Or Git might change the line endings of what is expected.
    write_atomically(folder_ / ".gitattributes", "* -text\n");
  }

  // Why the program is left out, if it is.
  std::optional<std::string> add(const std::string& stem, oracle::Subject& subject,
                                 bool fold_case) {
    const properties::Portable portable(subject, fold_case);
    if (portable.refusal) return portable.refusal->detail;
    const outside::Strictness strictness = portable.explained_strictness(vocabulary_);
    if (strictness.objection) return strictness.objection->detail;
    // run.py compares text.
    if (strictness.leeway.has_hex_digits) return "the case of its digits is open";
    if (strictness.leeway.has_free_text) return "how it spells a character or a label is open";
    if (portable.ends_in_error) return "it ends with an error";
    const Host host = subject.options(Allocator::fresh(), {}).host;
    if (!texts_.insert(portable.text + '\0' + host.input).second) return "the suite already has it";
    const std::string whole = vocabulary_.preface_to(portable.text) + portable.text;
    oracle::Subject printing(parse(whole), subject.budgets, host);
    oracle::Subject bare(parse(portable.bare_text), subject.budgets, host);
    if (printing.concrete_run().outcome.value().output != portable.output)
      return "its imports change what it prints";
    const oracle::Verdict confirmation =
        worse(outside::confirm_run(printing), outside::confirm_run(bare));
    if (confirmation.failed()) return "this is a bug in aam: " + confirmation.detail;

    // Some file systems ignore case.
    std::string name = stem;
    for (int copy = 2; !taken_.insert(to_lower(name)).second; ++copy)
      name = fmt::format("{}-{}", stem, copy);
    const auto write = [&](const char* extension, std::string_view text) {
      write_atomically(folder_ / (name + extension), text);
    };
    write(".scm", whole);
    write(".out", portable.output);
    std::filesystem::remove(folder_ / (name + ".in"));
    if (!host.input.empty()) write(".in", host.input);
    write(".json", facts_text(printing));
    // An analyzer need not know write and newline, and has a result of its own to give.
    write_atomically(folder_ / "bare" / (name + ".scm"), portable.bare_text);
    write_atomically(folder_ / "bare" / (name + ".json"), facts_text(bare));
    list({{"name", name}, {"has_input", !host.input.empty()}}, confirmation);
    return std::nullopt;
  }

  // Each input is in NAME.term, and the answers that are right for it in NAME.out, a line each.
  void add(const std::string& stem, const limp::Spec& spec, const ExportOptions& arguments) {
    properties::Random random{rc::Random(arguments.seed)};
    for (const auto& [input, answers] :
         properties::inputs_with_answers(spec, arguments.cases.value_or(100), random)) {
      const oracle::Verdict confirmation = confirm_answers(spec, input, arguments);
      if (confirmation.failed()) throw std::logic_error(confirmation.detail);
      const std::string name = fmt::format("{}-{:04}", stem, programs_.size() + 1);
      write_atomically(folder_ / (name + ".term"), input + '\n');
      write_atomically(folder_ / (name + ".out"), fmt::format("{}\n", fmt::join(answers, "\n")));
      list({{"name", name}, {"has_input", false}, {"is_term", true}}, confirmation);
    }
  }

  void write_index() const {
    write_atomically(
        folder_ / "suite.json",
        reports::dump_lines(
            {{"format", kSuiteFormat}, {"kind", "aam-suite"}, {"programs", programs_}}, 2));
  }
  std::size_t size() const { return programs_.size(); }

  // The name of each program whose result the reference has not confirmed, and why.
  std::vector<std::pair<std::string, std::string>> unconfirmed;

 private:
  void list(reports::Json program, const oracle::Verdict& confirmation) {
    program["confirmed"] = confirmation.passed();
    if (!confirmation.passed()) unconfirmed.emplace_back(program["name"], confirmation.detail);
    programs_.push_back(std::move(program));
  }

  // The answers come from the direct engine, so the reference follows it along every run.
  static oracle::Verdict confirm_answers(limp::Spec spec, const std::string& input,
                                         const ExportOptions& arguments) {
    spec.examples = {{.name = input, .state = {limp::read_input(spec, {"", input})}}};
    oracle::Exercised ignored;
    return limp::judge_examples(limp::direct_runs_match, spec, Allocator::fresh(),
                                {.limits = arguments.limits}, ignored);
  }

  static std::string facts_text(oracle::Subject& subject) {
    const Program& program = subject.program;
    const Run& run = subject.concrete_run();
    outside::Claims facts = outside::witnessed_by(subject);
    std::erase_if(facts.values,
                  [](const auto& entry) { return entry.first.field == outside::Field::kContents; });
    facts.fields.erase(outside::Field::kUnreachable);
    reports::Json json = {{"format", kSuiteFormat}};
    json.update(reports::to_json(facts));
    std::set<Position> reached;
    for (Label label = 0; label < program.size(); ++label) {
      if (program[label].visible && run.facts.reached[label])
        reached.insert(program[label].position);
    }
    json["reached"] = reports::Json::array();
    for (const Position position : reached) json["reached"].push_back(reports::to_json(position));
    return reports::dump_lines(json, 2);
  }

  std::filesystem::path folder_;
  properties::Vocabulary vocabulary_;
  std::set<std::string> taken_ = {"suite"};
  std::set<std::string> texts_;
  reports::Json programs_ = reports::Json::array();
};

// A small vocabulary may not have so many programs.
void add_generated(Suite& suite, const properties::Vocabulary& vocabulary,
                   const ExportOptions& arguments) {
  const std::uint64_t cases = arguments.cases.value_or(arguments.paths.empty() ? 100 : 0);
  std::uint64_t added = 0;
  const auto add = [&](const std::string& text) {
    oracle::Subject subject(parse(text), oracle::Budgets::for_fuzzing(arguments.limits));
    if (!suite.add(fmt::format("generated-{:04}", added + 1), subject, false)) ++added;
  };
  // The largest of the distilled suite do the most, and half is left for what the seed gives.
  const auto& distilled = properties::distilled_suite();
  for (auto entry = distilled.rbegin();
       entry != distilled.rend() && added < cases / 2 && !arguments.nodes; ++entry) {
    if (entry->property->input == properties::Input::kProgram &&
        !entry->property->inputs.family.empty())
      add(entry->program);
  }
  const properties::Generator programs = portable_programs(vocabulary);
  const properties::Generator calls = portable_calls(vocabulary);
  for (std::uint64_t index = 0; added < cases && index / 10 < cases; ++index) {
    properties::Random random{rc::Random(mix(arguments.seed, index))};
    const bool is_call = calls.write && index % 3 == 2;
    add((is_call ? calls : programs).write(random, {.index = index, .nodes = arguments.nodes}));
  }
}

// Why it is left out, if it is.
std::optional<std::string> add_file(Suite& suite, const std::string& path, const Source& source,
                                    const ExportOptions& arguments, const Host& host,
                                    const Console& console) {
  const std::string stem =
      path == "-" ? "stdin" : to_utf8(from_utf8(std::filesystem::path(path).stem().string()));
  const properties::Input input = properties::checked_kind(source).input;
  if (input == properties::Input::kSpec) {
    const std::size_t before = suite.size();
    suite.add(stem, limp::read_spec(source), arguments);
    if (suite.size() > before) return std::nullopt;
    return "no input was found on which it has an answer";
  }
  if (input != properties::Input::kProgram) return "it is not plain Scheme";
  return suite.add(stem, *load_subject(path, source, arguments, host, console),
                   arguments.fold_case);
}

Exit export_command(const ExportOptions& arguments, const Console& console) {
  const auto vocabulary = properties::Vocabulary(arguments.supports, arguments.without)
                              .without(std::array{std::string("floats")});
  const std::vector<std::string> paths = programs_under(arguments.paths);
  const std::string folder = arguments.out.value_or("aam-suite");
  const Host host = host_for(arguments, console);
  Suite suite(folder, vocabulary);
  reports::Json left_out = reports::Json::array();
  reports::Json errors = reports::Json::array();
  bool has_spec = false;
  with_deep_stack([&] {
    for (const std::string& path : paths) {
      try {
        const Source source = read_source(path, console);
        has_spec |= properties::checked_kind(source).input == properties::Input::kSpec;
        const auto why = add_file(suite, path, source, arguments, host, console);
        if (!why) continue;
        left_out.push_back({{"file", source.name}, {"reason", *why}});
        if (!arguments.json) console.out << fmt::format("left out {}: {}\n", source.name, *why);
      } catch (const InputError& error) {
        console.err << error.what() << '\n';
        errors.push_back(reports::to_json(error));
      }
    }
    if (!has_spec) add_generated(suite, vocabulary, arguments);
  });
  if (suite.size() > 0) suite.write_index();
  reports::Json unconfirmed = reports::Json::array();
  for (const auto& [name, why] : suite.unconfirmed) {
    unconfirmed.push_back({{"name", name}, {"reason", why}});
    if (!arguments.json)
      console.out << fmt::format("{} is not confirmed by the reference: {}\n", name, why);
  }
  if (arguments.json) {
    reports::print_json(console.out, {{"folder", folder},
                                      {"programs", suite.size()},
                                      {"left_out", left_out},
                                      {"unconfirmed", unconfirmed},
                                      {"errors", errors}});
  } else {
    console.out << fmt::format("The suite is in {}, with run.py to run it. Programs: {}.\n", folder,
                               suite.size());
  }
  if (!errors.empty()) return Exit::kBadInput;
  return suite.size() > 0 ? Exit::kDone : Exit::kLimit;
}

}  // namespace

Subcommand export_subcommand() {
  return {"export", export_command, "Write a conformance suite that runs without aam",
          R"(
  aam export --cases 500 --out suite
  suite/run.py --interpreter 'guile --no-auto-compile {}')"};
}

}  // namespace aam::cli
