// The pages about the metalanguage do what they say.
#include <fstream>
#include <regex>

#include "aam/oracle/outside/process.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

class LimpPages : public Command, public testing::WithParamInterface<const char*> {
 protected:
  // "..." stands for any text.
  void expect_output() {
    if (command_.empty()) return;
    const std::string line = "cd \"$0\" && \"$1\"" + command_ + " 2>&1";
    const std::string printed =
        outside::run_process({"sh", "-c", line, folder, AAM_COMMAND}, {}, {.seconds = 0}).out;
    const std::string literal = std::regex_replace(expected_, std::regex(R"([^\w\s.])"), "\\$&");
    const std::string pattern = std::regex_replace(literal, std::regex(R"(\.\.\.\n?)"), "[^]*");
    EXPECT_TRUE(std::regex_match(printed, std::regex(pattern))) << "aam" << command_ << " prints\n"
                                                                << printed << "and not\n"
                                                                << expected_;
    command_.clear();
    expected_.clear();
    ++commands;
  }

  // Blocks of Scheme make up the files, and diffs change the latest.
  void take(const std::string& block, const std::string& line) {
    if (block == "scheme") {
      if (line.starts_with(";; ") && line.ends_with(".limp")) name_ = line.substr(3);
      file(name_, texts_[name_] += line + '\n');
    } else if (block == "diff") {
      std::string& text = texts_[name_];
      if (line[0] == '+') file(name_, text.replace(text.find(old_), old_.size(), line.substr(1)));
      old_ = line.substr(1);
    } else if (block == "console" && line.starts_with("$ aam ")) {
      expect_output();
      command_ = line.substr(5);
    } else if (block == "console") {
      expected_ += line + '\n';
    }
  }

  int commands = 0;

 private:
  std::map<std::string, std::string> texts_;
  std::string name_;
  std::string old_;
  std::string command_;
  std::string expected_;
};

TEST_P(LimpPages, HaveExamplesThatRun) {
  std::ifstream page(std::string(AAM_CORPUS "/../docs/") + GetParam() + ".md");
  std::string block;
  for (std::string line; std::getline(page, line);) {
    if (!line.starts_with("```")) {
      take(block, line);
      continue;
    }
    expect_output();
    block = line.substr(3);
  }
  EXPECT_GE(commands, 4);
}

INSTANTIATE_TEST_SUITE_P(Page, LimpPages,
                         testing::Values("limp", "limp-analysis", "limp-tutorial",
                                         "types-tutorial"));

}  // namespace
}  // namespace aam::cli
