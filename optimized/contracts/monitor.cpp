#include "aam/optimized/contracts/monitor.hpp"

#include <algorithm>

#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::contracts {
namespace {

// The pattern has no variables left: the pool puts values in their place.
bool fits(const Pattern& pattern, const Data& data) {
  using enum Pattern::Form;
  switch (pattern.form) {
    case kAny:
    case kBinder: return true;
    case kValue: return pattern.value == data;
    case kLabel: return data.kind == Data::Kind::kFunction && data.text == pattern.name;
    case kNot: return !fits(pattern.parts[0], data);
    case kConstructed:
      return pattern.value.kind == data.kind && std::ranges::equal(pattern.parts, data.parts, fits);
    default: return false;
  }
}

void bind_parts(const Pattern& pattern, const Data& data, Env& env) {
  if (pattern.form == Pattern::Form::kBinder) env.emplace(pattern.name, data);
  if (pattern.form != Pattern::Form::kConstructed) return;
  for (std::size_t i = 0; i < data.parts.size(); ++i)
    bind_parts(pattern.parts[i], data.parts[i], env);
}

}  // namespace

void Monitor::add_questions(Id id, std::vector<Question>& questions) const {
  using enum Contract::Form;
  const DerivativePool::Node& node = pool_[id];
  if (node.action != nullptr) return questions.push_back({node.action, node.form == kBind});
  for (const Id part : node.parts) {
    add_questions(part, questions);
    if (node.form == kSequence && !pool_[part].is_nullable) break;
  }
}

auto Monitor::derive(Id id, const Data& event) -> Id {
  using enum Contract::Form;
  const DerivativePool::Node& node = pool_[id];
  if (node.action != nullptr && !fits(*node.action, event)) return DerivativePool::kNothing;
  switch (node.form) {
    case kEmpty: return DerivativePool::kNothing;
    case kAction: return DerivativePool::kEmpty;
    case kBind: {
      Env env;
      bind_parts(*node.action, event, env);
      return pool_.substitute(node.parts[0], env);
    }
    case kStar: return pool_.sequence(derive(node.parts[0], event), id);
    case kSequence: {
      const Id within = pool_.sequence(derive(node.parts[0], event), node.parts[1]);
      if (!pool_[node.parts[0]].is_nullable) return within;
      return pool_.combine(kUnion, {within, derive(node.parts[1], event)});
    }
    case kNot: {
      const Id inner = derive(node.parts[0], event);
      return pool_[inner].is_nullable ? DerivativePool::kNothing : pool_.negation(inner);
    }
    default:
      DerivativePool::Ids parts = node.parts;
      for (Id& part : parts) part = derive(part, event);
      return pool_.combine(node.form, parts);
  }
}

bool Monitor::observe(const Data& event) {
  const auto [entry, is_new] = questions_.try_emplace(state_);
  std::vector<Question>& questions = entry->second;
  if (is_new) {
    add_questions(state_, questions);
    sort_unique(questions);
  }
  // The answers decide the next state, unless the event gives a variable its value.
  bool is_decided = questions.size() <= 64;
  std::uint64_t answers = 0;
  for (const auto& [pattern, binds] : questions) {
    const bool answer = fits(*pattern, event);
    answers = answers << 1U | (answer ? 1U : 0U);
    is_decided &= !(answer && binds);
  }
  if (is_decided) {
    const auto [transition, is_first] = transitions_.try_emplace(std::pair(state_, answers));
    if (is_first) transition->second = derive(state_, event);
    state_ = transition->second;
  } else {
    state_ = derive(state_, event);
  }
  return !is_violated();
}

}  // namespace aam::contracts
