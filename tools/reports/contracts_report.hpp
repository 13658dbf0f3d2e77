// The output of `aam contracts`.
#pragma once

#include "aam/optimized/contracts/verifier.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {

// The party, the contract, and the events that led there: the last few unless `verbose`.
void print_blame(std::ostream& out, const contracts::ContractProgram& program,
                 const contracts::Path& path, std::string_view severity, bool verbose);
Json blame_json(const contracts::ContractProgram& program, const contracts::Path& path);

std::string error_text(const contracts::ContractProgram& program, const contracts::Error& error,
                       std::string_view severity);
Json error_json(const contracts::ContractProgram& program, const contracts::Error& error);

// As `write` prints it, but a function is its label and its number, as in cmp#2.
std::string value_text(const contracts::Data& value);

}  // namespace aam::reports
