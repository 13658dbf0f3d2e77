// Numbers as text, in the notation of R5RS §7.1.1.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "aam/reference/shared/values/heap.hpp"

namespace aam {

// Nothing if the text is not a number. The radix is from 2 to 36.
std::optional<Datum> parse_number(Heap& heap, std::string_view written, unsigned radix = 10);

// The shortest text that reads back as the same number. Inexact numbers are always decimal.
std::string format_number(Datum value, unsigned radix = 10);

}  // namespace aam
