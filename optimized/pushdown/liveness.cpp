#include "aam/optimized/pushdown/liveness.hpp"

namespace aam::optimized {

const IdSet& Liveness::free_variables(Label label) {
  if (free_[label]) return *free_[label];
  const Expr& expr = space_.program[label];
  IdSet mentioned;
  IdSet bound;
  const auto add = [](IdSet& set, std::span<const VariableId> variables) {
    for (const VariableId variable : variables) set.add(IdSet::word_of(variable));
  };
  for_each_child(expr, [&](Label child) { mentioned.add(free_variables(child)); });
  std::visit(Overloaded{[&](const Reference& e) {
                          add(mentioned, {&e.variable, 1});
                        },
                        [&](const Assign& e) {
                          add(mentioned, {&e.variable, 1});
                        },
                        [&](const Let& e) {
                          add(bound, {&e.variable, 1});
                        },
                        [&](const Shift& e) {
                          add(bound, {&e.variable, 1});
                        },
                        [&](const Letrec& e) { add(bound, e.variables); },
                        [&](const Lambda& e) {
                          for (const Clause& clause : e.clauses) add(bound, clause.parameters);
                        },
                        [](const auto&) {}},
             expr.form);
  return free_[label].emplace(mentioned.without(bound));
}

void Liveness::touch_variables(const IdSet& variables, EnvId env, IdSet& touched) {
  variables.for_each(
      [&](VariableId variable) { touched.add(IdSet::word_of(space_.lookup(env, variable))); });
}

void Liveness::touch_value(ValueId id, IdSet& touched) {
  const Value value = space_.values[id];
  if (value.atom.origin != Atom::Origin::kSite) return;
  const auto [entry, is_new] = of_values_.try_emplace(id);
  if (is_new) {
    IdSet own;
    if (value.atom.type != Type::kProcedure) {
      for (const AddressId field : delta_.fields_of(value)) own.add(IdSet::word_of(field));
    } else if (space_.program[value.atom.id].as<Lambda>() != nullptr) {
      touch_variables(free_variables(value.atom.id), value.payload, own);
    } else {
      own = IdSet(value.payload);
    }
    entry->second = stores_.sets.id_of(own);
  }
  touched.add(stores_.sets[entry->second]);
}

void Liveness::touch_operands(ListId list, IdSet& touched) {
  for (const AddressId operand : space_.items(list)) {
    stores_.sets[operand & ~kImmediate].for_each(
        [&](ValueId value) { touch_value(value, touched); });
  }
}

Liveness::Roots Liveness::of_kont(KontId id) {
  if (id == kHalt) return 0;
  if (const auto known = of_konts_.find(id); known != of_konts_.end()) return known->second;
  const Kont frame = space_.konts[id];
  const Expr& expr = space_.program[frame.expr];
  IdSet needed;
  std::uint32_t index = 0;
  for_each_child(expr, [&](Label child) {
    if (index++ > frame.index) needed.add(free_variables(child));
  });
  if (const auto* let = expr.as<Let>()) needed = needed.without(IdSet(let->variable));
  if (const auto* assign = expr.as<Assign>()) needed = IdSet(assign->variable);
  IdSet touched = stores_.sets[of_kont(stores_.sets[frame.tail & ~kImmediate].first())];
  touch_variables(needed, frame.env, touched);
  touch_operands(frame.operands, touched);
  return of_konts_[id] = stores_.sets.id_of(touched);
}

Liveness::Roots Liveness::unite(Roots some, Roots more) {
  IdSet both = stores_.sets[some];
  both.add(stores_.sets[more]);
  return stores_.sets.id_of(both);
}

Stores Liveness::collect(const Control& state, Roots of_meta, Stores before) {
  IdSet live = stores_.sets[unite(of_kont(state.kont), of_meta)];
  live.add(delta_.permanent);
  if (state.kind() == Control::Kind::kEval)
    touch_variables(free_variables(state.label()), state.subject, live);
  if (state.kind() == Control::Kind::kContinue || state.is_apply())
    touch_value(state.subject, live);
  if (state.is_apply()) touch_operands(state.extra, live);

  const Key key{before.values, before.captured, stores_.sets.id_of(live)};
  if (const auto known = collected_.find(key); known != collected_.end()) return known->second;
  for (IdSet latest = live; !latest.empty(); live.add(latest)) {
    IdSet touched;
    latest.for_each([&](AddressId address) {
      stores_.at(before.values, address).for_each([&](ValueId value) {
        touch_value(value, touched);
      });
      stores_.at(before.captured, address).for_each([&](KontId kont) {
        touched.add(stores_.sets[of_kont(kont)]);
      });
    });
    latest = touched.without(live);
  }
  return collected_[key] = {stores_.only(before.values, live), stores_.only(before.captured, live)};
}

}  // namespace aam::optimized
