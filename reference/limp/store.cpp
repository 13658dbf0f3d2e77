// §6.9.2 and §6.10: looking up, allocating and updating, and the store that a step leaves.
//
// Within a step, Delay(a) is what `a` held when the step began. So a lookup of an address that the
// step has changed is never delayed, and `finalize` replaces the delays that its changes would
// spoil.
#include "aam/reference/limp/abstract.hpp"

namespace aam::limp::abstract {
namespace {

using enum Change::Strength;

Branches<Term> each_of(const Term& term, const Path& path) {
  Branches<Term> all;
  for (const Term& member : term.members()) all.emplace(member, path);
  return all;
}

}  // namespace

// deref of §6.8.
Term Semantics::before(const Term& address, const Path& path) const {
  return path.refinement.contains(address) ? path.refinement.at(address)
                                           : state_.store.at(address).contents;
}

Term Semantics::contents(const Term& address, const Path& path) const {
  if (!path.changes.contains(address)) return before(address, path);
  const auto& [strength, written] = path.changes.at(address);
  return strength == kWeak ? Term::choice({written, before(address, path)}) : written;
}

// §6.7.1. A refinement to the only term that there is says nothing, and is not recorded.
Branches<Term> Semantics::select(const Term& address, const Path& path) const {
  const Term held = before(address, path);
  if (state_.store.at(address).is_used || !held.is(Kind::kChoice)) return each_of(held, path);
  Branches<Term> all;
  for (const Term& member : held.members()) {
    Path refined = path;
    refined.refinement[address] = member;
    all.emplace(member, refined);
  }
  return all;
}

Branches<Term> Semantics::resolve_once(const Term& term, const Path& path) const {
  if (term.is(Kind::kDelay)) return select(term.address(), path);
  if (term.is(Kind::kImplicit)) return lookup(term.address(), Lookup::kResolve, path);
  return each_of(term, path);
}

Branches<Term> Semantics::resolve(const Term& term, const Path& path) const {
  if (!term.is_resolvable()) return {{term, path}};
  return kept(then(resolve_once(term, path),
                   [&](const Term& next, const Path& now) { return resolve(next, now); }),
              path);
}

// with-lookup.
Branches<Term> Semantics::lookup(const Term& address, Lookup modality, const Path& path) const {
  const Term held = contents(address, path);
  const bool is_changed = path.changes.contains(address);
  if (held.is_bottom()) return {};
  if (modality == Lookup::kResolve) return is_changed ? each_of(held, path) : select(address, path);
  if (modality == Lookup::kDeref || is_changed) return {{held, path}};
  return {{Term(Kind::kDelay, 0, {address}), path}};
}

Branches<Term> Semantics::kept(const Branches<Term>& branches, const Path& entry) const {
  return mode_.splits ? branches : Result<Term>{branches}.squashed(entry).found;
}

// ⌈t⌉ of §6.7.1.
Term Semantics::storable(const Term& term, const Path& path) const {
  std::set<Term> all;
  for (const Term& member : term.members()) {
    all.insert(member.is(Kind::kDelay)      ? before(member.address(), path)
               : member.is(Kind::kImplicit) ? contents(member.address(), path)
                                            : member);
  }
  return Term::choice(all);
}

std::vector<Term> Semantics::keys_in(const Keys& keys, const MetaEnv& env) const {
  Terms found;
  for (const std::uint32_t name : keys.names) {
    if (const Term& value = env.at(name); spec_.is_key(value.kind(), value.head(), keys))
      found.push_back(value);
  }
  return found;
}

// The context of a push, as in §4.2.2: the state without the rest of its stack. It also leaves out
// the integers that are not counters.
Term Semantics::outline(const Term& term) const {
  meter_.work();
  if (term.is(Kind::kScalar) && term.scalar().external == Scalar::kInteger)
    return Term(Scalar::any(Scalar::kInteger));
  const bool is_variant = term.is(Kind::kVariant) && spec_.variants[term.head()].is_built;
  if (!is_variant && !term.is(Kind::kTable)) return term;
  Terms parts = term.parts();
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Field* field = is_variant ? &spec_.variants[term.head()].fields[i] : nullptr;
    if (is_variant && field->is_stack && field->stored) {
      parts[i] = Term();
    } else if (is_variant ? !field->is_counter : i % 2 == 1) {
      parts[i] = outline(parts[i]);
    }
  }
  return {term.kind(), term.head(), parts};
}

Term Semantics::alloc(std::uint32_t tag, std::uint32_t sort, Terms keys, Path& path) const {
  const Term& now = state_.term;
  for (std::size_t i = 0; mode_.integers && now.is(Kind::kVariant) && i < now.parts().size(); ++i) {
    if (spec_.variants[now.head()].fields[i].is_counter && now.parts()[i].is(Kind::kScalar))
      keys.push_back(now.parts()[i]);
  }
  keys.push_back(state_.time);
  Term address(Kind::kLabel, tag, keys);
  if (mode_.allocator.is_fresh()) {
    address = Term(Kind::kLabel, state_.time.head() + path.fresh_count++);
  } else if (mode_.allocator.merges_slots()) {
    address = Term(Kind::kLabel, colliding_address(mode_.allocator, address.hash(), sort));
  }
  if (!path.changes.contains(address)) {
    path.changes[address] = {state_.store.contains(address) ? kWeak : kStrong, Term()};
  } else if (path.changes.at(address).strength == kStrong) {
    path.changes.at(address).strength = kReset;
  }
  return address;
}

// update-res.
void Semantics::update(const Term& address, const Term& value, Path& path) const {
  const Term stored = storable(value, path);
  if (!path.changes.contains(address))
    path.changes[address] = {state_.store.at(address).is_used ? kWeak : kStrong, Term()};
  auto& [strength, written] = path.changes.at(address);
  written = strength == kStrong ? stored : Term::choice({written, stored});
}

Term Semantics::undelay(const Term& term, const Path& path) const {
  meter_.work();
  if (term.is(Kind::kDelay) && path.changes.contains(term.address()))
    return undelay(before(term.address(), path), path);
  if (term.has_address()) return term;
  Terms parts;
  for (const Term& part : term.parts()) parts.push_back(undelay(part, path));
  if (parts == term.parts()) return term;
  return term.is(Kind::kChoice) ? Term::choice({parts.begin(), parts.end()})
                                : Term(term.kind(), term.head(), parts);
}

Term Semantics::tick(const Rule& rule, const MetaEnv& env, const Path& path) const {
  if (mode_.allocator.is_fresh()) return {Kind::kLabel, state_.time.head() + path.fresh_count};
  const Terms keys = keys_in(rule.tick, env);
  if (keys.empty() || mode_.allocator.depth() == 0) return state_.time;
  Terms recent = state_.time.parts();
  recent.insert(recent.begin(), Term(Kind::kLabel, 0, keys));
  if (recent.size() > mode_.allocator.depth()) recent.pop_back();
  return {Kind::kLabel, 0, recent};
}

// ◀, then applyΔ. A weak change comes of allocating again, so the count is ω.
State Semantics::finalize(const Term& term, const Term& time, const Path& path) const {
  State next{undelay(term, path), time, state_.store};
  for (const auto& [address, chosen] : path.refinement) next.store[address].contents = chosen;
  for (const auto& [address, change] : path.changes)
    next.store[address] = {contents(address, path), change.strength != kStrong};
  for (auto& [address, cell] : next.store) cell.contents = undelay(cell.contents, path);
  return mode_.gc ? collect(spec_, next) : next;
}

}  // namespace aam::limp::abstract
