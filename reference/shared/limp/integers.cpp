#include "aam/reference/shared/limp/integers.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::limp {
namespace {

using Bound = boost::multiprecision::int128_t;
using Bounds = std::vector<Bound>;

// The least and the greatest result are among these. Empty if it is always stuck.
Bounds extremes(std::string_view name, const Scalar& a, const Scalar& b) {
  Bounds rights = {b.least(), b.most()};
  if (name == "quotient" || name == "remainder") {
    for (const int unit : {-1, 1}) {
      if (b.may_equal(Scalar::integer(unit))) rights.emplace_back(unit);
    }
    std::erase(rights, 0);
  }
  Bounds all;
  for (const Bound& x : {Bound(a.least()), Bound(a.most())}) {
    for (const Bound& y : rights) {
      if (name == "remainder") {
        all.insert(all.end(), {0, std::clamp<Bound>(x, 1 - abs(y), abs(y) - 1)});
      } else {
        all.push_back(name == "+" ? x + y : name == "-" ? x - y : name == "*" ? x * y : x / y);
      }
    }
  }
  return all;
}

std::vector<Scalar> truths(std::string_view name, const Scalar& a, const Scalar& b) {
  const bool may_hold = name == "="   ? a.may_equal(b)
                        : name == "<" ? a.least() < b.most()
                                      : a.least() <= b.most();
  const bool may_fail = name == "=" || (name == "<" ? a.most() >= b.least() : a.most() > b.least());
  std::vector<Scalar> all;
  if (may_fail) all.push_back(Scalar::boolean(false));
  if (may_hold) all.push_back(Scalar::boolean(true));
  return all;
}

std::int64_t clamped(const Bound& bound) {
  return static_cast<std::int64_t>(std::clamp<Bound>(bound, INT64_MIN, INT64_MAX));
}

}  // namespace

// A loop may count up to a small literal, and a program counter through a list or a map.
Integers::Integers(const Spec& spec, const State& first) {
  constexpr std::int64_t kAlways = 4;
  constexpr std::int64_t kSmallLoop = 100;
  std::int64_t longest = kAlways;
  std::vector<std::pair<const Term*, std::int64_t>> pending = {{&first.term, 0}};
  for (const Term& literal : spec.literals) pending.emplace_back(&literal, 0);
  for (const auto& [address, cell] : first.store) pending.emplace_back(&cell.contents, 0);
  while (!pending.empty()) {
    const auto [term, place] = pending.back();
    pending.pop_back();
    if (term->is(Kind::kScalar) && term->scalar().external == Scalar::kInteger) {
      for (const std::int64_t bound : {term->scalar().least(), term->scalar().most()}) {
        if (bound != INT64_MIN && bound != INT64_MAX)
          exact_.insert(exact_.end(), {bound - 1, bound, bound + 1});
        if (bound <= kSmallLoop) longest = std::max(longest, bound);
      }
    }
    // A list is a chain of one variant through its last field.
    for (const Term& part : term->parts()) {
      const bool goes_on = &part == &term->parts().back() && term->is(Kind::kVariant) &&
                           part.is(Kind::kVariant) && part.head() == term->head();
      pending.emplace_back(&part, goes_on ? place + 1 : 0);
      if (goes_on) longest = std::max(longest, place + 2);
    }
  }
  for (std::int64_t n = -kAlways; n <= longest; ++n) exact_.push_back(n);
  sort_unique(exact_);
}

Scalar Integers::around(std::int64_t low, std::int64_t high) const {
  const auto above = std::ranges::upper_bound(exact_, low);
  const auto from = std::ranges::lower_bound(exact_, high);
  return Scalar::between(above == exact_.begin() ? INT64_MIN : std::min(low, above[-1] + 1),
                         from == exact_.end() ? INT64_MAX : std::max(high, *from - 1));
}

std::vector<std::array<Scalar, 2>> Integers::cases(std::string_view comparison, const Scalar& left,
                                                   const Scalar& right) const {
  if (left.external != Scalar::kInteger || right.external != Scalar::kInteger ||
      (comparison == "=" && left.is_any == right.is_any))
    return {{left, right}};
  const auto narrowed = [&](const Scalar& value, const Bound& low, const Bound& high) {
    const Scalar wider =
        around(std::max(value.least(), clamped(low)), std::min(value.most(), clamped(high)));
    return Scalar::between(std::max(value.least(), wider.least()),
                           std::min(value.most(), wider.most()));
  };
  // Each case is a range for left - right.
  const Bound far = Bound(1) << 70U;
  const int first_false = comparison == "<" ? 0 : 1;
  std::vector<std::pair<Bound, Bound>> ranges = {{-far, first_false - 1}, {first_false, far}};
  if (comparison == "=") ranges = {{-far, -1}, {0, 0}, {1, far}};
  std::vector<std::array<Scalar, 2>> all;
  for (const auto& [low, high] : ranges) {
    if (Bound(left.most()) - right.least() < low || Bound(left.least()) - right.most() > high)
      continue;
    all.push_back({narrowed(left, right.least() + low, right.most() + high),
                   narrowed(right, left.least() - high, left.most() - low)});
  }
  sort_unique(all);
  return all;
}

std::vector<Scalar> apply(const Spec& spec, const Mode& mode, std::uint32_t operation,
                          Operation::Arguments arguments) {
  const Operation& meaning = spec.externals.operations[operation];
  const std::string_view name = meaning.name;
  const bool is_known = std::ranges::none_of(arguments, &Scalar::is_any);
  const bool has_intervals = mode.integers && !is_known && arguments.size() == 2 &&
                             !meaning.abstract && arguments[0].external == Scalar::kInteger &&
                             arguments[1].external == Scalar::kInteger;
  if (has_intervals && (name == "=" || name == "<" || name == "<="))
    return truths(name, arguments[0], arguments[1]);
  if (has_intervals &&
      (name == "+" || name == "-" || name == "*" || name == "quotient" || name == "remainder")) {
    const Bounds all = extremes(name, arguments[0], arguments[1]);
    if (all.empty()) return {};
    return {mode.integers->around(clamped(std::ranges::min(all)), clamped(std::ranges::max(all)))};
  }
  const bool rounds =
      mode.integers && meaning.result == Scalar::kInteger && !mode.allocator.is_fresh();
  std::vector<Scalar> results =
      spec.externals.apply(operation, arguments, rounds || mode.allocator.is_fresh());
  for (Scalar& result : results) {
    if (rounds && (result.is_any || !spec.externals.types[Scalar::kInteger].is_kept(result)))
      result = mode.integers->around(result.least(), result.most());
  }
  return results;
}

Mode with_scaled_integers(Mode mode, const Spec& spec, const State& first) {
  mode.integers = std::make_shared<const Integers>(spec, first);
  return mode;
}

}  // namespace aam::limp
