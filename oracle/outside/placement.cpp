#include "aam/oracle/outside/placement.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/base/unicode.hpp"

namespace aam::outside {
namespace {

// The place of each fact. That where a value is said to be made has the field kContents.
std::set<Place> places_in(const Claims& claims) {
  std::set<Place> places;
  for (const auto& [place, values] : claims.values) {
    if (place.field != Field::kResult && place.field != Field::kContents) places.insert(place);
    for (const Value& value : values) {
      if (value.position) places.insert({Field::kContents, *value.position});
    }
  }
  for (const Position position : claims.unreachable) places.insert({Field::kUnreachable, position});
  return places;
}

class Surveyor {
 public:
  explicit Surveyor(const Outline& outline) : outline_(outline) {
    for (const Variable& variable : outline.program().variables()) {
      if (variable.visible)
        binders_.insert({Field::kBindings, variable.position, std::string(variable.name)});
    }
    for (std::string_view rest = outline.program().source().text; !rest.empty();) {
      lines_.push_back(rest.substr(0, rest.find('\n')));
      rest.remove_prefix(std::min(rest.size(), lines_.back().size() + 1));
    }
  }

  // An analyzer may expand a form in its own way, so a place of the right shape will do.
  bool fits(const Place& place) const {
    const Position at = place.position;
    if (at.file != nullptr) return !outline_.program().parts.empty();
    const Syntax* datum = outline_.datum_at(at);
    const bool is_in_macro = datum != nullptr && outline_.has_macros();
    switch (place.field) {
      case Field::kBindings:
        return binders_.contains(place) ||
               ((is_in_macro || outline_.is_defined_at(at)) && name_at(at) == place.name);
      case Field::kCalls: return datum != nullptr && datum->is_list();
      case Field::kExpressions:
        return outline_.expressions_at(at) || !outline_.keyword_at(at).empty() || is_in_macro;
      default: return datum != nullptr || outline_.has_code_at(at);
    }
  }

  // Such as "1:8 x". A variable of the right name is nearer than any other.
  std::string nearest_to(const Place& place) const {
    std::vector<Place> candidates;
    if (place.field == Field::kBindings) candidates.assign(binders_.begin(), binders_.end());
    const Program& program = outline_.program();
    for (Label label = 0; label < program.size() && place.field != Field::kBindings; ++label) {
      const auto* call = program[label].as<Call>();
      if (place.field == Field::kCalls ? call != nullptr && call->is_written
                                       : program[label].visible)
        candidates.push_back({place.field, program[label].position});
    }
    const auto distance = [&](const Place& other) {
      const auto apart = [](std::uint32_t a, std::uint32_t b) { return a > b ? a - b : b - a; };
      return std::tuple(other.name != place.name, apart(other.position.line, place.position.line),
                        apart(other.position.column, place.position.column));
    };
    if (candidates.empty()) return "";
    const Place& nearest = *std::ranges::min_element(candidates, {}, distance);
    return to_string(nearest.position) +
           (nearest.name.empty() ? "" : ", where " + oracle::printable(nearest.name) + " is bound");
  }

  // A slip that would account for all of the places, or else for this one.
  std::string cause_of(const Place& place, const std::set<Place>& all) const {
    for (const auto& [cause, undo] : slips()) {
      if (std::ranges::all_of(all, [&, &undo = undo](Place one) {
            one.position = undo(one.position);
            return fits(one);
          }))
        return cause;
    }
    const std::string there = name_at(place.position);
    if (place.field == Field::kCalls) return "a call is placed at its opening bracket";
    if (place.field != Field::kBindings) return "an expression is placed at its first character";
    if (there == place.name) return "that is a use of the variable, and not where it is bound";
    if (!there.empty()) return "the name there is " + oracle::printable(there);
    return "a binding is placed at its name";
  }

 private:
  using Slip = std::pair<const char*, std::function<Position(Position)>>;

  std::string name_at(Position position) const {
    const Syntax* datum = outline_.datum_at(position);
    return datum != nullptr && datum->is_identifier() ? datum->name() : "";
  }

  // The true column, for one that is counted with these widths of characters.
  std::function<Position(Position)> recounted(std::uint32_t (*after)(std::uint32_t,
                                                                     char32_t)) const {
    return [this, after](Position at) {
      if (at.line == 0 || at.line > lines_.size()) return at;
      const std::string_view line = lines_[at.line - 1];
      Position real{at.line, 1};
      std::size_t offset = 0;
      for (std::uint32_t column = 1; column < at.column && offset < line.size(); ++real.column)
        column = after(column, next_char(line, offset));
      return real;
    };
  }

  std::vector<Slip> slips() const {
    const auto moved = [](int lines, int columns) {
      return [=](Position at) {
        return Position{at.line + static_cast<std::uint32_t>(lines),
                        at.column + static_cast<std::uint32_t>(columns)};
      };
    };
    return {{R"(a place in the program's own file has no "file")", moved(0, 0)},
            {"columns are counted from 0, where aam counts from 1", moved(0, 1)},
            {"lines are counted from 0, where aam counts from 1", moved(1, 0)},
            {"lines and columns are counted from 0, where aam counts from 1", moved(1, 1)},
            {"columns are counted in bytes, where aam counts characters",
             recounted([](std::uint32_t column, char32_t c) {
               return column + (c < 0x80 ? 1U : c < 0x800 ? 2U : c < 0x10000 ? 3U : 4U);
             })},
            {"columns are counted in UTF-16 units, where aam counts characters",
             recounted([](std::uint32_t column, char32_t c) {
               return column + (c < 0x10000 ? 1U : 2U);
             })},
            {"a tab is counted as up to 8 columns, where aam counts it as one",
             recounted([](std::uint32_t column, char32_t c) {
               return c == '\t' ? (column + 7) / 8 * 8 + 1 : column + 1;
             })},
            {"each column is one too large; a list is placed at its opening bracket", moved(0, -1)},
            {"each line is one too large", moved(-1, 0)},
            {"the line and the column are swapped", [](Position at) {
               return Position{at.column, at.line};
             }}};
  }

  const Outline& outline_;
  std::set<Place> binders_;
  std::vector<std::string_view> lines_;
};

std::string noun_for(const Place& place) {
  switch (place.field) {
    case Field::kBindings: return "a binding of " + oracle::printable(place.name);
    case Field::kCalls: return "a call";
    case Field::kErrors: return "an error";
    case Field::kContents: return "a value that is made";
    default: return "an expression";
  }
}

}  // namespace

std::optional<oracle::Verdict> misplacement(const Outline& outline, const Claims& claims) {
  const Surveyor surveyor(outline);
  const std::set<Place> all = places_in(claims);
  const auto is_astray = [&](const Place& place) { return !surveyor.fits(place); };
  const auto first = std::ranges::find_if(all, is_astray);
  if (first == all.end()) return std::nullopt;
  const auto others = std::ranges::count_if(all, is_astray) - 1;
  const std::string nearest = surveyor.nearest_to(*first);
  return oracle::Verdict::fail(
      fmt::format("the analyzer's adapter has made a mistake: it gives {} at {}, which matches no "
                  "place in the program{}\n{}The likely cause: {}.",
                  noun_for(*first), oracle::printable(to_string(first->position)),
                  others > 0 ? fmt::format(", and {} more like that", others) : "",
                  nearest.empty() ? "" : "The nearest is " + nearest + ". ",
                  surveyor.cause_of(*first, all)),
      {}, kMisplaced);
}

}  // namespace aam::outside
