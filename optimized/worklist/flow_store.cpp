#include "aam/optimized/worklist/flow_store.hpp"

namespace aam::optimized {

FlowStore::FlowStore(const Program& program, const Allocator& allocator, FlowGraph::Client& client,
                     Budget& budget, Room room, Trail* trail)
    : values(program),
      graph(values, client, budget, program.size(), room),
      allocator_(allocator),
      most_joined_directly_(room == Room::kTiny ? 0 : 3),
      trail_(trail),
      is_exclusive_(allocator.depth() == 0 && !allocator.merges_slots() &&
                    !program.has_handlers() && !program.inspects_stack()),
      variables_(is_exclusive_ ? program.variables().size() : 0, kNone) {
  if (trail != nullptr) graph.log = &trail->copies;
}

NodeId FlowStore::named(NodeId node, std::optional<Place> place) {
  if (!leaves_trail()) return node;
  trail_->places.resize(graph.size());
  trail_->places[node] = place;
  return node;
}

void FlowStore::finish_trail() {
  for (NodeId node = 0; node < graph.size(); ++node) {
    trail_->leaders.push_back(graph.leader(node));
    trail_->sets.push_back(graph.leader(node) == node ? graph.values(node) : IdSet());
  }
  for (ValueId id = 0; id < values.size(); ++id) trail_->atoms.push_back(values[id].atom);
}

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
  const Place place{Place::Kind::kVariable, id};
  if (!is_exclusive_) return named(address({Slot::Role::kVariable, id}, time), place);
  if (variables_[id] == kNone) variables_[id] = named(graph.new_node(), place);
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
      fields_.push_back(named(address({Slot::Role::kField, site, field, shape.type, part}, time),
                              Place{Place::Kind::kField, site, field, shape.type}));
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

bool FlowStore::copy_once(NodeId from, NodeId to) {
  const bool is_new = copied_.emplace(from, to).second;
  if (is_new) graph.copy(from, to);
  return is_new;
}

void FlowStore::connect(Job::Kind kind, const IdSet& objects, Selector selector, NodeId other) {
  objects.for_each([&](ValueId object) {
    const Value& value = values[object];
    const auto [first, end] = selector.fields_of(value.shape);
    for (std::uint32_t index = first; index < end; ++index) {
      const NodeId field = fields_[value.payload + index];
      kind == Job::Kind::kLoad ? graph.copy(field, other) : graph.copy(other, field);
    }
  });
}

// A node that has all that these fields have or, for a store, gives them all that it has. Large
// sets mostly travel whole, and where they differ they still share most of their words. So many
// accesses to many objects need far fewer edges than the product of the two.
NodeId FlowStore::fields_of(Job::Kind kind, const IdSet& objects, Selector selector) {
  const auto [entry, is_new] = groups_.try_emplace({kind, selector.field, selector.tag, objects});
  if (!is_new) return entry->second;
  const NodeId group = entry->second = graph.new_node();
  if (objects.words().size() == 1) {
    connect(kind, objects, selector, group);
    return group;
  }
  for (const IdSet::Word word : objects.words()) {
    const NodeId part = fields_of(kind, IdSet(word), selector);
    kind == Job::Kind::kLoad ? graph.copy(part, group) : graph.copy(group, part);
  }
  return group;
}

void FlowStore::access(Job job, const IdSet& objects) {
  const auto [selector, other] = accesses_[job.index];
  if (job.kind == Job::Kind::kFind) {
    Types answers = 0;
    objects.for_each(
        [&, wanted = selector](ValueId id) { answers |= wanted.found_in(values[id].shape); });
    return graph.add_any(other, answers);
  }
  if (objects.size() <= most_joined_directly_) return connect(job.kind, objects, selector, other);
  const NodeId fields = fields_of(job.kind, objects, selector);
  job.kind == Job::Kind::kLoad ? graph.copy(fields, other) : graph.copy(other, fields);
}

}  // namespace aam::optimized
