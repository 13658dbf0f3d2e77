// The properties that users claim of their own specifications.
//
//   claim-NAME                    a define-claim
//   never-VARIANT                 --never
//   spec-matches-other            --against
//   implementation-matches-spec   --implementation
#pragma once

#include "aam/oracle/limp/claims/claim_judge.hpp"
#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/core/property.hpp"

namespace aam::properties {

// Null unless the name is one of those. It lasts as long as the process. Each of the last two is
// skipped, for want of its option.
const Property* spec_property_named(std::string_view name);

// If `given` names a claim, these keep to the inputs that meet its precondition. The first throws
// InputError.
Property matches_other_spec(const Source& other, const std::string& given = {});
Property implementation_matches_spec(const outside::Tool& tool, const std::string& given = {});
// For the catalogue.
Property rules_keep_to_grammar();
std::vector<Property> properties_of_models();

// So many different inputs on which the machine has answers, with those answers.
// The examples that are inputs come before them. Wants with_deep_stack.
std::vector<std::pair<std::string, std::set<std::string>>> inputs_with_answers(
    const limp::Spec& spec, std::uint64_t count, Random& random);

}  // namespace aam::properties
