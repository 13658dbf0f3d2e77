#include "aam/optimized/cek/cek.hpp"

#include <array>
#include <utility>

#include "aam/optimized/cek/cheney.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam::optimized {
namespace {

class Cek {
 public:
  Cek(const Program& program, const Options& options, Run& run, World& world, Budget& budget,
      RunWatcher* watcher)
      : program_(program),
        watcher_(watcher),
        facts_(run.facts),
        world_(world),
        budget_(budget),
        spare_(options.limits.max_memory_bytes()),
        places_(program.variables().size()),
        scopes_around_(program.size()),
        literals_(program.size()),
        covered_(program.variables().size()),
        last_bound_(program.variables().size()),
        last_callee_(program.size()) {
    with_deep_stack([&] { lay_out(program.root(), 0); });
    registers_.fill(Datum::null());
    handler() = Datum::boolean(false);
  }

  Datum run() {
    for (std::optional<Label> failed_at;;) {
      try {
        return run_from(failed_at ? apply(*failed_at) : program_.root());
      } catch (const Failed& failed) {
        if (handler().is_false()) throw;
        hand_over(program_, failed.failure, failed.what(), world_);
        failed_at = failed.failure.site;
        parts_ = {handler()};
        kont() = Datum::null();
      }
    }
  }

 private:
  Datum run_from(Label next) {
    while (true) {
      while (next != kReturn) {
        facts_.reached[next] = true;
        next = std::visit([&](const auto& form) { return eval(form, next); }, program_[next].form);
      }
      if (!kont().is_null()) {
        next = resume();
      } else if (meta().is_null()) {
        return value();
      } else {
        kont() = meta().car();
        meta() = meta().cdr();
      }
    }
  }

  // Each rule gives the expression to evaluate next, or this to give value() to kont().
  static constexpr Label kReturn = kMaxLabel;
  // The slots of a frame. A call's parts that have their values come after these.
  enum : std::uint8_t { kBelow, kEnv, kIndex, kDenied, kHandler, kFrameSize };
  struct Place {
    std::uint32_t scope = 0;
    std::uint32_t slot = 0;  // slot 0 of a scope is the scope around it
  };

  Datum& env() { return registers_[0]; }
  Datum& kont() { return registers_[1]; }
  Datum& meta() { return registers_[2]; }
  Datum& value() { return registers_[3]; }
  Datum& handler() { return registers_[4]; }

  void lay_out(Label label, std::uint32_t scopes) {
    scopes_around_[label] = scopes;
    const auto scope = [&](std::span<const VariableId> variables, Label body) {
      for (std::uint32_t i = 0; i < variables.size(); ++i)
        places_[variables[i]] = {scopes + 1, i + 1};
      lay_out(body, scopes + 1);
    };
    std::visit(
        Overloaded{[&](const Literal& e) { literals_[label] = copy_literal(e.value, world_.heap); },
                   [&](const Lambda& e) {
                     for (const Clause& clause : e.clauses) scope(clause.parameters, clause.body);
                   },
                   [&](const Let& e) {
                     lay_out(e.value, scopes);
                     scope({&e.variable, 1}, e.body);
                   },
                   [&](const Letrec& e) { scope(e.variables, e.body); },
                   [&](const Shift& e) {
                     scope({&e.variable, 1}, e.body);
                   },
                   [&](const auto& /*other*/) {
                     for_each_child(program_[label], [&](Label child) { lay_out(child, scopes); });
                   }},
        program_[label].form);
  }

  Datum& slot_of(VariableId variable, Label from) {
    Datum scope = env();
    budget_.work(1 + scopes_around_[from] - places_[variable].scope);
    for (auto at = scopes_around_[from]; at > places_[variable].scope; --at)
      scope = scope.slots()[0];
    return scope.slots()[places_[variable].slot];
  }

  void note(VariableId variable, Datum bound) {
    if (watcher_ != nullptr) watcher_->bound(variable, bound);
    if (contains(covered_[variable], bound.type())) return;
    const Atom atom = program_.atom_of(bound);
    if (std::exchange(last_bound_[variable], atom) == atom) return;
    insert(facts_.bindings[variable], atom);
    if (atom.origin == Atom::Origin::kAny) covered_[variable] |= bit(atom.type);
  }

  // With no values, the variables await their definitions.
  void extend(std::span<const VariableId> variables, std::span<const Datum> values) {
    const Datum scope = world_.heap.allocate(Type::kVector, variables.size() + 1);
    scope.slots()[0] = std::exchange(env(), scope);
    for (std::size_t i = 0; i < variables.size(); ++i) {
      scope.slots()[i + 1] = values.empty() ? Datum::undefined() : values[i];
      if (!values.empty()) note(variables[i], values[i]);
    }
  }

  Label give(Datum result) {
    value() = result;
    return kReturn;
  }

  Label push(Label waiting, std::size_t index, Label part, std::span<const Datum> done = {}) {
    const Datum frame = world_.heap.allocate(Type::kVector, kFrameSize + done.size(), waiting);
    const std::array fixed = {kont(), env(), Datum::fixnum(static_cast<std::int64_t>(index)),
                              Datum::fixnum(denied_), handler()};
    std::ranges::copy(done, std::ranges::copy(fixed, frame.slots().begin()).out);
    kont() = frame;
    return part;
  }

  Datum continuation(Label site) {
    const Datum made = world_.heap.object(Type::kProcedure, {&kont(), 1}, site);
    made.cell().variant = true;
    return made;
  }

  bool is_under_way(Datum target) {
    Datum frame = kont();
    for (; frame != target && !frame.is_null(); budget_.work(1)) frame = frame.slots()[kBelow];
    return frame == target;
  }

  void push_prompt() { meta() = world_.heap.cons(std::exchange(kont(), Datum::null()), meta(), 0); }

  [[noreturn]] void fail(Failure failure) const {
    throw Failed(failure, variable_error_message(program_, failure));
  }

  Label eval(const Literal& /*form*/, Label self) { return give(literals_[self]); }
  Label eval(const Reference& form, Label self) {
    const Datum held = slot_of(form.variable, self);
    if (held == Datum::undefined()) fail({self, ErrorKind::kUninitializedVariable});
    return give(held);
  }
  Label eval(const Unbound& /*form*/, Label self) { fail({self, ErrorKind::kUnboundVariable}); }
  Label eval(const Lambda& /*form*/, Label self) {
    return give(world_.heap.object(Type::kProcedure, {&env(), 1}, self));
  }
  Label eval(const Call& form, Label self) {
    parts_.clear();
    return go_on(form, self);
  }
  Label eval(const If& form, Label self) { return push(self, 0, form.test); }
  Label eval(const Let& form, Label self) { return push(self, 0, form.value); }
  Label eval(const Assign& form, Label self) { return push(self, 0, form.value); }
  Label eval(const Sequence& form, Label self) { return push(self, 0, form.steps[0]); }
  Label eval(const Letrec& form, Label /*self*/) {
    extend(form.variables, {});
    return form.body;
  }
  Label eval(const Mark& form, Label /*self*/) {
    denied_ = form.denied_within(denied_);
    return form.body;
  }
  Label eval(const Test& form, Label /*self*/) const {
    return (form.permissions & denied_) == 0 ? form.consequent : form.alternative;
  }
  Label eval(const Handle& form, Label self) {
    handler() = form.handler ? slot_of(program_.get<Reference>(*form.handler).variable, self)
                             : Datum::boolean(false);
    return form.body;
  }
  Label eval(const CurrentHandler& /*form*/, Label /*self*/) { return give(handler()); }
  Label eval(const Reset& form, Label /*self*/) {
    push_prompt();
    return form.body;
  }
  Label eval(const Shift& form, Label self) {
    extend({&form.variable, 1}, std::array{continuation(self)});
    kont() = Datum::null();
    return form.body;
  }

  Label resume() {
    const Label self = kont().cell().site;
    const std::span<const Datum> frame = kont().slots();
    kont() = frame[kBelow];
    env() = frame[kEnv];
    handler() = frame[kHandler];
    denied_ = static_cast<Permissions>(frame[kDenied].as_fixnum());
    const Expr& expr = program_[self];
    if (const auto* form = expr.as<If>())
      return value().is_false() ? form->alternative : form->consequent;
    if (const auto* form = expr.as<Call>()) {
      parts_.assign(frame.begin() + kFrameSize, frame.end());
      parts_.push_back(value());
      return go_on(*form, self);
    }
    if (const auto* form = expr.as<Let>()) {
      extend({&form->variable, 1}, {&value(), 1});
      return form->body;
    }
    if (const auto* form = expr.as<Assign>()) {
      note(form->variable, slot_of(form->variable, self) = value());
      return give(Datum());
    }
    const std::vector<Label>& steps = program_.get<Sequence>(self).steps;
    const std::size_t index = static_cast<std::size_t>(frame[kIndex].as_fixnum()) + 1;
    return index + 1 == steps.size() ? steps[index] : push(self, index, steps[index]);
  }

  // Evaluates the rest of the parts of a call. Variables and literals need no frame.
  Label go_on(const Call& call, Label site) {
    while (parts_.size() < call.parts.size()) {
      const Label part = call.parts[parts_.size()];
      const auto* reference = program_[part].as<Reference>();
      if (reference == nullptr && program_[part].as<Literal>() == nullptr)
        return push(site, 0, part, parts_);
      facts_.reached[part] = true;
      reference != nullptr ? eval(*reference, part) : give(literals_[part]);
      parts_.push_back(value());
    }
    if (parts_[0].is(Type::kProcedure)) {
      const Atom callee = program_.atom_of(parts_[0]);
      if (std::exchange(last_callee_[site], callee) != callee) insert(facts_.callees[site], callee);
    }
    return apply(site);
  }

  // Applies the first of parts_ to the others.
  Label apply(Label site) {
    while (!parts_[0].is_cell_of(Type::kProcedure) || parts_[0].cell().variant) {
      if (!parts_[0].is(Type::kProcedure))
        throw Failed({site, ErrorKind::kNotAProcedure}, not_a_procedure_message(parts_[0]));
      if (!parts_[0].is_primitive()) {
        spend();
        if (program_[parts_[0].cell().site].as<Shift>() != nullptr) push_prompt();
        if (watcher_ != nullptr && !is_under_way(parts_[0].slots()[0])) watcher_->reentered(site);
        kont() = parts_[0].slots()[0];
        parts_[0] = Datum::of(primitive("values"));
      }
      ConcreteCall call{world_, parts_[0].as_primitive(), std::span(parts_).subspan(1), site};
      try {
        value() = call.run();
      } catch (const SchemeError& error) {
        throw Failed({site, error.kind, call.self.id}, error.what());
      }
      if (watcher_ != nullptr) watcher_->called(call, value());
      if (!call.tail_call) return kReturn;
      parts_ = std::move(call.tail_call->arguments);
      parts_.insert(parts_.begin(), call.tail_call->procedure);
      if (call.tail_call->pass_continuation) parts_.push_back(continuation(site));
      if (parts_[0].is_primitive() && transfers_control(parts_[0].as_primitive())) spend();
    }
    spend();
    const auto& lambda = program_.get<Lambda>(parts_[0].cell().site);
    const std::size_t count = parts_.size() - 1;
    const Clause* clause = lambda.clause_for(count);
    if (clause == nullptr)
      throw Failed({site, ErrorKind::kWrongArity}, wrong_arity_message(lambda.name, count));
    if (clause->has_rest) {
      const Datum rest = world_.heap.list(std::span(parts_).subspan(1 + clause->required()), site);
      parts_.resize(1 + clause->required());
      parts_.push_back(rest);
    }
    env() = parts_[0].slots()[0];
    extend(clause->parameters, std::span(parts_).subspan(1));
    return clause->body;
  }

  void spend() {
    budget_.spend();
    if (world_.bytes_in_use() < next_collection_) return;
    env() = value() = Datum();
    copy_live(world_, spare_, {registers_, parts_, literals_});
    next_collection_ = 3 * world_.bytes_in_use() + kLeastBetweenCollections + 64 * literals_.size();
  }

  static constexpr std::size_t kLeastBetweenCollections = std::size_t{1} << 20U;

  const Program& program_;
  RunWatcher* watcher_;
  Facts& facts_;
  World& world_;
  Budget& budget_;
  Heap spare_;
  std::size_t next_collection_ = kLeastBetweenCollections;
  std::vector<Place> places_;                 // by variable
  std::vector<std::uint32_t> scopes_around_;  // by label
  std::vector<Datum> literals_;               // by label
  std::vector<Types> covered_;  // by variable: the types of which it may hold anything
  std::vector<std::optional<Atom>> last_bound_;  // by variable
  std::vector<Atom> last_callee_;                // by label
  std::array<Datum, 5> registers_;
  Permissions denied_ = 0;
  std::vector<Datum> parts_;  // of the call that is being made
};

}  // namespace

Run run_cek(const Program& program, const Options& options) {
  return run_concretely(program, options, [&](Run& run, World& world, Budget& budget) {
    return Cek(program, options, run, world, budget, nullptr).run();
  });
}

Run watch_cek(const Program& program, const Options& options, RunWatcher& watcher) {
  return run_concretely(program, options, [&](Run& run, World& world, Budget& budget) {
    return Cek(program, options, run, world, budget, &watcher).run();
  });
}

}  // namespace aam::optimized
