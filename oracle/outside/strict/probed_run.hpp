// A concrete run that also records the value of each expression that another waits for.
#pragma once

#include <map>

#include "aam/optimized/cek/cek.hpp"

namespace aam::outside {

class ProbedRun {
 public:
  // `copy` is the program, parsed again. Its labels stay as they are.
  ProbedRun(const Program& of, Program copy);

  const Program& program;  // with no probes in it
  const Program& probed() const { return probed_; }

  // On entry, each procedure of the prelude calls (void MARK 'NAME ARGUMENT ... REST).
  static Datum library_mark() { return Datum::symbol("%library"); }

  void run(const Options& options, optimized::RunWatcher& watcher) {
    run_ = watch_cek(probed_, options, watcher);
  }
  const Run& run() const { return run_; }

  // Of an operand, a computed operator, a test, the value of an assignment, or a step that is not
  // the last. Otherwise none.
  const AtomSet& values(Label label) const;
  Types types(Label label) const;
  // What a call applied, and with it what apply or call/cc applied in turn.
  AtomSet callees(Label site) const;
  // Null unless the atom is a primitive.
  const Primitive* primitive(Atom atom) const;

 private:
  Label probe(Label part);
  Lambda with_marks(Lambda lambda, Position at);

  Program probed_;
  std::map<Label, VariableId> probes_;
  Run run_;
};

}  // namespace aam::outside
