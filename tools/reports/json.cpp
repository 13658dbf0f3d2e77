#include "aam/tools/reports/json.hpp"

namespace aam::reports {

std::string dump(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void print_json(std::ostream& out, const Json& fields) {
  Json whole = {{"format", kJsonFormat}};
  whole.update(fields);
  out << dump(whole) << '\n';
}

Json to_json(Position position) { return {{"line", position.line}, {"column", position.column}}; }

Json to_json(const oracle::Tally& tally) {
  using enum oracle::Verdict::Kind;
  return {{"passed", tally[kPass]},
          {"failed", tally[kFail]},
          {"inconclusive", tally[kInconclusive]},
          {"skipped", tally[kSkipped]}};
}

Json to_json(const InputError& error) {
  return {{"file", error.file},
          {"line", error.position.line},
          {"column", error.position.column},
          {"message", error.cause}};
}

}  // namespace aam::reports
