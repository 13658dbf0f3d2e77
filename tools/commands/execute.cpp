// Runs a subcommand, and turns whatever it throws into a message and an exit code.
#include <algorithm>
#include <array>
#include <new>

#include "aam/tools/reports/json.hpp"

namespace aam::cli {
Exit execute(const Declared& command, const Console& console) {
  const auto report = [&](Exit code, const std::string& text, const reports::Json& error) {
    console.err << text << '\n';
    if (command.output->json) reports::print_json(console.out, {{"error", error}});
    return code;
  };
  const auto plain = [&](Exit code, const std::string& message) {
    return report(code, "aam: error: " + message, {{"message", message}});
  };
  try {
    if (command.output->reports_to_standard_output + (command.output->json ? 1 : 0) > 1)
      throw std::invalid_argument("only one report can go to standard output");
    return command.run(console);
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
