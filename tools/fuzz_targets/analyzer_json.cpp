// What an outside analyzer prints.
#include "aam/oracle/outside/analyzer.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/tools/fuzz_targets/target.hpp"
#include "aam/tools/reports/claims_json.hpp"

namespace aam::fuzzing {

void try_input(const Source& source) {
  // The seed is the analysis of this.
  static oracle::Subject subject(
      parse("(define (f x) (if x (cons x \"s\") 'no))\n(f (+ 1 2))\n(car (f #t))\n"));
  const outside::Claims claims = outside::read_claims(source);
  if (!claims.is_complete) return;
  const outside::Claims again =
      outside::read_claims(Source{"again", reports::dump(reports::to_json(claims))});
  require(again.fields == claims.fields && again.values == claims.values &&
              again.unreachable == claims.unreachable,
          "claims that are stored come back the same");
  require(compare(subject.program, claims, again).differences.empty(),
          "claims are as precise as themselves");
  require(!judge_claims(claims, subject, Allocator::kcfa(0)).detail.empty(),
          "a verdict has a witness or a precision");
}

}  // namespace aam::fuzzing
