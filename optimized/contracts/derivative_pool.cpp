#include "aam/optimized/contracts/derivative_pool.hpp"

#include <algorithm>

#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::contracts {
namespace {

using Form = Contract::Form;

void fill_in(Pattern& pattern, const Env& env) {
  if (pattern.form == Pattern::Form::kVariable && env.contains(pattern.name))
    pattern = {Pattern::Form::kValue, {}, env.at(pattern.name)};
  for (Pattern& part : pattern.parts) fill_in(part, env);
}

void hide_binders(const Pattern& pattern, Env& env) {
  if (pattern.form == Pattern::Form::kBinder) env.erase(pattern.name);
  if (pattern.form == Pattern::Form::kNot) return;
  for (const Pattern& part : pattern.parts) hide_binders(part, env);
}

}  // namespace

DerivativePool::DerivativePool() {
  for (const Form form : {Form::kUnion, Form::kIntersection, Form::kEmpty}) intern(form, {});
}

auto DerivativePool::intern(Form form, Ids parts, const Pattern* action) -> Id {
  const auto [entry, is_new] = ids_.try_emplace({form, action, parts}, static_cast<Id>(size()));
  if (!is_new) return entry->second;
  const auto is_nullable = [&](Id part) { return nodes_[part].is_nullable; };
  const bool nullable = form == Form::kUnion
                            ? std::ranges::any_of(parts, is_nullable)
                            : form == Form::kStar || form == Form::kNot ||
                                  (action == nullptr && std::ranges::all_of(parts, is_nullable));
  nodes_.push_back({form, action, std::move(parts), nullable});
  return entry->second;
}

// T · ⊥ is not ⊥, and nor is ε · ⊥: the first part may still be under way.
auto DerivativePool::sequence(Id first, Id second) -> Id {
  if (first == kNothing || second == kEmpty) return first;
  if (first == kEmpty && second != kNothing) return second;
  const Node& left = nodes_[first];
  if (left.form == Form::kSequence) return sequence(left.parts[0], sequence(left.parts[1], second));
  return intern(Form::kSequence, {first, second});
}

auto DerivativePool::negation(Id inner) -> Id {
  if (inner == kNothing || inner == kEmpty) return kEverything;
  return inner == kEverything ? kEmpty : intern(Form::kNot, {inner});
}

auto DerivativePool::combine(Form form, const Ids& parts) -> Id {
  const Id absorbing = form == Form::kUnion ? kEverything : kNothing;
  Ids all;
  for (const Id part : parts) {
    if (part == absorbing) return part;
    if (const Node& node = nodes_[part]; node.form == form) {
      all.insert(all.end(), node.parts.begin(), node.parts.end());
    } else {
      all.push_back(part);
    }
  }
  sort_unique(all);
  return all.size() == 1 ? all[0] : intern(form, all);
}

auto DerivativePool::simplified(Form form, const Pattern& action, const Ids& parts) -> Id {
  switch (form) {
    case Form::kAction:
    case Form::kBind: return intern(form, parts, &*actions_.insert(action).first);
    case Form::kNot: return negation(parts[0]);
    case Form::kSequence: return sequence(parts[0], parts[1]);
    case Form::kStar:
      if (parts[0] == kNothing || parts[0] == kEmpty) return kEmpty;
      return nodes_[parts[0]].form == Form::kStar ? parts[0] : intern(form, parts);
    case Form::kEmpty: return kEmpty;
    default: return combine(form, parts);
  }
}

auto DerivativePool::add(const Contract& contract) -> Id {
  Ids parts;
  for (const Contract& part : contract.parts) parts.push_back(add(part));
  return contract.form == Form::kClosed ? substitute(parts[0], contract.env)
                                        : simplified(contract.form, contract.action, parts);
}

auto DerivativePool::substitute(Id id, Env env) -> Id {
  if (env.empty()) return id;
  const Node& node = nodes_[id];
  Pattern action = node.action != nullptr ? *node.action : Pattern();
  fill_in(action, env);
  hide_binders(action, env);
  Ids parts = node.parts;
  for (Id& part : parts) part = substitute(part, env);
  return simplified(node.form, action, parts);
}

Contract DerivativePool::to_contract(Id id) const {
  const Node& node = nodes_[id];
  Contract contract{node.form, {}, node.action != nullptr ? *node.action : Pattern()};
  for (const Id part : node.parts) contract.parts.push_back(to_contract(part));
  return contract;
}

}  // namespace aam::contracts
