#include "aam/optimized/worklist/primitive_calls.hpp"

namespace aam::optimized {
namespace {

NodeId node(Flow flow) { return static_cast<NodeId>(flow); }
Flow flow(NodeId node) { return static_cast<Flow>(node); }

}  // namespace

class PrimitiveCalls::GraphCall final : public AbstractCall {
 public:
  GraphCall(PrimitiveCalls& owner, const Primitive* callee, const Application& application,
            Job rerun)
      : AbstractCall(owner.program_, callee, application.arguments, application.repeats),
        owner_(owner),
        store_(owner.store_),
        application_(application),
        rerun_(rerun) {}

  Types types_of(Flow of) override {
    const Types known = store_.graph.types(node(of));
    store_.graph.await(node(of), ~known, rerun_);
    return known;
  }

  std::optional<std::vector<Datum>> constants(Flow of, Types among) override {
    auto known = store_.values.constants(store_.graph.values(node(of)), among);
    if (known) store_.graph.await(node(of), among, rerun_);
    return known;
  }

  Flow just(Atom atom) override { return flow(store_.just(store_.values.id_of(atom))); }
  Flow any(Types scalars) override { return flow(store_.any(scalars)); }
  Flow only(Flow of, Types kept) override { return flow(store_.only(node(of), kept)); }
  Flow either(Flow first, Flow second) override {
    return flow(store_.either(node(first), node(second)));
  }
  Flow load(Flow objects, Selector selector) override {
    return flow(store_.load(node(objects), selector));
  }
  Flow found(Flow objects, Selector selector) override {
    return flow(store_.found(node(objects), selector));
  }
  Flow tails(Flow lists) override { return flow(store_.tails(node(lists))); }

  Flow make(Shape shape, std::uint16_t part) override {
    return flow(store_.just(store_.object(application_.site, application_.time, shape, part)));
  }

  void store(Flow objects, Selector selector, Flow values) override {
    store_.store(node(objects), selector, node(values));
  }

  void give(Flow results) override {
    store_.copy_once(node(results),
                     owner_.konts_.under(application_.target, application_.extent.prompt));
    owner_.results_.emplace_back(application_.site, node(results));
  }
  void fail(ErrorKind kind) override { owner_.fail(*self, application_, kind); }

  Flow continuation() override {
    const NodeId captured =
        store_.address({Slot::Role::kCaptured, application_.site}, application_.time);
    owner_.konts_.include(captured, application_.target);
    return flow(store_.just(store_.procedure(application_.site, captured)));
  }

  void tail_call(Flow procedures, std::span<const Flow> operands, bool last_repeats) override {
    Application next{
        application_.site, application_.time, application_.target, application_.extent, {},
        last_repeats};
    for (const Flow operand : operands) {
      const auto index = static_cast<std::uint32_t>(next.arguments.size());
      const NodeId passed = store_.address({Slot::Role::kPassed, next.site, index}, next.time);
      store_.copy_once(node(operand), passed);
      next.arguments.push_back(flow(passed));
    }
    const auto shape = static_cast<std::uint32_t>(2 * operands.size() + (last_repeats ? 1 : 0));
    const NodeId callees = store_.only(node(procedures), types::kProcedure);
    if (store_.is_first_time({FlowStore::kApplication, next.site,
                              store_.moment(next.time, next.extent), callees, next.target,
                              shape})) {
      owner_.results_.emplace_back(next.site, callees);
      owner_.client_.apply(callees, std::move(next));
    }
  }

 private:
  PrimitiveCalls& owner_;
  FlowStore& store_;
  const Application& application_;
  Job rerun_;
};

void PrimitiveCalls::start(const Primitive& primitive, const Application& application) {
  if (!primitive.signature.accepts(application.arguments.size())) {
    return fail(primitive, application, ErrorKind::kWrongArity);
  }
  for (std::size_t i = 0; application.extent.handler != kNone && i < application.arguments.size();
       ++i)
    store_.graph.once(node(application.arguments[i]), ~primitive.signature.at(i),
                      {Job::Kind::kWrongType, number(instances_.size())});
  store_.graph.schedule({Job::Kind::kPrimitive, static_cast<std::uint32_t>(runs_.size())});
  runs_.emplace_back(instances_.size(), 0);
  instances_.push_back({&primitive, &application});
}

void PrimitiveCalls::run(Job job) {
  if (job.kind == Job::Kind::kWrongType)
    return fail(*instances_[job.index].primitive, *instances_[job.index].application,
                ErrorKind::kWrongType);
  const auto [index, asked_by] = runs_[job.index];
  Instance& instance = instances_[index];
  if (asked_by != instance.runs) return;
  const Primitive& primitive = *instance.primitive;
  const Application& application = *instance.application;
  for (std::uint32_t& ready = instance.ready_arguments; ready < application.arguments.size();
       ++ready) {
    const NodeId argument = node(application.arguments[ready]);
    const Types accepted = primitive.signature.at(ready);
    if ((store_.graph.types(argument) & accepted) == 0)
      return store_.graph.await(argument, accepted, job);
  }
  const Job rerun{Job::Kind::kPrimitive, static_cast<std::uint32_t>(runs_.size())};
  runs_.emplace_back(index, ++instance.runs);
  GraphCall call(*this, &primitive, application, rerun);
  primitive.abstract(call);
}

NodeId PrimitiveCalls::literal(Label label) {
  return store_.memoized({FlowStore::kLiteral, label}, [&] {
    const Application place{label, kFirstTime, kNone};
    GraphCall call(*this, nullptr, place, {});
    return node(make_literal(call, program_.get<Literal>(label).value));
  });
}

void PrimitiveCalls::report_wrong_types() {
  for (const Instance& instance : instances_) {
    const Application& application = *instance.application;
    for (std::size_t i = 0; application.extent.handler == kNone && i < application.arguments.size();
         ++i) {
      if ((store_.graph.types(node(application.arguments[i])) &
           ~instance.primitive->signature.at(i)) != 0) {
        fail(*instance.primitive, application, ErrorKind::kWrongType);
      }
    }
  }
}

void PrimitiveCalls::note_successes(std::vector<bool>& goes_on) const {
  for (const auto& [site, results] : results_) {
    if (store_.graph.types(results) != 0) goes_on[site] = true;
  }
}

}  // namespace aam::optimized
