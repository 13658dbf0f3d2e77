// §6.8: weak pattern matching.
#include "aam/reference/limp/abstract.hpp"
#include "aam/reference/shared/limp/integers.hpp"

namespace aam::limp::abstract {

Result<MetaEnv> Semantics::match(const Pattern& pattern, const Term& term, const MetaEnv& env,
                                 const Path& path) const {
  Result<MetaEnv> result = match_within(pattern, term, env, path);
  for (const Comparison& comparison : pattern.comparisons) {
    result.found = then(result.found, [&](const MetaEnv& bound, const Path& now) {
      return split_for(comparison, bound, now);
    });
  }
  const bool is_worthwhile = !result.found.empty() && !result.is_weak();
  return mode_.splits && is_worthwhile ? result : result.squashed(path);
}

// Not in the dissertation. It lets a comparison that follows tell the parts of an interval apart.
Branches<MetaEnv> Semantics::split_for(const Comparison& comparison, MetaEnv env,
                                       const Path& path) const {
  std::vector<Scalar> given;
  for (const auto& [is_literal, id] : comparison.operands) {
    const Term& operand = is_literal ? spec_.literals[id] : env.at(id);
    if (!mode_.integers || !operand.is(Kind::kScalar)) return {{env, path}};
    given.push_back(operand.scalar());
  }
  Branches<MetaEnv> all;
  for (const auto& values : mode_.integers->cases(
           spec_.externals.operations[comparison.operation].name, given[0], given[1])) {
    for (std::size_t i = 0; const auto& [is_literal, id] : comparison.operands) {
      if (!is_literal) env[id] = Term(values.at(i));
      ++i;
    }
    all.emplace(env, path);
  }
  return all;
}

Result<MetaEnv> Semantics::match_name(const Pattern& pattern, const Term& term, const MetaEnv& env,
                                      const Path& path) const {
  const Pattern& inner = pattern.parts[0];
  if (env.contains(pattern.id)) {
    const Equality equality = equal(env.at(pattern.id), term, path);
    Result<MetaEnv> result = then(equality.found, [&](std::monostate, const Path& now) {
      return match_within(inner, term, env, now);
    });
    result.join({{}, equality.failed});
    return result;
  }
  Branches<Term> demanded = {{term, path}};
  if (term.is(Kind::kImplicit)) {
    demanded = lookup(term.address(), static_cast<Lookup>(term.head()), path);
  } else if (term.is(Kind::kChoice) && inner.form != Pattern::Form::kWild) {
    demanded = resolve_once(term, path);
  }
  return then(demanded, [&](const Term& value, const Path& now) {
    MetaEnv extended = env;
    extended.emplace(pattern.id, value);
    return match_within(inner, value, extended, now);
  });
}

Result<MetaEnv> Semantics::match_within(const Pattern& pattern, const Term& term,
                                        const MetaEnv& env, const Path& path) const {
  using enum Pattern::Form;
  meter_.work();
  Result<MetaEnv> success{{{env, path}}};
  Result<MetaEnv> fail{{}, {path}};
  if (pattern.form == kName) return match_name(pattern, term, env, path);
  if (pattern.form == kWild) return success;
  if (term.is_resolvable()) {
    return then(resolve_once(term, path), [&](const Term& chosen, const Path& now) {
      return match_within(pattern, chosen, env, now);
    });
  }
  if (pattern.form == kAddress) return term.is(Kind::kExplicit) ? success : fail;
  if (pattern.form == kExternal)
    return term.is(Kind::kScalar) && term.scalar().external == pattern.id ? success : fail;
  if (pattern.form == kLiteral) {
    if (!term.is(Kind::kScalar) || !term.scalar().may_equal(spec_.literals[pattern.id].scalar()))
      return fail;
    if (term.scalar().is_any) success.join(fail);
    return success;
  }
  if (!term.is(Kind::kVariant) || term.head() != pattern.id) return fail;
  Result<MetaEnv> result = success;
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    result = then(result, [&](const MetaEnv& so_far, const Path& now) {
      return match_within(pattern.parts[i], term.parts()[i], so_far, now);
    });
  }
  return result;
}

}  // namespace aam::limp::abstract
