#include "aam/properties/scheme/generator/generators.hpp"

#include "aam/properties/core/sexp.hpp"
#include "aam/properties/scheme/generator/control_mix.hpp"
#include "aam/properties/scheme/generator/typed_programs.hpp"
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

}  // namespace

Generator programs(Language language, Scale scale) {
  const auto write = [=](Random& random, const Case& wanted) {
    if (wanted.nodes) return typed_program(language, *wanted.nodes, random);
    constexpr std::uint64_t kCycle = 8;
    if (wanted.index % kCycle == 3) return enumerated_program(language, wanted.index / kCycle);
    if (wanted.index % kCycle == 7 && language == Language::kScheme && !wanted.corpus.empty()) {
      return mutated_program(random.pick(wanted.corpus), random);
    }
    const int most = scale.generated.under(wanted.allocator);
    if (language == Language::kScheme && wanted.index % 16 == 5 && most >= 45 &&
        !wanted.allocator.merges_slots())
      return "(define (note x) (write x) x)\n" + control_mix(nullptr, random, most / 15) + '\n';
    const int nodes = random.between(std::max(4, most / 3), most);
    // A machine that takes large programs gets padding often, and the others now and then.
    const bool is_fast = most >= 100;
    const bool can_pad =
        is_fast ? wanted.index % 4 == 2
                : wanted.index % kCycle == 2 && most >= 45 && wanted.allocator.depth() == 0;
    if (language == Language::kScheme && can_pad && !wanted.allocator.merges_slots())
      return padded_program(nodes / 2, is_fast ? 128 : 64, random, random);
    return typed_program(language, nodes, random);
  };
  return {write, scale.files};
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
