// The streams of a command, which tests replace.
#pragma once

#include <iosfwd>

namespace aam::cli {

struct Console {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  bool is_terminal = false;     // a person is watching `out`
  bool shows_progress = false;  // `err` can rewrite a line
};

}  // namespace aam::cli
