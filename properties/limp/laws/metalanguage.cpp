#include "aam/properties/limp/laws/metalanguage.hpp"

#include "aam/properties/core/allocators.hpp"
#include "aam/properties/core/sexp.hpp"
#include "aam/properties/limp/spec_properties.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

constexpr std::pair<std::string_view, std::string_view> kSpecs[] = {
#include "aam/properties/core/registry.hpp"
#include "known_specs.inc"
};

bool is_false(const std::string& claim) { return claim.starts_with("false-"); }
const Property& property_for(const std::string& claim) {
  return *spec_property_named("claim-" + claim);
}

Found put_to_the_test(const std::string& text, const std::string& claim, std::uint64_t number,
                      Random& random, const oracle::Budgets& budgets) {
  const std::vector specs = {text};
  Found found = property_for(claim).search(
      random, {.index = number, .allocator = Allocator::fresh(), .specs = specs}, budgets);
  const bool is_cut = found.searched.cut > 0 && !found.verdict.failed();
  if (is_false(claim) && is_cut) return {text, Verdict::inconclusive(found.searched.text())};
  if (!is_false(claim)) return {std::move(found.text), std::move(found.verdict)};
  return {text, found.verdict.failed() ? Verdict::pass()
                                       : Verdict::fail("nothing refutes the claim " + claim)};
}

Verdict judge_examples(const std::string& text, const oracle::Budgets& budgets) {
  oracle::Exercised unused;
  return find_property("limp-examples-end-as-expected")
      ->text_judge({"", text}, Allocator::fresh(), budgets, unused);
}

// Only a stored answer shows that an analysis is as precise as it was meant to be.
Found example_of_a_machine(Random& random, const oracle::Budgets& budgets) {
  Sexp forms = read_sexp(std::string(limp::built_in_spec(random.one_of(
      {"stack-machine", "while", "lazy", "weak-cache", "objects", "equality", "matching"}))));
  const auto examples = std::ranges::stable_partition(
      forms.items, [](const Sexp& form) { return !form.is_form("define-example"); });
  std::swap(examples[0], examples[static_cast<std::ptrdiff_t>(random.below(examples.size()))]);
  forms.items.erase(examples.begin() + 1, examples.end());
  const std::string text = program_text(forms);
  return {text, judge_examples(text, budgets)};
}

Found search(Random& random, const Case& wanted, const oracle::Budgets& budgets) {
  if (wanted.index % 3 == 2) return example_of_a_machine(random, budgets);
  using SpecAndClaim = std::pair<std::string, std::string>;
  static const std::vector<SpecAndClaim> kClaims = [] {
    std::vector<SpecAndClaim> all;
    for (const auto& [name, text] : kSpecs) {
      for (const limp::Claim& claim :
           limp::read_spec({std::string(name), std::string(text)}).claims)
        all.emplace_back(text, claim.name);
    }
    return all;
  }();
  const auto& [text, claim] = kClaims[(wanted.index - wanted.index / 3) % kClaims.size()];
  return put_to_the_test(text, claim, random.below(7), random, budgets);
}

// A true claim that fails leaves a witness, and a false one that holds does not.
Verdict judge(const Source& text, const Allocator& allocator, const oracle::Budgets& budgets,
              oracle::Exercised& exercised) {
  const limp::Spec spec = limp::read_spec(text);
  if (!spec.witnesses.empty())
    return property_for(spec.witnesses[0].name).text_judge(text, allocator, budgets, exercised);
  Verdict worst = judge_examples(text.text, budgets);
  for (Random random{rc::Random(0)}; const limp::Claim& claim : spec.claims) {
    if (is_false(claim.name))
      worst = worse(worst, put_to_the_test(text.text, claim.name, 0, random, budgets).verdict);
  }
  return worst;
}

std::string shrunk(const std::string& text, const oracle::Budgets& budgets,
                   const std::function<bool()>& must_stop) {
  const limp::Spec spec = limp::read_spec({"", text});
  return spec.witnesses.empty()
             ? text
             : property_for(spec.witnesses[0].name).shrink(text, budgets, must_stop);
}

}  // namespace

Property metalanguage_keeps_its_laws() {
  return Property{.name = "limp-keeps-its-laws",
                  .claim =
                      "Binders, ellipses, contexts, judgments and claims agree with naive "
                      "definitions, and sound type systems stay sound.",
                  .source = "§5.7",
                  .allocators = fresh(),
                  .inputs = with_shares(8, {}),
                  .judge = {},
                  .applies_to_files = false,
                  .input = Input::kSpec,
                  .text_judge = judge,
                  .search = search,
                  .shrink = shrunk};
}

}  // namespace aam::properties
