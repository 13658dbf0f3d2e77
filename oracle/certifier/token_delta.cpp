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
        call_(call) {
    for (const SetId argument : call.arguments) given_.push_back(name(sets_[argument]));
    arguments = given_;
  }

  Types types_of(Flow flow) override { return sets_.types_of(set(flow)); }
  std::optional<std::vector<Datum>> constants(Flow flow, Types among) override {
    std::optional<std::vector<Datum>> known(std::in_place);
    sets_.only(set(flow), among).for_each([&](Member member) {
      if (!known) return;
      const auto constant = program.constant_of(store_.value(member).atom);
      constant && known->size() < kMaxConstants ? known->push_back(*constant) : known.reset();
    });
    return known;
  }
  Flow just(Atom atom) override { return one(atom); }
  Flow any(Types scalars) override {
    Members values;
    for (; scalars != 0; scalars &= scalars - 1) {
      const Value value = Atom::any(static_cast<Type>(std::countr_zero(scalars)));
      values.add(Members::of(store_.number(value)));
    }
    return name(std::move(values));
  }
  Flow only(Flow flow, Types kept) override { return name(sets_.only(set(flow), kept)); }
  Flow either(Flow first, Flow second) override {
    Members values = set(first);
    values.add(set(second));
    return name(std::move(values));
  }
  Flow load(Flow objects, Selector selector) override {
    call_.reads_fields = true;
    const auto [known, is_new] =
        owner_.loaded_.try_emplace({selector.type, selector.field, selector.tag,
                                    sets_.only(set(objects), bit(selector.type))});
    Members values;
    if (!is_new) return name(known->second);
    for_each_field(objects, selector, [&](SetId field) {
      owner_.budget_.spend(1 + sets_[field].words.size() / 8);
      values.add(sets_[field]);
    });
    return name(known->second = values);
  }
  Flow found(Flow objects, Selector selector) override {
    Types answers = 0;
    set(objects).for_each([&](Member member) {
      if (const auto* object = std::get_if<Object>(&store_.value(member).value))
        answers |= selector.found_in(object->shape);
    });
    return any(answers);
  }
  Flow tails(Flow lists) override {
    Members all = set(lists);
    for (Flow news = lists; !set(news).empty();) news = name(all.add(set(load(news, kCdr))));
    return name(std::move(all));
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
    for (const Context& next :
         raised({{call_.state.site, kind, self->id}}, call_.state.now, store_.tokens))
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
    sets_.only(set(procedures), types::kProcedure).for_each([&](Member callee) {
      next.callee = store_.value(callee).value;
      go(next);
    });
  }

 private:
  Flow name(Members values) {
    owner_.budget_.spend(1 + values.words.size() / 8);
    named_.push_back(std::move(values));
    return static_cast<Flow>(named_.size() - 1);
  }
  Flow one(const Value& value) { return name(Members::of(store_.number(value))); }
  const Members& set(Flow flow) const { return named_[static_cast<std::size_t>(flow)]; }
  Address alloc(Slot slot) const { return {owner_.allocator_.place(slot), call_.state.now.time}; }
  void go(Context next) const {
    next.meta = call_.meta;
    owner_.reach_(next);
  }
  template <typename Visit>
  void for_each_field(Flow objects, Selector selector, const Visit& visit) const {
    set(objects).for_each([&](Member member) {
      const TokenStore::Numbered& numbered = store_.value(member);
      const auto* object = std::get_if<Object>(&numbered.value);
      if (object == nullptr) return;
      const auto [first, end] = selector.fields_of(object->shape);
      for (std::uint32_t field = first; field < end; ++field) visit(numbered.fields[field]);
    });
  }

  TokenDelta& owner_;
  TokenStore& store_;
  GrowingSets& sets_;
  Call& call_;
  std::deque<Members> named_;
  std::vector<Flow> given_;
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
                      [this, &added](const Members& /*news*/) {
                        if (!std::exchange(added.is_stale, true)) stale_.push_back(&added);
                      });
  }
  store_.sets.later([this, &added] { run(added); });
  return {store, {Token{added.results}.as_value()}};
}

void TokenDelta::run(Call& call) { OneRun(*this, call).run(); }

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
  for (Call& call : calls_) {
    if (call.reads_fields) run(call);
  }
}

}  // namespace aam::oracle::certifier
