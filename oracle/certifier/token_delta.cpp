#include "aam/oracle/certifier/token_delta.hpp"
#include "aam/reference/scheme/rules.hpp"

#include <utility>

namespace aam::oracle::certifier {

using reference::scheme::Object;

// SetCall of reference/scheme/abstract_delta.cpp, member for member, on bit sets.
class TokenDelta::OneRun final : public AbstractCall {
 public:
  OneRun(TokenDelta& owner, Call& call)
      : AbstractCall(owner.store_.program, call.primitive, {}, call.state.repeats),
        owner_(owner),
        store_(owner.store_),
        sets_(store_.sets),
        members_(sets_.members),
        call_(call) {
    for (const SetId argument : call.arguments) given_.push_back(name(sets_[argument]));
    arguments = given_;
  }

  Types types_of(Flow flow) override { return members_.types_of(set(flow)); }
  std::optional<std::vector<Datum>> constants(Flow flow, Types among) override {
    std::optional<std::vector<Datum>> known(std::in_place);
    members_.for_each(members_.only(set(flow), among), [&](Member member) {
      if (!known) return;
      const auto constant = program.constant_of(store_.value(member).atom);
      constant && known->size() < kMaxConstants ? known->push_back(*constant) : known.reset();
    });
    return known;
  }
  Flow just(Atom atom) override { return one(atom); }
  Flow any(Types scalars) override {
    const auto [known, is_new] = owner_.any_of_.try_emplace(scalars);
    for (; is_new && scalars != 0; scalars &= scalars - 1) {
      const Value value = Atom::any(static_cast<Type>(std::countr_zero(scalars)));
      known->second = members_.unite(known->second, store_.just(value));
    }
    return name(known->second);
  }
  Flow only(Flow flow, Types kept) override { return name(members_.only(set(flow), kept)); }
  Flow either(Flow first, Flow second) override {
    return name(members_.unite(set(first), set(second)));
  }
  Flow load(Flow objects, Selector selector) override {
    if (!std::exchange(call_.reads_fields, true)) owner_.readers_.push_back(&call_);
    const auto [known, is_new] =
        owner_.loaded_.try_emplace({selector.type, selector.field, selector.tag,
                                    members_.only(set(objects), bit(selector.type))});
    if (!is_new) return name(known->second);
    std::vector<Members> held;
    for_each_field(objects, selector, [&](SetId field) {
      if (held.empty() || held.back() != sets_[field]) held.push_back(sets_[field]);
    });
    return name(known->second = members_.unite(std::move(held)));
  }
  Flow found(Flow objects, Selector selector) override {
    Types answers = 0;
    for_each_object(objects, selector.type, [&](const Shape& shape, const auto& /*fields*/) {
      answers |= selector.found_in(shape);
    });
    return any(answers);
  }
  Flow tails(Flow lists) override {
    while (true) {
      const Flow more = either(lists, load(lists, kCdr));
      if (std::exchange(lists, more) == more) return lists;
    }
  }
  Flow make(Shape shape, std::uint16_t part) override {
    Object object{call_.state.site, shape, {}};
    for (std::uint32_t field = 0; field < shape.size; ++field)
      object.fields.push_back(alloc({Slot::Role::kField, object.site, field, shape.type, part}));
    return one(object);
  }
  void store(Flow objects, Selector selector, Flow values) override {
    for_each_field(objects, selector, [&](SetId field) { sets_.add(field, set(values)); });
  }
  void give(Flow results) override { sets_.add(call_.results, set(results)); }
  void fail(ErrorKind kind) override {
    const std::uint32_t error = 1U << static_cast<unsigned>(kind);
    if ((std::exchange(call_.errors, call_.errors | error) & error) != 0) return;
    for (const Context& next : raised({{call_.state.site, kind, self->id}}, call_.state.now,
                                      store_.with_handler(call_.state.now)))
      go(next);
  }
  Flow continuation() override {
    const Address captured = alloc({Slot::Role::kCaptured, call_.state.site});
    store_.put(call_.state.kont, store_.konts_at(captured));
    return one(owner_.continuation(call_.state.site, captured));
  }
  void tail_call(Flow procedures, std::span<const Flow> operands, bool last_repeats) override {
    reference::scheme::Apply next = call_.state;
    next.arguments.clear();
    next.is_direct = false;
    next.repeats = last_repeats;
    for (const Flow operand : operands) {
      const auto index = static_cast<std::uint32_t>(next.arguments.size());
      next.arguments.push_back(alloc({Slot::Role::kPassed, next.site, index}));
      sets_.add(store_.values_at(next.arguments.back()), set(operand));
    }
    members_.for_each(members_.only(set(procedures), types::kProcedure), [&](Member callee) {
      next.callee = store_.value(callee).value;
      go(next);
    });
  }

 private:
  static Flow name(Members values) { return static_cast<Flow>(values); }
  static Members set(Flow flow) { return static_cast<Members>(flow); }
  Flow one(const Value& value) { return name(store_.just(value)); }
  Address alloc(Slot slot) const { return {owner_.allocator_.place(slot), call_.state.now.time}; }
  void go(Context next) const {
    next.meta = call_.meta;
    owner_.reach_(next);
  }
  template <typename Visit>
  void for_each_object(Flow objects, Type type, const Visit& visit) const {
    std::size_t count = 0;
    members_.for_each(members_.only(set(objects), bit(type)), [&](Member member) {
      const TokenStore::Numbered& numbered = store_.value(member);
      visit(std::get<Object>(numbered.value).shape, numbered.fields);
      ++count;
    });
    owner_.budget_.spend(count / 4);
  }
  template <typename Visit>
  void for_each_field(Flow objects, Selector selector, const Visit& visit) const {
    for_each_object(objects, selector.type,
                    [&](const Shape& shape, const std::vector<SetId>& fields) {
                      const auto [first, end] = selector.fields_of(shape);
                      for (std::uint32_t field = first; field < end; ++field) visit(fields[field]);
                    });
  }

  TokenDelta& owner_;
  TokenStore& store_;
  GrowingSets& sets_;
  MemberSets& members_;
  Call& call_;
  absl::InlinedVector<Flow, 4> given_;
};

TokenDelta::Effects TokenDelta::literal(Label label, const Store& store) {
  const auto& quoted = store_.program.get<Literal>(label);
  if (!contains(types::kObject, quoted.atom.type)) return plain_->literal(label, store);
  Call call{
      .primitive = nullptr, .state = {label, {}, {}, {}, {}}, .results = store_.sets.new_set()};
  OneRun builder(*this, call);
  builder.give(make_literal(builder, quoted.value));
  return {store, {Token{call.results}.as_value()}};
}

TokenDelta::Effects TokenDelta::apply(const Primitive& primitive,
                                      const reference::scheme::Apply& call, const Store& store) {
  Call& added = calls_.emplace_back(Call{&primitive, call, meta, {}, store_.sets.new_set()});
  for (const Address& address : call.arguments) {
    store_.sets.watch(added.arguments.emplace_back(store_.values_at(address)),
                      [this, &added](Members /*all*/) {
                        if (!std::exchange(added.is_stale, true)) stale_.push_back(&added);
                      });
  }
  store_.sets.later([this, &added] { run(added); });
  return {store, {Token{added.results}.as_value()}};
}

void TokenDelta::run(Call& call) {
  budget_.spend(4 + call.arguments.size());
  OneRun(*this, call).run();
}

bool TokenDelta::rerun_stale() {
  loaded_.clear();
  const std::vector<Call*> stale = std::exchange(stale_, {});
  for (Call* call : stale) {
    call->is_stale = false;
    run(*call);
  }
  return !stale.empty();
}

void TokenDelta::rerun_readers() {
  loaded_.clear();
  for (Call* call : std::vector(readers_)) run(*call);
}

}  // namespace aam::oracle::certifier
