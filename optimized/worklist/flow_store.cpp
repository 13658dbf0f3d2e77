#include "aam/optimized/worklist/flow_store.hpp"

namespace aam::optimized {

FlowStore::FlowStore(const Program& program, const Allocator& allocator, FlowGraph::Client& client,
                     Budget& budget)
    : values(program),
      graph(values, client, budget, program.size()),
      allocator_(allocator),
      is_exclusive_(allocator.depth() == 0 && !allocator.merges_slots() && !program.has_handlers()),
      variables_(is_exclusive_ ? program.variables().size() : 0, kNone) {}

NodeId FlowStore::address(Slot slot, TimeId time) {
  const bool holds_konts =
      slot.role == Slot::Role::kContinuation || slot.role == Slot::Role::kCaptured;
  const Slot place = allocator_.place(slot);
  const std::uint32_t kind = (number(place.role) << 8U) | number(place.type);
  return memoized(
      {holds_konts ? kKonts : kValues, kind, place.owner, place.index, place.part, time},
      [&] { return graph.new_node(); });
}

NodeId FlowStore::variable(VariableId id, TimeId time) {
  if (!is_exclusive_) return address({Slot::Role::kVariable, id}, time);
  if (variables_[id] == kNone) variables_[id] = graph.new_node();
  return variables_[id];
}

NodeId FlowStore::just(ValueId value) {
  if (value >= singletons_.size()) singletons_.resize(2 * std::size_t{value} + 1, kNone);
  if (singletons_[value] == kNone) {
    singletons_[value] = graph.new_node();
    graph.add(singletons_[value], value);
  }
  return singletons_[value];
}

NodeId FlowStore::any(Types scalars) {
  if (std::has_single_bit(scalars)) return just(number(std::countr_zero(scalars)));
  return memoized({kAnyOf, scalars}, [&] {
    const NodeId node = graph.new_node();
    graph.add_any(node, scalars);
    return node;
  });
}

NodeId FlowStore::only(NodeId node, Types kept) {
  if (kept == types::kAny) return node;
  return memoized({kOnly, node, kept}, [&] {
    const NodeId filtered = graph.new_node();
    graph.copy(node, filtered, kept);
    return filtered;
  });
}

NodeId FlowStore::either(NodeId first, NodeId second) {
  return memoized({kEither, first, second}, [&] {
    const NodeId both = graph.new_node();
    graph.copy(first, both);
    graph.copy(second, both);
    return both;
  });
}

void FlowStore::start_access(Job::Kind kind, NodeId objects, Selector selector, NodeId other) {
  accesses_.push_back({selector, other});
  graph.for_each(objects, bit(selector.type), {kind, number(accesses_.size() - 1)});
}

NodeId FlowStore::derive(Tag tag, Job::Kind kind, NodeId objects, Selector selector) {
  return memoized({tag, objects, number(selector.type), selector.field, selector.tag}, [&] {
    const NodeId result = graph.new_node();
    start_access(kind, objects, selector, result);
    return result;
  });
}

NodeId FlowStore::load(NodeId objects, Selector selector) {
  return derive(kLoad, Job::Kind::kLoad, objects, selector);
}

NodeId FlowStore::found(NodeId objects, Selector selector) {
  return derive(kFound, Job::Kind::kFind, objects, selector);
}

NodeId FlowStore::tails(NodeId lists) {
  return memoized({kTails, lists}, [&] {
    const NodeId all = graph.new_node();
    graph.copy(lists, all);
    start_access(Job::Kind::kLoad, all, kCdr, all);
    return all;
  });
}

ValueId FlowStore::object(Label site, TimeId time, Shape shape, std::uint16_t part) {
  const std::uint32_t kind =
      (number(part) << 16U) | (number(shape.type) << 1U) | number(shape.is_summary);
  return memoized({kObject, site, time, kind, shape.size, shape.tag}, [&] {
    const std::uint32_t first = number(fields_.size());
    for (std::uint32_t field = 0; field < shape.size; ++field) {
      fields_.push_back(address({Slot::Role::kField, site, field, shape.type, part}, time));
    }
    return values.add({Atom::made_at(shape.type, site), first, shape});
  });
}

ValueId FlowStore::procedure(Label site, std::uint32_t payload) {
  return memoized({kProcedure, site, payload}, [&] {
    return values.add({Atom::made_at(Type::kProcedure, site), payload});
  });
}

void FlowStore::store(NodeId objects, Selector selector, NodeId source) {
  if (is_first_time(
          {kStore, objects, number(selector.type), selector.field, selector.tag, source})) {
    start_access(Job::Kind::kStore, objects, selector, source);
  }
}

void FlowStore::copy_once(NodeId from, NodeId to) {
  if (is_first_time({kCopy, from, to})) graph.copy(from, to);
}

void FlowStore::access(Job job, ValueId object) {
  const auto [selector, other] = accesses_[job.index];
  const Value& value = values[object];
  if (job.kind == Job::Kind::kFind) return graph.add_any(other, selector.found_in(value.shape));
  const auto [first, end] = selector.fields_of(value.shape);
  for (std::uint32_t index = first; index < end; ++index) {
    const NodeId field = fields_[value.payload + index];
    if (job.kind == Job::Kind::kLoad) {
      copy(field, other);
    } else {
      copy(other, field);
    }
  }
}

}  // namespace aam::optimized
