// The manual says what is so. Each tutorial's test is beside the command that it teaches.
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
  std::vector<fs::path> pages = {root / "README.md"};
  std::ranges::copy_if(fs::directory_iterator(root / "docs"), std::back_inserter(pages),
                       [](const fs::path& path) { return path.extension() == ".md"; });
  for (const fs::path& path : pages) {
    const std::string text = page(path);
    for (const std::string& link : all_of(R"(\]\(([-\w./]+)[#)])", text))
      EXPECT_TRUE(fs::exists(path.parent_path() / link)) << path << " links to " << link;
    for (const std::string& name :
         all_of(R"(`((?:reference|optimized|oracle|properties|corpus|tools|examples)/[-\w./]+)`)",
                text))
      EXPECT_TRUE(fs::exists(root / name)) << path << " names " << name;
  }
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
