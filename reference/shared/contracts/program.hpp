// A Scheme program with contracts (Figure 40), as an input of the machine in contracts.limp.
#pragma once

#include <map>
#include <vector>

#include "aam/reference/shared/contracts/temporal.hpp"
#include "aam/reference/shared/limp/spec.hpp"

namespace aam::contracts {

const limp::Spec& machine_spec();

struct ContractProgram {
  Source source;
  limp::Term term = {};
  // By site. There is one for each expression, and more for the pairs of quoted data.
  std::vector<Position> positions = {};
  // The text of each contract, by the site at which it is made.
  std::map<std::size_t, std::string> contracts = {};
};

// Whether it uses smon or tmon without defining them.
bool uses_contracts(const Source& source);
// Throws InputError.
ContractProgram read_contract_program(Source source, bool fold_case = false);

}  // namespace aam::contracts
