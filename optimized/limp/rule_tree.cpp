#include "aam/optimized/limp/rule_tree.hpp"

namespace aam::limp::fast {

RuleTree::RuleTree(std::span<const Rule> rules, std::span<const Id> literals) {
  std::vector<std::uint32_t> all;
  for (const Rule& rule : rules) {
    all.push_back(static_cast<std::uint32_t>(all.size()));
    add_tests(rule.pattern, literals, {}, tests_.emplace_back());
  }
  grow(all, {});
}

void RuleTree::add_tests(const Pattern& pattern, std::span<const Id> literals, const Place& place,
                         Tests& into) {
  constexpr std::size_t kDeepest = 4;
  if (pattern.form == Pattern::Form::kName)
    return add_tests(pattern.parts[0], literals, place, into);
  if (pattern.form == Pattern::Form::kLiteral) into[place] = -1 - Shape{literals[pattern.id]};
  if (pattern.form != Pattern::Form::kVariant) return;
  into[place] = pattern.id;
  Place inner = place;
  for (inner.push_back(0); place.size() < kDeepest && inner.back() < pattern.parts.size();
       ++inner.back())
    add_tests(pattern.parts[inner.back()], literals, inner, into);
}

// Asks next about the place that most rules care about. Each rule that cares about a place cares
// about those above it, so they come first.
std::size_t RuleTree::grow(const std::vector<std::uint32_t>& rules, std::set<Place> known) {
  const std::size_t number = nodes_.size();
  nodes_.push_back({rules});
  std::map<Place, int> interest;
  for (const std::uint32_t rule : rules) {
    for (const auto& [place, shape] : tests_[rule]) {
      if (!known.contains(place)) ++interest[place];
    }
  }
  if (rules.size() < 2 || interest.empty() || number > 8 * tests_.size()) return number;
  const Place place =
      std::ranges::max_element(interest, {}, [](const auto& one) { return one.second; })->first;
  known.insert(place);
  std::map<Shape, std::vector<std::uint32_t>> wanting;
  std::vector<std::uint32_t> indifferent;
  for (const std::uint32_t rule : rules)
    (tests_[rule].contains(place) ? wanting[tests_[rule].at(place)] : indifferent).push_back(rule);
  std::map<Shape, std::size_t> children;
  for (const auto& [shape, own] : wanting) {
    std::vector<std::uint32_t> left;
    std::ranges::merge(own, indifferent, std::back_inserter(left));
    children[shape] = grow(left, known);
  }
  const std::size_t otherwise = grow(indifferent, known);
  nodes_[number] = {rules, place, {children.begin(), children.end()}, otherwise};
  return number;
}

std::span<const std::uint32_t> RuleTree::candidates(const TermHeap& heap, Id term) const {
  const Node* node = nodes_.data();
  while (!node->children.empty()) {
    Id part = term;
    for (const std::uint32_t field : node->place) part = heap.part(part, field);
    if (heap.is_resolvable(part) || (heap.is(part, Kind::kScalar) && !heap[part].is_plain)) break;
    const Shape shape = heap.is(part, Kind::kVariant) ? heap[part].head : -1 - Shape{part};
    const auto found = std::ranges::lower_bound(node->children, std::pair(shape, std::size_t{0}));
    node = &nodes_[found != node->children.end() && found->first == shape ? found->second
                                                                          : node->otherwise];
  }
  return node->rules;
}

}  // namespace aam::limp::fast
