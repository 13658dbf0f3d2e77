// Abstract Δ over the flow graph. A meaning runs once and wires its sets into the graph. It runs
// again only if an answer that it read may have changed.
#pragma once

#include <absl/container/inlined_vector.h>

#include <functional>
#include <set>

#include "aam/optimized/worklist/continuations.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam::optimized {

// Everything about an ap state but its callee. `target` stands for its continuations.
struct Application {
  Label site;
  TimeId time;
  NodeId target;
  Extent extent = {};
  absl::InlinedVector<Flow, 4> arguments = {};
  bool repeats = false;
  IdSet entered = {};  // with flat closures: the lambdas that it has called
};

class PrimitiveCalls {
 public:
  class Client {
   public:
    // Applies the procedures at a node, as `apply` and call/cc ask.
    virtual void apply(NodeId callees, Application call) = 0;
    virtual void fail(Failure failure, TimeId time, Extent extent) = 0;

   protected:
    ~Client() = default;
  };

  PrimitiveCalls(const Program& program, FlowStore& store, Continuations& konts, Client& client)
      : program_(program), store_(store), konts_(konts), client_(client) {}

  // The application must outlive this object.
  void start(const Primitive& primitive, const Application& application);
  void run(Job job);
  NodeId literal(Label label);
  // An error that no handler gets has no successor, so arguments of the wrong type can be looked
  // for once, at the end.
  void report_wrong_types();
  // Marks each call at which a primitive gives a value, or calls something.
  void note_successes(std::vector<bool>& goes_on) const;

 private:
  class GraphCall;

  struct Instance {
    const Primitive* primitive;
    const Application* application;
    std::uint32_t ready_arguments = 0;
    std::uint32_t runs = 0;
  };

  void fail(const Primitive& primitive, const Application& application, ErrorKind kind) {
    client_.fail({application.site, kind, primitive.id}, application.time, application.extent);
  }

  const Program& program_;
  FlowStore& store_;
  Continuations& konts_;
  Client& client_;
  std::vector<std::pair<Label, NodeId>> results_;
  std::vector<Instance> instances_;
  // A job names an instance and which run of it asked, so that one rerun serves all its reads.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> runs_;
};

}  // namespace aam::optimized
