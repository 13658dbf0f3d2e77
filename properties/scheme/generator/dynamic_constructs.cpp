// What has a dynamic extent: handlers, winding, parameters, promises and the current ports.
#include "aam/properties/scheme/generator/constructs.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"

namespace aam::properties {

std::string faulty(Writer& w) {
  const std::string value = w.closed(types::kScalar).text;
  if (!w.dialect.is_scheme()) return w.random.percent(50) ? "(add1 #f)" : "(" + value + " 0)";
  switch (w.subject != nullptr ? 3 : w.random.below(w.dialect.is_ours() ? 9 : 7)) {
    case 0: return '(' + hidden(w, w.closed(types::kScalar)).text + ')';
    case 1: return fmt::format("({} {})", w.lambda(w.random.one_of({"()", "(x y)"}), "0"), value);
    case 2:
      if (w.has("error")) return fmt::format("(error \"no\" {})", value);
      break;
    case 7:
      // A library may assign only its own names.
      return w.random.one_of({"(undefined)", "undefined",
                              w.has_planned("library") ? "undefined" : "(set! undefined 0)"});
    case 8:
      return w.random.one_of(
          {"(letrec ((x y) (y 1)) x)", "((case-lambda ((x) x)))", "(apply car 0)"});
    default: break;
  }
  for (int attempt = 0; attempt < 20 && !w.dialect.builtins.empty(); ++attempt) {
    const Builtin& builtin =
        w.subject != nullptr && attempt < 10 ? *w.subject : w.random.pick(w.dialect.builtins);
    std::vector<Phrase> arguments = w.arguments_for(*builtin.row);
    if (w.random.percent(8)) {
      arguments.resize(w.random.below(4), w.integer(0));
    } else if (!arguments.empty() && w.random.percent(35)) {
      arguments[w.random.below(arguments.size())] = w.variable_or_fresh(types::kAny);
    }
    if (!w.fails(*builtin.row, arguments)) continue;
    for (Phrase& argument : arguments)
      argument = w.random.percent(35) ? hidden(w, argument) : argument;
    return fmt::format("({}{})", builtin.name, spaced(arguments));
  }
  return '(' + value + ')';
}

namespace {

// A statement that shows where the run has got to, and what it sees there.
std::string trace(Writer& w) {
  const std::string looks = w.observations();
  const std::string mark = w.observation(w.integer(w.random.between(0, 9)));
  return fmt::format("{} {} {}", looks, mark, w.has_more() || mark.empty() ? w.statement() : "");
}

Phrase winding(Writer& w, Want want) {
  const std::string before = w.repeatedly([&] { return Phrase{trace(w)}; }).text;
  const Phrase body = w.body(want);
  const std::string after = w.repeatedly([&] { return Phrase{trace(w)}; }).text;
  return {
      fmt::format("(dynamic-wind {} {} {})", w.thunk(before), w.thunk(body.text), w.thunk(after)),
      body.value};
}

// An expression that does not return.
std::string raising(Writer& w) {
  if (w.dialect.is_ours() && w.random.percent(45)) return faulty(w);
  const std::string value = w.leaf({.types = types::kScalar}).text;
  const std::string_view keyword = w.word({"raise", "error"});
  return keyword == "error" ? fmt::format("(error \"no\" {} 1)", value)
                            : fmt::format("(raise {})", value);
}

// Raises something, in whatever context comes next.
Phrase raise_under(Writer& w, Target& handler, Want want) {
  if (handler.kind == Target::Kind::kHandler && w.has("raise-continuable")) {
    const Phrase raised{
        fmt::format("(raise-continuable {})", w.part({.types = types::kScalar}).text),
        handler.value};
    return w.using_up(w.inside(Want::exactly(raised)), want);
  }
  const Phrase gone{raising(w), in_all_lanes(w.unknown())};
  const Phrase carried = w.inside(Want::exactly(gone));
  w.jump(handler, handler.value);
  return w.has_more() || w.random.percent(40) ? w.with_variable(carried, want) : carried;
}

// Looks at the condition in `e`.
std::string handling(Writer& w) {
  std::string looks = w.observations();
  if (!w.has("error-object? error-object-message error-object-irritants if")) return looks;
  if (w.random.percent(50)) return looks;
  const std::string_view asked =
      w.word({"error-object-message", "error-object-irritants", "read-error?", "file-error?"});
  const Phrase seen{fmt::format("(if (error-object? e) ({} e) e)", asked),
                    in_all_lanes(w.unknown())};
  return looks + ' ' + w.observation(seen);
}

std::string guard_clauses(Writer& w, const std::string& action) {
  const std::string_view declines =
      w.random.one_of({"", "", "((eq? e 'never) 0)", "((memq e '(never)) => car)"});
  return fmt::format("{} ({} {})", w.has("eq? memq car quote") ? declines : "",
                     w.random.one_of({"else", "#t"}), action);
}

Phrase handler(Writer& w, Want want) {
  using enum Target::Kind;
  if (Target* outer = w.target_of({kGuard, kHandler}); outer != nullptr && w.random.percent(60)) {
    // Perhaps through a handler that passes it on.
    Phrase inner = raise_under(w, *outer, want.as_expression());
    if (w.random.percent(50)) return inner;
    const std::string looks = handling(w);
    if (w.has("guard begin") && w.random.percent(50))
      return {fmt::format("(guard (e ((begin {} #f) 0)) {})", looks, inner.text), inner.value};
    const std::string again =
        fmt::format("{} ({} e)", looks, outer->kind == kHandler ? "raise-continuable" : "raise");
    return {
        fmt::format("(with-exception-handler {} {})", w.lambda("(e)", again), w.thunk(inner.text)),
        inner.value};
  }
  const int way = w.random.between(w.has("guard") ? 0 : 2, 4);
  const bool resumes = way == 4 && w.has("raise-continuable");
  const Phrase answer = w.repeatedly([&] {
    const std::string looks = handling(w);
    const Phrase value = w.part(resumes ? Want{} : want);
    return Phrase{looks + ' ' + value.text, value.value};
  });
  const Phrase body = w.under({resumes ? kHandler : kGuard, "", {}, answer.value}, [&] {
    return w.random.percent(w.has_more() ? 25 : 5)
               ? w.body(want)
               : raise_under(w, w.targets.back(), want.as_expression());
  });
  if (way < 2)
    return {fmt::format("(guard (e {}) {})", guard_clauses(w, answer.text), body.text), body.value};
  const std::string leave = w.unique("k");
  const std::string action =
      resumes ? answer.text : fmt::format("({} ({}))", leave, w.thunk(answer.text));
  const std::string whole =
      fmt::format("(with-exception-handler {} {})", w.lambda("(e)", action), w.thunk(body.text));
  return {resumes ? whole : fmt::format("(call/cc {})", w.lambda('(' + leave + ')', whole)),
          body.value};
}

// An error that ends the run, or that an analysis cannot rule out.
Phrase failure(Writer& w, Want want) {
  if (Target* outer = w.target_of({Target::Kind::kGuard, Target::Kind::kHandler});
      outer != nullptr && (outer->kind == Target::Kind::kGuard || w.may_fail))
    return w.after(raising(w), want);
  if (w.may_fail && (w.subject != nullptr || w.random.percent(60)))
    return w.after(w.has("raise") && w.subject == nullptr ? raising(w) : faulty(w), want);
  const Phrase test = condition(w);
  const bool is_true = !test.value[0].is_false();
  const LaneMask before = std::exchange(w.active, 0);
  const std::string fault = faulty(w);
  w.active = before;
  const Phrase last = w.rest(want);
  return {fmt::format("(if {} {} {})", test.text, is_true ? last.text : fault,
                      is_true ? fault : last.text),
          last.value};
}

Phrase parameterize(Writer& w, std::vector<Phrase> parameters, Want want) {
  std::string bindings;
  std::vector<Lanes> values;
  for (const Phrase& parameter : parameters) {
    // It may be the value of any of them, as that is outside.
    const Phrase& other = w.random.pick(parameters);
    const Phrase value = w.random.percent(35)
                             ? Phrase{'(' + other.text + ')', w.known(other.value[0])->result}
                             : w.operand();
    bindings += fmt::format("({} {})", parameter.text, value.text);
    values.push_back(value.value);
  }
  const auto exchange = [&] {
    for (std::size_t i = 0; i < values.size(); ++i) {
      Lanes& current = w.known(parameters[i].value[0])->result;
      if (!Writer::is_unknown(current[0])) std::swap(current, values[i]);
    }
  };
  exchange();
  const std::string looks = w.observations();
  const Phrase body = w.rest(want);
  exchange();
  return {fmt::format("(parameterize ({}) {} {})", bindings, looks, body.text), body.value};
}

Phrase parameters(Writer& w, Want want) {
  std::vector<Phrase> found;
  for (int count = w.random.between(1, 2); count > 0; --count) {
    const Binding* one = w.variable([&](const Binding& binding) {
      const Procedure* known = w.known(binding.value[0]);
      return known != nullptr && known->is_parameter_object &&
             (found.empty() || found[0].value[0] != binding.value[0]);
    });
    if (one != nullptr) found.push_back({one->name, one->value});
  }
  if (!found.empty() && (found.size() > 1 || w.random.percent(60)))
    return parameterize(w, found, want);
  const Phrase first = w.part();
  const bool converts = w.has("list") && w.random.percent(30);
  const Datum made = w.remember(
      {.result = converts ? in_all_lanes(w.unknown()) : first.value, .is_parameter_object = true});
  const std::string text =
      fmt::format("(make-parameter {}{})", first.text, converts ? " (lambda (x) (list x))" : "");
  return w.with_variable({text, in_all_lanes(made)}, want,
                         [&](const Phrase& /*bound*/, Want inner) {
                           w.scope.back().is_assignable = false;
                           return parameters(w, inner);
                         });
}

Phrase promise(Writer& w, Want want) {
  const Phrase held =
      w.repeatedly([&] { return w.random.percent(50) ? w.after(w.statement(), {}) : w.inside(); });
  std::string text = "(delay " + held.text + ')';
  if (w.has("make-promise") && w.random.percent(25))
    text = fmt::format("(make-promise {})", w.random.percent(50) ? text : held.text);
  while (w.has("delay-force") && w.random.percent(30)) text = fmt::format("(delay-force {})", text);
  const Phrase made{text, in_all_lanes(w.heap().object(Type::kPromise, {held.value.data(), 1}, 0))};
  return w.with_variable(made, want, [&](const Phrase& bound, Want inner) {
    w.scope.back().is_assignable = false;
    const Phrase forced{"(force " + bound.text + ')', held.value};
    return w.with_variable(
        w.part(Want::exactly(forced)), inner,
        [&](const Phrase& /*first*/, Want last) { return w.using_up(forced, last); });
  });
}

// A promise that forces itself. The first value to arrive is the one that counts.
Phrase reentrant_promise(Writer& w, Want want) {
  const std::string_view again =
      w.has("delay-force") && w.random.percent(40) ? "(delay-force (delay {}))" : "(delay {})";
  const std::string body =
      fmt::format("(let ((m (+ n 1))) (set! n m) (if (< m {}) (force p)) {} m)",
                  w.random.between(1, 3), w.observation({"m", w.integer(0).value}));
  return w.using_up({fmt::format("(let ((n 0) (p #f)) (set! p {}) (force p))",
                                 fmt::format(fmt::runtime(again), body)),
                     w.integer(1).value},
                    want);
}

Phrase redirection(Writer& w, Want want) {
  const std::string_view keyword =
      w.word({"with-output-to-string", "call-with-output-string", "parameterize", "call-with-port",
              "with-output-to-file", "call-with-output-file"});
  const std::string effect = trace(w);
  const std::string written = fmt::format("(write {} port)", w.literal(w.values.datum(2)).text);
  std::string text = fmt::format("({} {})", keyword, w.thunk(effect));
  if (keyword == "call-with-output-string")
    text = fmt::format("({} (lambda (port) {} {}))", keyword, written, effect);
  if (keyword == "call-with-port")
    text = fmt::format(
        "(call-with-port (open-output-string) (lambda (port) {} {} (get-output-string port)))",
        written, effect);
  if (keyword == "parameterize")
    text = fmt::format(
        "(let ((port (open-output-string))) (parameterize ((current-output-port port)) {}) "
        "(get-output-string port))",
        effect);
  if (keyword.ends_with("-file")) {
    const bool takes_port = keyword.starts_with("call");
    text = fmt::format(
        "(begin ({} \"f\" (lambda ({}) {})) ({}))", keyword, takes_port ? "port" : "",
        takes_port ? written : effect,
        w.random.one_of({"with-input-from-file \"f\" read", "call-with-input-file \"f\" read-line",
                         "read-u8 (open-binary-input-file \"f\")", "delete-file \"f\"",
                         "read (open-input-file \"f\")"}));
  }
  return w.using_up({text, in_all_lanes(w.unknown())}, want);
}

// Any procedure of the library, whatever it takes, with a handler in case it takes something else.
Phrase library_call(Writer& w, Want want) {
  static const std::vector kNames = [] {
    std::vector<std::string_view> names = words_of_scheme();
    std::erase_if(names, [](std::string_view name) { return !prelude_source(name); });
    return names;
  }();
  std::vector<Phrase> arguments(w.random.below(4));
  for (Phrase& one : arguments)
    one = w.variable_or_fresh(w.random.percent(30) ? types::kProcedure : types::kAny);
  const std::string call = fmt::format("({}{})", w.random.pick(kNames), spaced(arguments));
  return w.using_up(
      {fmt::format("(call/cc (lambda (k) (with-exception-handler k (lambda () {}))))", call),
       in_all_lanes(w.unknown())},
      want);
}

constexpr Construct kDynamicConstructs[] = {
    {"dynamic-wind", winding, 30, 5, "dynamic-wind"},
    {"handler", handler, 34, 7, "with-exception-handler raise call/cc"},
    {"failure", failure, 8, 5, "if", [](const Dialect& dialect) { return !dialect.is_portable; }},
    {"parameter", parameters, 40, 4, "make-parameter parameterize"},
    {"promise", promise, 20, 3, "delay force"},
    {"re-entrant promise", reentrant_promise, 36, 1, "delay force let set! if < +"},
    {"redirection", redirection, 40, 2,
     "call-with-port open-output-string get-output-string current-output-port write let"},
    {"library call", library_call, 40, 2, "", in_our_scheme},
};

}  // namespace

std::span<const Construct> dynamic_constructs() { return kDynamicConstructs; }

}  // namespace aam::properties
