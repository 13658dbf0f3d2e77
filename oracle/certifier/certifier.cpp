#include "aam/oracle/certifier/certifier.hpp"

#include <set>

#include "aam/oracle/certifier/token_delta.hpp"
#include "aam/reference/scheme/rules.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::oracle::certifier {
namespace {

namespace scheme = reference::scheme;
using scheme::Context;

template <typename Visit>
void for_each_type(Types set, const Visit& visit) {
  for (; set != 0; set &= set - 1) visit(set & -set);
}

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
    // These two go through a whole environment in one step.
    const auto* top = program[program.root()].as<Letrec>();
    if (top != nullptr && (is_p4f || allocator.has_flat_closures()))
      step_cost_ += top->variables.size() / 4;
  }

  void solve() {
    reach(scheme::inject(program_).context);
    do {
      do {
        sets_.settle();
      } while (delta_.rerun_stale());
      delta_.rerun_readers();
    } while (sets_.settle());
    add_atoms(answers_, run_.facts.result);
    for (const auto& [variable, set] : bound_) add_atoms(set, run_.facts.bindings[variable]);
  }

 private:
  using Meta = std::optional<Address>;

  static Context under(const Meta& meta, Context context) {
    context.meta = meta;
    return context;
  }

  // The only place where anything is derived.
  void step(const Context& context, const scheme::Store& before) {
    budget_.spend(step_cost_);
    delta_.meta = context.meta;
    for (const scheme::Transition& taken : scheme::step(parameters_, {context, before})) {
      const scheme::Store& after = taken.next.store;
      before.values().for_each_difference(after.values(), [&](const auto& at, auto*, auto* now) {
        for (const Value& value : *now) store_.put(value, store_.values_at(at));
      });
      before.konts().for_each_difference(after.konts(), [&](const auto& at, auto*, auto* now) {
        for (const Kont& kont : *now) store_.put(kont, store_.konts_at(at));
      });
      for (const auto& [variable, at] : taken.bound) bound_.emplace(variable, store_.values_at(at));
      reach(taken.next.context);
    }
  }
  void step(const Context& context) { step(context, scheme::Store(store_.tokens)); }

  // Adds all the states that a context with tokens in it stands for.
  void reach(const Context& context) {
    budget_.spend(4);
    std::visit([&](const auto& state) { reach(state, context.meta); }, context);
  }

  // An ev or ap state is stepped once for all its continuations. Null if it has been.
  template <typename State>
  std::optional<Context> with_all_konts(State state, const Meta& meta) {
    const Kont kont = std::exchange(state.kont, {});
    const auto [entry, is_new] = konts_of_.try_emplace(under(meta, state));
    if (is_new) entry->second = sets_.new_set();
    store_.put(kont, entry->second);
    if (!is_new) return std::nullopt;
    budget_.add_state();
    state.kont = Token{entry->second}.as_kont();
    return under(meta, state);
  }

  void reach(const scheme::Eval& state, const Meta& meta) {
    const auto context = with_all_konts(state, meta);
    if (!context) return;
    run_.facts.reached[state.expr] = true;
    const auto* reference = program_[state.expr].as<Reference>();
    if (reference == nullptr) return sets_.later([this, context] { step(*context); });
    // The rule for a variable filters by type, so it is shown a token for each type.
    const Address& address = *state.env.find(reference->variable);
    scheme::Values tokens;
    for_each_type(types::kAny, [&, set = store_.values_at(address)](Types type) {
      tokens.insert(Token{set, type}.as_value());
    });
    scheme::Store by_type;
    by_type.join(address, tokens);
    // A use before the definition calls the handler.
    if (const auto& handler = state.now.handler)
      by_type.join(*handler, scheme::Values{Token{store_.values_at(*handler)}.as_value()});
    step(*context, by_type);
  }

  void reach(const scheme::Apply& state, const Meta& meta) {
    const auto callees = Token::in(state.callee);
    if (!callees) return reach_call(state, meta);
    if (!expanded_.insert(under(meta, state)).second) return;
    sets_.watch(callees->set, [this, one = state, meta, callees](const Members& news) mutable {
      const Members kept = sets_.only(news, callees->kept);
      sets_.only(kept, types::kProcedure).for_each([&](Member callee) {
        one.callee = store_.value(callee).value;
        reach_call(one, meta);
      });
      for_each_type(sets_.types_of(kept) & ~types::kProcedure, [&](Types type) {
        one.callee = Token{callees->set, type}.as_value();
        reach_call(one, meta);
      });
    });
  }

  void reach_call(const scheme::Apply& state, const Meta& meta) {
    const auto context = with_all_konts(state, meta);
    if (!context) return;
    const Atom callee = scheme::atom_of(program_, state.callee);
    if (state.is_direct && callee.type == Type::kProcedure)
      insert(run_.facts.callees[state.site], callee);
    sets_.later([this, context] { step(*context); });
  }

  void reach(const scheme::Continue& state, const Meta& meta) {
    const auto konts = Token::in(state.kont);
    store_.put(state.value,
               konts ? given_to_all(konts->set, meta) : given_to(store_.number(state.kont), meta));
  }
  void reach(const scheme::Answer& state, const Meta& /*meta*/) {
    store_.put(state.value, answers_);
  }
  void reach(const reference::Fault& state, const Meta& /*meta*/) {
    run_.facts.errors.insert(state.failure);
  }

  // The values that go to every continuation of a set.
  SetId given_to_all(SetId konts, const Meta& meta) {
    const auto [entry, is_new] = given_to_all_.try_emplace({konts, meta});
    if (!is_new) return entry->second;
    sets_.watch(konts, [this, meta, values = entry->second = sets_.new_set()](const Members& news) {
      news.for_each([&](Member kont) { sets_.include(values, given_to(kont, meta)); });
    });
    return entry->second;
  }

  // The values of the co states of one continuation, which is stepped once for each type of them.
  SetId given_to(Member kont, const Meta& meta) {
    const auto [entry, is_new] = given_to_.try_emplace({kont, meta});
    if (!is_new) return entry->second;
    budget_.add_state();
    const SetId values = entry->second = sets_.new_set();
    if (!store_.kont(kont) && meta) {
      pop_prompts(values, *meta);
      return values;
    }
    sets_.watch(values, [this, kont, meta, values, seen = Types{0}](const Members& news) mutable {
      for_each_type(sets_.types_of(news) & ~seen, [&](Types type) {
        seen |= type;
        const Context context =
            under(meta, scheme::Continue{store_.kont(kont), Token{values, type}.as_value()});
        // It may read an address that it is the first to write, and which had no token yet.
        const auto before = store_.tokens.values();
        step(context);
        if (store_.tokens.values().identity() != before.identity()) step(context);
      });
    });
    return values;
  }

  // That rule looks inside what the prompt saved, so it is shown each in turn.
  void pop_prompts(SetId values, const Address& prompt) {
    sets_.watch(store_.konts_at(prompt), [this, values, prompt](const Members& news) {
      news.for_each([&](Member member) {
        const Kont& saved = store_.kont(member);
        scheme::Store one;
        one.join(prompt, std::set{saved});
        one.join(saved->tail, std::set{Token{store_.konts_at(saved->tail)}.as_kont()});
        step(under(prompt, scheme::Continue{{}, Token{values}.as_value()}), one);
      });
    });
  }

  void add_atoms(SetId values, AtomSet& atoms) {
    const std::size_t before = atoms.size();
    sets_[values].for_each([&](Member member) { atoms.push_back(store_.value(member).atom); });
    run_.exercise.merged |= atoms.size() > before + 1;
    normalize(atoms);
  }

  const Program& program_;
  Run& run_;
  Budget& budget_;
  std::uint64_t step_cost_ = 40;  // a step of the reference, in unions of small sets
  TokenStore store_;
  GrowingSets& sets_;
  TokenDelta delta_;
  scheme::Parameters parameters_;
  SetId answers_ = sets_.new_set();
  std::map<Context, SetId> konts_of_;
  std::set<Context> expanded_;
  std::map<std::pair<SetId, Meta>, SetId> given_to_all_;
  std::map<std::pair<Member, Meta>, SetId> given_to_;
  std::set<std::pair<VariableId, SetId>> bound_;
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
