// For tests of outside tools.
#pragma once

#include "aam/oracle/outside/process.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {

inline const std::string kGuile = "guile --no-auto-compile -q {}";
inline const std::string kChez = "chezscheme --script {}";
inline const std::string kOurAnalyzer = "'" AAM_COMMAND "' analyze --json {}";
inline const std::string kExampleForms = "define,if,let,begin,set!,+,-,*,<,=";

class Outside : public Command {
 protected:
  std::string script(const std::string& text) { return "sh '" + file("tool.sh", text) + "' {}"; }
  std::string printing(const std::string& text) {
    return script("cat <<'END'\n" + text + "\nEND\n");
  }

  Json only_check(const char* option, const std::string& tool, const std::string& program,
                  std::vector<std::string> more = {}) {
    more.insert(more.begin(), {"check", "--json", option, tool, "-"});
    aam(more, program);
    EXPECT_EQ(json()["checks"].size(), 1U) << out << err;
    return json()["checks"][0];
  }
};

}  // namespace aam::cli
