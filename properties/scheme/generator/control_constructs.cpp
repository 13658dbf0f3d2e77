// Tests and conditionals.
#include "aam/properties/scheme/generator/constructs.hpp"

#include <algorithm>

namespace aam::properties {

namespace {

Phrase test_of(Writer& w, const Phrase& tested) {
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

}  // namespace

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
  return test_of(w, tested);
}

namespace {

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

constexpr Construct kControlConstructs[] = {
    {"conditional", conditional, 8, 22, "if"},
    {"connective", connective, 8, 4, "and or"},
    {"case", selection, 12, 3, "case"},
};

}  // namespace

std::span<const Construct> control_constructs() { return kControlConstructs; }

}  // namespace aam::properties
