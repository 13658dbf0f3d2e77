// The language, and the machines that people run on it.
#include "aam/properties/entries.hpp"
#include "aam/properties/primitive_programs.hpp"

namespace aam::properties {

std::vector<Property> scheme_properties() {
  using namespace oracle;
  const auto scheme = [](Scale scale) { return programs(Language::kScheme, on_any_file(scale)); };
  return {
      {.name = "run-prints-expected-output",
       .claim = "A program prints what the .out file beside it holds.",
       .source = "R5RS",
       .allocators = fresh(),
       .judge = prints_expected_output()},
      {.name = "print-then-read-is-identity",
       .claim = "What write prints reads back as an equal datum.",
       .source = "R5RS §6.6.3",
       .allocators = fresh(),
       .inputs = {[](Dice& dice, const Case& /*wanted*/) { return quoted_datum(dice); }},
       .judge = prints_readably()},
      {.name = "abstract-delta-covers-concrete",
       .claim = "The abstract meaning of each primitive covers its results, effects and errors.",
       .source = "§3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = {[](Dice& dice, const Case& /*wanted*/) {
         return program_calling(dice.pick(primitives()), dice);
       }},
       .judge = covers_concrete_run("worklist"),
       .applies_to_files = false},
      {.name = "run-matches-reference",
       .claim = "The interpreter and ref-scheme have the same output, result and facts.",
       .source = "Figure 6",
       .allocators = fresh(),
       .inputs = scheme(kOptimized),
       .judge = same_run("ref-scheme", "worklist")},
      {.name = "ref-scheme-covers-run",
       .claim = "With a store per state, every fact of the concrete run is covered.",
       .source = "§3.2",
       .allocators = finite(),
       .inputs = scheme(kEveryState),
       .judge = covers_concrete_run("ref-scheme")},
      {.name = "ref-whole-space-covers-run",
       .claim = "With one store, every fact of the concrete run is covered.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kLiteral),
       .judge = covers_concrete_run("ref-whole-space")},
      {.name = "worklist-covers-run",
       .claim = "The tuned analysis covers every fact of the concrete run.",
       .source = "§3.2",
       .allocators = finite(),
       .inputs = scheme(kOptimized),
       .judge = covers_concrete_run("worklist")},
      {.name = "worklist-matches-whole-space",
       .claim = "The tuned analysis finds exactly the facts of the least fixed point.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kLiteral),
       .judge = same_facts("ref-whole-space", "worklist")},
      {.name = "worklist-matches-plain-iteration",
       .claim = "So does a plain optimized iteration, which can take far larger programs.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs =
           programs(Language::kScheme, {kOptimized.generated, {Sizes::kAny, Sizes::kAny, 400}}),
       .judge = same_facts("whole-space", "worklist")},
  };
}

}  // namespace aam::properties
