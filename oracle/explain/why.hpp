// Why an analysis has a value at a place: a shortest path to there from where the value is made.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "aam/oracle/explain/places.hpp"

namespace aam::oracle {

struct Reason {
  struct Step {
    Position position;
    std::string how;
    bool is_merged = false;  // the analysis does not tell apart calls or objects here
    std::optional<VariableId> variable = {};
  };

  Atom value;
  std::vector<Step> steps;
};

class Explainer {
 public:
  // The facts and the flows are those of one analysis. The program and facts must outlive this.
  Explainer(const Program& program, const Facts& facts, optimized::Flows flows);

  // Whether a binder or an expression starts there.
  bool knows(Position position) const { return starts_.contains(position); }

  // Each gives at most `most` values, and no two that look alike.
  // What may cause an error there, what is called or bound there, or else the expression's values.
  std::vector<Reason> at(Position position, std::size_t most = SIZE_MAX) const;
  std::vector<Reason> of_error(Position position, ErrorKind kind, std::size_t most) const;
  // For one value of the variable or the callees there, the first that `is_wanted` accepts.
  std::optional<Reason> of_value(Position position,
                                 const std::function<bool(Atom)>& is_wanted) const;

  // Whether so many have been asked for that a report should ask for no more.
  bool is_tired() const { return flows_.work() > kMostWork; }

 private:
  static constexpr std::uint64_t kMostWork = 100'000'000;

  struct Start {
    std::vector<VariableId> variables;
    std::vector<Label> labels;
    std::vector<Failure> failures;
  };
  // The values of these types at these places. `last` ends each path, if it is not empty.
  struct Question {
    std::vector<optimized::Place> places;
    Types among = types::kAny;
    std::string last = {};
  };
  using Questions = std::vector<Question>;

  void ask_about(const Failure& failure, Questions& questions) const;
  void ask_about_names(const Start& start, bool skips_builtins, Questions& questions) const;
  std::vector<Reason> answer(Position position, const Questions& questions, std::size_t most,
                             const std::function<bool(Atom)>& is_wanted = {}) const;
  Reason tell(Atom value, const optimized::Flows::Path& path) const;

  const Program& program_;
  const Facts& facts_;
  optimized::Flows flows_;
  std::map<Position, Start> starts_;
};

}  // namespace aam::oracle
