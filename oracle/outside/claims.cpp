#include "aam/oracle/outside/claims.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/source_facts.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam::outside {
namespace {

Values values_of(const Program& program, const AtomSet& atoms) {
  Values values;
  for (const Atom atom : atoms) {
    oracle::ShownAtom shown = oracle::show(program, atom);
    values.insert({std::string(shown.kind), std::move(shown.value), shown.position});
  }
  return values;
}

// Every place that is unreachable by the claims, which name only the outermost.
std::set<Position> dead_places(const Program& program, const Claims& claims) {
  std::set<Position> dead;
  std::set<Position> live;
  for (std::vector pending = {std::pair(program.root(), false)}; !pending.empty();) {
    const Expr& expr = program[pending.back().first];
    const bool is_dead =
        pending.back().second || (expr.visible && claims.unreachable.contains(expr.position));
    pending.pop_back();
    if (expr.visible) (is_dead ? dead : live).insert(expr.position);
    for_each_child(expr, [&](Label child) { pending.emplace_back(child, is_dead); });
  }
  std::erase_if(dead, [&](Position position) { return live.contains(position); });
  return dead;
}

void weigh(const Place& place, const Values& before, const Values& after, Comparison& comparison) {
  using enum Comparison::Trend;
  const auto includes = [](const Values& cover, const Values& some) {
    return std::ranges::all_of(some, [&](const Value& value) { return covers(cover, value); });
  };
  const bool gains_nothing = includes(before, after);
  const bool loses_nothing = includes(after, before);
  oracle::Precision& count = comparison.precision;
  if (gains_nothing && loses_nothing) {
    ++count.same;
    return;
  }
  const auto trend = gains_nothing ? kFiner : loses_nothing ? kCoarser : kIncomparable;
  ++(trend == kFiner ? count.finer : trend == kCoarser ? count.coarser : count.incomparable);
  comparison.differences.push_back(
      {place, trend, describe(before, place.field), describe(after, place.field)});
}

// Whether the ranges and constants of `cover` have these numbers between them.
bool covers_numbers(const Values& cover, const Value& numbers) {
  if (!numbers.range && !numbers.value) return false;
  if (!numbers.range &&
      std::ranges::none_of(cover, [](const Value& v) { return v.range.has_value(); }))
    return false;
  Heap heap;
  std::vector<NumberSet> sets;
  for (const Value& value : cover) {
    if (value.range) sets.emplace_back(*value.range, heap);
    if (!numbers.range || value.kind != "number" || !value.value) continue;
    if (const std::string constant = real_numeral(*value.value); !constant.empty())
      sets.emplace_back(Range{.min = constant, .max = constant}, heap);
  }
  if (numbers.range) return NumberSet(*numbers.range, heap).is_within(sets, heap);
  const std::string constant = real_numeral(*numbers.value);
  return !constant.empty() && std::ranges::any_of(sets, [&](const NumberSet& set) {
    return set.has(parse_number(heap, constant).value(), heap);
  });
}

}  // namespace

const char* key_of(Field field) {
  constexpr const char* kKeys[] = {"bindings", "calls",       "errors",
                                   "result",   "unreachable", "expressions"};
  return kKeys[static_cast<std::size_t>(field)];
}

const Values& Claims::at(const Place& place) const {
  static const Values kNone;
  const auto found = values.find(place);
  return found != values.end() ? found->second : kNone;
}

std::string describe(const Place& place) {
  constexpr std::string_view kNouns[] = {
      "", "call", "error", "", "expression", "expression", " of what is made there", "expression"};
  if (place.field == Field::kResult) return "the result";
  return fmt::format("{} {}{}", to_string(place.position), oracle::printable(place.name),
                     kNouns[static_cast<std::size_t>(place.field)]);
}

std::string describe(const Values& values, Field field) {
  constexpr std::size_t kMost = 12;
  if (field == Field::kUnreachable) return values.empty() ? "unreachable" : "reachable";
  std::string text;
  std::size_t count = 0;
  for (const auto& [kind, value, position, range] : values) {
    if (count == kMost) return fmt::format("{} and {} more", text, values.size() - count);
    const bool is_alone =
        field == Field::kErrors || kind == "null" || kind == "void" || kind == "eof";
    text += count++ == 0 ? "" : ", ";
    if (value) {
      text += (kind == "symbol" ? "'" : "") + oracle::printable(*value);
    } else if (range) {
      text += oracle::printable(describe(*range));
    } else if (position) {
      text += kind + ' ' + to_string(*position);
    } else {
      text += kind == "any" ? "anything" : (is_alone ? "" : "any ") + oracle::printable(kind);
    }
  }
  return values.empty() ? "nothing" : text;
}

std::string describe_unchecked(const std::set<std::string>& fields) {
  constexpr std::size_t kMostCharacters = 1000;
  return fmt::format("{} went unchecked, since aam does not know {}",
                     oracle::printable(fmt::to_string(fmt::join(fields, ", ")), kMostCharacters),
                     fields.size() == 1 ? "that field" : "those fields");
}

bool covers(const Values& cover, const Value& value) {
  if (value.kind == "boolean" && !value.value && cover.contains({"boolean", "#t"}) &&
      cover.contains({"boolean", "#f"}))
    return true;
  return cover.contains(value) || cover.contains({value.kind}) || cover.contains({"any"}) ||
         (value.kind == "number" && covers_numbers(cover, value));
}

Claims claims_of(const Program& program, const Run& analysis) {
  using enum Field;
  const oracle::SourceFacts findings(program, analysis.facts);
  Claims claims{!analysis.limit, {kBindings, kCalls, kErrors, kResult, kUnreachable}};
  claims.unreachable = findings.unreachable;
  claims.values[{kResult}] = values_of(program, analysis.facts.result);
  for (const auto& [binder, held] : findings.bindings)
    claims.values[{kBindings, binder.first, std::string(binder.second)}] =
        values_of(program, held.merged());
  for (const auto& [position, call] : findings.calls)
    claims.values[{kCalls, position}] = values_of(program, call.callees.merged());
  for (const auto& error : findings.errors)
    claims.values[{kErrors, error.position}].insert({std::string(kind_name(error.kind))});
  return claims;
}

Comparison compare(const Program& program, const Claims& before, const Claims& after) {
  const auto both_have = [&](Field field) {
    return before.fields.contains(field) && after.fields.contains(field);
  };
  std::set<Place> places;
  for (const Claims* claims : {&before, &after}) {
    for (const auto& entry : claims->values) places.insert(entry.first);
    for (const Position position : claims->unreachable)
      places.insert({Field::kUnreachable, position});
  }
  const std::set<Position> dead_before = dead_places(program, before);
  const std::set<Position> dead_after = dead_places(program, after);
  Comparison comparison;
  for (const Place& place : places) {
    if (!both_have(place.field)) continue;
    const auto reach = [&](const std::set<Position>& dead) {
      return dead.contains(place.position) ? Values() : Values{{"any"}};
    };
    if (place.field == Field::kUnreachable) {
      weigh(place, reach(dead_before), reach(dead_after), comparison);
    } else if (place.field == Field::kExpressions) {
      weigh(place, before.values.contains(place) ? before.at(place) : reach(dead_before),
            after.values.contains(place) ? after.at(place) : reach(dead_after), comparison);
    } else {
      weigh(place, before.at(place), after.at(place), comparison);
    }
  }
  for (const Position position : before.certain) {
    const Place place{Field::kErrors, position};
    if (after.certain.contains(position) || after.at(place).empty()) continue;
    ++comparison.precision.coarser;
    comparison.differences.push_back(
        {place, Comparison::Trend::kCoarser, "a certain error", "a possible one"});
  }
  return comparison;
}

}  // namespace aam::outside
