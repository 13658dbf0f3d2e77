// Characters that look like others, or like nothing, and arrive by pasting from a document.
#pragma once

#include <optional>
#include <string>

namespace aam {

// What the character is and what to write for it, if it has no place in a name or a number.
// Some are only wrong as the first character: σ′ is a fine name, but ′a was meant as 'a.
std::optional<std::string> lookalike_advice(char32_t code, bool is_first);

}  // namespace aam
