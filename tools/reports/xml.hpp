// Writes XML with pugixml, which escapes markup but passes on bytes that XML cannot hold.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <utility>

namespace aam::reports {

// Any bytes, as text that XML and HTML can hold. What they cannot becomes U+FFFD.
std::string markup_text(std::string_view bytes);

using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

pugi::xml_node add_element(pugi::xml_node parent, const char* name, Attributes attributes = {},
                           std::string_view text = {});

std::string xml_text(const pugi::xml_document& document);

}  // namespace aam::reports
