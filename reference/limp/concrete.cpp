#include "aam/reference/limp/concrete.hpp"

#include <algorithm>

#include "aam/reference/limp/natives.hpp"

namespace aam::limp::concrete {
namespace {

const Term& demand(const Store& store, const Term& term) {
  return term.is(Kind::kImplicit) ? store.at(term.address()).contents : term;
}

Term alloc(State& state, const Term& contents) {
  Term address = state.time;
  state.time = Term(Kind::kLabel, address.head() + 1);
  state.store[address] = {contents};
  return address;
}

Term make_variant(const Spec& spec, std::uint32_t variant, std::vector<Term> parts, State& state) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (const auto stored = spec.variants[variant].fields[i].stored)
      parts[i] = {Kind::kImplicit, static_cast<std::uint64_t>(*stored), {alloc(state, parts[i])}};
  }
  return {Kind::kVariant, variant, std::move(parts)};
}

// Apart from Table's own members, so that those are judged too.
std::optional<Term> on_table(TableOperation operation, const std::vector<Term>& parts) {
  if (!parts[0].is(Kind::kTable) || !parts[1].is(Kind::kScalar)) return std::nullopt;
  Table<Term> table = parts[0].table();
  const Scalar& key = parts[1].scalar();
  const bool has = table.entries.contains(key);
  switch (operation) {
    case TableOperation::kLookup: return has ? std::optional(table.entries.at(key)) : std::nullopt;
    case TableOperation::kHas: return Term(Scalar::boolean(has));
    case TableOperation::kRemove: table.entries.erase(key); break;
    case TableOperation::kExtend: table.entries[key] = parts[2]; break;
  }
  return Term(table);
}

std::optional<Term> operate(const Operation& operation, const std::vector<Term>& parts) {
  std::vector<Scalar> arguments;
  for (const Term& part : parts) {
    if (!part.is(Kind::kScalar) || part.scalar().external != operation.parameters[arguments.size()])
      return std::nullopt;
    arguments.push_back(part.scalar());
  }
  const auto result = operation.concrete(arguments);
  return result ? std::optional(Term(*result)) : std::nullopt;
}

}  // namespace

bool Semantics::equal(const Store& store, const Term& left, const Term& right) const {
  Pairs pairs;
  return guard(store, left, right, pairs);
}

bool Semantics::guard(const Store& store, const Term& left, const Term& right, Pairs& pairs) const {
  meter_.work();
  if (!pairs.emplace(left, right).second) return true;
  if (left.is(Kind::kImplicit)) return guard(store, demand(store, left), right, pairs);
  if (right.is(Kind::kImplicit)) return guard(store, left, demand(store, right), pairs);
  if (left.is(Kind::kExplicit) || left.is(Kind::kScalar)) return left == right;
  return left.kind() == right.kind() && left.head() == right.head() &&
         std::ranges::equal(left.parts(), right.parts(), [&](const Term& a, const Term& b) {
           return guard(store, a, b, pairs);
         });
}

std::optional<MetaEnv> Semantics::match(const Store& store, const Pattern& pattern,
                                        const Term& term, MetaEnv env) const {
  const auto provided = [&](bool holds) { return holds ? std::optional(env) : std::nullopt; };
  const Term& demanded = demand(store, term);
  switch (pattern.form) {
    case Pattern::Form::kName:
      if (env.contains(pattern.id) && !equal(store, env.at(pattern.id), term)) return std::nullopt;
      env.emplace(pattern.id, demanded);
      return match(store, pattern.parts[0], term, env);
    case Pattern::Form::kWild: return env;
    case Pattern::Form::kAddress: return provided(demanded.is(Kind::kExplicit));
    case Pattern::Form::kExternal:
      return provided(demanded.is(Kind::kScalar) && demanded.scalar().external == pattern.id);
    case Pattern::Form::kLiteral: return provided(demanded == spec_.literals[pattern.id]);
    case Pattern::Form::kVariant: break;
  }
  std::optional<MetaEnv> result =
      provided(demanded.is(Kind::kVariant) && demanded.head() == pattern.id);
  for (std::size_t i = 0; result && i < pattern.parts.size(); ++i)
    result = match(store, pattern.parts[i], demanded.parts()[i], *result);
  return result;
}

// Figure 26.
std::optional<Term> Semantics::eval(const Expr& expr, const MetaEnv& env, State& state) const {
  meter_.work();
  if (expr.form == Expr::Form::kRef) return env.at(expr.id);
  if (expr.form == Expr::Form::kLet) {
    const RuleResult<MetaEnv> bound = eval(expr.clauses, env, state);
    const auto* inner = std::get_if<MetaEnv>(&bound);
    return inner != nullptr ? eval(expr.parts[0], *inner, state) : std::nullopt;
  }
  std::vector<Term> parts;
  for (const Expr& part : expr.parts) {
    const std::optional<Term> value = eval(part, env, state);
    if (!value) return std::nullopt;
    parts.push_back(*value);
  }
  return finish(expr, std::move(parts), state);
}

std::optional<Term> Semantics::finish(const Expr& expr, std::vector<Term> parts,
                                      State& state) const {
  switch (expr.form) {
    case Expr::Form::kLiteral: return spec_.literals[expr.id];
    case Expr::Form::kAlloc: return Term(Kind::kExplicit, 0, {alloc(state, Term())});
    case Expr::Form::kVariant: return make_variant(spec_, expr.id, std::move(parts), state);
    case Expr::Form::kCall: return call(expr.id, std::move(parts), state);
    case Expr::Form::kOperation: return operate(spec_.externals.operations[expr.id], parts);
    case Expr::Form::kTableOperation: return on_table(static_cast<TableOperation>(expr.id), parts);
    case Expr::Form::kNative:
      for (Term& part : parts) part = unfolded(state.store, part);
      return native(spec_, static_cast<Native>(expr.id), parts, meter_);
    default: break;
  }
  if (!parts[0].is(Kind::kExplicit)) return std::nullopt;
  const Term& contents = state.store.at(parts[0].address()).contents;
  return contents.is_bottom() ? std::nullopt : std::optional(contents);
}

// Figure 27. Where clauses have several solutions, this is the first.
auto Semantics::eval(std::span<const Clause> clauses, MetaEnv env, State& state) const
    -> RuleResult<MetaEnv> {
  for (const Clause& clause : clauses) {
    if (spec_.is_relational(clause.value)) {
      const std::vector<Solution> all = solutions({&clause, &clauses.back() + 1}, env, state);
      if (all.empty()) return Failure::kUnapplicable;
      state = all[0].state;
      return all[0].env;
    }
    const auto address = clause.address ? eval(*clause.address, env, state) : std::nullopt;
    if (clause.address && !(address && address->is(Kind::kExplicit))) return Failure::kStuck;
    const std::optional<Term> value = eval(clause.value, env, state);
    if (!value) return Failure::kStuck;
    if (address) {
      state.store[address->address()] = {*value};
    } else if (const auto matched = match(state.store, clause.pattern, *value, env)) {
      env = *matched;
    } else {
      return Failure::kUnapplicable;
    }
  }
  return env;
}

// Figure 28.
auto Semantics::eval(const Rule& rule, const Term& term, State& state) const -> RuleResult<Term> {
  const std::optional<MetaEnv> matched = match(state.store, rule.pattern, term, {});
  if (!matched) return Failure::kUnapplicable;
  const RuleResult<MetaEnv> bound = eval(rule.clauses, *matched, state);
  if (const auto* failure = std::get_if<Failure>(&bound)) return *failure;
  const std::optional<Term> result = eval(rule.result, std::get<MetaEnv>(bound), state);
  return result ? RuleResult<Term>(*result) : Failure::kStuck;
}

std::optional<Term> Semantics::call(std::uint32_t metafunction, std::vector<Term> arguments,
                                    State& state) const {
  const Term whole(Kind::kVariant, spec_.head_of_call(metafunction), std::move(arguments));
  for (const Rule& rule : spec_.metafunctions[metafunction].rules) {
    meter_.work(state.store.size() / 16);
    State attempt = state;
    const RuleResult<Term> result = eval(rule, whole, attempt);
    if (const auto* term = std::get_if<Term>(&result)) {
      state = attempt;
      return *term;
    }
    if (std::get<Failure>(result) == Failure::kStuck) break;
  }
  return std::nullopt;
}

std::vector<State> Semantics::fire(const Rule& rule, const State& state) const {
  const std::optional<MetaEnv> matched = match(state.store, rule.pattern, state.term, {});
  if (!matched) return {};
  std::vector<State> next;
  for (auto& [env, after] : solutions(rule.clauses, *matched, state)) {
    if (const std::optional<Term> result = eval(rule.result, env, after))
      next.push_back({*result, after.time, after.store});
  }
  return next;
}

std::optional<State> Semantics::inject(const Term& input) const {
  const std::vector<State> first = fire(spec_.start, {input});
  return first.empty() ? std::nullopt : std::optional(first[0]);
}

std::vector<Successor> Semantics::successors(const State& state) const {
  std::vector<Successor> next;
  for (std::uint32_t rule = 0; rule < spec_.rules.size(); ++rule) {
    for (const State& fired : fire(spec_.rules[rule], state)) next.push_back({rule, fired});
  }
  return next;
}

std::set<Successor> Semantics::step(const State& state) const {
  meter_.begin_step();
  const std::vector<Successor> next = successors(state);
  return {next.begin(), next.end()};
}

std::set<State> Semantics::run(const Term& input) const {
  std::set<State> finals;
  std::vector<State> pending;
  if (const auto first = inject(input)) pending.push_back(*first);
  while (!pending.empty()) {
    const State state = pending.back();
    pending.pop_back();
    const std::set<Successor> next = step(state);
    if (next.empty()) finals.insert(without_garbage(state));
    for (const Successor& successor : next) pending.push_back(successor.state);
  }
  return finals;
}

}  // namespace aam::limp::concrete
