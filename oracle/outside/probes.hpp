// A concrete run that also records the value of every operand and test.
#pragma once

#include <map>
#include <vector>

#include "aam/oracle/subject.hpp"

namespace aam::outside {

class ProbedRun {
 public:
  // `copy` is the subject's program, parsed again. Its labels stay as they are.
  ProbedRun(const oracle::Subject& subject, Program copy);

  const Program& program;  // the subject's, with no probes in it

  const Run& run() const { return *run_; }
  // Of an operand or a test.
  const AtomSet& values(Label label) const { return run_->facts.bindings[probes_.at(label)]; }
  Types types(Label label) const;
  // Exact for an operand where a primitive, called by its name, takes a list.
  bool may_be_improper(Label label) const;
  // What a call applied, and with it what apply or call/cc applied in turn.
  AtomSet callees(Label site) const;
  // Null unless the atom is a primitive.
  const Primitive* primitive(Atom atom) const;

 private:
  void insert_probes(Program& copy);

  std::map<Label, VariableId> probes_;
  std::map<Label, VariableId> list_probes_;
  std::optional<oracle::Subject> probed_;
  const Run* run_ = nullptr;
};

}  // namespace aam::outside
