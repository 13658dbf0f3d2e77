// The terms, stores and states of the metalanguage (§5.1, §6.2). A concrete one is an abstract one
// with no choice, delay, unknown value or used address in it.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include "aam/reference/shared/limp/tables.hpp"

namespace aam::limp {

// The lookup modalities of §6.5.1.
enum class Lookup : std::uint8_t { kResolve, kDeref, kDelay };

enum class Kind : std::uint8_t {
  kVariant,   // the head is its number in the grammar
  kScalar,    //
  kTable,     // the parts are keys and values by turns, in the order of the keys
  kExplicit,  // EAddr: these three have one part, the address
  kImplicit,  // IAddr, whose head is its Lookup
  kDelay,     //
  kChoice,    // NDT, of none or at least two
  kLabel,     // an address or a time, which only the allocator looks into
};

// Throws LimitReached if a term would be too deep, or too large once its sharing is written out.
void check_shape(std::uint64_t depth, std::uint64_t size);

class Term {
 public:
  // ⊥, the choice among nothing.
  Term();
  Term(Kind kind, std::uint64_t head, std::vector<Term> parts = {});
  explicit Term(Scalar scalar);
  explicit Term(const Table<Term>& table);
  // α and Choose of §6.6. The choice among one term is that term.
  static Term choice(const std::set<Term>& terms);
  std::set<Term> members() const;

  Kind kind() const { return node_->kind; }
  bool is(Kind expected) const { return kind() == expected; }
  std::uint64_t head() const { return node_->head; }
  const Scalar& scalar() const { return node_->scalar; }
  const std::vector<Term>& parts() const { return node_->parts; }
  const Term& address() const { return parts()[0]; }
  Table<Term> table() const;
  // The same on every machine.
  std::uint64_t hash() const { return node_->hash; }

  bool is_bottom() const { return is(Kind::kChoice) && parts().empty(); }
  bool has_address() const { return is(Kind::kExplicit) || stands_for_cell(); }
  bool stands_for_cell() const { return is(Kind::kImplicit) || is(Kind::kDelay); }
  bool is_resolvable() const { return stands_for_cell() || is(Kind::kChoice); }

  std::strong_ordering operator<=>(const Term& other) const;
  bool operator==(const Term& other) const { return std::is_eq(*this <=> other); }

 private:
  struct Node {
    Kind kind;
    std::uint64_t head;
    Scalar scalar;
    std::vector<Term> parts;
    std::uint64_t hash;
    std::uint64_t depth = 0;
    std::uint64_t size = 1;
  };
  std::shared_ptr<const Node> node_;
};

// h(a) and μ(a). An address that is not in the store has count 0.
struct Cell {
  Term contents;
  bool is_used = false;  // its count is ω, not 1
  auto operator<=>(const Cell&) const = default;
};
using Store = std::map<Term, Cell>;

struct State {
  Term term;
  Term time = {Kind::kLabel, 0};  // under fresh allocation its head is the next address
  Store store = {};
  auto operator<=>(const State&) const = default;
};

// The state without the cells that its term cannot reach, by 𝒯 of §6.10.
State without_garbage(const State& state);

}  // namespace aam::limp
