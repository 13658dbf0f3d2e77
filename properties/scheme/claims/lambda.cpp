// Chapter 2: from β-reduction to the CESK*t machine.
#include "aam/oracle/judges/state_judges.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/scheme/topic.hpp"

namespace aam::properties {

std::vector<Property> lambda_properties() {
  using namespace oracle;
  const Generator terms = programs(Language::kLambda, {{45, 45, 45}});
  const Generator small_terms = programs(Language::kLambda, kEveryState);
  return {
      {"ck-stutters-with-beta",
       "Read back as a term, the CK machine makes the β-reductions of the λ-calculus, and its "
       "other steps change nothing.",
       "§2.1.1", fresh(), terms,
       stuttering_bisimulation("ref-beta", "ref-ck", Stutter::kAllButBeta)},
      {"cek-stutters-with-ck",
       "Once its substitutions are carried out, the CEK machine makes the β-reductions of the CK "
       "machine, and its other steps change nothing.",
       "§2.1.1", fresh(), terms,
       stuttering_bisimulation("ref-ck", "ref-cek", Stutter::kAllButBeta)},
      {"cesk-matches-cek", "With each address replaced by its value, CESK takes the steps of CEK.",
       "§2.1.1", fresh(), terms, bisimulation("ref-cek", "ref-cesk", Focus::kAllInline)},
      {"cesk-gc-preserves-answers",
       "Collecting garbage changes no state of the CESK machine, once it is unloaded.", "§2.1.1",
       fresh(), terms, bisimulation("ref-cesk", "ref-cesk-gc", Focus::kUnloaded)},
      {"cesk-star-matches-cesk",
       "Under fresh allocation CESK*t is CESK, up to renaming of addresses.", "Figure 1", fresh(),
       terms, bisimulation("ref-cesk", "ref-cesk-star", Focus::kStackInline)},
      {"cesk-star-simulates-cesk", "Under any allocation CESK*t matches each step of CESK.",
       "Figure 1", finite(), terms, simulation("ref-cesk", "ref-cesk-star")},
      {"cesk-star-gc-simulates-cesk",
       "When both collect garbage, CESK*t matches each step of CESK under any allocation.",
       "§2.1.1", fresh_and_finite(), terms, simulation("ref-cesk-gc", "ref-cesk-star-gc")},
      {"cesk-star-gc-loses-no-precision", "Collecting garbage adds no fact to those of CESK*t.",
       "§2.1.1", finite(), small_terms, facts_contained("ref-cesk-star-gc", "ref-cesk-star")},
  };
}

}  // namespace aam::properties
