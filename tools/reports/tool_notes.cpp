#include "aam/tools/reports/tool_notes.hpp"

#include <fmt/format.h>

namespace aam::reports {

void print_notes(std::ostream& out, const ToolNotes& notes) {
  if (notes.probed && !notes.probed->required.empty())
    out << fmt::format("The tool lacks these, which the standard requires: {}\n",
                       fmt::join(notes.probed->required, " "));
  if (notes.probed && !notes.probed->optional.empty())
    out << fmt::format("The tool lacks these, which are optional: {}\n",
                       fmt::join(notes.probed->optional, " "));
  if (notes.known)
    out << fmt::format("Of the failures, {} are known, and do not fail the run.\n", *notes.known);
  for (const std::string& file : notes.fixed)
    out << fmt::format("Fixed: the known case {} no longer fails.\n", file);
  for (const domains::Remark& remark : notes.remarks) out << "Remark: " << remark.text << '\n';
}

Json to_json(const ToolNotes& notes) {
  Json json = Json::object();
  if (notes.probed && !notes.probed->lacking().empty())
    json["missing"] = {{"required", notes.probed->required}, {"optional", notes.probed->optional}};
  if (notes.known) json.update({{"known", *notes.known}, {"fixed", notes.fixed}});
  for (const auto& [about, text, answers, best] : notes.remarks) {
    json["remarks"].push_back({{"about", about}, {"text", text}});
    if (answers > 0) json["remarks"].back().update({{"answers", answers}, {"best", best}});
  }
  return json;
}

}  // namespace aam::reports
