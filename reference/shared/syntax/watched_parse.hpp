// `parse`, for a checker of grammar.
#pragma once

#include "aam/reference/shared/syntax/expander/watcher.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam {

Program parse(Source source, bool fold_case, ExpansionWatcher* watcher);

}  // namespace aam
