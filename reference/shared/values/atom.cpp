#include "aam/reference/shared/values/atom.hpp"

#include <algorithm>

namespace aam {

void normalize(AtomSet& atoms) {
  if (atoms.size() < 2) return;
  if (!std::ranges::is_sorted(atoms)) std::ranges::sort(atoms);
  const auto covered = std::ranges::unique(
      atoms, [](Atom kept, Atom next) { return next == kept || kept == Atom::any(next.type); });
  atoms.erase(covered.begin(), covered.end());
}

void insert(AtomSet& atoms, Atom atom) {
  if (covers(atoms, atom)) return;
  atoms.insert(std::ranges::lower_bound(atoms, atom), atom);
  if (atom.origin == Atom::Origin::kAny) normalize(atoms);
}

bool covers(const AtomSet& atoms, Atom atom) {
  return std::ranges::binary_search(atoms, atom) ||
         std::ranges::binary_search(atoms, Atom::any(atom.type));
}

}  // namespace aam
