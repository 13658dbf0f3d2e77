#include "aam/oracle/outside/realign.hpp"

#include <algorithm>

#include "aam/reference/syntax/printer.hpp"
#include "aam/reference/syntax/reader.hpp"

namespace aam::outside {
namespace {

// An atom, or a list by its first item. Layout and comments play no part.
struct Token {
  std::string text;
  Position position;
  bool operator==(const Token& other) const { return text == other.text; }
};

void add_tokens(const Syntax& form, std::vector<Token>& tokens) {
  const bool is_atom = form.kind == Syntax::Kind::kAtom;
  const bool is_named = !form.items.empty() && form[0].is_identifier();
  tokens.push_back(
      {is_atom ? write(form.atom) : "(" + (is_named ? form[0].name() : ""), form.position});
  for (const Syntax* item : form.items) add_tokens(*item, tokens);
  if (form.tail != nullptr) add_tokens(*form.tail, tokens);
}

std::vector<Token> tokens_of(const std::string& text) {
  SyntaxPool pool;
  Heap heap;
  std::vector<Token> tokens;
  try {
    for (const Syntax* form : Reader(text, pool, heap).read_file()) add_tokens(*form, tokens);
  } catch (const SyntaxError&) {
    // Then nothing matches.
  }
  return tokens;
}

// By the longest common subsequence. If what changed is vast, only the two ends are matched, and
// the result is false.
bool match(std::span<const Token> old, std::span<const Token> now,
           std::map<Position, Position>& moved) {
  for (; !old.empty() && !now.empty() && old[0] == now[0];
       old = old.subspan(1), now = now.subspan(1))
    moved[old[0].position] = now[0].position;
  for (; !old.empty() && !now.empty() && old.back() == now.back();
       old = old.first(old.size() - 1), now = now.first(now.size() - 1))
    moved[old.back().position] = now.back().position;
  constexpr std::size_t kMostCells = 30'000'000;
  if (old.size() * now.size() > kMostCells) return false;
  std::vector common(old.size() + 1, std::vector<std::uint16_t>(now.size() + 1));
  for (std::size_t i = old.size(); i-- > 0;) {
    for (std::size_t j = now.size(); j-- > 0;) {
      common[i][j] = old[i] == now[j] ? static_cast<std::uint16_t>(common[i + 1][j + 1] + 1)
                                      : std::max(common[i + 1][j], common[i][j + 1]);
    }
  }
  for (std::size_t i = 0, j = 0; i < old.size() && j < now.size();) {
    if (old[i] == now[j]) {
      moved[old[i++].position] = now[j++].position;
    } else {
      ++(common[i + 1][j] >= common[i][j + 1] ? i : j);
    }
  }
  return true;
}

// A value that was made at a place with no match is left with the place 0:0.
Claims moved_by(const std::map<Position, Position>& moves, const Claims& claims) {
  Claims moved{claims.is_complete, claims.fields};
  for (const auto& [old_place, values] : claims.values) {
    Place place = old_place;
    if (place.field != Field::kResult && !moves.contains(place.position)) continue;
    if (place.field != Field::kResult) place.position = moves.at(place.position);
    Values& kept = moved.values[place];
    for (Value value : values) {
      if (value.position)
        value.position =
            moves.contains(*value.position) ? moves.at(*value.position) : Position{0, 0};
      kept.insert(std::move(value));
    }
  }
  for (const Position position : claims.unreachable) {
    if (moves.contains(position)) moved.unreachable.insert(moves.at(position));
  }
  return moved;
}

}  // namespace

bool realign(const std::string& old_text, Claims& before, const std::string& new_text,
             Claims& after) {
  if (old_text == new_text) return true;
  std::map<Position, Position> moves;
  const bool is_whole = match(tokens_of(old_text), tokens_of(new_text), moves);
  before = moved_by(moves, before);
  std::set<Position> shared;
  for (const auto& move : moves) shared.insert(move.second);
  std::erase_if(after.values, [&](const auto& entry) {
    return entry.first.field != Field::kResult && !shared.contains(entry.first.position);
  });
  std::erase_if(after.unreachable, [&](Position position) { return !shared.contains(position); });
  return is_whole;
}

}  // namespace aam::outside
