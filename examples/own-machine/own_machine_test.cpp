#include <aam/properties/own_machine.hpp>

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include <aam/properties/rapidcheck.hpp>
#include <aam/reference/syntax/parse.hpp>

// An analysis that keeps only the type of each constant. Yours would compute the facts itself.
aam::Run types_only(const aam::Program& program, const aam::Options& options) {
  aam::Run run = aam::oracle::machine_named("worklist").run(program, options);
  for (aam::AtomSet& values : run.facts.bindings) {
    for (aam::Atom& atom : values) {
      if (atom.origin == aam::Atom::Origin::kConstant) atom = aam::Atom::any(atom.type);
    }
    aam::normalize(values);
  }
  return run;
}

TEST(TypesOnly, HasEveryProperty) {
  using namespace aam::properties;
  const auto properties = register_with_properties({.name = "types-only",
                                                    .description = "0CFA without constants",
                                                    .allocation = aam::Machine::Allocation::kFinite,
                                                    .run = types_only});
  for (const Tested& tested : fuzz({.properties = properties, .seed = 1, .cases = 500})) {
    for (const Counterexample& found : tested.findings)
      ADD_FAILURE() << case_file_text(found) << found.detail;
    EXPECT_GT(tested.tally[aam::oracle::Verdict::Kind::kPass], 400U) << tested.property->name;
  }
}

// A claim of your own, on the same generated programs. RapidCheck shrinks one that breaks it.
RC_GTEST_PROP(TypesOnly, ReachesWhatTheRunReaches, (const aam::gen::SchemeProgram& generated)) {
  const aam::Allocator allocator = *aam::gen::finite_allocator();
  aam::oracle::Subject subject(aam::parse(generated.text), aam::oracle::Budgets::for_fuzzing());
  const aam::Run analysis = types_only(subject.program, {allocator, {.fuel = 1'000'000}});
  RC_PRE(!analysis.limit);
  for (aam::Label label = 0; label < subject.program.size(); ++label) {
    if (subject.concrete_run().facts.reached[label]) RC_ASSERT(analysis.facts.reached[label]);
  }
}
