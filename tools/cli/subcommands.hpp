// Each subcommand's name, help and options.
#pragma once

#include <span>

#include "aam/tools/cli/options.hpp"

namespace aam::cli {

struct Declaration {
  const char* name;
  Subcommand run;
  void (*add_options)(const OptionList& add, Arguments& arguments);
  const char* description;
  const char* examples;  // one to a line
};

std::span<const Declaration> subcommands();

}  // namespace aam::cli
