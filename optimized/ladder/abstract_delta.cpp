#include "aam/optimized/ladder/delta.hpp"

namespace aam::optimized {
namespace {

class AbstractDelta final : public Delta {
 public:
  explicit AbstractDelta(StateSpace& space) : space_(space) {}

  ValueId constant(const Literal& literal) override { return space_.values.id_of(literal.atom); }

  ValueId procedure(Label site, std::uint32_t payload) override {
    const auto [entry, is_new] = made_.try_emplace(Key{site, payload, kNone}, space_.values.size());
    if (is_new) space_.values.add({Atom::made_at(Type::kProcedure, site), payload});
    return entry->second;
  }

  Effects quoted(Label label) override {
    const auto [entry, is_new] = literals_.try_emplace(label);
    if (is_new) {
      const IdSet nothing;
      const auto read = [&](AddressId) -> const IdSet& { return nothing; };
      const Call place{label, 0, {}};
      SetCall call(*this, nullptr, place, read);
      call.give(make_literal(call, space_.program.get<Literal>(label).value));
      entry->second = std::move(call.effects);
      for (const auto& write : entry->second.writes) permanent.add(IdSet::word_of(write.first));
    }
    return entry->second;
  }

  Effects apply(const Primitive& primitive, const Call& call, Read read) override {
    SetCall running(*this, &primitive, call, read);
    running.run();
    return std::move(running.effects);
  }

 private:
  // Runs an abstract meaning against one store, computing each set outright.
  class SetCall final : public AbstractCall {
   public:
    SetCall(AbstractDelta& delta, const Primitive* callee, const Call& call, Read read)
        : AbstractCall(delta.space_.program, callee, {}, call.repeats),
          delta_(delta),
          values_(delta.space_.values),
          call_(call),
          read_(read) {
      delta.sets_.clear();
      for (const AddressId address : call.arguments) given_.push_back(name(read(address)));
      arguments = {given_.data(), given_.size()};
    }

    Effects effects;

    Types types_of(Flow flow) override { return values_.types_of(set(flow)); }
    std::optional<std::vector<Datum>> constants(Flow flow, Types among) override {
      return values_.constants(set(flow), among);
    }
    Flow just(Atom atom) override { return name(IdSet(values_.id_of(atom))); }
    Flow only(Flow flow, Types kept) override { return name(values_.only(set(flow), kept)); }

    Flow any(Types scalars) override {
      IdSet all;
      all.add(ValueTable::any(scalars));
      return name(std::move(all));
    }

    Flow either(Flow first, Flow second) override {
      IdSet both = set(first);
      both.add(set(second));
      return name(std::move(both));
    }

    Flow load(Flow objects, Selector selector) override {
      IdSet held;
      for_each_field(set(objects), selector, [&](AddressId field) { held.add(read_(field)); });
      return name(std::move(held));
    }

    Flow found(Flow objects, Selector selector) override {
      Types answers = 0;
      values_.for_each(set(objects), bit(selector.type),
                       [&](ValueId id) { answers |= selector.found_in(values_[id].shape); });
      return any(answers);
    }

    Flow tails(Flow lists) override {
      IdSet all = set(lists);
      for (IdSet latest = all; !latest.empty();) {
        IdSet news;
        for_each_field(latest, kCdr, [&](AddressId field) { news.add(read_(field).without(all)); });
        all.add(news);
        latest = std::move(news);
      }
      return name(std::move(all));
    }

    Flow make(Shape shape, std::uint16_t part) override {
      return name(IdSet(delta_.object(call_, shape, part)));
    }

    void store(Flow objects, Selector selector, Flow values) override {
      for_each_field(set(objects), selector,
                     [&](AddressId field) { effects.writes.emplace_back(field, set(values)); });
    }

    void give(Flow results) override { effects.values.add(set(results)); }
    void fail(ErrorKind kind) override { effects.errors |= 1U << number(kind); }

    Flow continuation() override {
      effects.captured = delta_.space_.alloc({Slot::Role::kCaptured, call_.site}, call_.now);
      return name(IdSet(delta_.procedure(call_.site, *effects.captured)));
    }

    void tail_call(Flow procedures, std::span<const Flow> operands, bool last_repeats) override {
      effects.tail_calls.push_back(
          {values_.only(set(procedures), types::kProcedure), {}, last_repeats});
      for (const Flow operand : operands)
        effects.tail_calls.back().operands.push_back(set(operand));
    }

   private:
    Flow name(IdSet values) {
      delta_.sets_.push_back(std::move(values));
      return static_cast<Flow>(delta_.sets_.size() - 1);
    }
    const IdSet& set(Flow flow) const { return delta_.sets_[number(flow)]; }

    template <typename Visit>
    void for_each_field(const IdSet& objects, Selector selector, const Visit& visit) const {
      values_.for_each(objects, bit(selector.type), [&](ValueId id) {
        const auto [first, end] = selector.fields_of(values_[id].shape);
        for (std::uint32_t field = first; field < end; ++field)
          visit(delta_.fields_of(values_[id])[field]);
      });
    }

    AbstractDelta& delta_;
    ValueTable& values_;
    const Call& call_;
    Read read_;
    absl::InlinedVector<Flow, 6> given_;
  };

  // Objects are the same if their fields are, as they are when an object has none.
  ValueId object(const Call& call, Shape shape, std::uint16_t part) {
    const auto field_at = [&](std::uint32_t field) {
      return space_.alloc({Slot::Role::kField, call.site, field, shape.type, part}, call.now);
    };
    Addresses fields;
    for (std::uint32_t field = 0; field < shape.size; ++field) fields.push_back(field_at(field));
    const Key key{call.site, space_.list_of({fields.data(), fields.size()}), number(shape.type),
                  shape.tag, number(shape.is_summary)};
    const auto [entry, is_new] = made_.try_emplace(key, space_.values.size());
    if (is_new) {
      space_.values.add({Atom::made_at(shape.type, call.site), number(fields_.size()), shape});
      fields_.insert(fields_.end(), fields.begin(), fields.end());
    }
    return entry->second;
  }

  StateSpace& space_;
  absl::flat_hash_map<Key, ValueId, KeyHash> made_;
  absl::flat_hash_map<Label, Effects> literals_;
  std::vector<IdSet> sets_;  // of the call that is running
};

}  // namespace

std::unique_ptr<Delta> abstract_delta(StateSpace& space) {
  return std::make_unique<AbstractDelta>(space);
}

}  // namespace aam::optimized
