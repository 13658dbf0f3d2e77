// Building terms in the grammar of contracts.limp.
#pragma once

#include "aam/reference/shared/contracts/program.hpp"

namespace aam::contracts {

limp::Term variant(std::string_view name, std::vector<limp::Term> parts = {});
limp::Term symbol_term(std::string_view name);
// Nothing if the machine has no such constant.
std::optional<limp::Term> constant_term(Datum value);
limp::Term temporal_term(const Contract& contract);
Data atom_of(const limp::Scalar& scalar);

}  // namespace aam::contracts
