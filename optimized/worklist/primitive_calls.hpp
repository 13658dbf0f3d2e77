// Abstract Δ over the flow graph. A meaning runs once and wires its sets into the graph. It runs
// again only if an answer that it read may have changed.
#pragma once

#include <absl/container/inlined_vector.h>

#include <functional>
#include <set>

#include "aam/optimized/worklist/flow_store.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam::optimized {

// Everything about an ap state but its callee. `target` stands for its continuations.
struct Application {
  Label site;
  TimeId time;
  NodeId target;
  absl::InlinedVector<Flow, 4> arguments = {};
  bool repeats = false;
};

class PrimitiveCalls {
 public:
  // `apply` applies the procedures at a node, as `apply` and call/cc ask.
  PrimitiveCalls(const Program& program, FlowStore& store, std::set<Failure>& errors,
                 std::function<void(NodeId, Application)> apply)
      : program_(program), store_(store), errors_(errors), apply_(std::move(apply)) {}

  // The application must outlive this object.
  void start(const Primitive& primitive, const Application& application);
  void run(Job job);
  NodeId literal(Label label);
  // An error has no successor, so arguments of the wrong type can be looked for once, at the end.
  void report_wrong_types();

 private:
  class GraphCall;

  struct Instance {
    const Primitive* primitive;
    const Application* application;
    std::uint32_t ready_arguments = 0;
    std::uint32_t runs = 0;
  };

  const Program& program_;
  FlowStore& store_;
  std::set<Failure>& errors_;
  std::function<void(NodeId, Application)> apply_;
  std::vector<Instance> instances_;
  // A job names an instance and which run of it asked, so that one rerun serves all its reads.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> runs_;
};

}  // namespace aam::optimized
