#include <deque>

#include "aam/reference/scheme/delta.hpp"

namespace aam::reference::scheme {
namespace {

// Runs an abstract meaning against one store, computing each set outright.
class SetCall final : public AbstractCall {
 public:
  SetCall(const Program& in, const Allocator& allocator, const Primitive* callee, const Apply& call,
          const Store& store)
      : AbstractCall(in, callee, {}, call.repeats),
        effects{store},
        allocator_(allocator),
        call_(call),
        before_(store) {
    for (const Address& address : call.arguments) given_.push_back(name(store.values_at(address)));
    arguments = given_;
  }

  Effects effects;

  Types types_of(Flow flow) override {
    Types found = 0;
    for (const Value& value : set(flow)) found |= bit(atom_of(program, value).type);
    return found;
  }

  std::optional<std::vector<Datum>> constants(Flow flow, Types among) override {
    std::vector<Datum> known;
    for (const Value& value : set(only(flow, among))) {
      const auto constant = program.constant_of(atom_of(program, value));
      if (!constant || known.size() == kMaxConstants) return std::nullopt;
      known.push_back(*constant);
    }
    return known;
  }

  Flow just(Atom atom) override { return name({atom}); }

  Flow any(Types scalars) override {
    Values values;
    for (unsigned index = 0; index < kTypeCount; ++index) {
      const auto type = static_cast<Type>(index);
      if (contains(scalars, type)) values.insert(Atom::any(type));
    }
    return name(std::move(values));
  }

  Flow only(Flow flow, Types kept) override {
    Values values = set(flow);
    std::erase_if(
        values, [&](const Value& value) { return !contains(kept, atom_of(program, value).type); });
    return name(std::move(values));
  }

  Flow either(Flow first, Flow second) override {
    Values values = set(first);
    values.insert(set(second).begin(), set(second).end());
    return name(std::move(values));
  }

  Flow load(Flow objects, Selector selector) override {
    Values values;
    for (const Address& field : fields(objects, selector)) {
      const Values& held = before_.values_at(field);
      values.insert(held.begin(), held.end());
    }
    return name(std::move(values));
  }

  Flow found(Flow objects, Selector selector) override {
    Types answers = 0;
    for (const Value& value : set(objects)) {
      if (const auto* object = std::get_if<Object>(&value))
        answers |= selector.found_in(object->shape);
    }
    return any(answers);
  }

  Flow tails(Flow lists) override {
    while (true) {
      const Flow more = either(lists, load(lists, kCdr));
      if (set(more).size() == set(lists).size()) return lists;
      lists = more;
    }
  }

  Flow make(Shape shape, std::uint16_t part) override {
    Object object{call_.site, shape, {}};
    for (std::uint32_t field = 0; field < shape.size; ++field) {
      object.fields.push_back(alloc({Slot::Role::kField, call_.site, field, shape.type, part}));
    }
    return name({object});
  }

  void store(Flow objects, Selector selector, Flow values) override {
    for (const Address& field : fields(objects, selector)) effects.store.join(field, set(values));
  }

  void give(Flow results) override {
    effects.values.insert(set(results).begin(), set(results).end());
  }

  void fail(ErrorKind kind) override { effects.faults.insert(Fault{{call_.site, kind, self->id}}); }

  Flow continuation() override {
    const Address captured = alloc({Slot::Role::kCaptured, call_.site});
    effects.store.join(captured, std::set{call_.kont});
    return name({Continuation{call_.site, captured}});
  }

  void tail_call(Flow procedures, std::span<const Flow> operands, bool last_repeats) override {
    std::vector<Address> passed;
    for (const Flow operand : operands) {
      const auto index = static_cast<std::uint32_t>(passed.size());
      effects.store.join(passed.emplace_back(alloc({Slot::Role::kPassed, call_.site, index})),
                         set(operand));
    }
    for (const Value& callee : set(only(procedures, types::kProcedure))) {
      effects.tail_calls.push_back(
          {call_.site, callee, passed, call_.kont, call_.now, /*is_direct=*/false, last_repeats});
    }
  }

 private:
  Flow name(Values values) {
    sets_.push_back(std::move(values));
    return static_cast<Flow>(sets_.size() - 1);
  }
  const Values& set(Flow flow) const { return sets_[static_cast<std::size_t>(flow)]; }
  Address alloc(Slot slot) { return effects.store.alloc(allocator_, slot, call_.now.time); }

  std::vector<Address> fields(Flow objects, Selector selector) const {
    std::vector<Address> picked;
    for (const Value& value : set(objects)) {
      const auto* object = std::get_if<Object>(&value);
      if (object == nullptr) continue;
      const auto [first, end] = selector.fields_of(object->shape);
      for (std::uint32_t field = first; field < end; ++field)
        picked.push_back(object->fields[field]);
    }
    return picked;
  }

  const Allocator& allocator_;
  const Apply& call_;
  const Store& before_;  // a step never reads its own writes (§3.4.2)
  std::deque<Values> sets_;
  std::vector<Flow> given_;
};

class AbstractDelta final : public Delta {
 public:
  AbstractDelta(const Program& program, const Allocator& allocator)
      : program_(program), allocator_(allocator) {}

  Value constant(Datum datum) override { return program_.atom_of(datum); }
  Value closure(Label lambda, const Env& env) override { return Closure{lambda, env}; }
  Value continuation(Label site, const Address& konts) override {
    return Continuation{site, konts};
  }
  std::optional<Datum> datum_of(const Value& /*value*/) override { return std::nullopt; }

  // A quoted datum exists once, so it is allocated at the first time.
  Effects literal(Label label, const Store& store) override {
    const auto& quoted = program_.get<Literal>(label);
    if (!contains(types::kObject, quoted.atom.type)) return {store, {quoted.atom}};
    const Apply place{label, {}, {}, {}, Moment{}};
    SetCall call(program_, allocator_, nullptr, place, store);
    call.give(make_literal(call, quoted.value));
    return std::move(call.effects);
  }

  Effects apply(const Primitive& primitive, const Apply& state, const Store& store) override {
    SetCall call(program_, allocator_, &primitive, state, store);
    call.run();
    return std::move(call.effects);
  }

 private:
  const Program& program_;
  Allocator allocator_;
};

}  // namespace

std::unique_ptr<Delta> abstract_delta(const Program& program, const Allocator& allocator) {
  return std::make_unique<AbstractDelta>(program, allocator);
}

}  // namespace aam::reference::scheme
