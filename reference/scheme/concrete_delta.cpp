#include <map>

#include "aam/reference/scheme/delta.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam::reference::scheme {
namespace {

class ConcreteDelta final : public Delta {
 public:
  ConcreteDelta(const Program& program, World& world) : program_(program), world_(world) {}

  Value constant(Datum datum) override { return datum; }

  Value closure(Label lambda, const Env& env) override {
    return identify(Closure{lambda, env}, lambda);
  }

  Value continuation(Label site, const Address& konts) override {
    return identify(Continuation{site, konts}, site);
  }

  // A quoted datum is the same object each time that it is evaluated.
  Effects literal(Label label, const Store& store) override {
    const auto [entry, is_new] = literals_.try_emplace(label);
    if (is_new) entry->second = copy_literal(program_.get<Literal>(label).value, world_.heap);
    return {store, {entry->second}};
  }

  Effects apply(const Primitive& primitive, const Apply& call, const Store& store) override {
    std::vector<Datum> arguments;
    for (const Address& address : call.arguments) {
      arguments.push_back(to_datum(*store.values_at(address).begin()));
    }
    ConcreteCall concrete{world_, primitive, arguments, call.site};
    try {
      const Datum result = concrete.run();
      if (concrete.tail_call) return tail_call(*concrete.tail_call, call, store);
      return {store, {to_value(result)}};
    } catch (const SchemeError& error) {
      return {store, {}, {Fault{{call.site, error.kind, primitive.id}, error.what()}}};
    }
  }

  std::optional<Datum> datum_of(const Value& value) override { return to_datum(value); }
  void note_caught(const Fault& fault) override {
    hand_over(program_, fault.failure, fault.message, world_);
  }

 private:
  template <typename Procedure>
  Value identify(Procedure procedure, Label site) {
    procedure.identity = world_.heap.object(Type::kProcedure, {}, site);
    return procedures_.emplace(procedure.identity, procedure).first->second;
  }

  static Datum to_datum(const Value& value) {
    if (const auto* closure = std::get_if<Closure>(&value)) return closure->identity;
    if (const auto* continuation = std::get_if<Continuation>(&value)) return continuation->identity;
    return std::get<Datum>(value);
  }

  Value to_value(Datum datum) const {
    return datum.is_cell_of(Type::kProcedure) ? procedures_.at(datum) : datum;
  }

  Effects tail_call(const TailCall& wanted, const Apply& call, Store store) {
    const auto fresh_address = [&] { return store.alloc(Allocator::fresh(), {}, {}); };
    Apply next{call.site, to_value(wanted.procedure), {}, call.kont, call.now, /*is_direct=*/false};
    const auto pass = [&](const Value& value) {
      store.join(next.arguments.emplace_back(fresh_address()), Values{value});
    };
    constexpr unsigned kWorkOfAnAddress = 256;
    for (const Datum argument : wanted.arguments) {
      LengthyWork::spend(kWorkOfAnAddress);
      pass(to_value(argument));
    }
    if (wanted.pass_continuation) {
      const Address captured = fresh_address();
      store.join(captured, std::set{call.kont});
      pass(continuation(call.site, captured));
    }
    return {store, {}, {}, {next}};
  }

  const Program& program_;
  World& world_;
  std::map<Label, Datum> literals_;
  std::map<Datum, Value> procedures_;
};

}  // namespace

std::unique_ptr<Delta> concrete_delta(const Program& program, World& world) {
  return std::make_unique<ConcreteDelta>(program, world);
}

}  // namespace aam::reference::scheme
