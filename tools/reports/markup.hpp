// What the HTML reports share.
#pragma once

#include <string>
#include <string_view>

namespace aam::reports {

// Any bytes, as the text of an element or a quoted attribute.
std::string escaped(std::string_view text);

// A page that needs no other file and runs no script. `body` is markup.
std::string html_page(std::string_view title, std::string_view body);

}  // namespace aam::reports
