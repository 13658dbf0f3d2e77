// Variables, definitions, procedures and their calls.
#include "aam/properties/scheme/generator/constructs.hpp"

#include <algorithm>

namespace aam::properties {

namespace {

Phrase one_variable(Writer& w, Want want) { return w.with_variable(w.part(), want); }

Phrase several_variables(Writer& w, Want want) {
  const std::string_view keyword = w.word({"lambda", "let", "let*", "letrec", "letrec*"});
  const bool is_in_turn = keyword.ends_with('*');
  const Writer::Block block(w);
  std::vector<std::string> names;
  std::vector<Phrase> values;
  for (int count = w.random.between(0, 3); count > 0; --count) {
    values.push_back(is_in_turn ? w.part() : w.operand());
    const std::string name = w.name();
    // Its values would see a recursive binding, and not the one that they were written for.
    const bool is_taken =
        keyword.starts_with("letrec") || (keyword != "let*" && std::ranges::count(names, name) > 0);
    names.push_back(is_taken ? w.unique(name) : name);
    if (is_in_turn) w.bind(names.back(), values.back().value);
  }
  std::string bindings;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!is_in_turn) w.bind(names[i], values[i].value);
    bindings += fmt::format("({} {})", names[i], values[i].text);
  }
  const Phrase last = w.body(want);
  if (keyword != "lambda")
    return {fmt::format("({} ({}) {})", keyword, bindings, last.text), last.value};
  return {fmt::format("({}{})", w.lambda(fmt::format("({})", fmt::join(names, " ")), last.text),
                      spaced(values)),
          last.value};
}

// Reaches a variable that has no value yet, or only seems about to.
std::string early_use(Writer& w, const std::string& reader, const std::string& late) {
  const std::string uses[] = {late,
                              '(' + reader + ')',
                              "(apply " + reader + " '())",
                              "(call/cc (lambda (k) (" + reader + ")))",
                              "(call-with-values " + reader + " list)",
                              "(set! " + late + " 0)",
                              "(list " + reader + ')',
                              "(force (delay " + late + "))"};
  const Phrase use{w.random.pick(uses), in_all_lanes(w.unknown())};
  return w.random.percent(70) ? use.text : w.part(Want::exactly(use)).text;
}

// Definitions whose values have effects, and a procedure that uses one which comes after it.
Phrase definitions(Writer& w, Want want) {
  const Writer::Block block(w);
  const bool is_in_turn = want.place == Want::Place::kTopLevel || w.has("letrec*");
  const std::string late = w.unique("late");
  const std::string early = w.unique("early");
  const bool is_curried = w.dialect.is_ours() && w.random.percent(40);
  std::string text = is_curried ? fmt::format("(define (({}) ) {})", early, late)
                                : fmt::format("(define ({}) {})", early, late);
  std::string reader = is_curried ? w.unique("get") : early;
  if (is_curried) text += fmt::format(" (define {} ({}))", reader, early);
  if (w.dialect.is_ours() && w.random.percent(w.may_fail ? 70 : 25))
    text += fmt::format(" (define {} {})", w.unique("d"), early_use(w, reader, late));
  std::vector<std::pair<std::string, Lanes>> defined;
  for (int count = w.random.between(1, 3); count > 0; --count) {
    const Phrase value = is_in_turn ? w.part() : w.operand();
    defined.emplace_back(count == 1 ? late : w.unique("d"), value.value);
    text += fmt::format(" (define {} {})", defined.back().first, value.text);
    if (is_in_turn) w.bind(defined.back().first, value.value);
  }
  for (const auto& [name, value] : defined) w.bind(name, value);
  w.bind(reader, in_all_lanes(w.remember({.result = defined.back().second})));
  return w.with_definitions(text, want);
}

std::vector<Procedure::Parameter> parameters_with_examples(Writer& w) {
  constexpr int kCounts[] = {0, 1, 1, 1, 2, 2, 3};
  std::vector<Procedure::Parameter> all;
  for (int count = w.dialect.is_scheme() ? w.random.pick(kCounts) : 1; count > 0; --count) {
    Procedure::Parameter& parameter =
        all.emplace_back(Procedure::Parameter{in_all_lanes(w.unknown())});
    if (w.dialect.types == types::kProcedure || w.random.percent(25)) continue;
    const bool has_one_type = w.random.percent(50);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      parameter.examples.push_back(
          w.closed(lane > 0 && has_one_type ? bit(parameter.value[0].type()) : types::kAny));
      parameter.value[lane] = parameter.examples.back().value[0];
    }
  }
  return all;
}

// Calls it in each lane that is left, and keeps the results.
Phrase calls_of(Writer& w, const Phrase& callee, int calls, Want want) {
  const auto made =
      calls == 0 ? std::nullopt : w.call(callee, true, static_cast<std::size_t>(calls) % kLanes);
  if (!made) return w.next(want);
  if (calls == 1) return w.using_up(*made, want);
  if (w.random.percent(15) && w.dialect.is_ours()) {
    const Phrase last = calls_of(w, callee, calls - 1, want.as_expression());
    return {w.let("ignored", made->text, last.text), last.value};
  }
  return w.with_variable(*made, want, [&](const Phrase& result, Want inner) {
    w.scope.back().is_changed = !contains(w.types_of(result.value), Type::kVoid);
    return calls_of(w, callee, calls - 1, inner);
  });
}

// A procedure, called from several places with different values.
Phrase procedure_and_calls(Writer& w, Want want) {
  const bool returns_a_closure = w.random.percent(25);
  const auto body = [&] {
    if (!returns_a_closure) return w.random.percent(60) ? w.inside() : w.body({});
    return w.procedure([&] { return w.inside(); });
  };
  std::string definition;
  const Phrase made = w.procedure(body, parameters_with_examples(w), &definition);
  const int calls = w.random.between(1, w.dialect.is_scheme() ? 4 : 3);
  const auto use = [&](const Phrase& callee, Want inner) {
    return calls_of(w, callee, calls, inner);
  };
  if (!w.has("define") || w.random.percent(60)) return w.with_variable(made, want, use);
  const Writer::Block block(w);
  const Phrase callee = w.bind(w.unique("f"), made.value);
  return w.with_definitions(fmt::format("(define ({} {})", callee.text, definition), want,
                            std::bind_front(use, callee));
}

Phrase with_a_procedure(Writer& w, Want want, const std::function<Phrase(const Phrase&, Want)>& use,
                        const std::function<bool(const Binding&)>& will_do) {
  const Binding* found =
      w.variable([&](const Binding& one) { return w.can_call(one.value) && will_do(one); });
  if (found != nullptr && w.random.percent(85)) return use({found->name, found->value}, want);
  return w.with_variable(w.procedure([&] { return w.inside(); }, {{{in_all_lanes(w.unknown())}}}),
                         want, use);
}

// Of a procedure that is in scope, or of whatever an expression gives.
Phrase call_again(Writer& w, Want want) {
  const auto use = [&](const Phrase& callee, Want inner) {
    const Phrase reached = w.random.percent(30) ? w.operand(Want::exactly(callee)) : callee;
    const auto made = w.call(reached, true);
    return made ? w.using_up(*made, inner) : w.next(inner);
  };
  return with_a_procedure(w, want, use, [](const Binding& /*any*/) { return true; });
}

// One procedure, given its own result, so that a context has several callers.
Phrase iterated(Writer& w, Want want) {
  const auto use = [&](const Phrase& callee, Want inner) {
    Phrase made = w.operand(w.random.percent(25) ? Want::exactly(callee) : Want{});
    for (int count = w.random.between(2, 4); count > 0; --count) {
      const bool is_operator = w.dialect.types == types::kProcedure && w.random.percent(25);
      made = {is_operator ? fmt::format("({} {})", made.text, w.leaf().text)
                          : fmt::format("({} {})", callee.text, made.text),
              in_all_lanes(w.unknown())};
    }
    return w.using_up(made, inner);
  };
  return with_a_procedure(w, want, use, [&](const Binding& one) {
    const Procedure* known = w.known(one.value[0]);
    return known != nullptr && known->parameters.size() == 1 &&
           known->parameters[0].examples.empty();
  });
}

// A function of the λ-calculus that an analysis takes to choose either of two values.
Phrase merged(Writer& w, Want want) {
  const Phrase first = w.operand(want);
  const Phrase second = w.leaf();
  const std::string keep = w.unique("keep");
  const bool is_late = w.random.percent(50);
  const std::string choice =
      is_late ? w.let("ignored", fmt::format("({} {})", keep, second.text),
                      fmt::format("(({0} {1}) {0})", keep, first.text))
              : fmt::format("(({0} {1}) ({0} {2}))", keep, first.text, second.text);
  return {w.let(keep, w.lambda("(x)", w.lambda("(y)", "x")), choice), first.value};
}

Phrase application(Writer& w, Want want) {
  const Phrase callee = w.inside({.types = types::kProcedure});
  const auto made = w.can_call(callee.value) ? w.call(callee, true) : std::nullopt;
  return w.using_up(made.value_or(callee), want);
}

Phrase abstraction(Writer& w, Want want) {
  return w.using_up(w.procedure([&] { return w.inside(); }), want);
}

Phrase assign(Writer& w, const std::string& name, Want want) {
  const auto find = [&] {
    return std::ranges::find(w.scope.rbegin(), w.scope.rend(), name, &Binding::name);
  };
  const Lanes before = find()->value;
  const Phrase current{name, before};
  const bool keeps_type = find()->is_relied_on || (find()->depth < w.depth && w.random.percent(40));
  const bool is_number = w.fits(before, types::kNumber) && w.random.percent(40);
  const auto stepped =
      is_number ? w.call(w.word({"+", "-", "*"}), {current, w.integer(w.random.between(-2, 3))})
                : std::nullopt;
  const Phrase value = stepped ? *stepped
                       : keeps_type && w.fits(before, types::kProcedure | types::kRecord)
                           ? w.part(Want::exactly(current))
                           : w.part({.types = keeps_type ? w.types_of(before) : types::kAny});
  Binding& binding = *find();
  binding.is_changed = true;
  if (binding.depth == w.depth) {
    binding.value = blend(w.active, value.value, before);
  } else if (w.types_of(value.value) == w.types_of(before)) {
    binding.is_relied_on = true;
  } else if (!binding.is_relied_on) {
    binding.value = in_all_lanes(w.unknown());
  }
  const std::string effect = fmt::format("(set! {} {})", name, value.text);
  return want.is_dropped && !w.dialect.is_portable ? Phrase{effect} : w.after(effect, want);
}

Phrase assignment(Writer& w, Want want) {
  const Binding* found = w.variable([&](const Binding& one) {
    return one.is_assignable && (want.phrase == nullptr || want.phrase->text != one.name);
  });
  const auto change = [&](const Phrase& bound, Want inner) {
    if (w.random.percent(65)) return assign(w, bound.text, inner);
    // By way of a closure.
    const Want result = w.dialect.is_portable || w.random.percent(50) ? Want{} : Want::dropped();
    const Phrase setter = w.procedure([&] { return assign(w, bound.text, result); });
    return w.with_variable(setter, inner, [&](const Phrase& callee, Want last) {
      return calls_of(w, callee, w.random.between(1, 2), last);
    });
  };
  if (found == nullptr || w.random.percent(15)) return w.with_variable(w.leaf(), want, change);
  const Phrase variable{found->name, found->value};
  return w.pinning(variable, [&] { return change(variable, want); });
}

// A closure over a variable, through another lambda, that is called only after other things.
Phrase late_call(Writer& w, Want want) {
  const auto close = [&](const Phrase& variable, Want inner) {
    const std::string formals = w.dialect.is_scheme() ? "()" : "(z)";
    const std::string argument = w.dialect.is_scheme() ? "" : ' ' + variable.text;
    const std::string keeper = w.unique("keep");
    const std::string made =
        fmt::format("({}{})", w.lambda(formals, w.lambda(formals, variable.text)), argument);
    const std::string meanwhile = w.inside(Want::dropped()).text;
    const Phrase last = w.using_up({'(' + keeper + argument + ')', in_all_lanes(w.unknown())},
                                   inner.as_expression());
    return Phrase{w.let(keeper, made, w.let("ignored", meanwhile, last.text)), last.value};
  };
  const Binding* found = w.variable_of(types::kAny);
  if (found == nullptr) return w.with_variable(w.part(), want, close);
  const Phrase variable{found->name, found->value};
  return w.pinning(variable, [&] { return close(variable, want); });
}

Phrase sequence(Writer& w, Want want) { return w.after(w.statement(), want); }

Phrase several_values(Writer& w, Want want) {
  std::vector<Phrase> given(w.random.below(4));
  for (Phrase& one : given) one = w.operand();
  Phrase produced{fmt::format("(values{})", spaced(given))};
  if (const std::string_view name = w.word({"floor/", "truncate/", "exact-integer-sqrt"});
      !name.empty() && w.random.percent(15)) {
    const Phrase dividend = w.literal(w.values.scalar(Type::kInteger));
    produced.text = name.ends_with('/') ? fmt::format("({} {} {})", name, dividend.text,
                                                      w.random.one_of({"2", "-2", "7", "-3"}))
                                        : fmt::format("({} (abs {}))", name, dividend.text);
    given.assign(2, w.integer(1));
  }
  if (w.has("call/cc") && produced.text.starts_with("(values") && w.random.percent(15))
    produced.text = fmt::format("(call/cc (lambda (return) (return{})))", spaced(given));
  // Only some constructs pass several values on.
  const std::string producer =
      w.dialect.is_ours() ? w.part(Want::exactly(produced)).text
      : w.has("dynamic-wind") && w.random.percent(25)
          ? fmt::format("(dynamic-wind list {} list)", w.thunk(produced.text))
          : produced.text;
  const Writer::Block block(w);
  const std::size_t fixed = w.has("rest-arguments list") && w.random.percent(35)
                                ? w.random.below(given.size() + 1)
                                : given.size() + 1;
  std::string formals;
  for (std::size_t i = 0; i < std::min(fixed, given.size()); ++i)
    formals += w.bind(w.unique("v"), given[i].value).text + ' ';
  if (fixed <= given.size()) {
    const auto more = w.apply(primitive("list"), std::span(given).subspan(fixed));
    const std::string name = w.bind(w.unique("v"), more.value_or(in_all_lanes(w.unknown()))).text;
    formals = fixed == 0 ? name : fmt::format("({}. {})", formals, name);
  } else {
    formals = '(' + formals + ')';
  }
  const std::string_view keyword =
      w.word({"call-with-values", "let-values", "let*-values", "define-values"});
  if (keyword == "define-values")
    return w.with_definitions(fmt::format("(define-values {} {})", formals, producer), want);
  const std::string other =
      keyword != "call-with-values" && w.random.percent(40)
          ? fmt::format("(({}) {})", w.unique("v"), w.closed(types::kAny).text)
          : "";
  const Phrase last = w.body(want);
  return {
      keyword == "call-with-values"
          ? fmt::format("(call-with-values {} {})", w.thunk(producer), w.lambda(formals, last.text))
          : fmt::format("({} (({} {}){}) {})", keyword, formals, producer, other, last.text),
      last.value};
}

constexpr Construct kBindingConstructs[] = {
    {"variable", one_variable, 4, 10},
    {"variables", several_variables, 7, 8, "", in_scheme},
    {"definitions", definitions, 11, 5, "define"},
    {"procedure", procedure_and_calls, 12, 22},
    {"call", call_again, 6, 14},
    {"iteration", iterated, 9, 6},
    {"merge", merged, 12, 3},
    {"late call", late_call, 12, 4},
    {"application", application, 4, 4},
    {"abstraction", abstraction, 3, 4},
    {"assignment", assignment, 7, 14, "set!"},
    {"sequence", sequence, 4, 4, "", in_scheme},
    {"values", several_values, 16, 4, "values call-with-values"},
};

}  // namespace

std::span<const Construct> binding_constructs() { return kBindingConstructs; }

}  // namespace aam::properties
