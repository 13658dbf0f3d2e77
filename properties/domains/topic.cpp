#include "aam/properties/domains/topic.hpp"

#include <fmt/core.h>
#include <rapidcheck/seq/Create.h>
#include <rapidcheck/shrinkable/Create.h>

#include "aam/oracle/domains/smaller_cases.hpp"

namespace aam::properties {
namespace {

domains::Case case_in(const std::string& text) { return domains::read_case({"<text>", text}); }

class DomainCases final : public InputKind {
 public:
  DomainCases() : InputKind("scm") {}

  void check(const Source& source) const override { domains::read_case(source); }
  std::size_t size(const std::string& text) const override { return case_in(text).size(); }
  std::string print(const Source& source, bool /*fold_case*/) const override {
    return to_string(domains::read_case(source));
  }

  rc::Shrinkable<std::string> shrinkable(std::string text) const override {
    return rc::shrinkable::shrinkRecur(std::move(text), [](const std::string& larger) {
      std::vector<std::string> texts;
      for (const domains::Case& smaller : smaller_cases(case_in(larger)))
        texts.push_back(to_string(smaller));
      return rc::seq::fromContainer(std::move(texts));
    });
  }

  // The law, or for a request that gets no answer, its operation.
  std::string essence(const std::string& text) const override {
    const domains::Case one = case_in(text);
    const bool is_request = one.law == &domains::law_of_answering() && !one.elements.empty();
    return std::string(is_request ? name_of(one.elements[0].operation) : one.law->name);
  }
  bool have_one_cause(const Counterexample& first, const Counterexample& second) const override {
    return first.symptom == second.symptom && essence(first.program) == essence(second.program);
  }
};

const DomainCases& domain_cases() {
  static const DomainCases kCases;
  return kCases;
}

Property without_a_domain() {
  return {
      .name = "domain-keeps-its-laws",
      .claim = "The --domain is ordered, its operations cover every result, and its widening ends.",
      .source = "Cousot and Cousot 1977",
      .allocators = {Allocator::fresh()},
      .judge = {},
      .applies_to_files = false,
      .input = domain_cases().input,
      .text_judge = [](const Source&, const Allocator&, const oracle::Budgets&,
                       oracle::Exercised&) {
        return oracle::Verdict::skipped("it needs --domain");
      }};
}

}  // namespace

Property DomainTests::property() {
  Property property = without_a_domain();
  property.search = [this](Random& random, const Case& wanted, const oracle::Budgets&) {
    const std::scoped_lock lock(mutex_);
    auto [verdict, culprit] = tester_.trial(wanted.index, random.below(SIZE_MAX));
    return Found{verdict.failed() ? to_string(culprit) : "", std::move(verdict)};
  };
  property.text_judge = [this](const Source& source, const Allocator&, const oracle::Budgets&,
                               oracle::Exercised&) {
    const std::scoped_lock lock(mutex_);
    return tester_.replay(domains::read_case(source));
  };
  property.shrink = [this](const std::string& text, const oracle::Budgets&,
                           const std::function<bool()>& must_stop) {
    const std::scoped_lock lock(mutex_);
    return to_string(tester_.shrunk(case_in(text), must_stop));
  };
  return property;
}

std::vector<domains::Remark> DomainTests::remarks() {
  const std::scoped_lock lock(mutex_);
  const domains::Effort effort = tester_.effort();
  std::vector<domains::Remark> all = tester_.remarks();
  all.push_back({"effort", fmt::format("the laws were checked {} times, with {} requests",
                                       effort.checks, effort.requests)});
  return all;
}

Topic domains_topic() {
  return {{&domain_cases()}, [] { return std::vector{without_a_domain()}; }};
}

}  // namespace aam::properties
