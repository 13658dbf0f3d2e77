#include "aam/reference/shared/limp/term.hpp"

#include <algorithm>
#include <tuple>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::limp {

void check_shape(std::uint64_t depth, std::uint64_t size) {
  if (depth <= 10'000 && size <= 10'000'000) return;
  throw LimitReached(
      "a term of more than 10,000 levels or 10,000,000 parts; do the rules keep to the grammar?");
}

Term::Term() {
  static const Term bottom(Kind::kChoice, 0);
  node_ = bottom.node_;
}

Term::Term(Kind kind, std::uint64_t head, std::vector<Term> parts) {
  Node node{kind, head, {}, std::move(parts), mix(static_cast<std::uint64_t>(kind), head)};
  for (const Term& part : node.parts) {
    node.hash = mix(node.hash + part.hash());
    if (part.is(Kind::kLabel)) continue;
    node.depth = std::max(node.depth, part.node_->depth + 1);
    node.size += part.node_->size;
  }
  if (kind != Kind::kLabel) check_shape(node.depth, node.size);
  node_ = std::make_shared<const Node>(std::move(node));
}

Term::Term(Scalar scalar) {
  std::uint64_t hash = mix(~std::uint64_t{scalar.external},
                           static_cast<std::uint64_t>(scalar.number), scalar.is_any ? 1U : 0U);
  LengthyWork::spend(scalar.text.size());
  hash = mix_text(hash, scalar.text);
  if (scalar.low != INT64_MIN || scalar.high != INT64_MAX)
    hash =
        mix(hash, static_cast<std::uint64_t>(scalar.low), static_cast<std::uint64_t>(scalar.high));
  node_ = std::make_shared<const Node>(Node{Kind::kScalar, 0, std::move(scalar), {}, hash});
}

Term::Term(const Table<Term>& table) {
  std::vector<Term> parts;
  for (const auto& [key, value] : table.entries) parts.insert(parts.end(), {Term(key), value});
  *this = Term(Kind::kTable, 0, std::move(parts));
}

Table<Term> Term::table() const {
  Table<Term> table;
  for (std::size_t i = 0; i < parts().size(); i += 2)
    table.entries.emplace(parts()[i].scalar(), parts()[i + 1]);
  return table;
}

Term Term::choice(const std::set<Term>& terms) {
  std::set<Term> all;
  for (const Term& term : terms) all.merge(term.members());
  return all.size() == 1 ? *all.begin() : Term(Kind::kChoice, 0, {all.begin(), all.end()});
}

std::set<Term> Term::members() const {
  return is(Kind::kChoice) ? std::set(parts().begin(), parts().end()) : std::set{*this};
}

std::strong_ordering Term::operator<=>(const Term& other) const {
  if (node_ == other.node_) return std::strong_ordering::equal;
  const auto fields = [](const Node& n) { return std::tie(n.hash, n.kind, n.head, n.scalar); };
  if (const auto order = fields(*node_) <=> fields(*other.node_); order != 0) return order;
  LengthyWork::spend(1 + parts().size());
  return std::lexicographical_compare_three_way(
      parts().begin(), parts().end(), other.parts().begin(), other.parts().end(),
      [](const Term& a, const Term& b) { return a.operator<=>(b); });
}

State without_garbage(const State& state) {
  State live{state.term, state.time};
  for (std::vector<Term> pending = {state.term}; !pending.empty();) {
    const Term term = pending.back();
    pending.pop_back();
    LengthyWork::spend(1 + term.parts().size());
    if (!term.has_address()) {
      pending.insert(pending.end(), term.parts().begin(), term.parts().end());
    } else if (const Cell& cell = state.store.at(term.address());
               live.store.emplace(term.address(), cell).second) {
      pending.push_back(cell.contents);
    }
  }
  return live;
}

}  // namespace aam::limp
