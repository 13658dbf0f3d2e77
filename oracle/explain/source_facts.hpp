// The facts of an analysis, projected onto the user's text. A macro or the prelude may have made
// many expressions from one place in it; here they are merged again.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "aam/reference/shared/machine/run.hpp"

namespace aam::oracle {

// Whether an operator is a constant, a primitive or a procedure of the prelude.
bool is_builtin(const Expr& expr);

// The union of sets that live in the facts.
struct Union {
  std::vector<const AtomSet*> parts;
  AtomSet merged() const;
};

struct SourceFacts {
  // `facts` must outlive this.
  SourceFacts(const Program& program, const Facts& facts);

  struct Error {
    Position position;
    ErrorKind kind;
    std::string message;
    auto operator<=>(const Error&) const = default;
  };
  struct CallSite {
    Union callees;
    bool names_a_builtin = true;
  };

  std::map<std::pair<Position, std::string_view>, Union> bindings;
  std::map<Position, CallSite> calls;  // those that are reached
  std::set<Error> errors;
  std::set<Position> unreachable;  // the outermost expressions only
};

}  // namespace aam::oracle
