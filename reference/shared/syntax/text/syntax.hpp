// Data as it was read, with positions: the reader's output and the expander's input.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "aam/reference/shared/base/source.hpp"
#include "aam/reference/shared/values/datum.hpp"

namespace aam {

// Brackets, and forms made by macros, may nest this deep.
inline constexpr std::size_t kMaxNesting = 10'000;

struct Renaming;

struct Syntax {
  enum class Kind : std::uint8_t { kAtom, kList, kVector };

  Kind kind = Kind::kAtom;
  Position position = {};
  Datum atom = {};
  const Renaming* renaming = nullptr;  // of an identifier that a macro put in
  std::vector<const Syntax*> items = {};
  const Syntax* tail = nullptr;  // what follows the dot of a list: never another list

  // Of the tree that this is, once what is shared is written out.
  std::uint32_t depth = 0;
  std::uint64_t size = 1;

  bool is_identifier() const { return kind == Kind::kAtom && atom.is(Type::kSymbol); }
  bool is_list() const { return kind == Kind::kList; }
  bool is_proper_list() const { return is_list() && tail == nullptr; }
  const std::string& name() const { return atom.as_symbol(); }
  const Syntax& operator[](std::size_t index) const { return *items[index]; }
  std::span<const Syntax* const> from(std::size_t index) const {
    return std::span(items).subspan(index);
  }
};

using Forms = std::span<const Syntax* const>;

// Owns syntax, which is immutable and may be shared.
class SyntaxPool {
 public:
  const Syntax* atom(Position position, Datum datum, const Renaming* renaming = nullptr) {
    return &nodes_.emplace_back(Syntax{Syntax::Kind::kAtom, position, datum, renaming});
  }
  const Syntax* vector(Position position, std::vector<const Syntax*> items) {
    return compound({Syntax::Kind::kVector, position, {}, nullptr, std::move(items)});
  }
  const Syntax* list(Position position, std::vector<const Syntax*> items,
                     const Syntax* tail = nullptr) {
    if (tail != nullptr && items.empty()) return tail;
    if (tail != nullptr && tail->is_list()) {
      items.insert(items.end(), tail->items.begin(), tail->items.end());
      tail = tail->tail;
    }
    return compound({Syntax::Kind::kList, position, {}, nullptr, std::move(items), tail});
  }

 private:
  const Syntax* compound(Syntax node) {
    const auto include = [&](const Syntax* part) {
      node.depth = std::max(node.depth, part->depth + 1);
      node.size += part->size;
    };
    std::ranges::for_each(node.items, include);
    if (node.tail != nullptr) include(node.tail);
    return &nodes_.emplace_back(std::move(node));
  }

  std::deque<Syntax> nodes_;
};

}  // namespace aam
