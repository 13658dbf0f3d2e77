#include "aam/tools/commands/commands.hpp"

#include <fmt/core.h>

#include "aam/properties/engine/case_file.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {

Source read_source(const std::string& path, const Console& console) {
  return path == "-" ? load_source("<stdin>", console.in) : load_source(path);
}

Program read_program(const std::string& path, const ProgramOptions& arguments,
                     const Console& console) {
  return read_program(read_source(path, console), arguments, console);
}

Program read_program(Source source, const ProgramOptions& arguments, const Console& console) {
  constexpr std::size_t kMostWarnings = 20;
  if (is_spec(source.name))
    throw InputError(source, {},
                     "this is a specification, not a Scheme program; run it with aam limp SPEC "
                     "INPUT, and analyze it with aam limp --alloc 0cfa SPEC INPUT");
  source.library_path.assign(arguments.library_path.begin(), arguments.library_path.end());
  Program program = parse(std::move(source), arguments.fold_case);
  const auto warnings = program.warnings();
  for (const Warning& warning : warnings.first(std::min(warnings.size(), kMostWarnings))) {
    console.err << format_diagnostic(program.source(), warning.position, "warning", warning.message)
                << '\n';
  }
  if (warnings.size() > kMostWarnings) {
    console.err << fmt::format("{}: {} more warnings\n", program.source().name,
                               warnings.size() - kMostWarnings);
  }
  return program;
}

std::string plain_text(Source source, const ProgramOptions& arguments) {
  source.library_path.assign(arguments.library_path.begin(), arguments.library_path.end());
  std::string text;
  with_deep_stack(
      [&] { text = properties::checked_kind(source).print(source, arguments.fold_case); });
  return text;
}

bool is_scheme(const Source& source) {
  return properties::checked_kind(source).input == properties::Input::kProgram;
}

std::unique_ptr<oracle::Subject> load_subject(const std::string& path, Source source,
                                              const ProgramOptions& arguments, Host host,
                                              const Console& console, oracle::Budgets budgets) {
  budgets.limits = arguments.limits;
  const auto beside = [&](const char* extension) -> std::optional<std::string> {
    const auto other = file_beside(path, extension);
    return other ? std::optional(load_bytes(*other)) : std::nullopt;
  };
  if (!arguments.input_file) host.input = beside(".in").value_or("");
  auto subject = std::make_unique<oracle::Subject>(
      read_program(std::move(source), arguments, console), budgets, std::move(host));
  subject->expected_output = beside(".out");
  return subject;
}

Allocator allocator_named(const std::string& name) {
  if (const auto allocator = Allocator::parse(name)) return *allocator;
  throw std::invalid_argument(
      fmt::format("no allocator is named {}; see aam list allocators", name));
}

Host host_for(const ProgramOptions& arguments, const Console& console) {
  Host host;
  if (arguments.input_file)
    host.input = arguments.input_file == "-" ? load_bytes("<stdin>", console.in)
                                             : load_bytes(*arguments.input_file);
  if (arguments.files) host.files = *arguments.files;
  host.seed = arguments.seed;
  return host;
}

namespace {

// A machine that collects garbage is a machine of its own, with a suffix to its name.
const Machine& machine_named(const std::string& name, const MachineOptions& arguments) {
  const Machine& plain = oracle::machine_named(name);
  if (!arguments.gc && !arguments.inexact_gc) return plain;
  const std::string suffix = arguments.inexact_gc ? "-inexact-gc" : "-gc";
  const auto found = std::ranges::find(
      oracle::machines(), name.ends_with(suffix) ? name : name + suffix, &Machine::name);
  if (found != oracle::machines().end()) return *found;
  if (arguments.inexact_gc && plain.memoizes) {
    throw std::invalid_argument(
        fmt::format("{} memoizes, which is unsound under inexact collection (§4.5): a result may "
                    "have lost an address that a later caller needs. "
                    "Use --gc, which is exact",
                    name));
  }
  throw std::invalid_argument(
      fmt::format("{} cannot collect garbage{}; see aam list machines for those named *{}", name,
                  plain.iteration || plain.pace == Machine::Pace::kOptimized
                      ? ", since all of its states share one store"
                      : " so",
                  suffix));
}

}  // namespace

const Machine& machine_asked_for(const MachineOptions& arguments, const char* usual) {
  return machine_named(
      arguments.machine.value_or(arguments.gc || arguments.inexact_gc ? "pushdown" : usual),
      arguments);
}

const Machine& machine_for(const MachineOptions& arguments, const Program& program,
                           const Allocator& allocator, const char* usual) {
  const Machine& machine = machine_asked_for(arguments, usual);
  if (const auto why = oracle::refusal(machine, program, allocator))
    throw std::invalid_argument(*why);
  return machine;
}

std::optional<Allocator> chosen_allocator(const ProgramOptions& arguments) {
  return arguments.allocator ? std::optional(allocator_named(*arguments.allocator)) : std::nullopt;
}

std::ostream& usual_output(const OutputOptions& arguments, const Console& console) {
  static std::ostream nowhere(nullptr);
  return arguments.reports_to_standard_output > 0 ? nowhere : console.out;
}

Exit write_report(const std::optional<std::string>& path, const std::function<std::string()>& text,
                  Exit so_far, const Console& console) {
  if (path == "-") console.out << text();
  const bool is_written = !path || path == "-" || try_to_write(*path, text(), console.err);
  return is_written || so_far != Exit::kDone ? so_far : Exit::kLimit;
}

Exit exit_code(const oracle::Tally& tally, const VerdictOptions& arguments, std::uint64_t known) {
  using enum oracle::Verdict::Kind;
  if (tally[kFail] > known) return Exit::kFailed;
  return tally[kPass] + known == 0 || (arguments.strict && tally[kInconclusive] > 0) ? Exit::kLimit
                                                                                     : Exit::kDone;
}

Exit stopped(const Source& source, const std::string& limit, const Console& console) {
  console.out.flush();
  console.err << source.name << ": stopped: " << limit << '\n';
  return Exit::kLimit;
}

}  // namespace aam::cli
