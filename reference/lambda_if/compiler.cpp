// Figures 7 and 9: abstract compilation. Compiled code does at once what a run of ev states would.
#include "aam/reference/lambda_if/semantics.hpp"

namespace aam::reference::lambda_if {

template <typename Writes>
Compiler<Writes>::Compiler(const Program& of, const Allocator& alloc, World& world)
    : Base(of, alloc, world), code_(of.size()) {
  for (std::vector<Label> pending = {of.root()}; !pending.empty();) {
    const Label label = pending.back();
    pending.pop_back();
    code_[label] = compile(label);
    for_each_child(of[label], [&](Label child) { pending.push_back(child); });
  }
}

// The atomic cases keep the log that they are given; see docs/errata.md.
template <typename Writes>
typename Compiler<Writes>::Code Compiler<Writes>::compile(Label label) const {
  const auto atomic = [label](auto result) -> Code {
    return [=](const Env& env, Writes&, const Kont& kont, const Time&, std::vector<Label>& passed) {
      passed.push_back(label);
      return Continue{kont, result(env)};
    };
  };
  const auto pushing = [this, label]<typename Frame>(std::type_identity<Frame>,
                                                     Label first) -> Code {
    return [this, label, first](const Env& env, Writes& writes, const Kont& kont, const Time& time,
                                std::vector<Label>& passed) {
      passed.push_back(label);
      const Address tail = alloc_kont(writes, label, time);
      writes.join(tail, std::set{kont});
      return run(first, env, writes, Frame{label, env, tail, time}, time, passed);
    };
  };
  const Expr& expr = program[label];
  if (const auto* reference = expr.as<Reference>()) {
    return atomic(
        [variable = reference->variable](const Env& env) { return Delayed{*env.find(variable)}; });
  }
  if (const auto* literal = expr.as<Literal>())
    return atomic([value = literal->value](const Env&) { return Value(value); });
  if (expr.as<Lambda>() != nullptr)
    return atomic([label](const Env& env) { return Value(Closure{label, env}); });
  if (const auto* conditional = expr.as<If>())
    return pushing(std::type_identity<IfK>(), conditional->test);
  return pushing(std::type_identity<Arg>(), operator_of(label));
}

template class Compiler<Log>;
template class Compiler<StackedStore<Value, Kont>>;

}  // namespace aam::reference::lambda_if
