#include "aam/optimized/ladder/viewer.hpp"

#include "aam/optimized/ladder/recorder.hpp"

namespace aam::optimized {

template <typename View>
Term Viewer::once(Sort sort, std::uint32_t id, const View& view) {
  if (const auto known = viewed_.find({sort, id}); known != viewed_.end()) return known->second;
  const Term term = view();
  viewed_.emplace(std::pair(sort, id), term);
  return term;
}

Term Viewer::moment(MomentId id) {
  const auto [time, denied, handler] = space_.moment(id);
  const Times::Sites sites = space_.sites_of(time);
  const Term shown = terms_.time({sites.data(), sites.size()}, denied);
  return handler == kNone ? shown : terms_.make(Head::kList, 0, {shown, address(handler)});
}

Term Viewer::address(AddressId id) {
  return once(Sort::kAddress, id, [&] {
    if (stack && (id & kImmediate) != 0) {
      std::vector<Term> values;
      stack->immediate(id).for_each([&](ValueId held) { values.push_back(value(held)); });
      return values.size() == 1 ? values[0] : terms_.make(Head::kChoice, 0, values);
    }
    const auto [slot, time] = space_.describe(id);
    const Times::Sites sites = space_.sites_of(time);
    return terms_.address(slot, {sites.data(), sites.size()});
  });
}

std::vector<Term> Viewer::addresses(std::span<const AddressId> ids) {
  std::vector<Term> viewed;
  for (const AddressId id : ids) viewed.push_back(address(id));
  return viewed;
}

std::vector<Term> Viewer::list(ListId id) {
  const Addresses items = space_.items(id);
  return addresses({items.data(), items.size()});
}

Term Viewer::env(EnvId id) {
  return once(Sort::kEnv, id, [&] {
    std::vector<Term> bindings;
    for (const auto& [variable, bound] : space_.bindings(id))
      bindings.push_back(terms_.make(Head::kBinding, variable, {address(bound)}));
    return terms_.make(Head::kEnv, 0, bindings);
  });
}

Term Viewer::value(ValueId id) {
  return once(Sort::kValue, id, [&] {
    const Value held = space_.values[id];
    if (held.atom.type == Type::kProcedure && held.atom.origin == Atom::Origin::kSite) {
      if (space_.program[held.atom.id].as<Lambda>() != nullptr)
        return terms_.make(Head::kClosure, held.atom.id, {env(held.payload)});
      return terms_.make(Head::kContinuation, held.atom.id, {address(held.payload)});
    }
    if (const auto datum = delta_.datum_of(id)) return terms_.datum(*datum);
    if (!contains(types::kObject, held.atom.type)) return terms_.atom(held.atom);
    return terms_.object(held.atom, addresses(delta_.fields_of(held)));
  });
}

Term Viewer::kont(KontId id) {
  return once(Sort::kKont, id, [&] {
    const Kont frame = space_.konts[id];
    if (id == kHalt) return terms_.make(Head::kHalt);
    if (stack && frame.expr == kNone) return context(frame.tail);
    KontId below = kHalt;
    if (stack) stack->immediate(frame.tail).for_each([&](KontId only) { below = only; });
    return terms_.frame(frame.expr, frame.index, env(frame.env), list(frame.operands),
                        stack ? kont(below) : address(frame.tail), moment(frame.moment));
  });
}

Term Viewer::context(std::uint32_t id) {
  return terms_.make(Head::kContext, stack.value().start_of(id), {terms_.make(Head::kNumber, id)});
}

Term Viewer::state(const Control& s) {
  using enum Control::Kind;
  switch (s.kind()) {
    case kEval:
      return terms_.make(Head::kEval, s.label(), {env(s.subject), kont(s.kont), moment(s.moment)});
    case kContinue: return terms_.make(Head::kContinue, 0, {kont(s.kont), value(s.subject)});
    case kDelayed:
      return terms_.make(
          Head::kContinue, 0,
          {kont(s.kont), terms_.make(Head::kDelayed, s.extra, {address(s.subject)})});
    case kAnswer: return terms_.make(Head::kAnswer, 0, {value(s.subject)});
    case kFault: return terms_.fault(Recorder::failure_of(s));
    default:
      return terms_.apply(s.label(), value(s.subject), list(s.extra), kont(s.kont),
                          moment(s.moment), s.kind() == kApply, s.kind() == kApplyRepeating);
  }
}

Term Viewer::control(StateId id) {
  return once(Sort::kControl, id, [&] {
    const Control shown = space_.controls[id];
    if (shown.meta == kNone) return state(shown);
    return terms_.make(Head::kUnder, 0,
                       {state(shown), stack ? context(shown.meta) : address(shown.meta)});
  });
}

void Viewer::compare(CellId cell, const IdSet& before, const IdSet& after, Changes& changes) {
  const auto note_extra = [&](const IdSet& some, const IdSet& other, bool is_removal) {
    some.for_each([&](std::uint32_t id) {
      if (!other.contains(id))
        changes.push_back(
            {address(cell / 2), cell == value_cell(cell / 2) ? value(id) : kont(id), is_removal});
    });
  };
  note_extra(before, after, true);
  note_extra(after, before, false);
}

}  // namespace aam::optimized
