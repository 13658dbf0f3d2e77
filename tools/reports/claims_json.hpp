// Claims in the form of `aam analyze --json`, which outside::read_claims reads back.
#pragma once

#include "aam/oracle/outside/claims.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {

using outside::key_of;
Json to_json(const outside::Claims& claims);

}  // namespace aam::reports
