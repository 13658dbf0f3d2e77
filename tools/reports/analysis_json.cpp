// Written as it goes: the sets of a large program would not fit in memory as a JSON tree.
#include <absl/container/flat_hash_map.h>
#include <fmt/core.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/source_facts.hpp"
#include "aam/tools/reports/analysis_report.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {
namespace {

class AtomWriter {
 public:
  explicit AtomWriter(const Program& program) : program_(program) {}

  std::string array(const AtomSet& atoms) {
    // To a reader {"kind": "number"} is every number, whichever part of the tower we meant.
    const bool has_any_number = std::ranges::any_of(atoms, [](Atom atom) {
      return contains(types::kNumber, atom.type) && atom.origin == Atom::Origin::kAny;
    });
    std::string text = "[";
    ++arrays_;
    for (const Atom atom : atoms) {
      const bool is_covered = has_any_number && contains(types::kNumber, atom.type);
      auto& [json, last_array] = entry(is_covered ? Atom::any(Type::kInteger) : atom);
      if (std::exchange(last_array, arrays_) == arrays_) continue;
      if (text.size() > 1) text += ',';
      text += json;
    }
    return text + ']';
  }

  const std::string& text(Atom atom) { return entry(atom).first; }

 private:
  // The text of an atom, and the last array that it was written in.
  using Entry = std::pair<const std::string, std::size_t>;

  Entry& entry(Atom atom) {
    Entry*& known = entries_[std::tuple(atom.type, atom.origin, atom.id)];
    if (known != nullptr) return *known;
    const oracle::ShownAtom shown = oracle::show(program_, atom);
    Json json = {{"kind", shown.kind}};
    if (shown.value) json["value"] = *shown.value;
    if (shown.position) json.update(to_json(*shown.position));
    known = &*texts_.try_emplace(dump(json), 0).first;
    return *known;
  }

  const Program& program_;
  std::map<std::string, std::size_t> texts_;
  absl::flat_hash_map<std::tuple<Type, Atom::Origin, std::uint32_t>, Entry*> entries_;
  std::size_t arrays_ = 0;
};

std::string fields_of(Position position) {
  return fmt::format(R"("line":{},"column":{}{})", position.line, position.column,
                     position.file != nullptr ? R"(,"file":)" + dump(position.file->name) : "");
}

Json steps_of(const oracle::Reason& reason) {
  Json steps = Json::array();
  for (const auto& step : reason.steps) {
    steps.push_back(to_json(step.position));
    steps.back()["how"] = step.how;
    if (step.is_merged) steps.back()["merged"] = true;
  }
  return steps;
}

template <typename Items, typename Fields>
void print_objects(std::ostream& out, std::string_view name, const Items& items,
                   const Fields& fields) {
  out << ",\"" << name << "\":[";
  const char* separator = "";
  for (const auto& item : items) out << std::exchange(separator, ",") << '{' << fields(item) << '}';
  out << ']';
}

}  // namespace

void print_analysis_json(std::ostream& out, const Analysis& analysis) {
  const Run& run = analysis.run;
  const oracle::SourceFacts findings(analysis.program, run.facts);
  AtomWriter atoms(analysis.program);

  out << fmt::format(R"({{"format":{},"complete":{},"machine":{},"allocator":{})", kJsonFormat,
                     !run.limit, dump(analysis.machine), dump(analysis.allocator));
  if (run.limit) out << R"(,"limit":)" << dump(*run.limit);
  out << R"(,"result":)" << atoms.array(run.facts.result);
  print_objects(out, "bindings", findings.bindings, [&](const auto& binding) {
    return fmt::format(R"("name":{},{},"values":{})", dump(binding.first.second),
                       fields_of(binding.first.first), atoms.array(binding.second.merged()));
  });
  print_objects(out, "calls", findings.calls, [&](const auto& call) {
    return fmt::format(R"({},"callees":{})", fields_of(call.first),
                       atoms.array(call.second.callees.merged()));
  });
  print_objects(out, "errors", findings.errors, [&](const oracle::SourceFacts::Error& error) {
    return fmt::format(R"({},"kind":"{}","message":{},"rank":"{}")", fields_of(error.position),
                       kind_name(error.kind), dump(error.message),
                       name_of(analysis.ranking.of(error)));
  });
  if (analysis.asked && analysis.explainer != nullptr) {
    print_objects(out, "why", analysis.explainer->at(*analysis.asked), [&](const auto& reason) {
      return fmt::format(R"("value":{},"steps":{})", atoms.text(reason.value),
                         dump(steps_of(reason)));
    });
  }
  print_objects(out, "unreachable", run.limit ? std::set<Position>() : findings.unreachable,
                fields_of);
  out << fmt::format(
             R"(,"stats":{{"states":{},"steps":{},"parse_ms":{:.3f},"analysis_ms":{:.3f}}}}})",
             run.states, run.steps, analysis.parse_ms, analysis.analysis_ms)
      << '\n';
}

}  // namespace aam::reports
