// A Scheme program with contracts (Figure 40), as an input of the machine in contracts.limp, and
// for the interpreter.
#pragma once

#include <map>
#include <vector>

#include "aam/reference/shared/contracts/temporal.hpp"
#include "aam/reference/shared/limp/spec.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam::contracts {

const limp::Spec& machine_spec();

struct ContractProgram {
  Source source;
  limp::Term term = {};
  // By site. There is one for each expression, and more for the pairs of quoted data.
  std::vector<Position> positions = {};
  // The text of each contract, by the place at which it is made.
  std::map<Position, std::string> contracts = {};
  // The place of each tmon, by that of its contract.
  std::map<Position, Position> attachments = {};
  // What the machine does not have. A site of one of these ends its run as `unsupported`.
  std::map<std::size_t, std::string> beyond_machine = {};
  std::vector<limp::Term> integers = {};  // those of the text
  bool changes_pairs = false;

  std::shared_ptr<const Program> plain = {};  // it owns the files that positions name
  // The same program for the interpreter. Its labels are the sites from `first_native_site` on.
  std::shared_ptr<const Program> native = {};
  std::size_t first_native_site = 0;
  bool reads_input = false;  // so the flips may not be all that decides a run
};

// Whether it uses smon or tmon without defining them.
bool uses_contracts(const Source& source);
// Throws InputError.
ContractProgram read_contract_program(Source source, bool fold_case = false);

}  // namespace aam::contracts
