// Refinements (§6.4), store changes (§6.9.1), and the results that carry them (Figures 34 to 36).
#pragma once

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "aam/reference/shared/limp/term.hpp"

namespace aam::limp::abstract {

// From fresh addresses to one of the terms that they held when the step began.
using Refinement = std::map<Term, Term>;

// ⋈: whether some concrete store is of both.
inline bool are_compatible(const Refinement& a, const Refinement& b) {
  return std::ranges::all_of(a, [&](const auto& entry) {
    return !b.contains(entry.first) || b.at(entry.first) == entry.second;
  });
}

struct Change {
  enum class Strength : std::uint8_t { kStrong, kWeak, kReset };
  Strength strength;
  Term contents;
  auto operator<=>(const Change&) const = default;
};

// What one way through a step has assumed and done so far: δ and ∂σ.
struct Path {
  Refinement refinement = {};
  std::map<Term, Change> changes = {};
  std::uint64_t fresh_count = 0;  // addresses taken from the fresh allocator
  auto operator<=>(const Path&) const = default;
};

// The evaluation monad: each value, with the path to it. A path that is stuck is left out.
template <typename U>
using Branches = std::set<std::pair<U, Path>>;

// Both(R, Δ). May(Us) is the result that both finds Us and fails, under one refinement.
template <typename U>
struct Result {
  Branches<U> found = {};
  std::set<Path> failed = {};

  void join(Result other) {
    found.merge(other.found);
    failed.merge(other.failed);
  }

  bool is_weak() const {
    return std::ranges::any_of(found, [&](const auto& success) {
      return std::ranges::any_of(failed, [&](const Path& failure) {
        return are_compatible(success.second.refinement, failure.refinement);
      });
    });
  }

  // Without the refinements that were made since `entry`.
  Result squashed(const Path& entry) const {
    Result plain;
    for (const auto& success : found) plain.found.emplace(success.first, entry);
    if (!failed.empty()) plain.failed = {entry};
    return plain;
  }
};

template <typename U, typename Next>
auto then(const Branches<U>& branches, const Next& next) {
  decltype(next(std::declval<U>(), Path())) all;
  for (const auto& [value, path] : branches) {
    if constexpr (requires { all.found; }) {
      all.join(next(value, path));
    } else {
      all.merge(next(value, path));
    }
  }
  return all;
}

template <typename U, typename Next>
Result<U> then(const Result<U>& result, const Next& next) {
  Result<U> all = then(result.found, next);
  all.failed.insert(result.failed.begin(), result.failed.end());
  return all;
}

}  // namespace aam::limp::abstract
