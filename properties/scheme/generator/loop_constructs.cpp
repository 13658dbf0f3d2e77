// Loops and recursion.
#include "aam/properties/scheme/generator/constructs.hpp"

#include <algorithm>

#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {

namespace {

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

bool can_count(const Dialect& dialect) {
  return dialect.has("+ =") ||
         ((dialect.has("zero?") || dialect.has("=")) && (dialect.has("sub1") || dialect.has("-")));
}

constexpr Construct kLoopConstructs[] = {
    {"loop", loop, 22, 9, "if", can_count},
    {"fold", fold, 28, 4, "if list car cdr null?"},
};

}  // namespace

std::span<const Construct> loop_constructs() { return kLoopConstructs; }

}  // namespace aam::properties
