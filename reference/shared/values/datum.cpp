#include "aam/reference/shared/values/datum.hpp"

#include "aam/reference/shared/base/lengthy_work.hpp"

#include <algorithm>
#include <cstring>
#include <mutex>
#include <set>
#include <unordered_set>
#include <utility>
#include <vector>

namespace aam {
namespace {

struct NameHash {
  using is_transparent = void;
  std::size_t operator()(std::string_view name) const {
    return std::hash<std::string_view>{}(name);
  }
};

}  // namespace

Datum Datum::symbol(std::string_view name) {
  LengthyWork::spend(name.size());
  static std::mutex mutex;
  static std::unordered_set<std::string, NameHash, std::equal_to<>> names;
  const std::scoped_lock lock(mutex);
  auto found = names.find(name);
  if (found == names.end()) found = names.emplace(name).first;
  return tagged(&*found, kSymbolTag);
}

bool eqv(Datum left, Datum right) {
  if (left == right) return true;
  if (!left.is_cell() || !right.is_cell()) return false;
  Cell& a = left.cell();
  Cell& b = right.cell();
  if (a.type != b.type || !contains(types::kNumber, a.type)) return false;
  if (a.type == Type::kRatio) return std::ranges::equal(left.slots(), right.slots(), eqv);
  LengthyWork::spend_on_bytes(a.length * sizeof(Datum));
  return a.variant == b.variant && a.length == b.length &&
         std::memcmp(a.payload<char>(), b.payload<char>(), a.length * sizeof(Datum)) == 0;
}

bool equal(Datum left, Datum right) {
  if (!left.is_cell() || !right.is_cell()) return left == right;
  // Past this many comparisons the data may be cyclic, so a pair met again is assumed equal.
  constexpr std::size_t kComparisonsBeforeRemembering = 1U << 20U;
  constexpr unsigned kWorkOfRemembering = 128;
  std::size_t comparisons = 0;
  std::set<std::pair<Datum, Datum>> assumed;
  std::vector<std::pair<Datum, Datum>> pending = {{left, right}};
  while (!pending.empty()) {
    const auto [a, b] = pending.back();
    pending.pop_back();
    if (eqv(a, b)) continue;
    if (a.type() != b.type()) return false;
    if (a.is(Type::kString) || a.is(Type::kBytevector))
      LengthyWork::spend_on_bytes(sizeof(char32_t) * std::min(a.cell().length, b.cell().length));
    if (a.is(Type::kString) && text_of(a) == text_of(b)) continue;
    if (a.is(Type::kBytevector) && std::ranges::equal(a.bytes(), b.bytes())) continue;
    if (!contains(types::kPair | types::kVector, a.type())) return false;
    if (a.slots().size() != b.slots().size()) return false;
    comparisons += a.slots().size();
    LengthyWork::spend(2 * a.slots().size() +
                       (comparisons > kComparisonsBeforeRemembering ? kWorkOfRemembering : 0));
    if (comparisons > kComparisonsBeforeRemembering && !assumed.emplace(a, b).second) continue;
    for (std::size_t i = a.slots().size(); i-- > 0;) {
      pending.emplace_back(a.slots()[i], b.slots()[i]);
    }
  }
  return true;
}

}  // namespace aam
