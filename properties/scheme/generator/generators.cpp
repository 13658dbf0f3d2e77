#include "aam/properties/scheme/generator/generators.hpp"

#include <fmt/format.h>
#include "aam/properties/core/sexp.hpp"
#include "aam/properties/scheme/generator/padding.hpp"
#include "aam/properties/scheme/generator/programs.hpp"
#include "aam/properties/scheme/generator/values.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

void mutate(Sexp& forms, Random& random) {
  const std::vector<Sexp*> all = forms.subtrees();
  if (all.size() < 2) return;
  const std::size_t place = 1 + random.below(all.size() - 1);
  Sexp& target = *all[place];
  // What is near is likely to have its variables in scope.
  const Sexp& near = *all[static_cast<std::size_t>(std::clamp(
      static_cast<int>(place) + random.between(-12, 12), 1, static_cast<int>(all.size()) - 1))];
  switch (random.below(5)) {
    case 0: target = Sexp{random.one_of({"0", "1", "#f", "#t", "car", "list"})}; break;
    case 1: target = Sexp(near); break;
    case 2:
      target = Sexp{"(", {{"if"}, {"(", {{"odd?"}, {"(", {{"random"}, {"2"}}}}}, target, near}};
      break;
    default:
      if (target.items.size() < 3) return;
      const auto item =
          target.items.begin() + random.between(1, static_cast<int>(target.items.size()) - 2);
      if (random.percent(50)) return std::iter_swap(item, item + 1);
      target.items.erase(item);
  }
}

// Small programs come first, and stay the most common.
int size_of_case(std::uint64_t index, int most, Random& random) {
  constexpr std::uint64_t kCasesToGrow = 2000;
  const int limit = most / 2 + static_cast<int>(static_cast<std::uint64_t>(most / 2) *
                                                std::min(index, kCasesToGrow) / kCasesToGrow);
  return random.between(std::max(4, limit / 4), std::max(4, limit));
}

std::string new_program(const Dialect& dialect, int most, Random& random, const Case& wanted) {
  constexpr std::uint64_t kCycle = 8;
  const std::uint64_t round = wanted.index / kCycle;
  const std::uint64_t place = wanted.index % kCycle;
  const bool is_scheme = dialect.is_scheme();
  if (place < 3) return combination(dialect, 3 * round + place, most, random);
  if (place == 3 && (!is_scheme || round % 8 == 0))
    return enumerated_program(dialect.language, is_scheme ? round / 8 : round);
  if (place == 3 && most >= 20)
    return program_calling(dialect, builtin_in_turn(dialect, round, random), random);
  if (place == 4 && is_scheme && !wanted.corpus.empty())
    return mutated_program(random.pick(wanted.corpus), random);
  const int nodes = size_of_case(wanted.index, most, random);
  // A machine that takes large programs gets padding often, and the others now and then.
  const bool is_fast = most >= 100;
  if (place == 5 && is_scheme && !wanted.allocator.merges_slots() &&
      (is_fast || (round % 4 == 0 && most >= 45 && wanted.allocator.depth() == 0)))
    return padded(marked_program(nodes / 2, random), is_fast ? 128 : 64, random);
  return random_program(dialect, nodes, random);
}

}  // namespace

Generator programs(Language language, Scale scale) {
  const Sizes sizes = scale.generated;
  const std::string family = fmt::format("{} {} {} {}", name_of(language), sizes.fresh,
                                         sizes.call_strings, sizes.colliding);
  const auto write = [=](Random& random, const Case& wanted) {
    const Dialect& dialect = Dialect::of(language);
    if (wanted.nodes) return random_program(dialect, *wanted.nodes, random);
    return new_program(dialect, sizes.under(wanted.allocator), random, wanted);
  };
  return {write, scale.files,
          language == Language::kScheme ? scale.shares : std::min(scale.shares, 2U), family};
}

Generator primitive_calls() {
  const auto write = [](Random& random, const Case& wanted) {
    const Dialect& dialect = Dialect::of(Language::kScheme);
    return program_calling(dialect, builtin_in_turn(dialect, wanted.index, random), random);
  };
  return {.write = write, .shares = 18, .family = "calls"};
}

std::string quoted_datum(Random& random) {
  ValueWriter values(random);
  values.usable |= types::kComplex | types::kBytevector;
  values.special_floats = {"+inf.0", "-inf.0", "+nan.0", "-0.0"};
  values.has_odd_symbols = true;
  return "'(" + values.datum(3) + ' ' + values.scalar(Type::kSymbol) + ")\n";
}

std::string mutated_program(const std::string& program, Random& random) {
  constexpr int kAttempts = 20;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    Sexp forms = read_sexp(program);
    for (int edits = random.between(1, 3); edits > 0; --edits) mutate(forms, random);
    try {
      return parse(program_text(forms)).source().text;
    } catch (const InputError&) {
      // The edit broke a special form.
    }
  }
  return program;
}

}  // namespace aam::properties
