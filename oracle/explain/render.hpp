// Neutral terms as text, in the user's own names and positions.
#pragma once

#include <string>
#include <utility>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::oracle {

// Parts deeper than `depth` are left out. A brief rendering also leaves out environments and times.
std::string render(const Terms& terms, Term term, int depth = 5);
std::string render_briefly(const Terms& terms, Term term);
std::string render(const Terms& terms, const Change& change);

// One change that is in only one of two different sorted lists.
std::string difference(const Terms& terms, std::string_view name, const Changes& changes,
                       std::string_view other_name, const Changes& other);

// The smallest parts of two different terms that hold all of the difference.
std::pair<Term, Term> differing_parts(const Terms& terms, Term first, Term second);

}  // namespace aam::oracle
