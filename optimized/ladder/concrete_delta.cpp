#include "aam/optimized/ladder/delta.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam::optimized {
namespace {

class ConcreteDelta final : public Delta {
 public:
  ConcreteDelta(StateSpace& space, World& world)
      : space_(space), world_(world), data_(kTypeCount) {}

  ValueId constant(const Literal& literal) override { return id_of(literal.value); }

  ValueId procedure(Label site, std::uint32_t payload) override {
    return id_of(world_.heap.object(Type::kProcedure, {}, site), payload);
  }

  Effects quoted(Label label) override {
    const auto [entry, is_new] = literals_.try_emplace(label);
    if (is_new)
      entry->second = id_of(copy_literal(space_.program.get<Literal>(label).value, world_.heap));
    return {IdSet(entry->second)};
  }

  Effects apply(const Primitive& primitive, const Call& call, Read read) override {
    std::vector<Datum> arguments;
    for (const AddressId address : call.arguments)
      arguments.push_back(data_[read(address).first()]);
    ConcreteCall concrete{world_, primitive, arguments, call.site};
    Effects effects;
    try {
      const Datum result = concrete.run();
      if (!concrete.tail_call) return {IdSet(id_of(result))};
    } catch (const SchemeError& error) {
      message = error.what();
      return {{}, 1U << number(error.kind)};
    }
    Effects::TailCall& next = effects.tail_calls.emplace_back();
    next.callees = IdSet(id_of(concrete.tail_call->procedure));
    for (const Datum argument : concrete.tail_call->arguments)
      next.operands.emplace_back(id_of(argument));
    if (concrete.tail_call->pass_continuation) {
      effects.captured = space_.alloc({}, 0);
      next.operands.emplace_back(procedure(call.site, *effects.captured));
    }
    return effects;
  }

  std::optional<Datum> datum_of(ValueId value) const override { return data_[value]; }
  void note_caught(Failure failure) override {
    hand_over(space_.program, failure, message, world_);
  }

 private:
  ValueId id_of(Datum datum, std::uint32_t payload = 0) {
    const auto [entry, is_new] = ids_.try_emplace(datum.bits(), space_.values.size());
    if (is_new) {
      space_.values.add({space_.program.atom_of(datum), payload});
      data_.push_back(datum);
    }
    return entry->second;
  }

  StateSpace& space_;
  World& world_;
  std::vector<Datum> data_;  // by value
  absl::flat_hash_map<std::uint64_t, ValueId> ids_;
  absl::flat_hash_map<Label, ValueId> literals_;
};

}  // namespace

std::unique_ptr<Delta> concrete_delta(StateSpace& space, World& world) {
  return std::make_unique<ConcreteDelta>(space, world);
}

}  // namespace aam::optimized
