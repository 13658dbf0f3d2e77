// Continuations, marks and programs that never end.
#include "aam/properties/scheme/generator/constructs.hpp"

#include <algorithm>

namespace aam::properties {

namespace {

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

constexpr Construct kJumpConstructs[] = {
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

std::span<const Construct> jump_constructs() { return kJumpConstructs; }

}  // namespace aam::properties
