// The whole catalogue, seeded and quick.
#include "aam/properties/catalogue.hpp"

#include <gtest/gtest.h>

#include "aam/properties/core/sexp.hpp"
#include "aam/properties/engine/fuzz.hpp"
#include "aam/properties/engine/shrink.hpp"
#include "aam/properties/scheme/shrinking.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

using enum oracle::Verdict::Kind;

std::vector<const Property*> generated_properties() {
  std::vector<const Property*> all = select_properties({});
  std::erase_if(all, [](const Property* property) {
    return !property->inputs.write && (!property->search || property->applies_to_files);
  });
  return all;
}

class Catalogue : public testing::TestWithParam<const Property*> {};

TEST_P(Catalogue, Holds) {
  const Tested tested = fuzz({.properties = {GetParam()}, .seed = 1, .cases = 400}).at(0);
  for (const Counterexample& found : tested.findings)
    FAIL() << case_file_text(found) << found.detail;
  EXPECT_GE(4 * tested.tally[kPass], tested.tally.total()) << "most cases test nothing";
  EXPECT_LE(10 * tested.tally[kInconclusive], tested.tally.total());
}

TEST(Globs, TakeAwayWhatFollowsABang) {
  using Globs = std::vector<std::string>;
  EXPECT_EQ(select_properties(Globs{"!run-matches-cek"}).size(), catalogue().size() - 1);
  EXPECT_EQ(select_properties(Globs{"run-matches-*", "!*-cek"}),
            select_properties(Globs{"run-matches-reference"}));
}

TEST(Generators, KeepToTheLanguagesOfTheirMachines) {
  for (const Property* property : generated_properties()) {
    for (std::uint64_t index = 0; index < 48 && property->input == Input::kProgram; ++index) {
      const Allocator& allocator = property->allocators[index % property->allocators.size()];
      const std::string text = inputs_of(*property, {index, allocator})(rc::Random(index)).value();
      EXPECT_EQ(property->judge.refusal(parse(text), allocator), std::nullopt) << property->name;
    }
  }
}

// With no fuel a judge sees next to nothing, so it may pass only where the input takes no step.
TEST(Judges, NeverPassARunThatWasCut) {
  const std::map<Input, std::string> endless = {
      {Input::kProgram, "((λ (w) (w w)) (λ (w) (w w)))"},
      {Input::kSpec,
       "(limp 1) (define-language [n ::= (z) (s n)]) (define-input n n)"
       "(define-reduction (--> n (s n))) (define-example up (z))"},
      {Input::kContracts, ";; No blame is possible.\n(let again () (again))"}};
  const std::set<std::string> runs_nothing = {"print-then-read-is-identity", "encodings-read-alike",
                                              "damage-is-refused-in-place",
                                              "limp-damage-is-noticed"};
  for (const Property& property : catalogue()) {
    if (!endless.contains(property.input) || runs_nothing.contains(property.name)) continue;
    for (const Allocator& allocator : property.allocators) {
      if (!property.text_judge && !property.judge.decide) continue;
      const auto budgets = oracle::Budgets::for_fuzzing({.fuel = 1});
      const oracle::Verdict verdict =
          judge_text(property, allocator, endless.at(property.input), budgets).verdict;
      EXPECT_TRUE(verdict.kind == kInconclusive || verdict.kind == kSkipped)
          << property.name << " " << allocator.name() << ": " << verdict.detail;
    }
  }
}

TEST(Judges, DoNotBlameAFalseClaimForALackOfFuel) {
  const Tested tested = fuzz({.properties = {find_property("limp-keeps-its-laws")},
                              .cases = 60,
                              .budgets = oracle::Budgets::for_fuzzing({.fuel = 1})})
                            .at(0);
  EXPECT_EQ(tested.tally[kFail], 0U);
  EXPECT_GT(tested.tally[kInconclusive], 0U);
}

TEST(Judges, SkipWhatGivesThemNothingToTest) {
  const std::string stuck =
      "(limp 1) (define-language [n ::= (z) (s n)]) (define-input n (pred n))"
      "(define-metafunction [(pred (s n)) n])"
      "(define-reduction (--> (s n) n)) (define-example none (z))";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"context-*", "(λ (x) x)"},
      {"permission-checks-are-exact", "((λ (x) x) (λ (x) x))"},
      {"print-then-read-is-identity", "(λ (x) x)"},
      {"run-prints-expected-output", "0"},
      {"limp-intervals-are-best", "'(quotient 1 2 0 0)"},
      {"limp-intervals-are-best", ""},
      {"limp-[abcosw]*-*-*", stuck},
      {"limp-e*", stuck},
      {"contract-derivative-is-correct", "(contract ...) (trace)"},
      {"contract-safe-is-verified", "0"},
      {"contract-verified-is-never-blamed", "(smon 'a 'b (flat zero?) 1)"}};
  for (const auto& [glob, text] : cases) {
    for (const Property* property : select_properties({&glob, 1})) {
      if (text == stuck && property->input != Input::kSpec) continue;
      EXPECT_EQ(judge_text(*property, property->allocators[0], text, {}).verdict.kind, kSkipped)
          << property->name;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Property, Catalogue, testing::ValuesIn(generated_properties()),
                         [](const auto& each) {
                           std::string name = each.param->name;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(Generators, FireEveryRuleOfEveryMachine) {
  auto of_machines = generated_properties();
  std::erase_if(of_machines, [](const Property* each) { return each->judge.machines.empty(); });
  oracle::Exercised all;
  for (const Tested& tested : fuzz({.properties = of_machines, .seed = 2, .cases = 250, .jobs = 2}))
    all.add(tested.exercised);
  for (const Machine& machine : oracle::machines()) {
    for (const Rule rule : members(machine.rules & ~all.fired[&machine]))
      ADD_FAILURE() << machine.name << " never fired " << name_of(rule);
  }
}

TEST(Generators, EnumerateEachClosedTermOnce) {
  std::map<std::size_t, std::set<std::string>> by_size;
  for (std::uint64_t index = 0; index < 1 + 2 + 4 + 13 + 42 + 139; ++index) {
    const Program program = parse(enumerated_program(Language::kLambda, index));
    EXPECT_TRUE(program.warnings().empty());
    by_size[node_count(program)].insert(program.source().text);
  }
  std::vector<std::size_t> counts;
  for (const auto& [size, terms] : by_size) counts.push_back(terms.size());
  EXPECT_EQ(counts, (std::vector<std::size_t>{1, 2, 4, 13, 42, 139}));
}

TEST(Generators, MutateProgramsIntoOthersThatParse) {
  const std::string original =
      program_text(read_sexp(load_source(AAM_CORPUS "/programs/flow/message-passing.scm").text));
  Random random{rc::Random(3)};
  std::set<std::string> mutants;
  for (int i = 0; i < 50; ++i)
    mutants.insert(parse(mutated_program(original, random)).source().text);
  EXPECT_GT(mutants.size(), 30U);
}

TEST(Shrinking, KeepsAProgramClosed) {
  const auto has_the_call = [](const std::string& text) {
    return text.find("(add1 x)") != std::string::npos;
  };
  const std::string program =
      "(define (f y) (list y y)) (f (let ((x (* 2 3)) (z 1)) (if z (add1 x) 0)))";
  const std::string smallest = shrink(shrinkable(program), has_the_call);
  EXPECT_TRUE(parse(smallest).warnings().empty()) << smallest;
  EXPECT_LE(node_count(parse(smallest)), 5U) << smallest;
}

}  // namespace
}  // namespace aam::properties
