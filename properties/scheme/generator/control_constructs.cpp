// Tests, loops and jumps.
#include "aam/properties/scheme/generator/constructs.hpp"

#include <algorithm>
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {

Phrase condition(Writer& w, int depth) {
  if (const std::string_view keyword = w.word({"and", "or", "not"});
      depth > 0 && !keyword.empty() && w.random.percent(20)) {
    const Phrase first = condition(w, depth - 1);
    if (keyword == "not") return w.call("not", {first}).value_or(first);
    const Phrase second = condition(w, depth - 1);
    LaneMask is_decided = 0;
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      is_decided |= first.value[lane].is_false() == (keyword == "and") ? 1U << lane : 0;
    return {fmt::format("({} {} {})", keyword, first.text, second.text),
            blend(is_decided, first.value, second.value)};
  }
  if (w.dialect.is_ours() && w.dialect.is_scheme() && w.random.percent(30)) {
    const bool truth = w.random.percent(50);
    return {fmt::format("({} (random 1))", truth ? "zero?" : "odd?"),
            in_all_lanes(Datum::boolean(truth))};
  }
  const Binding* found = w.random.percent(85) ? w.variable_of(types::kAny) : nullptr;
  const Phrase tested =
      found != nullptr ? Phrase{found->name, found->value} : hidden(w, w.closed(types::kAny));
  if (w.fits(tested.value, types::kReal) && w.random.percent(70)) {
    std::vector both = {tested, w.random.percent(25)
                                    ? w.variable_or_fresh(types::kReal)
                                    : w.literal(w.values.akin_to(w.random.pick(tested.value)))};
    if (w.random.percent(40)) std::swap(both[0], both[1]);
    if (const auto made = w.call(w.word({"<", "<=", "=", ">=", ">"}), both)) return *made;
  }
  for (int attempt = 0; attempt < 12 && !w.dialect.predicates.empty() && w.random.percent(95);
       ++attempt) {
    const Builtin& predicate = w.random.pick(w.dialect.predicates);
    // Most tests of a type are false of most values, so a true one is sought for a while.
    if (attempt < 8 && predicate.row->tests != 0 &&
        (predicate.row->tests & w.types_of(tested.value)) == 0)
      continue;
    std::vector arguments = {tested};
    if (predicate.row->signature.accepts(2))
      arguments.insert(
          arguments.begin() + w.random.between(0, 1),
          w.variable_or_fresh(w.random.percent(60) ? w.types_of(tested.value) : types::kAny, 0));
    if (const auto made = w.call(predicate.name, arguments)) return *made;
  }
  if (const auto made = w.call(w.word({"eq?", "eqv?", "equal?"}),
                               {tested, w.fresh(types::kSingleton | types::kSymbol, 0)});
      made && w.random.percent(60))
    return *made;
  return tested;
}

namespace {

LaneMask lanes_where(const Lanes& value) {
  LaneMask mask = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) mask |= value[lane].is_false() ? 0 : 1U << lane;
  return mask;
}

// The two branches, each written for the lanes that take it.
struct Branches {
  Branches(Writer& w, LaneMask truth, Want want) {
    const LaneMask before = w.active;
    const auto branch = [&](LaneMask lanes, bool is_last) {
      w.active = before & lanes;
      if (w.active != 0) return is_last ? w.rest(want) : w.part(want);
      const Types types = want.phrase != nullptr ? w.types_of(want.phrase->value) : want.types;
      if (before == 0) return w.part(want);
      return w.dead(
          {.types = w.random.percent(50) ? types : types::kAny, .is_dropped = want.is_dropped});
    };
    const std::size_t known = w.scope.size();
    consequent = branch(truth, (before & ~truth) == 0);
    const LaneMask after_first = w.active;
    alternative = branch(~truth, true);
    w.scope.resize(known);
    w.active |= after_first;
    value = blend(truth, consequent.value, alternative.value);
  }

  Phrase consequent;
  Phrase alternative;
  Lanes value;
};

std::string spelled_conditional(Writer& w, const std::string& test, const Branches& both,
                                Want want) {
  const std::string& yes = both.consequent.text;
  const std::string& no = both.alternative.text;
  switch (w.random.below(12)) {
    case 0:
      if (w.has("cond")) return fmt::format("(cond ({} {}) (else {}))", test, yes, no);
      break;
    case 1:
      if (w.has("cond"))
        return fmt::format("(cond (#f) ({} => {}) (#t {}))", test, w.lambda("(it)", yes), no);
      break;
    case 2:
      if (w.has("not")) return fmt::format("(if (not {}) {} {})", test, no, yes);
      break;
    case 3: return w.let("it", test, fmt::format("(if it {} {})", yes, no));
    case 4:
    case 5:
      if (want.is_dropped && w.has("when unless"))
        return w.let("it", test, fmt::format("(when it {}) (unless it {})", yes, no));
      if (want.is_dropped && w.has("and or"))
        return fmt::format("(or (and {} {} #t) {})", test, yes, no);
      break;
    case 6:
      if (want.is_dropped && w.dialect.is_scheme()) return fmt::format("(if {} {})", test, yes);
      break;
    default: break;
  }
  return fmt::format("(if {} {} {})", test, yes, no);
}

Phrase conditional(Writer& w, Want want) {
  const auto write = [&](const Phrase& /*variable*/, Want inner) -> Phrase {
    const Phrase plain = condition(w);
    const Phrase test = w.random.percent(15) ? w.part(Want::exactly(plain)) : plain;
    const Branches both(w, lanes_where(test.value), inner);
    return {spelled_conditional(w, test.text, both, inner), both.value};
  };
  if (!w.scope.empty() || w.random.percent(40)) return write({}, want);
  // An analysis then has two values for the variable to be told apart.
  const Phrase test = condition(w);
  const Branches both(w, lanes_where(test.value), {});
  return w.with_variable({spelled_conditional(w, test.text, both, {}), both.value}, want, write);
}

// `and` and `or` for their values.
Phrase connective(Writer& w, Want want) {
  const bool is_and = w.random.percent(50);
  std::string text = is_and ? "(and" : "(or";
  const LaneMask before = w.active;
  LaneMask ended = 0;
  Lanes value = in_all_lanes(Datum::boolean(is_and));
  for (int count = w.random.between(0, 3); count > 0; --count) {
    const Phrase one = w.random.percent(50) ? condition(w, 0) : w.part();
    text += ' ' + one.text;
    value = blend(ended, value, one.value);
    ended |= is_and ? ~lanes_where(one.value) : lanes_where(one.value);
    w.active &= ~ended;
  }
  w.active |= before & ended;
  return w.using_up({text + ')', value}, want);
}

Phrase selection(Writer& w, Want want) {
  constexpr Types kKeys = types::kSingleton | types::kNumber | types::kChar | types::kSymbol;
  const Phrase key = w.part({.types = kKeys & ~(types::kVoid | types::kEof)});
  std::vector<std::string> data;
  LaneMask matches = 0;
  for (int count = w.random.between(w.dialect.is_ours() ? 0 : 1, 3); count > 0; --count) {
    const std::string datum = w.values.akin_to(w.random.pick(key.value));
    if (datum.starts_with("#<") || std::ranges::count(data, datum) > 0) continue;
    data.push_back(datum);
    const Datum value = w.literal(datum).value[0];
    for (std::size_t lane = 0; lane < kLanes; ++lane)
      matches |= eqv(value, key.value[lane]) ? 1U << lane : 0;
  }
  const Branches both(w, matches, want);
  const auto clause = [&](const Phrase& branch) {
    return w.has("guard") && w.random.percent(20) ? "=> " + w.lambda("(it)", branch.text)
                                                  : branch.text;
  };
  const std::string first = clause(both.consequent);
  return {fmt::format("(case {} ((never) 0) (({}) {}) (else {}))", key.text, fmt::join(data, " "),
                      first, clause(both.alternative)),
          both.value};
}

// A counter that goes up or down, from anywhere, and perhaps across the limit of a fixnum.
struct Range {
  explicit Range(Writer& w) : name(w.unique("i")) {
    const bool is_long = !w.dialect.is_ours() && w.random.percent(30);
    const int turns =
        is_long ? w.random.between(4, 40) : w.random.between(w.random.percent(90) ? 1 : 0, 3);
    is_empty = turns == 0;
    if (!w.has("+ =")) {
      first = std::to_string(turns);
      counter = {Datum::fixnum(turns), Datum::fixnum(std::max(turns - 1, 1)), Datum::fixnum(1)};
      step =
          fmt::format(w.has("sub1") ? fmt::runtime("(sub1 {})") : fmt::runtime("(- {} 1)"), name);
      is_done = w.has("zero?") ? "(zero? " + name + ')' : "(= " + name + " 0)";
      return;
    }
    const Phrase start = w.random.percent(50) ? w.integer(0) : w.closed(types::kInteger);
    const int by = w.random.percent(55) ? 1 : w.random.pick(std::array{-1, -1, 2, -3, 4});
    const auto at = [&](int turn) {
      return w.call("+", {start, w.integer(std::int64_t{turn} * by)}).value_or(start).value[0];
    };
    counter = {at(0), at(std::min(1, turns - 1)), at(turns - 1)};
    first = w.random.percent(25) ? hidden(w, start).text : start.text;
    step = fmt::format("(+ {} {})", name, by);
    const std::string end = write(at(turns));
    const std::string_view test = w.word({"=", by > 0 ? ">=" : "<="});
    is_done = test != "=" && w.has("< not") && w.random.percent(50)
                  ? (by > 0 ? fmt::format("(not (< {} {}))", name, end)
                            : fmt::format("(not (< {} {}))", end, name))
                  : fmt::format("({} {} {})", test, name, end);
  }

  std::string name;
  Lanes counter;
  bool is_empty;
  std::string first;
  std::string step;
  std::string is_done;
};

// A recursive procedure of these parameters, and its first call.
std::string recursion(Writer& w, const std::string& name,
                      const std::array<std::string, 2>& parameters,
                      const std::array<std::string, 2>& first, const std::string& body) {
  const std::string formals = fmt::format("({})", fmt::join(parameters, " "));
  const std::string call = fmt::format("({} {})", name, fmt::join(first, " "));
  const std::string_view keyword = w.word({"named-let", "letrec", "define"});
  if (keyword == "named-let" && w.has("let"))
    return fmt::format("(let {} (({} {}) ({} {})) {})", name, parameters[0], first[0],
                       parameters[1], first[1], body);
  if (keyword == "letrec")
    return fmt::format("(letrec (({} {})) {})", name, w.lambda(formals, body), call);
  if (keyword == "define")
    return fmt::format(
        "({})", w.thunk(fmt::format("(define {} {}) {}", name, w.lambda(formals, body), call)));
  const std::string again = w.lambda("(x y)", "((self self) x y)");
  return fmt::format("(({} {}) {})", w.lambda("(self)", "(self self)"),
                     w.lambda("(self)", w.lambda(formals, w.let(name, again, body))),
                     fmt::join(first, " "));
}

// The next value of what a loop carries along.
Phrase accumulated(Writer& w, const Phrase& total, const Phrase& item) {
  if (w.random.percent(60)) {
    const bool is_list = w.fits(total.value, types::kList);
    const Phrase other = is_list && w.random.percent(30) ? w.procedure([&] { return w.leaf(); })
                         : w.random.percent(70)          ? item
                                                         : w.closed(types::kInteger);
    if (const auto made = is_list ? w.call("cons", {other, total})
                                  : w.call(w.word({"+", "-", "+", "max", "min"}), {total, other}))
      return w.operand(Want::exactly(*made));
  }
  return w.operand(
      {.types = Writer::is_unknown(total.value[0]) ? types::kAny : w.types_of(total.value)});
}

Phrase loop(Writer& w, Want want) {
  const Range range(w);
  const std::string name = w.unique("loop");
  const std::string total = w.unique("t");
  const Phrase start =
      w.operand({.types = w.random.percent(60) ? types::kInteger | types::kNull : types::kAny});
  const bool is_do = w.has("do") && w.random.percent(30);
  std::string effect;
  Phrase step;
  const Phrase turn = w.repeatedly([&] {
    const Phrase counter = w.bind(range.name, range.counter, /*is_assignable=*/false);
    const Phrase so_far = w.bind(total, start.value, /*is_assignable=*/false);
    if (w.has("begin") && w.random.percent(55)) effect = w.inside(Want::dropped()).text;
    step = accumulated(w, so_far, counter);
    if (is_do) return step;
    if (!w.dialect.is_scheme())
      return Phrase{fmt::format("((({0} {0}) {1}) {2})", name, range.step, step.text), step.value};
    // The call may be in any context, which may or may not be a tail.
    const Phrase again{fmt::format("({} {} {})", name, range.step, step.text), step.value};
    return w.random.percent(40) ? w.part(Want::exactly(again)) : again;
  });
  const Lanes value = range.is_empty ? start.value : in_all_lanes(step.value[kLanes - 1]);
  const std::string body =
      fmt::format("(if {} {} {})", range.is_done, total,
                  effect.empty() ? turn.text : fmt::format("(begin {} {})", effect, turn.text));
  const std::string text =
      is_do
          ? fmt::format("(do (({0} {1} {2}) ({3} {4} {5})) ({6} {3}) {7})", range.name, range.first,
                        range.step, total, start.text, step.text, range.is_done, effect)
      : w.dialect.is_scheme()
          ? recursion(w, name, {range.name, total}, {range.first, start.text}, body)
          : fmt::format("((λ (r) (((r r) {}) {})) (λ ({}) (λ ({}) (λ ({}) {}))))", range.first,
                        start.text, name, range.name, total, body);
  return w.using_up({text, value}, want);
}

// A walk along a list whose elements may differ in type.
Phrase fold(Writer& w, Want want) {
  const Types element = w.random.percent(50) ? types::kAny : types::kInteger;
  const std::vector items = {w.closed(element), w.closed(element), w.closed(element)};
  const std::string name = w.unique("walk");
  const std::array names = {w.unique("rest"), w.unique("t")};
  const Phrase start = w.closed(types::kInteger | types::kNull);
  const bool is_tail = w.random.percent(50);
  Lanes value;
  const Phrase turn = w.repeatedly([&] {
    const Phrase so_far = w.bind(names[1], start.value, /*is_assignable=*/false);
    const Phrase item =
        w.bind(w.unique("item"), {items[0].value[0], items[1].value[0], items[2].value[0]});
    const Phrase step = accumulated(w, so_far, item);
    value = in_all_lanes(step.value[kLanes - 1]);
    const auto again = [&](const std::string& next) {
      return fmt::format("({} (cdr {}) {})", name, names[0], next);
    };
    return Phrase{w.let(item.text, "(car " + names[0] + ')',
                        is_tail ? again(step.text) : w.let(names[1], again(names[1]), step.text))};
  });
  const std::string body = fmt::format("(if (null? {}) {} {})", names[0], names[1], turn.text);
  return w.using_up(
      {recursion(w, name, names, {"(list" + spaced(items) + ')', start.text}, body), value}, want);
}

Phrase jump_to(Writer& w, Target& target) {
  const Phrase value = w.part(target.want);
  w.jump(target, value.value);
  return {fmt::format("({} {})", target.name, value.text), value.value};
}

// What would have come after the jump is written too.
Phrase leaving(Writer& w, const std::function<Phrase()>& jump, Want want) {
  if (!w.has("if") || w.random.percent(40)) {
    const Phrase gone = jump();
    return w.random.percent(50) && !w.has_more() ? gone : w.with_variable(gone, want);
  }
  const Phrase test = condition(w);
  const LaneMask before = w.active;
  w.active &= lanes_where(test.value);
  const Phrase gone = jump();
  w.active = before & ~lanes_where(test.value);
  if (w.dialect.is_ours() && w.random.percent(40))
    return w.after(fmt::format("(when {} {})", test.text, gone.text), want);
  const Phrase last = w.rest(want);
  return {fmt::format("(if {} {} {})", test.text, gone.text, last.text), last.value};
}

Phrase escape(Writer& w, Want want) {
  const auto leave = [&](Target& target) {
    return leaving(
        w, [&] { return jump_to(w, target); }, want.as_expression());
  };
  if (Target* outer = w.target_of({Target::Kind::kContinuation});
      outer != nullptr && w.random.percent(75))
    return leave(*outer);
  const std::string name = w.unique("k");
  const Phrase body = w.under({Target::Kind::kContinuation, name, want.as_expression()}, [&] {
    if (w.random.percent(15)) return w.body(want);
    // The jump is carried into whatever comes next.
    const Phrase value = w.leaf(want);
    const Phrase gone{fmt::format("({} {})", name, value.text), value.value};
    return w.random.percent(50) ? w.rest(Want::exactly(gone)) : leave(w.targets.back());
  });
  const char* keyword = w.dialect.is_ours()
                            ? w.random.one_of({"call/cc", "call-with-current-continuation"})
                            : "call/cc";
  return {fmt::format("({} {})", keyword, w.lambda('(' + name + ')', body.text)), body.value};
}

// A continuation that is captured in some context, and entered again once that has been left.
Phrase reentry(Writer& w, Want want) {
  const std::string saved = w.unique("again");
  const std::string count = w.unique("n");
  const Phrase first = w.closed(types::kAny);
  const Phrase second = w.closed(w.random.percent(50) ? bit(first.value[0].type()) : types::kAny);
  const Phrase captured{fmt::format("(call/cc (lambda (k) (set! {} k) {}))", saved, first.text),
                        {first.value[0], second.value[0], second.value[0]}};
  const std::string back =
      fmt::format("(if (and {0} (< {1} {2})) (begin (set! {1} (+ {1} 1)) ({0} {3})))", saved, count,
                  w.random.between(1, 2), second.text);
  const Phrase body = w.repeatedly([&] {
    Phrase value = w.inside(Want::exactly(captured));
    if (w.has("list") && w.random.percent(25))
      value = w.call("list", {w.closed(types::kInteger), value, w.closed(types::kInteger)})
                  .value_or(value);
    return w.with_variable(
        value, {want.types, want.phrase, Want::Place::kBody, want.is_dropped},
        [&](const Phrase& bound, Want inner) {
          // What was made the first time round outlives the second.
          const std::string kept =
              w.dialect.is_ours() && w.random.percent(50)
                  ? fmt::format(
                        "(let ((now ({0}-kept))) (set! {0}-kept ((lambda () (lambda () {1})))))",
                        saved, bound.text)
                  : w.observation(bound);
          const std::string effect = w.has_more() ? w.statement() : "";
          return w.after(fmt::format("(begin {} {} {})", kept, effect, back),
                         inner.as_expression());
        });
  });
  return {fmt::format("(let (({0} #f) ({1} 0) ({0}-kept list)) {2})", saved, count, body.text),
          in_all_lanes(body.value[1])};
}

Phrase reset(Writer& w, Want want) {
  const Phrase body =
      w.under({Target::Kind::kPrompt, "", want.as_expression()}, [&] { return w.body(want); });
  return {"(reset " + body.text + ')', body.value};
}

Phrase shift(Writer& w, Want want) {
  const Target* prompt = w.target_of({Target::Kind::kPrompt});
  if (prompt == nullptr && w.random.percent(75)) {
    if (w.random.percent(70)) {
      const Phrase body =
          w.under({Target::Kind::kPrompt}, [&] { return shift(w, want.as_expression()); });
      return {"(reset " + body.text + ')', body.value};
    }
    // The continuation leaves its reset.
    const Phrase captured{"(shift k k)", in_all_lanes(w.unknown())};
    const Phrase context = w.repeatedly([&] {
      const auto rest = [&](const Phrase& bound, Want inner) {
        if (w.random.percent(50)) return w.next(inner);
        // What is made the first time outlives the second.
        const Phrase closure = w.procedure([&] { return w.procedure([&] { return bound; }); });
        return w.random.percent(50) ? closure : w.call(closure, false).value();
      };
      return w.with_variable(w.part(Want::exactly(captured)), {.place = Want::Place::kBody}, rest);
    });
    const Datum resumer = w.remember({{{captured.value}}, context.value});
    return w.with_variable(
        {"(reset " + context.text + ')', in_all_lanes(resumer)}, want,
        [&](const Phrase& k, Want inner) {
          return w.with_variable(
              w.call(k, true).value(), inner, [&](const Phrase& first, Want last) {
                const std::string again = w.call(k, true).value().text;
                const auto later = w.can_call(first.value) ? w.call(first, false) : std::nullopt;
                const Phrase end = w.using_up(later.value_or(first), last.as_expression());
                return Phrase{w.let("ignored", again, end.text), end.value};
              });
        });
  }
  const std::string name = w.unique("k");
  const Writer::Block block(w);
  const Phrase given = w.leaf();
  const auto resumed = [&](const std::string& with) {
    return Phrase{fmt::format("({} {})", name, with), in_all_lanes(w.unknown())};
  };
  const Phrase once = resumed(given.text);
  const bool takes_anything = w.random.percent(50) || w.dialect.types == types::kProcedure;
  std::string body;
  switch (w.random.below(6)) {
    case 0: body = w.leaf(prompt != nullptr ? prompt->want : Want{}).text; break;
    case 1: body = takes_anything ? resumed(once.text).text : once.text; break;
    case 2:
      body = w.let("ignored", resumed(takes_anything ? w.leaf().text : given.text).text, once.text);
      break;
    default: body = w.part(Want::exactly(once)).text;
  }
  return w.using_up(
      {fmt::format("(shift {} {})", name, body), takes_anything ? once.value : given.value}, want);
}

Phrase marks(Writer& w, Want want) {
  const bool has_p = w.random.percent(60);
  const bool has_q = w.random.percent(35);
  const std::string listed =
      fmt::format("({}{}{})", has_p ? "p" : "", has_p && has_q ? " " : "", has_q ? "q" : "");
  const auto before = w.is_denied;
  if (w.random.percent(before[0] || before[1] || w.depth > 0 ? 55 : 15)) {
    // Within a procedure, it depends on the caller.
    const bool holds = !(has_p && before[0]) && !(has_q && before[1]);
    const Phrase taken = w.rest(want);
    const Phrase other = w.depth > 0 ? w.leaf(want) : w.dead({});
    return {fmt::format("(test {} {} {})", listed, (holds ? taken : other).text,
                        (holds ? other : taken).text),
            taken.value};
  }
  const bool grants = w.random.percent(before[0] || before[1] ? 55 : 20);
  w.is_denied = grants ? std::array{before[0] && !has_p, before[1] && !has_q}
                       : std::array{before[0] || has_p, before[1] || !has_q};
  const Phrase body =
      w.has_more() || w.random.percent(40) ? w.body(want) : marks(w, want.as_expression());
  w.is_denied = before;
  const std::string kept =
      grants ? listed : fmt::format("({}{})", has_p ? "" : "p ", has_q ? "q" : "");
  return {fmt::format("({} {} {})", grants ? "grant" : "frame", kept, body.text), body.value};
}

Phrase divergence(Writer& w, Want want) {
  // It costs every judge its whole budget.
  if (!w.may_fail || w.random.percent(60)) return w.next(want);
  const Phrase again{"(w w)", in_all_lanes(w.unknown())};
  return w.using_up(
      {w.let("w", w.lambda("(w)", w.part(Want::exactly(again)).text), again.text), again.value},
      want);
}

bool can_count(const Dialect& dialect) {
  return dialect.has("+ =") ||
         ((dialect.has("zero?") || dialect.has("=")) && (dialect.has("sub1") || dialect.has("-")));
}

constexpr Construct kControlConstructs[] = {
    {"conditional", conditional, 8, 22, "if"},
    {"connective", connective, 8, 4, "and or"},
    {"case", selection, 12, 3, "case"},
    {"loop", loop, 22, 9, "if", can_count},
    {"fold", fold, 28, 4, "if list car cdr null?"},
    {"escape", escape, 8, 7, "call/cc"},
    {"re-entry", reentry, 36, 5, "call/cc set! let if and begin list < +",
     [](const Dialect& dialect) { return dialect.has_feature("re-entrant-continuations"); }},
    {"reset", reset, 2, 4, "reset", [](const Dialect& dialect) { return dialect.is_ours(); }},
    {"shift", shift, 8, 5, "shift", [](const Dialect& dialect) { return dialect.is_ours(); }},
    {"marks", marks, 3, 7, "frame", [](const Dialect& dialect) { return dialect.is_ours(); }},
    {"divergence", divergence, 9, 1, "",
     [](const Dialect& dialect) { return !dialect.is_portable; }},
};

}  // namespace

std::span<const Construct> control_constructs() { return kControlConstructs; }

}  // namespace aam::properties
