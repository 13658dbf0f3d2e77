#include "aam/oracle/certifier/certifier.hpp"

#include <set>

#include "aam/oracle/certifier/token_delta.hpp"
#include "aam/reference/scheme/rules.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::oracle::certifier {
namespace {

namespace scheme = reference::scheme;
using scheme::Context;

class Certifier {
 public:
  Certifier(const Program& program, const Allocator& allocator, bool is_p4f, Run& run,
            Budget& budget)
      : program_(program),
        run_(run),
        budget_(budget),
        store_(program, budget),
        sets_(store_.sets),
        delta_(store_, allocator, budget, [this](const Context& next) { reach(next); }),
        parameters_{program, allocator, delta_, is_p4f} {
    const auto* top = program[program.root()].as<Letrec>();
    if (top != nullptr) cost_of_an_env_ = top->variables.size() / 4;
  }

  void solve() {
    reach(scheme::inject(program_).context);
    do {
      do {
        sets_.do_what_is_urgent();
      } while (delta_.rerun_stale());
      delta_.rerun_readers();
    } while (sets_.sweep());
    run_.facts.result = atoms_of({answers_});
    for (VariableId variable = 0; variable < bound_.size(); ++variable)
      run_.facts.bindings[variable] = atoms_of(bound_[variable]);
  }

 private:
  using Meta = std::optional<Address>;

  static Context under(const Meta& meta, Context context) {
    context.meta = meta;
    return context;
  }

  // The only place where anything is derived. The store has a token wherever the rule may look.
  void step(const Context& context, const scheme::Store& before) {
    budget_.spend(kCostOfAStep);
    delta_.meta = context.meta;
    for (scheme::Transition& taken : scheme::step(parameters_, {context, before})) {
      const scheme::Store& after = taken.next.store;
      before.values().for_each_difference(after.values(), [&](const auto& at, auto*, auto* now) {
        for (const Value& value : *now) store_.put(value, store_.values_at(at));
      });
      before.konts().for_each_difference(after.konts(), [&](const auto& at, auto*, auto* now) {
        for (const Kont& kont : *now) store_.put(kont, store_.konts_at(at));
      });
      for (const auto& [variable, at] : taken.bound)
        bound_[variable].push_back(store_.values_at(at));
      reach(std::move(taken.next.context));
    }
  }

  // Adds all the states that a context with tokens in it stands for.
  void reach(Context context) {
    budget_.spend(kCostOfAStep / 4);
    std::visit([&](auto& state) { reach(std::move(state), context.meta); }, context);
  }

  // An ev or ap state is stepped once for all its continuations.
  template <typename State>
  void step_once(State state, const Meta& meta) {
    const Kont kont = std::exchange(state.kont, {});
    const auto [entry, is_new] = konts_of_.try_emplace(under(meta, std::move(state)));
    if (is_new) entry->second = store_.new_kont_set();
    store_.put(kont, entry->second);
    if (!is_new) return;
    budget_.add_state();
    sets_.later([this, known = entry] {
      Context context = known->first;
      State& all = std::get<State>(context);
      all.kont = Token{known->second}.as_kont();
      step(context, shown_to(all));
    });
  }

  void reach(scheme::Eval state, const Meta& meta) {
    run_.facts.reached[state.expr] = true;
    step_once(std::move(state), meta);
  }

  scheme::Store shown_to(const scheme::Eval& state) {
    if (parameters_.is_p4f) budget_.spend(cost_of_an_env_);
    scheme::Store store = store_.with_handler(state.now);
    if (const auto* reference = program_[state.expr].as<Reference>()) {
      // The rule for a variable filters by type.
      const Address& address = *state.env.find(reference->variable);
      for (const Types some : {reference->narrowed, types::kAny & ~reference->narrowed}) {
        if (some != 0)
          store.join(address, std::set{Token{store_.values_at(address), some}.as_value()});
      }
    }
    return store;
  }

  void reach(scheme::Apply state, const Meta& meta) {
    const auto callees = Token::in(state.callee);
    if (!callees) return reach_call(std::move(state), meta);
    const auto [entry, is_new] = expanded_.try_emplace(under(meta, std::move(state)));
    if (!is_new) return;
    sets_.watch(callees->set, [this, callees, known = entry](Members all) {
      scheme::Apply one = std::get<scheme::Apply>(known->first);
      const Members kept = members_.only(all, callees->kept);
      const Members procedures = members_.only(kept, types::kProcedure);
      const Members before = std::exchange(known->second, kept);
      members_.for_each(
          procedures,
          [&](Member callee) {
            one.callee = store_.value(callee).value;
            reach_call(one, known->first.meta);
          },
          /*except=*/before);
      if (procedures == kept || (members_.types_of(before) & ~types::kProcedure) != 0) return;
      one.callee = Token{callees->set, callees->kept & ~types::kProcedure}.as_value();
      reach_call(one, known->first.meta);
    });
  }

  void reach_call(scheme::Apply state, const Meta& meta) {
    const Atom callee = scheme::atom_of(program_, state.callee);
    if (state.is_direct && callee.type == Type::kProcedure)
      insert(run_.facts.callees[state.site], callee);
    step_once(std::move(state), meta);
  }

  scheme::Store shown_to(const scheme::Apply& state) {
    scheme::Store store = store_.with_handler(state.now);
    if (const auto* target = std::get_if<scheme::Continuation>(&state.callee))
      store_.show_konts(target->konts, store);
    const auto* closure = std::get_if<scheme::Closure>(&state.callee);
    if (closure == nullptr) return store;
    for (const Address& argument : state.arguments) store_.show_values(argument, store);
    if (parameters_.allocator.has_flat_closures()) budget_.spend(cost_of_an_env_);
    for (const VariableId copied : parameters_.flat.copied_by(closure->lambda))
      store_.show_values(*closure->env.find(copied), store);
    budget_.spend(kCostOfAStep / 4 * state.arguments.size());
    return store;
  }

  void reach(const scheme::Continue& state, const Meta& meta) {
    const auto konts = Token::in(state.kont);
    store_.put(state.value,
               given_to({konts.has_value(), konts ? konts->set : store_.number(state.kont)}, meta));
  }
  void reach(const scheme::Answer& state, const Meta& /*meta*/) {
    store_.put(state.value, answers_);
  }
  void reach(const reference::Fault& state, const Meta& /*meta*/) {
    run_.facts.errors.insert(state.failure);
  }

  // The values of the co states of one continuation, or those that go to each one of a set.
  SetId given_to(KontPart part, const Meta& meta) {
    const SetId prompt = meta ? store_.konts_at(*meta) : UINT32_MAX;
    const auto [entry, is_new] = given_to_.try_emplace({part.is_set, part.id, prompt});
    if (!is_new) return entry->second;
    budget_.spend(kCostOfAStep / 4);
    const SetId values = entry->second = sets_.new_set();
    if (part.is_set) {
      store_.watch_konts(part.id, [this, meta, values](KontPart inner) {
        sets_.include(values, given_to(inner, meta));
      });
    } else if (!store_.kont(part.id) && meta) {
      pop_prompts(values, *meta, prompt);
    } else {
      resume(store_.kont(part.id), meta, values);
    }
    return values;
  }

  // A conditional is stepped once for #f and once for all other values, and any other frame once.
  void resume(const Kont& kont, const Meta& meta, SetId values) {
    budget_.add_state();
    const Types apart = kont && program_[kont->expr].as<If>() != nullptr ? types::kFalse : 0;
    sets_.watch(values, [this, &kont, meta, values, apart, seen = Types{0}](Members all) mutable {
      for (const Types some : {apart, types::kAny & ~apart}) {
        if ((members_.types_of(all) & some & ~seen) == 0) continue;
        seen |= some;
        step(under(meta, scheme::Continue{kont, Token{values, some}.as_value()}), shown_to(kont));
      }
    });
  }

  scheme::Store shown_to(const Kont& kont) {
    scheme::Store store;
    if (!kont) return store;
    const auto* call = program_[kont->expr].as<Call>();
    // Until it has all its parts, a call reads nothing that matters.
    if (call != nullptr && kont->index + 1 < call->parts.size()) return store;
    store_.show_konts(kont->tail, store);
    if (call != nullptr) {
      const Slot callee{Slot::Role::kOperand, call->parts[0]};
      store_.show_values(kont->index > 0
                             ? kont->operands[0]
                             : Address{parameters_.allocator.place(callee), kont->now.time},
                         store);
    }
    return store;
  }

  // That rule looks inside what the prompt saved, so it is shown each in turn.
  void pop_prompts(SetId values, const Address& prompt, SetId saved_konts) {
    if (!popped_.emplace(values, saved_konts).second) return;
    store_.watch_konts(saved_konts, [this, values, prompt](KontPart part) {
      if (part.is_set) return pop_prompts(values, prompt, part.id);
      const Kont& saved = store_.kont(part.id);
      scheme::Store one;
      one.join(prompt, std::set{saved});
      store_.show_konts(saved->tail, one);
      step(under(prompt, scheme::Continue{{}, Token{values}.as_value()}), one);
    });
  }

  AtomSet atoms_of(const std::vector<SetId>& sets) {
    std::vector<Members> each;
    for (const SetId set : sets)
      run_.exercise.merged |= members_.has_several(each.emplace_back(sets_[set]));
    const auto [entry, is_new] = atoms_.try_emplace(members_.unite(std::move(each)));
    AtomSet& atoms = entry->second;
    if (!is_new) return atoms;
    members_.for_each(entry->first,
                      [&](Member member) { atoms.push_back(store_.value(member).atom); });
    normalize(atoms);
    return atoms;
  }

  // In the unit of the budget, which is the passing of one set along one inclusion.
  static constexpr std::uint64_t kCostOfAStep = 40;

  const Program& program_;
  Run& run_;
  Budget& budget_;
  std::uint64_t cost_of_an_env_ = 0;  // for the rules that go through a whole one
  TokenStore store_;
  GrowingSets& sets_;
  MemberSets& members_ = sets_.members;
  TokenDelta delta_;
  scheme::Parameters parameters_;
  SetId answers_ = sets_.new_set();
  StateMap<Context, SetId> konts_of_;
  StateMap<Context, Members> expanded_;  // the callees that each has had
  absl::flat_hash_map<std::tuple<bool, std::uint32_t, SetId>, SetId> given_to_;
  std::set<std::pair<SetId, SetId>> popped_;
  std::vector<std::vector<SetId>> bound_{program_.variables().size()};  // by variable
  absl::flat_hash_map<Members, AtomSet> atoms_;
};

Machine certifier_of(const char* name, const char* description, bool is_p4f) {
  const auto run = [is_p4f](const Program& program, const Options& options) {
    return run_within_limits(program, options, [&](Run& found, Budget& budget) {
      with_deep_stack(
          [&] { Certifier(program, options.allocator, is_p4f, found, budget).solve(); });
    });
  };
  return {.name = name,
          .description = description,
          .allocation = Machine::Allocation::kFinite,
          .run = run};
}

}  // namespace

std::vector<Machine> machines() {
  return {
      certifier_of("certifier", "the rules of ref-whole-space, stepped once for a set of states",
                   /*is_p4f=*/false),
      certifier_of("certifier-p4f", "the same for ref-p4f", /*is_p4f=*/true)};
}

}  // namespace aam::oracle::certifier
