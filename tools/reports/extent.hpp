// Where a form ends, for reports that quote or mark it.
#pragma once

#include <optional>
#include <string_view>

#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::reports {

// In bytes, of the datum that the text starts with, if that is whole.
inline std::optional<std::size_t> extent_of(std::string_view text) {
  SyntaxPool pool;
  Heap heap;
  Reader reader(text, pool, heap);
  try {
    reader.read();
  } catch (const SyntaxError&) {
    return std::nullopt;
  }
  return reader.offset();
}

}  // namespace aam::reports
