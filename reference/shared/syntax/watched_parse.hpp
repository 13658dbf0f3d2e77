// `parse`, for a checker of grammar and for `eval`.
#pragma once

#include <map>
#include <set>

#include "aam/reference/shared/syntax/expander/watcher.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam {

Program parse(Source source, bool fold_case, ExpansionWatcher* watcher);

struct Evaluated {
  Program program;
  std::map<std::string, std::vector<VariableId>> libraries =
      {};  // the variables of each, by its name
};
// The body of a library that is `running` is left out. In its place is a use of one more variable,
// which comes before the others.
Evaluated parse_for_eval(Source source, std::set<std::string> running);

}  // namespace aam
