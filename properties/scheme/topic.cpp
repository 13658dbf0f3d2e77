#include "aam/properties/scheme/topic.hpp"

#include <algorithm>
#include <iterator>

#include "aam/properties/scheme/causes.hpp"
#include "aam/properties/scheme/generator/dialect.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/scheme/one_file.hpp"
#include "aam/properties/scheme/shrinking.hpp"
#include "aam/properties/scheme/vocabulary.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {

namespace {

class Programs : public InputKind {
 public:
  Programs() : InputKind("scm", Input::kProgram) {}

  // How a program is read depends on the options, so whoever runs it finds its errors.
  void check(const Source& /*source*/) const override {}
  rc::Shrinkable<std::string> shrinkable(std::string text) const override {
    return properties::shrinkable(std::move(text));
  }
  ReadInput read(const std::string& text, const oracle::Budgets& budgets,
                 const Host& host) const override {
    const auto subject = std::make_shared<oracle::Subject>(parse(text), budgets, host);
    return [subject, nodes = node_count(subject->program)](const Property& property,
                                                           const Allocator& allocator) {
      oracle::Verdict verdict = property.judge(*subject, allocator);
      return Judged{std::move(verdict), subject->take_exercised(), nodes};
    };
  }
  std::size_t size(const std::string& text) const override { return node_count(parse(text)); }
  std::string print(const Source& source, bool fold_case) const override {
    return program_text(as_one_file(parse(source, fold_case), fold_case));
  }
  std::string_view trivial() const override { return "0\n"; }

  std::span<const std::string_view> vocabulary() const override { return words_of_scheme(); }
  std::string varied(const std::string& text, Random& random) const override {
    return mutated_program(text, random);
  }

  bool have_one_cause(const Counterexample& first, const Counterexample& second) const override {
    return programs_have_one_cause(first, second);
  }
  std::string essence(const std::string& text) const override {
    std::string words;
    for (const std::string_view word : built_in_words(text)) (words += word) += ' ';
    return words;
  }
  std::unique_ptr<Causes> causes() const override { return std::make_unique<CausesByWords>(); }
};

// What holds of the Scheme machines under 1cfa holds under m1.
void add_flat_closures(Property& property) {
  const auto takes_scheme = [](const std::string& name) {
    return oracle::machine_named(name).language == Language::kScheme;
  };
  if (std::ranges::count(property.allocators, Allocator::kcfa(1)) > 0 &&
      std::ranges::all_of(property.judge.machines, takes_scheme))
    property.allocators.push_back(Allocator::mcfa(1));
}

// An optimized analysis takes a hundredth of the time of the reference's. If the two shared their
// cases, the claims that need only the first would get a hundredth of the cases that they could
// have.
void part_from_slow_company(Property& property) {
  const auto is_literal = [](const std::string& name) {
    return name.starts_with("ref-") || name.starts_with("certifier") || name == "whole-space";
  };
  const auto& machines = property.judge.machines;
  Generator& inputs = property.inputs;
  if (inputs.family.empty() || machines.empty() || std::ranges::none_of(machines, is_literal))
    return;
  if (std::ranges::all_of(machines, is_literal)) {
    inputs.family += ", between references";
    inputs.shares = std::min(inputs.shares, inputs.family.starts_with("Scheme") ? 1U : 2U);
  } else if (property.allocators.size() > 1) {
    inputs.family += ", against the reference";
    inputs.shares = std::min(inputs.shares, 10U);
  }
}

std::vector<Property> properties_of_programs() {
  std::vector<Property> all;
  for (const auto subject : {scheme_properties, shared_properties, lambda_properties,
                             ladder_properties, pushdown_properties})
    std::ranges::move(subject(), std::back_inserter(all));
  std::ranges::for_each(all, add_flat_closures);
  std::ranges::for_each(all, part_from_slow_company);
  return all;
}

}  // namespace

Topic scheme_topic() {
  static const Programs kPrograms;
  return {{&kPrograms}, properties_of_programs};
}

}  // namespace aam::properties
