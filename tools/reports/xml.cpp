#include "aam/tools/reports/xml.hpp"

#include <sstream>

#include "aam/reference/shared/base/unicode.hpp"

namespace aam::reports {

std::string markup_text(std::string_view bytes) {
  std::u32string text = from_utf8(bytes);
  for (char32_t& code : text) {
    if ((code < ' ' && code != '\n' && code != '\t') || code == 0xFFFE || code == 0xFFFF)
      code = U'\uFFFD';
  }
  return to_utf8(text);
}

pugi::xml_node add_element(pugi::xml_node parent, const char* name, Attributes attributes,
                           std::string_view text) {
  pugi::xml_node element = parent.append_child(name);
  for (const auto& [key, value] : attributes)
    element.append_attribute(key) = markup_text(value).c_str();
  if (!text.empty()) element.text() = markup_text(text).c_str();
  return element;
}

std::string xml_text(const pugi::xml_document& document) {
  std::ostringstream out;
  out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";
  document.save(out, "  ", pugi::format_indent | pugi::format_no_declaration);
  return out.str();
}

}  // namespace aam::reports
