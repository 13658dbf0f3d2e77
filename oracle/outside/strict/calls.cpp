// What holds of every call, and the rules for equivalence, lists, control and exceptions.
#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "aam/oracle/outside/strict/probed_run.hpp"
#include "aam/oracle/outside/strict/rules.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::outside {
namespace {

constexpr char kMayTellApart[] = "it may or may not tell these values apart";
// These only move their arguments about, or print them.
constexpr std::string_view kCarriers = "write display list cons vector %list* values";

bool has_slots(Datum value) { return value.is_pair() || value.is(Type::kVector); }

// §6.1.
bool is_identity_open(const Use& use, Datum left, Datum right) {
  using namespace types;
  const StrictCalls& run = use.run;
  if (use.is("equal? member assoc")) {
    const auto is_opaque = [&](Datum part) {
      return contains(kProcedure | kPromise | kRecord | kVoid | kValues | kEof, part.type()) ||
             run.is_loose(part) || is_equivalence_open(part, part, run);
    };
    return has_part(left, is_opaque) || has_part(right, is_opaque) ||
           (!use.is_r7rs() && (is_circular(left) || is_circular(right)));
  }
  if (((bit(left.type()) | bit(right.type())) & (kVoid | kPromise)) != 0) return true;
  if (run.is_loose(left) || run.is_loose(right)) return true;
  if (left.type() != right.type()) return false;
  if (left.is(Type::kProcedure)) return left != right || left.is_primitive();
  if (use.is("eq? memq assq") && contains(kNumber | kChar, left.type()))
    return eqv(left, right) || is_equivalence_open(left, right, run);
  if (!contains(kString | kBytevector | kVector | kPair | kRecord, left.type()))
    return left.is(Type::kEof) || is_equivalence_open(left, right, run);
  // What has no locations may or may not be newly made. A record's first slot is its type.
  const std::uint32_t empty = left.is(Type::kRecord) ? 1 : 0;
  if (left.cell().length == empty && right.cell().length == empty) return true;
  return run.is_constant(left) && run.is_constant(right) && equal(left, right);
}

const char* searching(const Use& use) {
  if (!is_proper(use[1])) return "it takes a proper list";
  const bool has_keys = use.name.starts_with("ass");
  for (const Datum element : elements_of(use[1])) {
    if (has_keys && !element.is_pair()) return "it takes a list of pairs";
    if (use.count() == 2 && is_identity_open(use, use[0], has_keys ? element.car() : element))
      return kMayTellApart;
  }
  return nullptr;
}

// The kind of an error object of ours, or nothing.
std::string_view kind_of_error(Datum value) {
  static const Datum kConstructor = Datum::of(primitive("%make-error"));
  if (!value.is(Type::kRecord) || value.slots()[0] != kConstructor) return "";
  return value.slots()[1].as_symbol();
}

constexpr CallRule kCallRules[] = {
    {"eq? eqv? equal?",
     [](const Use& use) {
       // A record type that is made anew each time has an empty vector to tell it by.
       const bool is_of_type = use.is_ours && use.name == "eq?";
       return open_if(!is_of_type && is_identity_open(use, use[0], use[1]), kMayTellApart);
     }},
    {"memq memv member assq assv assoc", searching},
    {"list-ref list-tail",
     [](const Use& use) {
       return open_if(!is_proper(use[0]) && !(use.is_r7rs() && is_circular(use[0])),
                      "it takes a proper list");
     }},
    {"list?",
     [](const Use& use) {
       const auto ends_openly = [](Datum part) {
         return part.is_pair() && contains(types::kVoid | types::kPromise, part.cdr().type());
       };
       return open_if(use.result.is_false() && has_part(use[0], ends_openly),
                      "what ends this list may be of any type");
     }},
    // Our vectors and lists start with unspecified values, whose uses are seen.
    {"make-string make-bytevector",
     [](const Use& use) { return open_if(use.count() == 1, "its contents are unspecified"); }},
    {"random char-ready? u8-ready?", [](const Use& /*use*/) { return "it may give any answer"; }},
    // R7RS §4.2.5 and §6.11.
    {"promise?",
     [](const Use& use) {
       const Types may_be_one = types::kProcedure | types::kPair | types::kVector;
       return open_if(!use.is_ours && contains(may_be_one, use[0].type()),
                      "a promise may be of another type too");
     }},
    {"pair? list? vector? procedure?",
     [](const Use& use) {
       return open_if(!kind_of_error(use[0]).empty(), "the type of an error object is open");
     }},
    {"error-object?",
     [](const Use& use) {
       return open_if(!use.is_ours && use.result.is_false(),
                      "an implementation may take more objects for error objects");
     }},
    {"%caught-kind",
     [](const Use& use) {
       const bool is_incomplete =
           use.result.as_symbol() == "read" &&
           use.world.caught.message.find("is never closed") != std::string::npos;
       return open_if(!is_incomplete, "a handler gets an error that need not be signalled");
     }},
};

bool is_procedure_of(const Use& use, Datum procedure, std::size_t count) {
  if (!procedure.is(Type::kProcedure)) return false;
  if (procedure.is_primitive())
    return standard_takes(procedure.as_primitive(), count, use.run.features);
  const auto* lambda = use.run.program[procedure.cell().site].as<Lambda>();
  return procedure.cell().variant || lambda->clause_for(count) != nullptr;
}

const char* unless_it_takes(const Use& use, std::size_t argument, std::size_t count) {
  return open_if(!is_procedure_of(use, use[argument], count),
                 "it takes a procedure of another number of arguments");
}

const char* mapping(const Use& use) {
  const auto lists = use.arguments.subspan(1);
  if (use.is_r7rs() && std::ranges::any_of(lists, is_proper) && use.name == "map" &&
      std::ranges::all_of(lists, [](Datum list) { return is_proper(list) || is_circular(list); }))
    return unless_it_takes(use, 0, lists.size());
  for (const Datum list : lists) {
    if (!is_proper(list) ||
        (!use.is_r7rs() && elements_of(list).size() != elements_of(use[1]).size()))
      return "it takes lists of one length";
  }
  return unless_it_takes(use, 0, lists.size());
}

// For the procedures that are written in Scheme. A Scheme may check their arguments at once.
constexpr CallRule kPreludeRules[] = {
    {"member assoc",
     [](const Use& use) {
       if (use.count() == 2) return searching(use);
       if (!use.is_r7rs()) return "R5RS gives it two arguments";
       const char* why = searching(use);
       return why != nullptr ? why : unless_it_takes(use, 2, 2);
     }},
    {"map for-each", mapping},
    {"force",
     [](const Use& use) { return open_if(!use[0].is(Type::kPromise), "it takes only a promise"); }},
    {"make-promise",
     [](const Use& use) {
       return open_if(use[0].is(Type::kProcedure), "a promise may be of another type too");
     }},
    {"call-with-values",
     [](const Use& use) { return open_if(!use[1].is(Type::kProcedure), "it takes a procedure"); }},
    {"dynamic-wind", [](const Use& use) { return unless_it_takes(use, 2, 0); }},
    {"with-exception-handler", [](const Use& use) { return unless_it_takes(use, 0, 1); }},
    {"error",
     [](const Use& use) {
       return open_if(use.count() == 0 || !use[0].is(Type::kString), "it takes a string");
     }},
    {"read-error? file-error?",
     [](const Use& use) {
       return open_if(kind_of_error(use[0]) == "returned",
                      "what is raised when a handler returns is open");
     }},
};

// What the standard says of a primitive, found once.
struct Demands {
  std::vector<const CallRule*> rules;
  bool is_carrier = false;
};

const Demands& demands_on(const Primitive& primitive) {
  static const std::vector<Demands> kAll = [] {
    std::vector<Demands> all(primitives().size() + 1);
    for (const Primitive& row : primitives()) {
      Demands& demands = all[row.id];
      demands.is_carrier = is_listed(row.name, kCarriers) || row.name == "string->number";
      for (const auto table :
           {std::span<const CallRule>(kCallRules), number_rules(), text_rules()}) {
        for (const CallRule& rule : table) {
          if (is_listed(row.name, rule.procedures)) demands.rules.push_back(&rule);
        }
      }
    }
    return all;
  }();
  return kAll[std::min<std::size_t>(primitive.id, kAll.size() - 1)];
}

const char* why_open_as_argument(const Use& use, Datum argument, bool is_carrier) {
  if (argument.is(Type::kVoid)) return "it is given an unspecified value";
  if (is_carrier) return nullptr;
  if (use.run.is_loose(argument)) return "it is given a value whose precision or spelling is open";
  if (use.is_ours) return nullptr;
  const bool is_test = use.count() == 1 && contains(types::kBoolean, use.result.type());
  if (is_test && argument.is(Type::kPromise) && use.name != "promise?")
    return "a promise may or may not be told from its value";
  return open_if(argument.is(Type::kRecord) && is_listed(kind_of_error(argument), "read returned"),
                 "the object that is raised here is the implementation's own");
}

const char* why_open_in_primitive(const Use& use, const Primitive& primitive) {
  const Demands& demands = demands_on(primitive);
  const bool is_parameterized = use.count() == 2 && use.name.starts_with("current-");
  if (!is_parameterized && !standard_takes(primitive, use.count(), use.run.features))
    return "the standard gives it another number of arguments";
  const bool is_internal = is_built_in(primitive) && use.name.starts_with('%');
  for (const Datum argument : is_internal ? std::span<const Datum>() : use.arguments) {
    if (const char* why = why_open_as_argument(use, argument, demands.is_carrier)) return why;
  }
  if (primitive.changes_an_argument && use.run.is_constant(use[0]))
    return "it changes a constant, or what the implementation may share";
  if (const char* why = beyond(use.run.features, use.result)) return why;
  for (const CallRule* rule : demands.rules) {
    if (const char* why = rule->why_open(use)) return why;
  }
  return nullptr;
}

// The primitive that the call at the site names, unless the program wrote that name.
const Primitive* named_by_us(const Program& program, Label site) {
  const auto* call = program[site].as<Call>();
  if (call == nullptr || call->is_written || program[call->parts[0]].visible) return nullptr;
  const auto* callee = program[call->parts[0]].as<Literal>();
  return callee != nullptr && callee->value.is_primitive() ? &callee->value.as_primitive()
                                                           : nullptr;
}

}  // namespace

bool is_listed(std::string_view name, std::string_view names) {
  for (std::size_t at = 0; !name.empty() && (at = names.find(name, at)) != std::string::npos;
       ++at) {
    const std::size_t end = at + name.size();
    if ((at == 0 || names[at - 1] == ' ') && (end == names.size() || names[end] == ' '))
      return name.find(' ') == std::string::npos;
  }
  return false;
}

bool is_proper(Datum list) {
  ListWalk walk(list);
  while ((*walk).is_pair() && walk.advance()) {
  }
  return (*walk).is_null();
}

bool has_part(Datum value, const std::function<bool(Datum)>& test) {
  // Small data are walked with no memory of what has been seen.
  constexpr std::size_t kFewParts = 1000;
  std::unordered_set<const Cell*> seen;
  std::vector pending = {value};
  for (std::size_t count = 0; !pending.empty(); ++count) {
    const Datum part = pending.back();
    pending.pop_back();
    if (test(part)) return true;
    if (has_slots(part) && (count < kFewParts || seen.insert(&part.cell()).second))
      pending.insert(pending.end(), part.slots().begin(), part.slots().end());
  }
  return false;
}

bool is_circular(Datum value) {
  if (!has_slots(value)) return false;
  std::unordered_map<const Cell*, bool> is_open = {{&value.cell(), true}};
  for (std::vector<std::pair<Datum, std::size_t>> path = {{value, 0}}; !path.empty();) {
    auto& [parent, index] = path.back();
    if (index == parent.slots().size()) {
      is_open[&parent.cell()] = false;
      path.pop_back();
    } else if (const Datum child = parent.slots()[index++]; has_slots(child)) {
      const auto [entry, is_new] = is_open.emplace(&child.cell(), true);
      if (is_new) path.emplace_back(child, 0);
      if (!is_new && entry->second) return true;
    }
  }
  return false;
}

bool standard_takes(const Primitive& primitive, std::size_t count, const Features& features) {
  const std::string_view name = primitive.name;
  if (!primitive.signature.accepts(count)) return false;
  if (!is_built_in(primitive) || !primitive.signature.accepts(primitive.signature.fewest() + 1))
    return true;
  if (name.find_first_of("<=>") == 0) return count >= 2;
  if (name.ends_with('?') && name.find_first_of("<=>") != std::string::npos)
    return features.is_r7rs ? count >= 2 : count == 2;
  if (name == "substring") return count == 3;
  if (name.starts_with("current-")) return count == 0;
  if (features.is_r7rs || count == primitive.signature.fewest()) return true;
  return !is_listed(name, "log string-copy string->list vector->list string-fill! vector-fill!");
}

StrictCalls::StrictCalls(const Program& of, const std::set<Position>& quasiquoted,
                         const Features& assumed)
    : program(of), features(assumed), quasiquoted_(quasiquoted) {}

void StrictCalls::called(const ConcreteCall& call, Datum result) {
  if (objection) return;
  Use use{call.self.name, call.arguments, result,
          *this,          call.world,     named_by_us(program, call.site) == &call.self};
  const char* why = nullptr;
  if (use.count() > 2 && use[0] == ProbedRun::library_mark() && use.is_ours) {
    std::vector<Datum> given(call.arguments.begin() + 2, call.arguments.end() - 1);
    for (const Datum more : elements_of(call.arguments.back())) given.push_back(more);
    use.name = use[1].as_symbol();
    use.arguments = given;
    const auto* rule = std::ranges::find_if(
        kPreludeRules, [&](const CallRule& one) { return use.is(one.procedures); });
    if (rule != std::end(kPreludeRules)) why = rule->why_open(use);
  } else {
    why = why_open_in_primitive(use, call.self);
  }
  if (why != nullptr)
    objection = {call.site, use.name.starts_with('%') ? why : fmt::format("{}: {}", use.name, why)};
}

void StrictCalls::reentered(Label site) {
  if (!objection && !features.reentrant_continuations)
    objection = {site, "it needs re-entrant-continuations"};
}

// Nothing else looks at where a string or a bytevector was made, and a collector keeps that.
void StrictCalls::freeze(Datum value) {
  if (!value.cell().literal) value.cell().site = kMaxLabel;
}

bool StrictCalls::is_constant(Datum value) const {
  if (contains(types::kString | types::kBytevector, value.type()))
    return value.cell().literal || value.cell().site == kMaxLabel;
  if (!has_slots(value)) return false;
  const Expr& maker = program[value.cell().site];
  const Primitive* builder = named_by_us(program, value.cell().site);
  // R7RS §4.2.8: what quasiquote builds may be literal structure.
  return maker.as<Literal>() != nullptr ||
         (builder != nullptr && is_listed(builder->name, "%list* append list->vector") &&
          quasiquoted_.contains(maker.position));
}

std::vector<std::optional<std::string>> fixed_results(const Primitive& primitive,
                                                      const std::string& rows,
                                                      const Features& features) {
  if (primitive.changes_an_argument || transfers_control(primitive)) return {};
  const Program program = parse("'" + rows);
  const Host host;
  World world(host, Limits().max_memory_bytes());
  const std::set<Position> no_templates;
  StrictCalls calls(program, no_templates, features);
  const auto is_beyond = [&](Datum part) { return beyond(features, part) != nullptr; };
  std::vector<std::optional<std::string>> results;
  for (const Datum row : elements_of(program.get<Literal>(program.root()).value)) {
    std::optional<std::string>& text = results.emplace_back();
    if (has_part(row, is_beyond) || nonstandard_token(write(row), features.is_r7rs)) continue;
    const std::vector<Datum> arguments = elements_of(row);
    ConcreteCall call{world, primitive, arguments, program.root()};
    try {
      const Datum result = call.run();
      calls.called(call, result);
      calls.last_printed = StrictCalls::Printed::kBlank;
      // Whoever makes a symbol can print its name instead.
      if (primitive.name != "string->symbol")
        calls.called({world, aam::primitive("write"), {&result, 1}, program.root()}, Datum());
      if (!std::exchange(calls.objection, std::nullopt)) text = write(result);
    } catch (const SchemeError&) {
      continue;  // it is an error, which need not be signalled
    } catch (const LimitReached& limit) {
      if (limit.resource == Resource::kTime) throw;
    }
  }
  return results;
}

}  // namespace aam::outside
