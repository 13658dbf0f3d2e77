// The manual says what is so. Each tutorial's test is beside the command that it teaches.
#include <map>
#include <regex>
#include <set>

#include "aam/oracle/outside/process.hpp"
#include "aam/properties/catalogue.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

class Manual : public Command {
 protected:
  std::string page(const fs::path& path) const { return load_source(root / path).text; }

  // The first group of each match.
  static std::vector<std::string> all_of(const std::string& pattern, const std::string& text) {
    const std::regex wanted(pattern);
    return {std::sregex_token_iterator(text.begin(), text.end(), wanted, 1), {}};
  }

  static std::string between(const std::string& text, const std::string& start,
                             const std::string& end) {
    const std::size_t first = text.find(start) + start.size();
    return text.substr(first, text.find(end, first) - first);
  }

  // Those in the first column of a table, as in "3, 35-37".
  static std::set<int> numbers_in(const std::string& table) {
    std::set<int> numbers;
    for (const std::string& cell : all_of(R"(\n\| ([-0-9, ]+) \|)", table)) {
      for (const std::string& range : all_of("([-0-9]+)", cell)) {
        for (int n = std::stoi(range); n <= std::stoi(range.substr(range.find('-') + 1)); ++n)
          EXPECT_TRUE(numbers.insert(n).second) << n << " is there twice";
      }
    }
    return numbers;
  }

  std::vector<fs::path> pages() const {
    std::vector<fs::path> all = {root / "README.md"};
    std::ranges::copy_if(fs::directory_iterator(root / "docs"), std::back_inserter(all),
                         [](const fs::path& path) { return path.extension() == ".md"; });
    for (const fs::path& top : fs::directory_iterator(root)) {
      if (exists(top / "README.md")) all.push_back(top / "README.md");
    }
    return all;
  }

  // Each span of code, and each line of a block of code, without what is quoted in it.
  static std::vector<std::string> code_in(const std::string& text) {
    static const std::regex kQuoted("'[^']*'");
    std::vector<std::string> all;
    std::istringstream lines(std::regex_replace(text, std::regex("\\\\\n"), ""));
    bool is_in_block = false;
    for (std::string line; std::getline(lines, line);) {
      is_in_block ^= line.starts_with("```");
      if (line.find("--") == std::string::npos) continue;
      for (const std::string& code : is_in_block ? std::vector{line} : all_of("`([^`]+)`", line))
        all.push_back(std::regex_replace(code, kQuoted, ""));
    }
    return all;
  }

  static std::set<std::string> options_in(const std::string& text) {
    static const std::regex kOption(R"((?:^|[^-\w])(--[a-z][-a-z]*))");
    return {std::sregex_token_iterator(text.begin(), text.end(), kOption, 1), {}};
  }

  // By subcommand, and by "script" for the project's scripts, one of which runs aam itself. Those
  // of any of them are under "".
  std::map<std::string, std::set<std::string>> real_options() {
    aam({"--help"});
    std::map<std::string, std::set<std::string>> options = {{"script", options_in(out)}};
    for (const std::string& command : all_of(R"(\n  ([a-z]+)  )", out)) {
      aam({command, "--help"});
      options[command] = options_in(out.substr(0, out.find("Examples:")));
    }
    for (const fs::path& path : fs::recursive_directory_iterator(root / "tools")) {
      if (is_regular_file(path) && (!path.has_extension() || path.extension() == ".py"))
        options["script"].merge(options_in(page(path)));
    }
    std::set<std::string> all;
    for (const auto& [command, own] : options) all.insert(own.begin(), own.end());
    options[""] = all;
    return options;
  }

  const fs::path root = fs::path(AAM_CORPUS).parent_path();
};

TEST_F(Manual, HasCommandsThatRun) {
  fs::create_directory(folder / "build");
  fs::create_symlink(AAM_COMMAND, folder / "build/aam");
  fs::create_directory_symlink(AAM_CORPUS, folder / "corpus");
  const auto commands = all_of("\n(build/aam .*)", page("README.md"));
  EXPECT_GE(commands.size(), 5U);
  for (const std::string& command : commands) {
    const outside::Finished finished =
        outside::run_process({"sh", "-c", "cd \"$0\" && " + command, folder}, {}, {.seconds = 0});
    EXPECT_TRUE(finished.succeeded()) << command << '\n' << finished.out << finished.err;
  }
}

TEST_F(Manual, ShowsARealBlame) {
  const std::string text = page("docs/contracts.md");
  EXPECT_EQ(aam({"contracts", "--verify", file("lock.scm", between(text, "```scheme\n", "```"))}),
            1);
  EXPECT_NE(out.find(between(text, "--verify lock.scm\n", "```")), std::string::npos) << out;
}

TEST_F(Manual, NamesFilesThatExist) {
  for (const fs::path& path : pages()) {
    const std::string text = page(path);
    for (const std::string& link : all_of(R"(\]\(([-\w./]+)[#)])", text))
      EXPECT_TRUE(fs::exists(path.parent_path() / link)) << path << " links to " << link;
    for (const std::string& name :
         all_of(R"(`((?:reference|optimized|oracle|properties|corpus|tools|examples)/[-\w./]+)`)",
                text))
      EXPECT_TRUE(fs::exists(root / name)) << path << " names " << name;
  }
}

TEST_F(Manual, NamesOptionsThatExist) {
  const auto options = real_options();
  const std::regex of_aam(R"((?:^|[ /])(?:aam|tools/run) ([a-z]+)|^([a-z]+) )");
  const std::regex of_script(R"(^(\$ )?(tools/|\S*run\.py))");
  std::size_t checked = 0;
  for (const fs::path& path : pages()) {
    for (const std::string& code : code_in(page(path))) {
      std::smatch match;
      std::regex_search(code, match, of_aam);
      std::string owner = match.str(1) + match.str(2);
      if (owner.empty() && std::regex_search(code, of_script)) owner = "script";
      // Anything else is the command line of someone else's program.
      if (!options.contains(owner) || (owner.empty() && !code.starts_with("--"))) continue;
      for (const std::string& option : options_in(code)) {
        EXPECT_TRUE(options.at(owner).contains(option)) << path << ": " << option << " in " << code;
        ++checked;
      }
    }
  }
  EXPECT_GT(checked, 200U);
}

TEST_F(Manual, AccountsForEveryFigureAndResult) {
  const std::string text = page("docs/dissertation.md");
  const std::size_t results = text.find("## Theorems");
  EXPECT_EQ(numbers_in(text.substr(0, results)).size(), 50U);
  EXPECT_EQ(numbers_in(text.substr(results)).size(), 73U);
  for (const std::string& name : all_of("`([a-z]+(?:-[a-z]+)+)`", text))
    EXPECT_EQ(std::ranges::count(properties::catalogue(), name, &properties::Property::name), 1)
        << name;
}

}  // namespace
}  // namespace aam::cli
