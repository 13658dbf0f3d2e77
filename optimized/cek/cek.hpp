// A second interpreter, which carries a comparison with the first far past where the reference
// stops.
//
// Idea. It shares nothing with optimized/interpreter. It walks the expressions themselves, keeps
// environments and frames as linked cells in the heap, and has a collector of its own.
//
// Invariant. At each call of a procedure it has printed, bound and spent in fuel just what
// ref-scheme has at that call.
#pragma once

#include "aam/reference/shared/machine/run.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam::optimized {

// Sees the real values of a run. It must not keep one, since they move.
class RunWatcher {
 public:
  virtual void bound(VariableId /*variable*/, Datum /*value*/) {}
  // After a primitive has returned, or asked for a tail call.
  virtual void called(const ConcreteCall& /*call*/, Datum /*result*/) {}
  // A continuation is called at `site` after the call that captured it has returned.
  virtual void reentered(Label /*site*/) {}

 protected:
  ~RunWatcher() = default;
};

// The allocator must be fresh.
Run run_cek(const Program& program, const Options& options);
Run watch_cek(const Program& program, const Options& options, RunWatcher& watcher);

}  // namespace aam::optimized
