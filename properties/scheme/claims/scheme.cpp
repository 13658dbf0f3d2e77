// The language, and the machines that people run on it.
#include "aam/oracle/judges/delta_judges.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/scheme/generator/deciding_programs.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/scheme/topic.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

// Otherwise shrinking would end at some program that no analysis is expected to decide.
oracle::Judge where_decidable(const oracle::Judge& judge) {
  const auto decide = [judge](oracle::Subject& subject, const Allocator& allocator) {
    return should_be_decided(subject.program.source().text)
               ? judge(subject, allocator)
               : oracle::Verdict::skipped("an analysis may be vague about this program");
  };
  return {judge.machines, decide};
}

}  // namespace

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
       .inputs = {[](Random& random, const Case& /*wanted*/) { return quoted_datum(random); }},
       .judge = prints_readably()},
      {.name = "abstract-delta-covers-concrete",
       .claim = "The abstract meaning of each primitive covers its results, effects and errors.",
       .source = "§3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = primitive_calls(),
       .judge = covers_concrete_run("worklist"),
       .applies_to_files = false},
      {.name = "primitives-run-like-reference",
       .claim = "A call of a primitive does in the interpreter, which has code of its own for "
                "many, what it does in ref-scheme.",
       .source = "Figure 6",
       .allocators = fresh(),
       .inputs = primitive_calls(),
       .judge = same_run("ref-scheme", "worklist"),
       .applies_to_files = false},
      {.name = "primitives-flow-alike",
       .claim = "A call of a primitive has the same facts in worklist as in the ladder.",
       .source = "§3.3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = primitive_calls(),
       .judge = same_facts("whole-space", "worklist"),
       .applies_to_files = false},
      {.name = "abstract-delta-is-monotone",
       .claim = "On larger arguments and a larger store, the abstract meaning of each primitive "
                "has every result, error and effect that it had before.",
       .source = "§3.3.2",
       .allocators = {Allocator::kcfa(0)},
       // It takes too long to share the cases of the others.
       .inputs = {.write = primitive_calls().write, .shares = 3},
       .judge = delta_is_monotone(),
       .applies_to_files = false},
      {.name = "abstract-delta-decides-constants",
       .claim = "On constants, or on a variable that a test has narrowed, an abstract predicate "
                "has only its concrete answer.",
       .source = "§3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = {[](Random& random, const Case& /*wanted*/) { return program_deciding(random); }},
       .judge = where_decidable(decides_as_the_run("worklist")),
       .applies_to_files = false},
      {.name = "run-matches-reference",
       .claim = "The interpreter and ref-scheme have the same output, result and facts.",
       .source = "Figure 6",
       .allocators = fresh(),
       .inputs = scheme(kOptimized),
       .judge = same_run("ref-scheme", "worklist")},
      {.name = "cek-matches-reference",
       .claim = "The second interpreter, cek, has the output, result and facts of ref-scheme.",
       .source = "Figure 6",
       .allocators = fresh(),
       .inputs = scheme(kOptimized),
       .judge = same_run("ref-scheme", "cek"),
       .implied_by = {"run-matches-reference", "run-matches-cek"}},
      {.name = "run-matches-cek",
       .claim = "The interpreter has the output, result and facts of an independent "
                "one, over runs far longer than the reference can make.",
       .source = "Figure 6",
       .allocators = fresh(),
       .inputs = scheme(kOptimized),
       .judge = same_long_run("cek", "worklist")},
      {.name = "run-survives-a-tiny-heap",
       .claim = "The interpreter has the same output, result and facts when it "
                "collects garbage and moves its stack at nearly every call.",
       .source = "Figure 6",
       .allocators = fresh(),
       .inputs = scheme(kOptimized),
       .judge = same_long_run("worklist", "tiny-heap")},
      {.name = "ref-scheme-covers-run",
       .claim =
           "ref-scheme, which has a store in each state, covers every fact of the concrete run.",
       .source = "§3.2",
       .allocators = finite(),
       .inputs = scheme(kEveryState),
       .judge = covers_concrete_run("ref-scheme")},
      {.name = "ref-whole-space-covers-run",
       .claim = "ref-whole-space, which has one store for all states, covers every fact of the "
                "concrete run.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kLiteral),
       .judge = covers_concrete_run("ref-whole-space"),
       .implied_by = {"worklist-is-certified", "worklist-covers-run"}},
      {.name = "worklist-covers-run",
       .claim = "The worklist analysis covers every fact of the concrete run.",
       .source = "§3.2",
       .allocators = finite(),
       .inputs = scheme(kOptimized),
       .judge = covers_concrete_run("worklist")},
      {.name = "worklist-matches-whole-space",
       .claim = "The worklist analysis finds exactly the facts of the least fixed point that "
                "ref-whole-space computes.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kLiteral),
       .judge = same_facts("ref-whole-space", "worklist"),
       .implied_by = {"worklist-is-certified"}},
      {.name = "worklist-is-certified",
       .claim = "The facts of the worklist analysis are those of a solution that is "
                "closed under the reference's rules, and least.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kOptimized),
       .judge = is_certified("worklist", "certifier")},
      {.name = "certifier-matches-whole-space",
       .claim = "Stepping a set of states at once, as the certifier does, finds "
                "exactly the facts that ref-whole-space finds by stepping each.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = programs(Language::kScheme, kLiteral),
       .judge = same_facts("ref-whole-space", "certifier")},
      {.name = "certifier-rejects-any-change",
       .claim = "A result with any one fact removed is refused as not closed, and with "
                "one added as not least.",
       .source = "§3.3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = programs(Language::kScheme, {{30, 30, 30}}),
       .judge = certifier_rejects_changes("worklist", "certifier"),
       .applies_to_files = false},
      {.name = "worklist-matches-plain-iteration",
       .claim = "worklist finds exactly the facts of whole-space, a plain optimized iteration that "
                "can take far larger programs than the reference.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs =
           programs(Language::kScheme,
                    {kOptimized.generated, {Sizes::kAny, Sizes::kAny, 400}, kOptimized.shares}),
       .judge = same_facts("whole-space", "worklist"),
       .implied_by = {"worklist-is-certified"}},
      {.name = "worklist-survives-collapsing",
       .claim = "The worklist analysis has the same facts when it collapses cycles and "
                "groups objects at every chance.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kOptimized),
       .judge = same_facts("worklist", "eager-worklist")},
      {.name = "worklist-paths-are-real",
       .claim = "Each value of each variable has a path from where it is made, and each "
                "step of that is one that the program can take.",
       .source = "§3.3.2",
       .allocators = {Allocator::kcfa(0), Allocator::kcfa(1), Allocator::mcfa(1)},
       .inputs = scheme(kLiteral),
       .judge = paths_are_real("worklist", "certifier"),
       .applies_to_files = false},
      {.name = "worklist-certain-errors-happen",
       .claim = "No run gets past a call that the analysis says is certain to fail.",
       .source = "§3.2",
       .allocators = {Allocator::kcfa(0), Allocator::kcfa(1)},
       .inputs = primitive_calls(),
       .judge = certain_errors_happen("worklist"),
       .applies_to_files = false},
  };
}

}  // namespace aam::properties
