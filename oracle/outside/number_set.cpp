#include "aam/oracle/outside/number_set.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/values/number.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam::outside {
namespace {

std::optional<Datum> real_in(std::string_view text, Heap& heap) {
  try {
    const auto value = parse_number(heap, text);
    const bool is_real = value && contains(types::kReal, value->type()) &&
                         number::sign(*value) != std::partial_ordering::unordered;
    return is_real ? value : std::nullopt;
  } catch (const SchemeError&) {
    return std::nullopt;
  } catch (const LimitReached& limit) {
    if (limit.resource != Resource::kOther) throw;
    return std::nullopt;
  }
}

bool is_at_most(Datum left, Datum right) { return number::compare(left, right) <= 0; }

bool divides(Datum divisor, Datum dividend, Heap& heap) {
  return number::modulo(heap, dividend, divisor) == Datum::fixnum(0);
}

}  // namespace

std::string describe(const Range& range) {
  const auto& [min, max, modulus, remainder] = range;
  std::string text = modulus.empty()  ? "a number"
                     : modulus == "1" ? "an integer"
                                      : fmt::format("{} mod {}", remainder, modulus);
  if (!min.empty()) text += " from " + min + (max.empty() ? " up" : "");
  if (!max.empty()) text += (min.empty() ? " up to " : " to ") + max;
  return text;
}

std::string real_numeral(std::string_view text) {
  const std::string word = to_lower(text.substr(text.find_first_of("+-") == 0 ? 1 : 0));
  if (word == "inf" || word == "infinity") return text.starts_with('-') ? "-inf.0" : "+inf.0";
  Heap heap;
  const auto value = real_in(text, heap);
  return value ? format_number(*value) : "";
}

std::string integer_numeral(std::string_view text) {
  Heap heap;
  const auto value = real_in(text, heap);
  return value && number::is_integer(*value) ? format_number(number::to_exact(heap, *value)) : "";
}

NumberSet::NumberSet(const Range& range, Heap& heap) {
  const auto bound = [&](const std::string& text, const char* no_bound) -> std::optional<Bound> {
    if (text.empty() || text == no_bound) return std::nullopt;
    const Datum written = real_in(text, heap).value();
    const bool is_decimal = written.is(Type::kFloat) && std::isfinite(written.as_float());
    return Bound{written, is_decimal ? real_in("#e" + text, heap).value_or(written) : written};
  };
  min_ = bound(range.min, "-inf.0");
  max_ = bound(range.max, "+inf.0");
  if (range.modulus.empty()) return;
  modulus_ = real_in(range.modulus, heap).value();
  remainder_ = real_in(range.remainder, heap).value();
  if (modulus_ != Datum::fixnum(0)) return;
  modulus_ = Datum::fixnum(1);
  if (!min_ || is_at_most(min_->written, remainder_)) min_ = {remainder_, remainder_};
  if (!max_ || is_at_most(remainder_, max_->written)) max_ = {remainder_, remainder_};
}

bool NumberSet::has(Datum number, Heap& scratch) const {
  if (number.is(Type::kComplex)) return !min_ && !max_ && !modulus_;
  if (min_ && !is_at_most(min_->written, number) && !is_at_most(min_->exact, number)) return false;
  if (max_ && !is_at_most(number, max_->written) && !is_at_most(number, max_->exact)) return false;
  return !modulus_ ||
         (number::is_integer(number) &&
          divides(*modulus_,
                  number::subtract(scratch, number::to_exact(scratch, number), remainder_),
                  scratch));
}

bool NumberSet::has_class_of(const NumberSet& other, Heap& scratch) const {
  return !modulus_ ||
         (other.modulus_ && divides(*modulus_, *other.modulus_, scratch) &&
          divides(*modulus_, number::subtract(scratch, other.remainder_, remainder_), scratch));
}

std::optional<Datum> NumberSet::reach_from(Datum start, std::span<const NumberSet> sets,
                                           Datum infinity, Heap& scratch) const {
  std::optional<Datum> reach;
  for (const NumberSet& set : sets) {
    const Datum last = set.max_ ? set.max_->written : infinity;
    const bool has_started = !set.min_ || is_at_most(set.min_->written, start);
    const bool goes_on = has_started && is_at_most(start, last) && set.has_class_of(*this, scratch);
    if (!goes_on && !set.has(start, scratch)) continue;
    const Datum end = goes_on ? last : start;
    if (!reach || is_at_most(*reach, end)) reach = end;
  }
  return reach;
}

// Sweeps upwards. `next` is the least member that is not yet known to be covered, or for a set with
// no modulus, the number up to which all are.
bool NumberSet::is_within(std::span<const NumberSet> sets, Heap& scratch) const {
  constexpr int kMostSteps = 1000;
  const Datum infinity = scratch.flonum(HUGE_VAL);
  const Datum end = max_ ? max_->written : infinity;
  const auto member_from = [&](Datum least) {
    if (!modulus_ || !number::is_rational(least)) return least;
    const Datum whole = number::to_exact(scratch, number::ceiling(scratch, least));
    return number::add(
        scratch, whole,
        number::modulo(scratch, number::subtract(scratch, remainder_, whole), *modulus_));
  };
  Datum next = member_from(min_ ? min_->written : scratch.flonum(-HUGE_VAL));
  for (int step = 0; step < kMostSteps && is_at_most(next, end); ++step) {
    const std::optional<Datum> reach = reach_from(next, sets, infinity, scratch);
    if (!reach) return false;
    if (is_at_most(end, *reach)) return true;
    if (!number::is_rational(*reach) || (!modulus_ && is_at_most(*reach, next))) return false;
    next = !modulus_ ? *reach
                     : member_from(number::add(
                           scratch, number::to_exact(scratch, number::floor(scratch, *reach)),
                           Datum::fixnum(1)));
  }
  return !is_at_most(next, end);
}

}  // namespace aam::outside
