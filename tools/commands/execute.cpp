// Runs a subcommand, and turns whatever it throws into a message and an exit code.
#include <algorithm>
#include <array>
#include <new>

#include "aam/properties/limp/spec_properties.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

// What one option alone cannot tell. Throws std::invalid_argument.
void complete(Subcommand command, Arguments& arguments) {
  const std::array outputs = {arguments.json, arguments.junit == "-", arguments.sarif == "-",
                              arguments.html == "-", arguments.svg == "-"};
  if (std::ranges::count(outputs, true) > 1)
    throw std::invalid_argument("only one report can go to standard output");
  const bool has_tool = arguments.interpreter || arguments.analyzer;
  if (!has_tool &&
      ((arguments.stays_alive && !arguments.implementation) || command == probe_command))
    throw std::invalid_argument("name the tool with --interpreter or --analyzer");
  try {
    const bool names_r7rs =
        arguments.supports == std::vector<std::string>{"r7rs"} && arguments.without.empty();
    if (has_tool && (arguments.supports.empty() || names_r7rs || command == probe_command))
      arguments.probed = probe(outside_subjects(arguments));
  } catch (const std::system_error&) {
    // A full disk may have room for the cases, though not for the probes, which are larger.
    if (command == probe_command) throw;
  }
  std::vector<properties::Property>& asked = arguments.outside_properties =
      properties_of(outside_subjects(arguments));
  for (const std::string& variant : arguments.never)
    asked.push_back(*properties::spec_property_named("never-" + variant));
  if (arguments.against)
    asked.push_back(properties::matches_other_spec(load_source(*arguments.against)));
  if (arguments.implementation)
    asked.push_back(properties::implementation_matches_spec(
        tool_for("the implementation", *arguments.implementation, arguments)));
}

}  // namespace

Exit execute(Subcommand command, Arguments& arguments, const Console& console) {
  const auto report = [&](Exit code, const std::string& text, const reports::Json& error) {
    console.err << text << '\n';
    if (arguments.json) reports::print_json(console.out, {{"error", error}});
    return code;
  };
  const auto plain = [&](Exit code, const std::string& message) {
    return report(code, "aam: error: " + message, {{"message", message}});
  };
  try {
    complete(command, arguments);
    const bool has_vocabulary = !arguments.supports.empty() || !arguments.without.empty();
    if (has_vocabulary && arguments.outside_properties.empty() && command != export_command)
      throw std::invalid_argument(
          "--supports and --without are about an --interpreter or --analyzer");
    return command(arguments, console);
  } catch (const InputError& error) {
    return report(Exit::kBadInput, error.what(), reports::to_json(error));
  } catch (const std::invalid_argument& error) {
    return plain(Exit::kBadInput, error.what());
  } catch (const LimitReached& limit) {
    return plain(Exit::kLimit, limit.what());
  } catch (const std::bad_alloc&) {
    return plain(Exit::kLimit, "the system is out of memory");
  } catch (const std::system_error& error) {
    return plain(Exit::kLimit, error.what());
  } catch (const std::exception& error) {
    return plain(Exit::kFailed, std::string("this is a bug in aam: ") + error.what());
  }
}

}  // namespace aam::cli
