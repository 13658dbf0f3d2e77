// Reading and changing the store through a delta.
#include "aam/optimized/limp/engine.hpp"

namespace aam::limp::fast {

const Write* Engine::written(Id address, const Delta& delta) {
  const auto found = std::ranges::lower_bound(delta.writes, address, {}, &Write::address);
  return found != delta.writes.end() && found->address == address ? &*found : nullptr;
}

Id Engine::before(Id address, const Delta& delta) const {
  for (const auto& [refined, chosen] : delta.choices) {
    if (refined == address) return chosen;
  }
  return shared != nullptr ? shared->contents(address) : point_->cells.find(address)->contents;
}

Id Engine::contents(Id address, const Delta& delta) {
  const Write* write = written(address, delta);
  if (write == nullptr) return before(address, delta);
  return write->keeps_old ? heap.join(write->contents, before(address, delta)) : write->contents;
}

// One level of a choice, a delay or an implicit address.
void Engine::choose(Id term, const Delta& delta, Take take) {
  bool refines = false;
  Id address = 0;
  if (!heap.is(term, Kind::kChoice)) {
    address = heap.part(term, 0);
    note_read(address);
    const bool is_old = heap.is(term, Kind::kDelay) || written(address, delta) == nullptr;
    term = is_old ? before(address, delta) : contents(address, delta);
    if (!heap.is(term, Kind::kChoice)) return take(term, delta);
    refines = is_old && !is_used(address);
  }
  for (const Id member : heap.parts(term)) {
    if (!refines) {
      take(member, delta);
      continue;
    }
    Delta refined = delta;
    const std::pair entry(address, member);
    refined.choices.insert(std::ranges::lower_bound(refined.choices, entry), entry);
    take(member, refined);
  }
}

void Engine::resolve(Id term, const Delta& delta, Take take) {
  if (!heap.is_resolvable(term)) return take(term, delta);
  choose(term, delta,
         [&](Id chosen, const Delta& now) { resolve(chosen, mode_.splits ? now : delta, take); });
}

void Engine::fetch(Id address, Lookup modality, const Delta& delta, Take take) {
  const Id held = contents(address, delta);
  if (held == TermHeap::kBottom || !heap.is(held, Kind::kChoice)) note_read(address);
  if (held == TermHeap::kBottom) return;
  if (modality == Lookup::kDelay && written(address, delta) == nullptr) {
    has_delayed_ = true;
    take(heap.wrap(Kind::kDelay, 0, address), delta);
  } else if (modality == Lookup::kResolve && heap.is(held, Kind::kChoice)) {
    choose(heap.wrap(Kind::kImplicit, 0, address), delta, take);
  } else {
    take(held, delta);
  }
}

Ids Engine::keys_in(const Keys& keys, const Slots& slots) const {
  Ids found;
  for (const std::uint32_t name : keys.names) {
    if (spec_.is_key(heap[slots[name]].kind, heap[slots[name]].head, keys))
      found.push_back(slots[name]);
  }
  return found;
}

// Fresh addresses are numbered, and each that the step has taken is among its writes.
std::uint64_t Engine::next_fresh(const Delta& delta) const {
  std::uint64_t next = heap[point_->time].head;
  for (const Write& write : delta.writes)
    next = std::max(next, heap[write.address].head + std::uint64_t{1});
  return next;
}

Id Engine::outline(Id term, bool drops_stack) {
  std::vector<Id>& known = outlines_.at(drops_stack ? 1 : 0);
  if (term < known.size() && known[term] != TermHeap::kBottom) return known[term];
  const TermHeap::Node node = heap[term];
  const bool is_variant = node.kind == Kind::kVariant && spec_.variants[node.head].is_built;
  Id made = term;
  if (node.kind == Kind::kScalar && heap.scalar(term).external == Scalar::kInteger) {
    made = heap.make(Scalar::any(Scalar::kInteger));
  } else if (is_variant || node.kind == Kind::kTable) {
    Ids parts = heap.parts(term);
    bool has_changed = false;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const Field* field = is_variant ? &spec_.variants[node.head].fields[i] : nullptr;
      if (is_variant ? field->is_counter && !field->is_stack : i % 2 == 0) continue;
      const bool is_dropped = drops_stack && is_variant && field->is_stack && field->stored;
      parts[i] = is_dropped ? TermHeap::kBottom : outline(parts[i], drops_stack);
      has_changed |= parts[i] != heap.part(term, i);
    }
    if (has_changed) made = heap.make(node.kind, node.head, parts);
  }
  if (term >= known.size()) known.resize(2 * std::size_t{term} + 1);
  return known[term] = made;
}

Id Engine::alloc(const Expr& site, std::uint32_t index, const Field& field, const Slots& slots,
                 Delta& delta) {
  Id address = 0;
  if (mode_.allocator.is_fresh()) {
    address = heap.make(Kind::kLabel, next_fresh(delta), {});
  } else {
    const Id now = point_->term;
    Ids keys = field.is_stack ? Ids{outline(now, true)} : keys_in(site.keys, slots);
    for (std::size_t i = 0; mode_.integers && heap.is(now, Kind::kVariant) && i < heap[now].count;
         ++i) {
      if (spec_.variants[heap[now].head].fields[i].is_counter &&
          heap.is(heap.part(now, i), Kind::kScalar))
        keys.push_back(heap.part(now, i));
    }
    keys.push_back(point_->time);
    address = heap.make(Kind::kLabel, site.tag + index, keys);
    if (mode_.allocator.merges_slots())
      address = heap.make(
          Kind::kLabel,
          colliding_address(mode_.allocator, heap.to_term(address).hash(), field.sort), {});
  }
  auto* const place = std::ranges::lower_bound(delta.writes, address, {}, &Write::address);
  if (place != delta.writes.end() && place->address == address) {
    place->is_used = true;
  } else {
    const bool is_old = shared != nullptr || point_->cells.find(address) != nullptr;
    delta.writes.insert(place, {address, TermHeap::kBottom, is_old, is_old});
  }
  return address;
}

void Engine::update(Id address, Id value, Delta& delta) {
  if (heap.is_resolvable(value)) {
    Ids members = heap.members(value);
    for (Id& member : members) {
      if (heap.is(member, Kind::kImplicit)) note_read(heap.part(member, 0));
      if (heap.is(member, Kind::kDelay)) member = before(heap.part(member, 0), delta);
      if (heap.is(member, Kind::kImplicit)) member = contents(heap.part(member, 0), delta);
    }
    value = heap.choice(members);
  }
  auto* const place = std::ranges::lower_bound(delta.writes, address, {}, &Write::address);
  if (place != delta.writes.end() && place->address == address) {
    place->contents = place->is_used ? heap.join(place->contents, value) : value;
  } else {
    const bool is_weak = is_used(address);
    delta.writes.insert(place, {address, value, is_weak, is_weak});
  }
}

Id Engine::tick(const Rule& rule, const Slots& slots, const Delta& delta) {
  if (mode_.allocator.is_fresh())
    return delta.writes.empty() ? point_->time : heap.make(Kind::kLabel, next_fresh(delta), {});
  if (mode_.allocator.depth() == 0) return point_->time;
  const Ids keys = keys_in(rule.tick, slots);
  if (keys.empty()) return point_->time;
  Ids recent = heap.parts(point_->time);
  if (recent.size() == mode_.allocator.depth()) recent.pop_back();
  recent.insert(recent.begin(), heap.make(Kind::kLabel, 0, keys));
  return heap.make(Kind::kLabel, 0, recent);
}

Id Engine::undelay(Id term, const Delta& delta) {
  if (!heap[term].has_delay) return term;
  meter_.work();
  if (heap.is(term, Kind::kDelay)) {
    const Id address = heap.part(term, 0);
    return written(address, delta) != nullptr ? undelay(before(address, delta), delta) : term;
  }
  Ids parts = heap.parts(term);
  for (Id& part : parts) part = undelay(part, delta);
  return heap.is(term, Kind::kChoice) ? heap.choice(parts)
                                      : heap.make(heap[term].kind, heap[term].head, parts);
}

void Engine::advance(Point& point, const Move& move) {
  point_ = &point;
  const Delta& delta = move.delta;
  const auto is_old = [&](const Write& write) {
    return point.cells.find(write.address) != nullptr;
  };
  const bool spoils_delays = has_delayed_ && std::ranges::any_of(delta.writes, is_old);
  const auto settled = [&](Id term) { return spoils_delays ? undelay(term, delta) : term; };
  // All is read before anything is written, and a later entry overrides an earlier one.
  absl::InlinedVector<Entry, 4> changed;
  if (spoils_delays) {
    for (const Entry& entry : point.cells.entries) {
      if (heap[entry.contents].has_delay)
        changed.push_back({entry.address, settled(entry.contents), entry.is_used});
    }
  }
  for (const auto& [address, chosen] : delta.choices)
    changed.push_back({address, settled(chosen), false});
  for (const Write& write : delta.writes)
    changed.push_back({write.address, settled(contents(write.address, delta)), write.is_used});
  point.term = settled(move.term);
  point.time = move.time;
  for (const Entry& entry : changed) point.cells.set(entry);
  if (mode_.gc) collect(point);
}

}  // namespace aam::limp::fast
