#include "aam/oracle/outside/realign.hpp"

#include <algorithm>

#include <dtl/dtl.hpp>

#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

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

std::vector<Token> tokens_of(const Texts& texts) {
  SyntaxPool pool;
  Heap heap;
  std::vector<Token> tokens;
  for (const auto& [name, text] : texts) {
    Reader reader(text, pool, heap);
    if (!name.empty()) reader.set_file(kept({name, ""}));
    try {
      for (const Syntax* form : reader.read_file()) add_tokens(*form, tokens);
    } catch (const SyntaxError&) {
      // Then nothing matches.
    }
  }
  return tokens;
}

// By the shortest edit script. The library only approximates that of a vast edit, and the result is
// then false.
bool match(const std::vector<Token>& old, const std::vector<Token>& now,
           std::map<Position, Position>& moved) {
  dtl::Diff<Token> diff(old, now);
  diff.compose();
  std::size_t in_old = 0;
  std::size_t in_now = 0;
  for (const auto& [token, edit] : diff.getSes().getSequence()) {
    if (edit.type == dtl::SES_COMMON) moved[old[in_old].position] = now[in_now].position;
    if (edit.type != dtl::SES_ADD) ++in_old;
    if (edit.type != dtl::SES_DELETE) ++in_now;
  }
  constexpr std::size_t kVast = 30'000'000;  // tokens removed, times tokens added
  return (old.size() - moved.size()) * (now.size() - moved.size()) <= kVast;
}

// A value that was made at a place with no match is left with the place 0:0.
Claims moved_by(const std::function<std::optional<Position>(Position)>& move,
                const Claims& claims) {
  Claims moved{claims.is_complete, claims.fields};
  for (const auto& [old_place, values] : claims.values) {
    const auto position =
        old_place.field == Field::kResult ? old_place.position : move(old_place.position);
    if (!position) continue;
    Values& held = moved.values[{old_place.field, *position, old_place.name}];
    for (Value value : values) {
      if (value.position) value.position = move(*value.position).value_or(Position{0, 0});
      held.insert(std::move(value));
    }
  }
  for (const Position position : claims.unreachable) {
    if (const auto now = move(position)) moved.unreachable.insert(*now);
  }
  for (const Position position : claims.certain) {
    if (const auto now = move(position)) moved.certain.insert(*now);
  }
  return moved;
}

}  // namespace

Texts texts_of(const Program& program, Claims& claims) {
  Texts texts = {{"", program.source().text}};
  const auto folder =
      std::filesystem::absolute(program.source().name).lexically_normal().parent_path();
  std::map<const Source*, const Source*> renamed = {{nullptr, nullptr}};
  for (const auto& [file, included_as] : program.parts) {
    const std::string name =
        std::filesystem::absolute(file->name).lexically_normal().lexically_relative(folder);
    texts[name] = file->text;
    renamed[file] = kept({name, ""});
  }
  claims = moved_by(
      [&](Position at) {
        return Position{at.line, at.column, renamed[at.file]};
      },
      claims);
  return texts;
}

bool realign(const Texts& old_texts, Claims& before, const Texts& new_texts, Claims& after) {
  if (old_texts == new_texts) return true;
  std::map<Position, Position> moves;
  const bool is_whole = match(tokens_of(old_texts), tokens_of(new_texts), moves);
  before = moved_by(
      [&](Position at) { return moves.contains(at) ? std::optional(moves.at(at)) : std::nullopt; },
      before);
  std::set<Position> shared;
  for (const auto& move : moves) shared.insert(move.second);
  std::erase_if(after.values, [&](const auto& entry) {
    return entry.first.field != Field::kResult && !shared.contains(entry.first.position);
  });
  std::erase_if(after.unreachable, [&](Position position) { return !shared.contains(position); });
  return is_whole;
}

}  // namespace aam::outside
