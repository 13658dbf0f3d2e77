#include "aam/tools/reports/contracts_report.hpp"

#include <fmt/format.h>

namespace aam::reports {
namespace {

using contracts::Blame;
using contracts::Data;

std::string event_text(const Data& event) {
  std::string text = event.kind == Data::Kind::kCall ? "(call" : "(ret";
  for (const Data& part : event.parts) text += " " + value_text(part);
  return text + ")";
}

// A temporal contract saw only the events of its own timeline.
std::vector<const contracts::Event*> events_before_blame(const contracts::Path& path) {
  std::vector<const contracts::Event*> events;
  for (const contracts::Event& event : path.events) {
    if (path.blame.value().kind != Blame::Kind::kTemporal ||
        event.timeline == path.events.back().timeline)
      events.push_back(&event);
  }
  return events;
}

std::string contract_text(const contracts::ContractProgram& program, const Blame& blame) {
  const auto found = program.contracts.find(program.positions[blame.contract]);
  return found == program.contracts.end() ? "" : found->second;
}

std::string blame_message(const contracts::Path& path) {
  const Blame& blame = path.blame.value();
  if (blame.kind == Blame::Kind::kTemporal)
    return fmt::format("{} broke a temporal contract with {}", blame.party,
                       event_text(path.events.back().data));
  if (blame.kind == Blame::Kind::kValue)
    return fmt::format("{} broke a contract with {}", blame.party, value_text(blame.value));
  return fmt::format("{} broke a contract: its number of arguments does not fit this use of {}",
                     blame.party, value_text(blame.value));
}

std::string error_message(const contracts::Error& error) {
  const std::map<std::string_view, const char*> messages = {
      {"malformed-contract",
       "expected (-> 'label timeline S ... S), (smon 'provider 'consumer S e), (cons/c S S), (flat "
       "predicate) or (tmon timeline 'T), where each S is a contract"},
      {"wrong-type", "a primitive is given an argument that it does not take"},
      {"wrong-arity", "a procedure is given the wrong number of arguments"},
      {"not-a-procedure", "what is called is not a procedure"},
      {"division-by-zero", "division by zero"},
      {"uninitialized-variable", "a variable is used before its definition"},
      {"unbound-variable", "a name is not defined"},
      {"user-error", "the program calls error"}};
  return !error.message.empty()          ? error.message
         : messages.contains(error.kind) ? messages.at(error.kind)
                                         : error.kind;
}

}  // namespace

std::string value_text(const Data& value) {
  if (value.kind == Data::Kind::kFunction)
    return fmt::format("{}#{}", value.text.empty() ? "value" : value.text, value.identity);
  if (value.kind == Data::Kind::kAtom)
    return value.text == "(void)" ? "#<void>"
                                  : value.text.substr(value.text.starts_with('\'') ? 1 : 0);
  std::string text;
  const Data* rest = &value;
  for (; rest->kind == Data::Kind::kCons; rest = &rest->parts[1])
    text += (text.empty() ? "(" : " ") + value_text(rest->parts[0]);
  return text + (rest->text == "'()" ? ")" : " . " + value_text(*rest) + ")");
}

std::string error_text(const contracts::ContractProgram& program, const contracts::Error& error,
                       std::string_view severity) {
  return format_diagnostic(program.source, program.positions[error.site], severity,
                           error_message(error)) +
         '\n';
}

Json error_json(const contracts::ContractProgram& program, const contracts::Error& error) {
  Json json = to_json(program.positions[error.site]);
  json.update({{"kind", error.kind}, {"message", error_message(error)}});
  return json;
}

void print_blame(std::ostream& out, const contracts::ContractProgram& program,
                 const contracts::Path& path, std::string_view severity, bool verbose) {
  constexpr std::size_t kMostEvents = 20;
  const Blame& blame = path.blame.value();
  out << format_diagnostic(program.source, program.positions[blame.site], severity,
                           blame_message(path))
      << fmt::format("\nThe contract, at {}: {}\n", to_string(program.positions[blame.contract]),
                     contract_text(program, blame));
  const auto events = events_before_blame(path);
  const std::size_t first = verbose ? 0 : events.size() - std::min(events.size(), kMostEvents);
  if (!events.empty())
    out << (first == 0 ? "The events:\n" : "The last events (--verbose lists all):\n");
  for (std::size_t i = first; i < events.size(); ++i) {
    out << fmt::format("{:5}  {:<7} {:<10} {}\n", i + 1,
                       to_string(program.positions[events[i]->site]), events[i]->party,
                       event_text(events[i]->data));
  }
}

Json blame_json(const contracts::ContractProgram& program, const contracts::Path& path) {
  const Blame& blame = path.blame.value();
  Json json = to_json(program.positions[blame.site]);
  json.update({{"party", blame.party},
               {"kind", blame.kind == Blame::Kind::kTemporal ? "temporal" : "structural"},
               {"message", blame_message(path)},
               {"contract", to_json(program.positions[blame.contract])},
               {"events", Json::array()},
               {"flips", path.flips}});
  json["contract"]["text"] = contract_text(program, blame);
  for (const contracts::Event* event : events_before_blame(path)) {
    Json one = to_json(program.positions[event->site]);
    one.update({{"party", event->party}, {"event", event_text(event->data)}});
    json["events"].push_back(std::move(one));
  }
  return json;
}

}  // namespace aam::reports
