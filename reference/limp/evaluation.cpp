// §6.9: expressions, clauses, metafunctions and rules.
#include "aam/reference/limp/abstract.hpp"
#include "aam/reference/shared/limp/integers.hpp"

namespace aam::limp::abstract {
namespace {

// Runs `each` on 0 to `count` - 1 in turn, and gathers the values.
template <typename Each>
Branches<std::vector<Term>> in_sequence(std::size_t count, const Path& path, const Each& each) {
  Branches<std::vector<Term>> all = {{{}, path}};
  for (std::size_t i = 0; i < count; ++i) {
    all = then(all, [&](const std::vector<Term>& so_far, const Path& now) {
      return then(each(i, now), [&](const Term& value, const Path& later) {
        std::vector<Term> longer = so_far;
        longer.push_back(value);
        return Branches<std::vector<Term>>{{longer, later}};
      });
    });
  }
  return all;
}

}  // namespace

// Figure 39.
Branches<Term> Semantics::eval(const Expr& expr, const MetaEnv& env, const Path& path) {
  meter_.work();
  if (expr.form == Expr::Form::kRef) return {{env.at(expr.id), path}};
  if (expr.form == Expr::Form::kLet) {
    return then(
        eval(expr.clauses, {{{env, path}}}).found,
        [&](const MetaEnv& inner, const Path& now) { return eval(expr.parts[0], inner, now); });
  }
  const auto part = [&](std::size_t i, const Path& now) { return eval(expr.parts[i], env, now); };
  return then(in_sequence(expr.parts.size(), path, part),
              [&](const Terms& parts, const Path& now) { return finish(expr, parts, env, now); });
}

Branches<Term> Semantics::finish(const Expr& expr, Terms parts, const MetaEnv& env, Path path) {
  meter_.work(1 + path.changes.size());
  switch (expr.form) {
    case Expr::Form::kLiteral: return {{spec_.literals[expr.id], path}};
    case Expr::Form::kAlloc: {
      const Term address = alloc(expr.tag, expr.id, keys_in(expr.keys, env), path);
      return {{Term(Kind::kExplicit, 0, {address}), path}};
    }
    case Expr::Form::kVariant:  // mkV
      for (std::uint32_t i = 0; i < parts.size(); ++i) {
        const Field& field = spec_.variants[expr.id].fields[i];
        if (!field.stored) continue;
        const Term address =
            alloc(expr.tag + i, field.sort,
                  field.is_stack ? Terms{outline(state_.term)} : keys_in(expr.keys, env), path);
        update(address, parts[i], path);
        parts[i] = Term(Kind::kImplicit, static_cast<std::uint64_t>(*field.stored), {address});
      }
      return {{Term(Kind::kVariant, expr.id, parts), path}};
    case Expr::Form::kCall:
      return call(expr.id, Term(Kind::kVariant, spec_.head_of_call(expr.id), parts), path);
    case Expr::Form::kOperation:
      return then(
          resolve_first(parts.size(), parts, path),
          [&](const Terms& given, const Path& now) { return operate(expr.id, given, now); });
    case Expr::Form::kTableOperation:
      return then(resolve_first(2, parts, path), [&](const Terms& given, const Path& now) {
        return on_table(static_cast<TableOperation>(expr.id), given, now);
      });
    default:
      return then(resolve(parts[0], path), [&](const Term& target, const Path& now) {
        if (!target.is(Kind::kExplicit)) return Branches<Term>();
        return kept(lookup(target.address(), static_cast<Lookup>(expr.id), now), now);
      });
  }
}

auto Semantics::resolve_first(std::size_t count, const Terms& parts, const Path& path) const
    -> Branches<Terms> {
  return in_sequence(parts.size(), path, [&](std::size_t i, const Path& now) {
    return i < count ? resolve(parts[i], now) : Branches<Term>{{parts[i], now}};
  });
}

Branches<Term> Semantics::operate(std::uint32_t operation, const Terms& parts,
                                  const Path& path) const {
  std::vector<Scalar> arguments;
  for (const Term& part : parts) {
    if (!part.is(Kind::kScalar)) return {};
    arguments.push_back(part.scalar());
  }
  Branches<Term> all;
  for (const Scalar& result : apply(spec_, mode_, operation, arguments))
    all.emplace(Term(result), path);
  return all;
}

Branches<Term> Semantics::on_table(TableOperation operation, const Terms& parts,
                                   const Path& path) const {
  if (!parts[0].is(Kind::kTable) || !parts[1].is(Kind::kScalar)) return {};
  Table<Term> table = parts[0].table();
  const Scalar& key = parts[1].scalar();
  const auto join = [](const Term& a, const Term& b) { return Term::choice({a, b}); };
  Branches<Term> all;
  switch (operation) {
    case TableOperation::kLookup:
      for (const Term& value : table.lookup(key)) all.emplace(value, path);
      return all;
    case TableOperation::kHas:
      for (const bool has : table.has(key)) all.emplace(Term(Scalar::boolean(has)), path);
      return all;
    case TableOperation::kRemove: table.remove(key, join); break;
    case TableOperation::kExtend: table.extend(key, parts[2], join); break;
  }
  return {{Term(table), path}};
}

// B of §6.9.3. What has failed is unapplicable.
Result<MetaEnv> Semantics::eval(const Clause& clause, const MetaEnv& env, const Path& path) {
  if (!clause.address) {
    return then(eval(clause.value, env, path), [&](const Term& value, const Path& now) {
      return match(clause.pattern, value, env, now);
    });
  }
  const Branches<Term> targets =
      then(eval(*clause.address, env, path),
           [&](const Term& target, const Path& now) { return resolve(target, now); });
  return then(targets, [&](const Term& target, const Path& now) {
    if (!target.is(Kind::kExplicit)) return Result<MetaEnv>();
    return then(eval(clause.value, env, now), [&](const Term& value, Path later) {
      update(target.address(), value, later);
      return Result<MetaEnv>{{{env, later}}};
    });
  });
}

Result<MetaEnv> Semantics::eval(std::span<const Clause> clauses, Result<MetaEnv> so_far) {
  for (const Clause& clause : clauses)
    so_far =
        then(so_far, [&](const MetaEnv& env, const Path& now) { return eval(clause, env, now); });
  return so_far;
}

// oapp and maybefire. The changes of a rule that turns out unapplicable are rolled back.
Branches<Term> Semantics::apply_in_order(std::span<const Rule> rules, const Term& whole,
                                         const Path& path) {
  Branches<Term> all;
  std::set<Path> open = {path};
  for (const Rule& rule : rules) {
    for (const Path& tried : std::exchange(open, {})) {
      const Result<MetaEnv> bound = eval(rule.clauses, match(rule.pattern, whole, {}, tried));
      all.merge(then(bound.found, [&](const MetaEnv& env, const Path& now) {
        return eval(rule.result, env, now);
      }));
      for (const Path& failed : bound.failed)
        open.insert({failed.refinement, path.changes, path.fresh_count});
    }
  }
  return all;
}

// A call that comes round again gets the results so far, and the outermost call is repeated until
// none has more. Merely stopping there would lose the results that are built on the inner call's.
Branches<Term> Semantics::call(std::uint32_t metafunction, const Term& whole, const Path& path) {
  if (calls_ == nullptr) {
    Calls calls{.has_grown = true};
    calls_ = &calls;
    while (std::exchange(calls.has_grown, false)) {
      calls.visited.clear();
      call(metafunction, whole, path);
    }
    calls_ = nullptr;
    return calls.results.at({whole, path});
  }
  Branches<Term>& known = calls_->results[{whole, path}];
  if (calls_->visited.emplace(whole, path).second) {
    for (const auto& result : apply_in_order(spec_.metafunctions[metafunction].rules, whole, path))
      calls_->has_grown |= known.insert(result).second;
  }
  for (const auto& result : known) meter_.work(1 + result.second.changes.size());
  return known;
}

std::set<State> Semantics::fire(const Rule& rule) {
  std::set<State> next;
  for (const auto& [env, path] :
       eval(rule.clauses, match(rule.pattern, state_.term, {}, {})).found) {
    for (const auto& [term, end] : eval(rule.result, env, path))
      next.insert(finalize(term, tick(rule, env, end), end));
  }
  return next;
}

}  // namespace aam::limp::abstract
