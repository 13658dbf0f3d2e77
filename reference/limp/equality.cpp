// §6.7: abstract term equality.
#include "aam/reference/limp/abstract.hpp"

namespace aam::limp::abstract {
namespace {

bool has_unknown_key(const Term& term) {
  return term.is(Kind::kTable) && std::ranges::any_of(term.table().entries, [](const auto& entry) {
           return entry.first.is_any;
         });
}

// Figure 34 keeps one set of pairs for each refinement.
template <typename Pairs>
Result<Pairs> united(const Result<Pairs>& result) {
  std::map<Path, Pairs> all;
  for (const auto& [pairs, path] : result.found) all[path].insert(pairs.begin(), pairs.end());
  Result<Pairs> one_each{{}, result.failed};
  for (const auto& [path, pairs] : all) one_each.found.emplace(pairs, path);
  return one_each;
}

}  // namespace

Equality Semantics::equal(const Term& left, const Term& right, const Path& path) const {
  const Result<Pairs> judged = guard(left, right, {}, path);
  Equality result{{}, judged.failed};
  for (const auto& success : judged.found) result.found.emplace(std::monostate(), success.second);
  const bool is_worthwhile = !result.found.empty() && !result.failed.empty() && !result.is_weak();
  return mode_.splits && is_worthwhile ? result : result.squashed(path);
}

auto Semantics::guard(const Term& left, const Term& right, Pairs pairs, const Path& path) const
    -> Result<Pairs> {
  meter_.work();
  const bool is_guarded = !pairs.emplace(left, right).second;
  Result<Pairs> success{{{pairs, path}}};
  Result<Pairs> maybe{{{pairs, path}}, {path}};
  Result<Pairs> fail{{}, {path}};
  if (is_guarded) return success;
  if (left.is_resolvable()) {
    return united(then(resolve_once(left, path), [&](const Term& chosen, const Path& now) {
      return guard(chosen, right, pairs, now);
    }));
  }
  if (right.is_resolvable()) {
    return united(then(resolve_once(right, path), [&](const Term& chosen, const Path& now) {
      return guard(left, chosen, pairs, now);
    }));
  }
  if (left.kind() != right.kind() || left.head() != right.head()) return fail;
  if (left.is(Kind::kExplicit)) {
    if (left != right) return fail;
    const Term& address = left.address();
    const bool is_used = path.changes.contains(address)
                             ? path.changes.at(address).strength != Change::Strength::kStrong
                             : state_.store.at(address).is_used;
    return is_used ? maybe : success;
  }
  if (left.is(Kind::kScalar)) {
    if (!left.scalar().may_equal(right.scalar())) return fail;
    return left.scalar().is_any || right.scalar().is_any ? maybe : success;
  }
  if (has_unknown_key(left) || has_unknown_key(right)) return maybe;
  if (left.parts().size() != right.parts().size()) return fail;
  Result<Pairs> result = success;
  for (std::size_t i = 0; i < left.parts().size(); ++i) {
    result = united(then(result, [&](const Pairs& so_far, const Path& now) {
      return guard(left.parts()[i], right.parts()[i], so_far, now);
    }));
  }
  return result;
}

}  // namespace aam::limp::abstract
