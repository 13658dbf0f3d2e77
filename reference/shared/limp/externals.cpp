#include "aam/reference/shared/limp/externals.hpp"

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"

namespace aam::limp {
namespace {

using Arguments = Operation::Arguments;
using Outcome = std::optional<Scalar>;
using Wide = boost::multiprecision::int128_t;

constexpr std::int64_t kLargestKept = 4;
constexpr std::size_t kLongestString = std::size_t{1} << 20U;

template <typename Function>
Operation arithmetic(std::string name, Function function, bool divides = false) {
  return {std::move(name),
          {Scalar::kInteger, Scalar::kInteger},
          Scalar::kInteger,
          [=](Arguments x) -> Outcome {
            if (divides && x[1].number == 0) return std::nullopt;
            const Wide result = function(Wide(x[0].number), Wide(x[1].number));
            if (result < INT64_MIN || result > INT64_MAX)
              throw LimitReached("an integer of more than 64 bits");
            return Scalar::integer(static_cast<std::int64_t>(result));
          }};
}

template <typename Function>
Operation test(std::string name, std::uint32_t external, Function function) {
  return {std::move(name), {external, external}, Scalar::kBoolean, [=](Arguments x) -> Outcome {
            return Scalar::boolean(function(x[0].number, x[1].number));
          }};
}

Outcome append(Arguments x) {
  if (x[0].text.size() + x[1].text.size() > kLongestString)
    throw LimitReached("a string of more than 1 MB");
  LengthyWork::spend(x[0].text.size() + x[1].text.size());
  return Scalar{Scalar::kString, 0, x[0].text + x[1].text};
}

Outcome length(Arguments x) {
  const auto starts_character = [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; };
  LengthyWork::spend(x[0].text.size());
  return Scalar::integer(std::ranges::count_if(x[0].text, starts_character));
}

}  // namespace

const Externals& Externals::standard() {
  using S = Scalar;
  static const Externals all = {
      {{"integer",
        {S::integer(0), S::integer(1), S::integer(2), S::integer(9)},
        [](const S& x) { return x.number >= -kLargestKept && x.number <= kLargestKept; }},
       {"boolean", {S::boolean(false), S::boolean(true)}, [](const S&) { return true; }},
       {"symbol", {{S::kSymbol, 0, "x"}, {S::kSymbol, 0, "y"}}},
       {"string", {{S::kString, 0, ""}, {S::kString, 0, "a"}}}},
      {arithmetic("+", std::plus<Wide>()),
       arithmetic("-", std::minus<Wide>()),
       arithmetic("*", std::multiplies<Wide>()),
       arithmetic("quotient", std::divides<Wide>(), true),
       arithmetic("remainder", std::modulus<Wide>(), true),
       test("=", S::kInteger, std::equal_to()),
       test("<", S::kInteger, std::less()),
       test("<=", S::kInteger, std::less_equal()),
       test("and", S::kBoolean, std::logical_and()),
       test("or", S::kBoolean, std::logical_or()),
       {"not",
        {S::kBoolean},
        S::kBoolean,
        [](Arguments x) { return S::boolean(x[0].number == 0); }},
       {"string-append", {S::kString, S::kString}, S::kString, append},
       {"string-length", {S::kString}, S::kInteger, length},
       {"symbol->string", {S::kSymbol}, S::kString, [](Arguments x) {
          return S{S::kString, 0, x[0].text};
        }}}};
  return all;
}

std::vector<Scalar> Externals::apply(std::uint32_t operation, Arguments arguments,
                                     bool is_exact) const {
  const Operation& meaning = operations[operation];
  if (!std::ranges::equal(arguments, meaning.parameters, {}, &Scalar::external)) return {};
  std::vector<Scalar> results;
  if (std::ranges::none_of(arguments, &Scalar::is_any)) {
    if (const Outcome result = meaning.concrete(arguments)) results = {*result};
  } else if (meaning.abstract) {
    results = meaning.abstract(arguments);
  } else if (meaning.result == Scalar::kBoolean) {
    results = {Scalar::boolean(false), Scalar::boolean(true)};
  } else {
    results = {Scalar::any(meaning.result)};
  }
  for (Scalar& result : results) {
    if (!is_exact && !types[result.external].is_kept(result)) result = Scalar::any(result.external);
  }
  return results;
}

}  // namespace aam::limp
