// For tests: runs the command line in this process, with a folder to put files in.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "aam/tools/cli/command_line.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {

namespace fs = std::filesystem;
using reports::Json;

class Command : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = testing::TempDir() + "aam é XXXXXX";
    folder = mkdtemp(pattern.data());
  }
  void TearDown() override { fs::remove_all(folder); }

  int aam(const std::vector<std::string>& arguments, const std::string& input = "") {
    std::istringstream in(input);
    std::ostringstream printed;
    std::ostringstream complained;
    const int code = run_command_line(arguments, {in, printed, complained});
    out = printed.str();
    err = complained.str();
    return code;
  }

  std::string file(const std::string& name, const std::string& text) {
    std::ofstream(folder / name) << text;
    return folder / name;
  }

  Json json() const { return Json::parse(out); }

  fs::path folder;
  std::string out;
  std::string err;
};

}  // namespace aam::cli
