// A concrete run that also records the value of each expression that another waits for.
//
// Where our machines make one of two choices that the standard allows, this run makes the other,
// so a program that can tell prints something else. Where they forgive an error, this run fails.
#pragma once

#include <functional>
#include <map>

#include "aam/optimized/cek/cek.hpp"
#include "aam/oracle/outside/strict/grammar.hpp"

namespace aam::outside {

// Replaces each child of the expression. `replace` is told whether the child is in tail position.
void replace_children(Program& program, Label parent,
                      const std::function<Label(Label, bool is_tail)>& replace);

class ProbedRun {
 public:
  // `copy` is the program, parsed again. Its labels stay as they are.
  ProbedRun(const Program& of, Program copy, WrittenForms forms);

  const Program& program;  // with no probes in it
  const WrittenForms written;
  const Program& probed() const { return probed_; }

  // On entry, each procedure of the prelude calls (void MARK 'NAME ARGUMENT ... REST).
  static Datum library_mark();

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
  // The steps of a body, or the body itself if it has only one.
  std::vector<Label> steps_of(Label body) const;
  bool is_top_level(Label label) const;

 private:
  Label add(Expr::Form form, Label beside);
  Label constant(Datum value, Label beside);
  Label call(std::string_view name, std::vector<Label> operands, Label beside);
  VariableId temporary(Label beside);
  Label then(Label value, Label step);

  void add_probes(Label label);
  void change_choices(Label label);
  void add_marks(Label lambda);
  void forbid_second_returns(Label letrec);

  Program probed_;
  std::map<Label, VariableId> probes_;
  Run run_;
};

// The order of operands, of bindings, of libraries, and of top-level forms that run again. Gives a
// position and a reason.
std::optional<std::pair<Label, const char*>> unspecified_order(const ProbedRun& probed,
                                                               bool is_r7rs);

}  // namespace aam::outside
