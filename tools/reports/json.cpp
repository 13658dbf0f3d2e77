#include "aam/tools/reports/json.hpp"

namespace aam::reports {
namespace {

std::string in_lines(const Json& json, int levels, const std::string& indent) {
  if (levels == 0 || !json.is_structured() || json.empty()) return dump(json);
  std::string text = json.is_object() ? "{" : "[";
  for (const auto& item : json.items()) {
    text += (text.size() > 1 ? ",\n " : "\n ") + indent;
    if (json.is_object()) text += dump(item.key()) + ": ";
    text += in_lines(item.value(), levels - 1, indent + ' ');
  }
  return text + '\n' + indent + (json.is_object() ? '}' : ']');
}

}  // namespace

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string dump_lines(const Json& json, int levels) { return in_lines(json, levels, "") + '\n'; }

void print_json(std::ostream& out, const Json& fields) {
  Json whole = {{"format", kJsonFormat}};
  whole.update(fields);
  out << dump(whole) << '\n';
}

Json to_json(Position position) {
  Json json = {{"line", position.line}, {"column", position.column}};
  if (position.file != nullptr) json["file"] = position.file->name;
  return json;
}

Json to_json(const oracle::Tally& tally) {
  using enum oracle::Verdict::Kind;
  return {{"passed", tally[kPass]},
          {"failed", tally[kFail]},
          {"inconclusive", tally[kInconclusive]},
          {"skipped", tally[kSkipped]}};
}

Json to_json(const oracle::Precision& precision) {
  return {{"same", precision.same},
          {"more", precision.finer},
          {"less", precision.coarser},
          {"neither", precision.incomparable}};
}

Json to_json(const InputError& error) {
  return {{"file", error.file},
          {"line", error.position.line},
          {"column", error.position.column},
          {"message", error.cause}};
}

}  // namespace aam::reports
