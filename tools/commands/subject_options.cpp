#include "aam/tools/commands/subject_options.hpp"

#include <fmt/format.h>

#include <thread>
#include "aam/properties/limp/spec_properties.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/fuzz_report.hpp"

namespace aam::cli {

void ToolOptions::add_tools(const OptionList& add) {
  add.option("--interpreter", "'CMD {}'", interpreter, "Compare this Scheme with the reference");
  add.option("--analyzer", "'CMD {}'", analyzer,
             "Judge this analyzer, which prints the JSON of aam analyze");
  add.flag("--stay-alive", stays_alive,
           "The tool reads the names of programs, a line each, and does not exit");
  add_vocabulary(add);
}

void SubjectOptions::add_subjects(const OptionList& add) {
  add.option("--property", "NAME", properties,
             "Only these; repeatable, * matches anything, and !NAME leaves one out")
      .repeatable();
  add_tools(add);
  add.option("--order", "ORDER", order, "In which the analyzer takes operands to be evaluated")
      .one_of({"left-to-right", "right-to-left", "any"})
      .needs("--analyzer");
  add.option("--refines", "'CMD {}'", refines,
             "Claim that the analyzer is nowhere less precise than this other one")
      .needs("--analyzer");
  add.option("--domain", "'CMD'", domain,
             "Test this abstract domain, which answers requests in JSON, a line each");
  add.option("--never", "VARIANT", never,
             "Claim that no run of a specification reaches this; repeatable")
      .repeatable();
  add.option("--against", "SPEC", against, "Claim that this specification gives the same answers");
  add.option("--implementation", "'CMD {}'", implementation,
             "Claim that this program gives the specification's answers");
  add.option("--given", "CLAIM", given,
             "Keep --against and --implementation to inputs that meet this claim's precondition");
}

void JudgingOptions::add_judging(const OptionList& add) {
  jobs = std::max(1U, std::thread::hardware_concurrency());
  add_machine(add);
  add_subjects(add);
  add.option("--known", "PATH", known, "Saved cases whose findings do not fail the run")
      .repeatable();
  add.number("--jobs", "N", jobs, "Threads to use", 1, 1024);
  add_verdicts(add);
}

void SubjectOptions::complete(bool is_verbose) {
  using namespace aam::properties;
  const bool has_tool = interpreter || analyzer;
  if (!has_tool && stays_alive && !implementation)
    throw std::invalid_argument("name the tool with --interpreter or --analyzer");
  OutsideSubjects subjects = outside_subjects(*this);
  try {
    const bool names_r7rs = supports == std::vector<std::string>{"r7rs"} && without.empty();
    if (has_tool && (supports.empty() || names_r7rs)) probed = probe(outside_subjects(*this));
  } catch (const std::system_error&) {
    // A full disk may have room for the cases, though not for the probes, which are larger.
  }
  if (probed) subjects.lacking = probed->lacking();
  if (probed) subjects.extras = probed->extras;
  restrictions = subjects.restrictions;
  if (analyzer) {
    outside::Judging judging{.fold_case = fold_case, .lists_places = is_verbose};
    if (order) judging.order = outside::order_named(*order);
    analyzer_tests = std::make_shared<AnalyzerTests>(
        subjects, judging,
        refines ? std::optional(tool_for("the other analyzer", *refines, *this)) : std::nullopt);
  }
  outside_properties = properties_of(subjects);
  if (analyzer_tests)
    std::ranges::move(analyzer_tests->properties(), std::back_inserter(outside_properties));
  for (const std::string& variant : never)
    outside_properties.push_back(*spec_property_named("never-" + variant));
  if (!given.empty() && !against && !implementation)
    throw std::invalid_argument("--given is about --against or --implementation");
  if (against) outside_properties.push_back(matches_other_spec(load_source(*against), given));
  if (implementation)
    outside_properties.push_back(
        implementation_matches_spec(tool_for("the implementation", *implementation, *this), given));
  if ((!supports.empty() || !without.empty()) && outside_properties.empty())
    throw std::invalid_argument(
        "--supports and --without are about an --interpreter or --analyzer");
  if (domain) {
    domain_tests = std::make_shared<DomainTests>(tool_for("the domain", *domain, *this));
    outside_properties.push_back(domain_tests->property());
  }
}

std::vector<domains::Remark> SubjectOptions::remarks(const oracle::Tally& tally) const {
  using enum oracle::Verdict::Kind;
  std::vector<domains::Remark> all;
  if (domain_tests && tally[kPass] > 0 && tally[kFail] == 0) all = domain_tests->remarks();
  for (std::string& text : restrictions ? restrictions->remarks() : std::vector<std::string>())
    all.push_back({"limit", std::move(text)});
  if (!analyzer_tests) return all;
  for (std::string& text : analyzer_tests->remarks()) all.push_back({"analyzer", std::move(text)});
  return all;
}

outside::Tool tool_for(std::string name, const std::string& command, const ToolOptions& arguments) {
  outside::Tool tool{std::move(name), outside::CommandTemplate(command)};
  if (arguments.limits.timeout_seconds > 0) tool.limits.seconds = arguments.limits.timeout_seconds;
  if (arguments.stays_alive) tool.servers = std::make_shared<outside::IdleServers>();
  return tool;
}

properties::OutsideSubjects outside_subjects(const ToolOptions& arguments) {
  properties::OutsideSubjects subjects{.fold_case = arguments.fold_case};
  if (arguments.interpreter)
    subjects.interpreter = tool_for("the interpreter", *arguments.interpreter, arguments);
  if (arguments.analyzer)
    subjects.analyzer = tool_for("the analyzer", *arguments.analyzer, arguments);

  if (!arguments.supports.empty() || !arguments.without.empty())
    subjects.vocabulary.emplace(arguments.supports, arguments.without);
  return subjects;
}

std::string replay_options(const SubjectOptions& arguments) {
  std::string options;
  const auto add = [&](bool is_given, std::string_view name, const auto& value) {
    if (is_given)
      options += fmt::format(" --{} {}", name, reports::shell_word(fmt::format("{}", value)));
  };
  add(arguments.interpreter.has_value(), "interpreter", arguments.interpreter.value_or(""));
  add(arguments.analyzer.has_value(), "analyzer", arguments.analyzer.value_or(""));
  add(arguments.order.has_value(), "order", arguments.order.value_or(""));
  add(arguments.refines.has_value(), "refines", arguments.refines.value_or(""));
  add(arguments.domain.has_value(), "domain", arguments.domain.value_or(""));
  add(arguments.against.has_value(), "against", arguments.against.value_or(""));
  add(arguments.implementation.has_value(), "implementation",
      arguments.implementation.value_or(""));
  add(!arguments.given.empty(), "given", arguments.given);
  add(!arguments.supports.empty(), "supports", fmt::to_string(fmt::join(arguments.supports, ",")));
  add(!arguments.without.empty(), "without", fmt::to_string(fmt::join(arguments.without, ",")));
  if (arguments.stays_alive) options += " --stay-alive";
  const Limits& limits = arguments.limits;
  add(limits.fuel != kUnlimited, "fuel", limits.fuel);
  add(limits.max_work.has_value(), "max-work", limits.max_work.value_or(0));
  add(limits.max_states != kUnlimited, "max-states", limits.max_states);
  add(limits.timeout_seconds > 0, "timeout", limits.timeout_seconds);
  add(limits.max_memory_mb != Limits().max_memory_mb, "max-memory", limits.max_memory_mb);
  return options;
}

std::vector<const properties::Property*> chosen_properties(const SubjectOptions& arguments,
                                                           std::span<const std::string> globs) {
  // The catalogue does not have what is claimed of a specification.
  std::vector<std::string> ours;
  std::ranges::copy_if(globs, std::back_inserter(ours), [&](const std::string& glob) {
    const auto is_named = [&](const properties::Property& one) {
      return properties::is_named_by({&glob, 1}, one.name);
    };
    return properties::spec_property_named(glob) == nullptr &&
           std::ranges::none_of(arguments.outside_properties, is_named);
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
  const std::string wanted = arguments.machine ? machine_asked_for(arguments, "").name : "";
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
                                                   const SubjectOptions& arguments) {
  if (properties::checked_kind(source).input != properties::Input::kSpec) return {};
  const limp::Spec spec = limp::read_spec(source);
  for (const std::string& variant : arguments.never) {
    if (!limp::number_of(spec.variants, variant))
      throw InputError(
          source, {},
          fmt::format("--never names {}, which is no variant of this specification", variant));
  }
  if (!arguments.given.empty() && !limp::number_of(spec.claims, arguments.given))
    throw InputError(
        source, {},
        fmt::format("--given names {}, which is no claim of this specification", arguments.given));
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

}  // namespace aam::cli
