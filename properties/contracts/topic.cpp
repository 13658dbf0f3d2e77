#include "aam/properties/contracts/topic.hpp"

#include "aam/oracle/contracts/judges.hpp"
#include "aam/properties/limp/topic.hpp"
#include "aam/properties/scheme/shrinking.hpp"

namespace aam::properties {

namespace {

class ContractPrograms : public InputKind {
 public:
  ContractPrograms() : InputKind("scm", Input::kContracts) {}

  void check(const Source& source) const override { contracts::read_contract_program(source); }
  rc::Shrinkable<std::string> shrinkable(std::string text) const override {
    return shrinkable_forms(std::move(text), *this);
  }
  bool recognizes(const Source& source) const override { return contracts::uses_contracts(source); }
};

class ContractsWithTraces : public InputKind {
 public:
  ContractsWithTraces() : InputKind("scm", Input::kTraces) {}

  void check(const Source& source) const override { contracts::read_sample(source); }
  rc::Shrinkable<std::string> shrinkable(std::string text) const override {
    return shrinkable_forms(std::move(text), *this);
  }
};

}  // namespace

Topic contracts_topic() {
  static const ContractPrograms kPrograms;
  static const ContractsWithTraces kTraces;
  return {{&kPrograms, &kTraces}, [] { return without_flat_closures(contract_properties()); }};
}

}  // namespace aam::properties
