// An outside tool is compared with the optimized interpreter. This has the reference repeat that
// run, before anyone is told of a difference.
#pragma once

#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"

namespace aam::outside {

// The symptom of a finding on which our own two machines disagree.
inline constexpr char kOurBug[] = "bug-in-aam";

// Whether ref-scheme has the output, result and facts of the subject's concrete run. It is
// `inconclusive` if that run is beyond the reference's budget.
oracle::Verdict confirm_run(oracle::Subject& subject);

// A failure, once the run behind it has been confirmed: as it was, with a note that it could not
// be, or as a bug of ours. Any other verdict is returned as it is, at no cost.
oracle::Verdict confirmed(oracle::Verdict verdict, oracle::Subject& subject);

}  // namespace aam::outside
