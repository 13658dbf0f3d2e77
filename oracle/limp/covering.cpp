#include "aam/oracle/limp/covering.hpp"

#include <algorithm>

namespace aam::limp {

std::set<Abstraction> Covering::address(const Term& concrete, const Term& abstract,
                                        Abstraction known) const {
  if (known.contains(concrete))
    return known.at(concrete) == abstract ? std::set{known} : std::set<Abstraction>();
  const auto cell = abstract_.find(abstract);
  const auto is_taken = [&](const auto& entry) { return entry.second == abstract; };
  if (cell == abstract_.end() || (!cell->second.is_used && std::ranges::any_of(known, is_taken)))
    return {};
  known.emplace(concrete, abstract);
  return term(concrete_.at(concrete).contents, cell->second.contents, {known});
}

std::set<Abstraction> Covering::table(const Table<Term>& concrete, const Table<Term>& abstract,
                                      std::set<Abstraction> known) const {
  for (const auto& [key, value] : abstract.entries) {
    if (!key.is_any && !concrete.entries.contains(key)) return {};
  }
  for (const auto& [key, value] : concrete.entries) {
    const auto found =
        abstract.entries.find(abstract.entries.contains(key) ? key : Scalar::any(key.external));
    if (found == abstract.entries.end()) return {};
    known = term(value, found->second, known);
  }
  return known;
}

std::set<Abstraction> Covering::term(const Term& concrete, const Term& abstract,
                                     const std::set<Abstraction>& known) const {
  meter_.work();
  std::set<Abstraction> all;
  if (known.empty() || concrete.is_bottom()) return known;
  if (abstract.is(Kind::kChoice)) {
    for (const Term& member : abstract.parts()) all.merge(term(concrete, member, known));
    return all;
  }
  if (concrete.has_address() && concrete.kind() == abstract.kind()) {
    for (const Abstraction& one : known)
      all.merge(address(concrete.address(), abstract.address(), one));
    return all;
  }
  if (concrete.is(Kind::kImplicit))
    return term(concrete_.at(concrete.address()).contents, abstract, known);
  if (abstract.stands_for_cell()) {
    const auto cell = abstract_.find(abstract.address());
    return cell == abstract_.end() ? all : term(concrete, cell->second.contents, known);
  }
  if (concrete.kind() != abstract.kind() || concrete.head() != abstract.head()) return all;
  if (concrete.is(Kind::kScalar))
    return concrete.scalar().may_equal(abstract.scalar()) ? known : all;
  if (concrete.is(Kind::kTable)) return table(concrete.table(), abstract.table(), known);
  all = known;
  for (std::size_t i = 0; i < concrete.parts().size(); ++i)
    all = term(concrete.parts()[i], abstract.parts()[i], all);
  return all;
}

std::set<Abstraction> coverings(const State& concrete, const State& abstract, Abstraction known,
                                RecursionBudget& meter) {
  std::erase_if(known, [&](const auto& entry) { return !concrete.store.contains(entry.first); });
  const Covering covering(concrete.store, abstract.store, meter);
  std::set<Abstraction> all = covering.term(concrete.term, abstract.term, {known});
  std::set<Term> taken;
  for (const auto& [address, image] : known) {
    const auto cell = abstract.store.find(image);
    if (cell == abstract.store.end() || (!taken.insert(image).second && !cell->second.is_used))
      return {};
    all = covering.term(concrete.store.at(address).contents, cell->second.contents, all);
  }
  return all;
}

}  // namespace aam::limp
