#include "aam/tools/commands/commands.hpp"

#include <fmt/core.h>

#include "aam/properties/limp/spec_properties.hpp"
#include "aam/properties/runner/case_file.hpp"
#include "aam/properties/shrinking/one_file.hpp"
#include "aam/properties/shrinking/sexp.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/contracts/program.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {

Source read_source(const std::string& path, const Console& console) {
  return path == "-" ? load_source("<stdin>", console.in) : load_source(path);
}

Program read_program(const std::string& path, const Arguments& arguments, const Console& console) {
  return read_program(read_source(path, console), arguments, console);
}

Program read_program(Source source, const Arguments& arguments, const Console& console) {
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

std::string plain_text(const Source& source, const Arguments& arguments) {
  const bool fold_case = arguments.fold_case;
  const properties::Input input = checked_input(source);
  if (input == properties::Input::kSpec) {
    // Where it is not itself to be shrunk, it keeps its layout.
    std::string whole = limp::standalone_text(source);
    const limp::Spec spec = limp::read_spec(source);
    if (spec.format > 1 || !spec.claims.empty() || !spec.witnesses.empty() ||
        !arguments.outside_properties.empty())
      return whole;
    with_deep_stack([&] { whole = properties::program_text(properties::read_sexp(whole)); });
    return whole;
  }
  std::optional<Program> program;
  if (input == properties::Input::kProgram) {
    const auto& folders = arguments.library_path;
    program = parse({source.name, source.text, {folders.begin(), folders.end()}}, fold_case);
  }
  std::string text;
  with_deep_stack([&] {
    text = properties::program_text(program ? properties::as_one_file(*program, fold_case)
                                            : properties::read_sexp(source.text, fold_case));
  });
  return text;
}

properties::Input checked_input(const Source& source) {
  using enum properties::Input;
  const bool is_named_a_spec = is_spec(source.name);
  const auto saved = is_named_a_spec ? std::nullopt : properties::read_case_header(source);
  if (is_named_a_spec || (saved && saved->property->input == kSpec)) {
    limp::read_spec(source);
    return kSpec;
  }
  if (saved && saved->property->input == kTraces) {
    contracts::read_sample(source);
    return kTraces;
  }
  if (saved ? saved->property->input != kContracts : !contracts::uses_contracts(source))
    return kProgram;
  contracts::read_contract_program(source);
  return kContracts;
}

std::unique_ptr<oracle::Subject> load_subject(const std::string& path, Source source,
                                              const Arguments& arguments, Host host,
                                              const Console& console) {
  const auto beside = [&](const char* extension) -> std::optional<std::string> {
    const auto other = file_beside(path, extension);
    return other ? std::optional(load_source(*other).text) : std::nullopt;
  };
  if (!arguments.input_file) host.input = beside(".in").value_or("");
  auto subject = std::make_unique<oracle::Subject>(
      read_program(std::move(source), arguments, console),
      oracle::Budgets{.limits = arguments.limits}, std::move(host));
  subject->expected_output = beside(".out");
  return subject;
}

Allocator allocator_named(const std::string& name) {
  if (const auto allocator = Allocator::parse(name)) return *allocator;
  throw std::invalid_argument(
      fmt::format("no allocator is named {}; see aam list allocators", name));
}

Host host_for(const Arguments& arguments, const Console& console) {
  Host host;
  if (arguments.input_file) host.input = read_source(*arguments.input_file, console).text;
  if (arguments.files) host.files = *arguments.files;
  host.allow_write = arguments.allow_write;
  host.seed = arguments.seed;
  return host;
}

namespace {

// A machine that collects garbage is a machine of its own, with a suffix to its name.
const Machine& machine_named(const std::string& name, const Arguments& arguments) {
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

const Machine& machine_asked_for(const Arguments& arguments, const char* usual) {
  return machine_named(
      arguments.machine.value_or(arguments.gc || arguments.inexact_gc ? "pushdown" : usual),
      arguments);
}

const Machine& machine_for(const Arguments& arguments, const Program& program,
                           const Allocator& allocator, const char* usual) {
  const Machine& machine = machine_asked_for(arguments, usual);
  if (const auto why = oracle::refusal(machine, program, allocator))
    throw std::invalid_argument(*why);
  return machine;
}

std::optional<Allocator> chosen_allocator(const Arguments& arguments) {
  return arguments.allocator ? std::optional(allocator_named(*arguments.allocator)) : std::nullopt;
}

std::vector<const properties::Property*> chosen_properties(const Arguments& arguments,
                                                           std::span<const std::string> globs) {
  // The catalogue does not have what is claimed of a specification.
  std::vector<std::string> ours;
  std::ranges::copy_if(globs, std::back_inserter(ours), [](const std::string& glob) {
    return properties::spec_property_named(glob) == nullptr;
  });
  auto chosen = ours.empty() && !globs.empty() ? std::vector<const properties::Property*>()
                                               : properties::select_properties(ours);
  if (!arguments.outside_properties.empty()) {
    std::vector<const properties::Property*> outside;
    for (const properties::Property& property : arguments.outside_properties) {
      if (properties::is_named_by(globs, property.name)) outside.push_back(&property);
    }
    if (outside.empty())
      throw std::invalid_argument(
          "--property leaves none that is about the interpreter or the analyzer, or the claim of "
          "an option");
    return outside;
  }
  for (const std::string& glob : globs) {
    if (properties::spec_property_named(glob) != nullptr && !glob.starts_with("claim-") &&
        glob.find('*') == std::string::npos)
      chosen.push_back(properties::spec_property_named(glob));
  }
  const std::string wanted =
      arguments.machine ? machine_named(*arguments.machine, arguments).name : "";
  const auto is_wanted = [&](const std::string& name) {
    return arguments.machine ? name == wanted : name.ends_with("-gc");
  };
  if (arguments.machine || arguments.gc || arguments.inexact_gc) {
    std::erase_if(chosen, [&](const properties::Property* property) {
      return std::ranges::none_of(property->judge.machines, is_wanted);
    });
  }
  return chosen;
}

std::vector<const properties::Property*> claims_of(const Source& source,
                                                   const Arguments& arguments) {
  const limp::Spec spec = limp::read_spec(source);
  for (const std::string& variant : arguments.never) {
    if (!limp::number_of(spec.variants, variant))
      throw InputError(
          source, {},
          fmt::format("--never names {}, which is no variant of this specification", variant));
  }
  std::vector<const properties::Property*> claims;
  if (!arguments.outside_properties.empty() || arguments.machine) return claims;
  for (const limp::Claim& claim : spec.claims) {
    if (properties::is_named_by(arguments.properties, "claim-" + claim.name))
      claims.push_back(properties::find_property("claim-" + claim.name));
  }
  // A saved case has the claim of --never in its header.
  const auto saved = properties::read_case_header(source);
  if (saved && saved->property->name.starts_with("never-") && arguments.properties.empty())
    claims.push_back(saved->property);
  return claims;
}

std::ostream& usual_output(const Arguments& arguments, const Console& console) {
  static std::ostream nowhere(nullptr);
  return arguments.junit == "-" || arguments.sarif == "-" || arguments.html == "-" ? nowhere
                                                                                   : console.out;
}

Exit write_report(const std::optional<std::string>& path, const std::function<std::string()>& text,
                  Exit so_far, const Console& console) {
  if (path == "-") console.out << text();
  const bool is_written = !path || path == "-" || try_to_write(*path, text(), console.err);
  return is_written || so_far != Exit::kDone ? so_far : Exit::kLimit;
}

Exit exit_code(const oracle::Tally& tally, const Arguments& arguments, std::uint64_t known) {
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
