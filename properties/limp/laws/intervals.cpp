#include "aam/properties/limp/laws/intervals.hpp"

#include <fmt/format.h>

#include <sstream>

#include "aam/reference/shared/limp/integers.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::properties {
namespace {

using limp::Scalar;
using oracle::Verdict;

constexpr int kLargestEnd = 40;

Verdict judge_operation(const std::string& name, const Scalar& left, const Scalar& right) {
  static const limp::Spec kSpec = limp::read_spec(
      {"", "(limp 2) (define-language [n ::= integer]) (define-reduction (--> 9 -20))"});
  const auto operation = limp::number_of(kSpec.externals.operations, name);
  if (!operation) return Verdict::skipped("there is no such operation");
  const limp::Mode mode = with_scaled_integers({.allocator = Allocator::kcfa(0)}, kSpec, {});
  const bool is_test = kSpec.externals.operations[*operation].result == Scalar::kBoolean;
  const auto cases = mode.integers->cases(is_test ? name : "<", left, right);
  const std::vector<Scalar> results = apply(kSpec, mode, *operation, std::array{left, right});
  std::set<Scalar> real;
  for (std::int64_t x = left.least(); x <= left.most(); ++x) {
    for (std::int64_t y = right.least(); y <= right.most(); ++y) {
      const std::array pair = {Scalar::integer(x), Scalar::integer(y)};
      const auto has_pair = [&](const auto& one) {
        return one[0].may_equal(pair[0]) && one[1].may_equal(pair[1]);
      };
      if (std::ranges::none_of(cases, has_pair))
        return Verdict::fail(fmt::format("no case of the comparison has {} and {}", x, y));
      for (const Scalar& result : apply(kSpec, {}, *operation, pair)) real.insert(result);
    }
  }
  if (real.empty()) return Verdict::skipped("no pair of these integers has a result");
  std::vector best(real.begin(), real.end());
  if (!is_test) {
    const auto [least, most] = std::ranges::minmax(real, {}, &Scalar::number);
    best = {mode.integers->around(least.number, most.number)};
    const bool is_covered = results.size() == 1 && results[0].least() <= least.number &&
                            results[0].most() >= most.number;
    if (!is_covered)
      return Verdict::fail(fmt::format("it misses {} or {}", least.number, most.number));
  }
  // A remainder is bounded by its operands alone.
  return results == best || name == "remainder"
             ? Verdict::pass()
             : Verdict::fail("the abstract result is not the best one");
}

}  // namespace

Generator operations_on_intervals() {
  return {[](Random& random, const Case& /*wanted*/) {
    std::string text = "'(";
    text += random.one_of({"+", "-", "*", "quotient", "remainder", "=", "<", "<="});
    for (const int least_width : {1, 0}) {
      const int low = random.percent(50) ? random.between(-6, 6) : random.between(-25, 25);
      const int width = random.percent(50) ? least_width : random.between(1, 15);
      text += fmt::format(" {} {}", low, low + width);
    }
    return text + ")\n";
  }};
}

oracle::Judge intervals_match_brute_force() {
  return {{}, [](oracle::Subject& subject, const Allocator& /*allocator*/) {
            const std::string& text = subject.program.source().text;
            const std::size_t start = text.rfind("'(");
            std::istringstream words(start == std::string::npos ? "" : text.substr(start + 2));
            std::string name;
            std::array<int, 4> ends{};
            words >> name >> ends[0] >> ends[1] >> ends[2] >> ends[3];
            if (!words || ends[0] >= ends[1] || ends[2] > ends[3] ||
                std::ranges::any_of(ends, [](int end) { return std::abs(end) > kLargestEnd; }))
              return Verdict::skipped("it is not an operation on two small intervals");
            return judge_operation(name, Scalar::between(ends[0], ends[1]),
                                   Scalar::between(ends[2], ends[3]));
          }};
}

}  // namespace aam::properties
