// The writer's holes, names and control.
#include "aam/properties/scheme/generator/writer.hpp"

#include <algorithm>

#include "aam/properties/scheme/generator/constructs.hpp"
#include "aam/properties/scheme/generator/padding.hpp"

namespace aam::properties {

namespace {

constexpr std::size_t kMostHeapBytes = std::size_t{1} << 20U;

bool mentions(std::string_view text, std::string_view name) {
  const auto is_break = [&](std::size_t at) {
    return at >= text.size() || std::isalnum(static_cast<unsigned char>(text[at])) == 0;
  };
  for (std::size_t at = 0; (at = text.find(name, at)) != std::string::npos; ++at) {
    if (is_break(at - 1) && is_break(at + name.size())) return true;
  }
  return false;
}

}  // namespace

LaneMask lanes_where(const Lanes& value) {
  LaneMask mask = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) mask |= value[lane].is_false() ? 0 : 1U << lane;
  return mask;
}

Lanes blend(LaneMask mask, const Lanes& first, const Lanes& second) {
  Lanes both;
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    both[lane] = has_lane(mask, lane) ? first[lane] : second[lane];
  return both;
}

std::string spaced(std::span<const Phrase> phrases) {
  std::string text;
  for (const Phrase& phrase : phrases) (text += ' ') += phrase.text;
  return text;
}

Writer::Writer(const Dialect& its_dialect, Random& its_random, std::vector<const Construct*> plan)
    : dialect(its_dialect),
      random(its_random),
      values(random, !dialect.is_ours()),
      world_(host_, kMostHeapBytes),
      plan_(std::move(plan)) {
  constexpr int kTameness[] = {95, 85, 60, 20};
  values.usable = dialect.types;
  values.tameness = dialect.is_scheme() ? random.pick(kTameness) : 97;
  values.has_odd_symbols = dialect.is_ours();
  values.has_unicode = !dialect.is_ours() && dialect.has_feature("unicode");
  if (dialect.has_feature("signed-zero")) values.special_floats = {"-0.0", "0.0"};
  if (dialect.has_feature("nan")) values.special_floats.emplace_back("+nan.0");
  if (dialect.has_feature("infinities"))
    values.special_floats.insert(values.special_floats.end(), {"+inf.0", "-inf.0"});
  constexpr int kObserving[] = {0, 15, 40};
  observing = random.pick(kObserving);
  may_fail = !dialect.is_portable && random.percent(12);
  constexpr Types kThemes[] = {types::kInteger, types::kInteger,   types::kNumber,    types::kList,
                               types::kObject,  types::kProcedure, types::kSingleton, types::kAny};
  theme = random.pick(kThemes);
}

std::string Writer::program(std::size_t first_part) {
  const Types shown = dialect.is_portable ? types::kAny & ~types::kProcedure : types::kAny;
  const Want::Place place = has("define") ? Want::Place::kTopLevel : Want::Place::kExpression;
  spare_ = plan_.size();
  const Want whole{.types = shown, .place = place};
  return (first_part > 0 ? with_variable(expression({}, first_part), whole) : next(whole)).text +
         '\n';
}

std::string_view Writer::word(std::initializer_list<std::string_view> words) {
  const std::size_t start = random.below(words.size());
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string_view one = words.begin()[(start + i) % words.size()];
    if (has(one)) return one;
  }
  return "";
}

Phrase Writer::expression(Want want, std::size_t constructs) {
  const std::size_t outer = spare_ - constructs;
  if (want.phrase != nullptr) pinned_.push_back(want.phrase);
  Phrase made;
  if (constructs == 0) {
    spare_ = 0;
    made = want.place == Want::Place::kTopLevel ? ending(want) : leaf(want);
  } else {
    spare_ = constructs - 1;
    made = observed(*plan_[planned_++], want);
  }
  if (want.phrase != nullptr) pinned_.pop_back();
  spare_ += outer;
  if (marks_places && want.place == Want::Place::kExpression && random.below(plan_.size() + 2) == 0)
    made.text = kPadFrom + made.text + kPadTo;
  return made;
}

// A construct may leave something behind, so state is often looked at once it has ended.
Phrase Writer::observed(const Construct& construct, Want want) {
  // What is carried may give several values, or have to be a tail call.
  if (want.phrase != nullptr || !random.percent(observing)) return construct.write(*this, want);
  Phrase made = construct.write(*this, want.as_expression());
  const std::string looks = observations();
  if (looks.empty()) return made;
  const auto then = [&](const std::string& last) {
    return has("begin") ? looks + ' ' + last : let("ignored", looks, last);
  };
  if (want.is_dropped && has("begin")) return {fmt::format("(begin {} {})", made.text, looks)};
  const std::string seen = unique("seen");
  return {let(seen, made.text, then(seen)), made.value};
}

bool Writer::has_planned(std::string_view construct) const {
  return std::ranges::count(plan_, construct, &Construct::name) > 0;
}

Phrase Writer::ending(Want want) {
  const std::string looks = observations();
  // No handler is left in force.
  const bool raises = dialect.is_ours() && has_planned("handler") && random.percent(40);
  const Phrase last = raises ? Phrase{"(raise-continuable 0)"} : leaf(want);
  return {looks.empty() ? last.text : looks + '\n' + last.text, last.value};
}

Phrase Writer::part(Want want) {
  const std::size_t share =
      spare_ == 0 || random.percent(45) ? 0 : 1 + random.below((spare_ + 1) / 2);
  return expression(want.as_expression(), share);
}

Phrase Writer::inside(Want want) {
  if (spare_ == 0 || random.percent(10)) return part(want);
  return expression(want.as_expression(), 1 + random.below(spare_));
}

Phrase Writer::operand(Want want) {
  if (!dialect.is_portable || random.percent(15)) return part(want);
  const bool was_pure = std::exchange(is_pure_, true);
  Phrase made = leaf(want);
  is_pure_ = was_pure;
  return random.percent(25) && !want.is_dropped ? hidden(*this, made) : made;
}

Phrase Writer::rest(Want want) { return expression(want.as_expression(), spare_); }

Phrase Writer::next(Want want) { return expression(want, spare_); }

Phrase Writer::body(Want want) {
  if (!has("begin")) return rest(want);
  if (!has_more() || random.percent(75)) {
    want.place = Want::Place::kBody;
    return next(want);
  }
  const std::string first = statement();
  const Phrase last = rest(want);
  return {first + ' ' + last.text, last.value};
}

Phrase Writer::dead(Want want) {
  const LaneMask before = std::exchange(active, 0);
  Phrase made = random.percent(25) ? part(want) : leaf(want);
  active = before;
  return made;
}

Phrase Writer::leaf(Want want) {
  if (want.phrase != nullptr) return *want.phrase;
  if (!is_pure_ && leaf_depth_ < 2 && random.percent(want.is_dropped ? 70 : 35)) {
    const Binding* callee = variable([&](const Binding& one) {
      if (!can_call(one.value) || one.value[0].is_primitive()) return false;
      const Procedure* procedure = known(one.value[0]);
      return procedure == nullptr || fits(procedure->result, want.types);
    });
    if (callee != nullptr) {
      ++leaf_depth_;
      const auto made = call({callee->name, callee->value}, /*has_parts=*/false);
      --leaf_depth_;
      if (made && (want.is_dropped || fits(made->value, want.types))) return *made;
    }
  }
  if (const std::string looks =
          want.is_dropped && !is_pure_ ? observation(variable_or_fresh(types::kAny, 0)) : "";
      !looks.empty())
    return {looks};
  return variable_or_fresh(want.types, 1);
}

std::string Writer::lambda(std::string_view formals, std::string_view body) const {
  return fmt::format("({} {} {})", dialect.is_scheme() ? "lambda" : "λ", formals, body);
}

std::string Writer::let(std::string_view name, std::string_view value, std::string_view body) {
  if (has("let") && random.percent(85)) return fmt::format("(let (({} {})) {})", name, value, body);
  return fmt::format("({} {})", lambda(fmt::format("({})", name), body), value);
}

Phrase Writer::after(const std::string& effect, Want want) {
  if (want.place == Want::Place::kTopLevel) {
    const Phrase last = next(want);
    return {effect + '\n' + last.text, last.value};
  }
  if (want.is_dropped && !has_more()) return {effect};
  const Phrase last = rest(want);
  if (want.place == Want::Place::kBody) return {effect + ' ' + last.text, last.value};
  return {has("begin") ? fmt::format("(begin {} {})", effect, last.text)
                       : let("ignored", effect, last.text),
          last.value};
}

Phrase Writer::with_definitions(const std::string& definitions, Want want,
                                const std::function<Phrase(Want)>& then) {
  const Want::Place place = want.place;
  // In R5RS one inner definition may not use the value of another.
  if (place != Want::Place::kTopLevel)
    want.place = has("letrec*") ? Want::Place::kBody : Want::Place::kExpression;
  const Phrase last = then ? then(want) : next(want);
  const std::string both = definitions + (place == Want::Place::kTopLevel ? '\n' : ' ') + last.text;
  if (place != Want::Place::kExpression) return {both, last.value};
  return {has("let") ? "(let () " + both + ')' : '(' + thunk(both) + ')', last.value};
}

Phrase Writer::with_variable(const Phrase& value, Want want,
                             const std::function<Phrase(const Phrase&, Want)>& then) {
  const Block block(*this);
  const bool is_defined = has("define") && want.place != Want::Place::kExpression &&
                          random.percent(want.place == Want::Place::kTopLevel ? 75 : 35);
  // What comes after may name it from under other bindings.
  const Phrase bound = bind(is_defined ? unique("d") : name(), value.value);
  const auto go_on = [&](Want inner) {
    if (!then) return is_defined ? next(inner) : body(inner);
    return pinning(bound, [&] { return then(bound, inner); });
  };
  if (is_defined)
    return with_definitions(fmt::format("(define {} {})", bound.text, value.text), want, go_on);
  const Phrase last = go_on(want.as_expression());
  return {let(bound.text, value.text, last.text), last.value};
}

Phrase Writer::using_up(const Phrase& phrase, Want want) {
  const bool is_void = contains(types_of(phrase.value), Type::kVoid);
  if (is_void && (!dialect.is_ours() || random.percent(70))) return after(phrase.text, want);
  const bool will_do =
      want.phrase == nullptr && (want.is_dropped || fits(phrase.value, want.types));
  if (will_do && !has_more() && (subject == nullptr || dialect.is_portable) &&
      random.percent(want.is_dropped ? 30 : 75))
    return phrase;
  return with_variable(phrase, want, [&](const Phrase& bound, Want inner) {
    const std::string look =
        !has_more() || subject != nullptr || random.percent(40) ? observation(bound) : "";
    return look.empty() ? next(inner) : after(look, inner);
  });
}

Phrase Writer::pinning(const Phrase& phrase, const std::function<Phrase()>& write) {
  pinned_.push_back(&phrase);
  Phrase made = write();
  pinned_.pop_back();
  return made;
}

std::string Writer::name() {
  const std::string chosen = random.one_of({"a", "b", "c", "f", "g", "x", "y"});
  const auto has_it = [&](const Phrase* phrase) { return mentions(phrase->text, chosen); };
  return std::ranges::any_of(pinned_, has_it) ? unique(chosen) : chosen;
}

// A lane that does not get here has no value of its own.
Lanes Writer::filled(const Lanes& value) const {
  return active == 0
             ? value
             : blend(active, value,
                     in_all_lanes(value[static_cast<std::size_t>(std::countr_zero(active))]));
}

Phrase Writer::bind(std::string name, const Lanes& value, bool is_assignable) {
  scope.push_back({std::move(name), filled(value), is_assignable, depth});
  return {scope.back().name, scope.back().value};
}

Binding* Writer::variable(const std::function<bool(const Binding&)>& test) {
  Binding* picked = nullptr;
  for (auto one = scope.rbegin(); one != scope.rend(); ++one) {
    const auto has_its_name = [&](const Binding& other) { return other.name == one->name; };
    if (std::any_of(scope.rbegin(), one, has_its_name) || !test(*one)) continue;
    picked = &*one;
    if (random.percent(55)) break;
  }
  return picked;
}

Binding* Writer::variable_of(Types types) {
  Binding* found = variable([&](const Binding& one) { return fits(one.value, types); });
  if (found != nullptr && found->depth < depth && types != types::kAny) found->is_relied_on = true;
  return found;
}

Phrase Writer::repeatedly(const std::function<Phrase()>& write) {
  const Block block(*this);
  const LaneMask before = std::exchange(active, active == 0 ? 0 : kAllLanes);
  ++depth;
  Phrase made = write();
  made.value = filled(made.value);
  --depth;
  active = before;
  return made;
}

Phrase Writer::under(Target target, const std::function<Phrase()>& write) {
  const LaneMask before = active;
  targets.push_back(std::move(target));
  Phrase made = write();
  made.value = blend(targets.back().taken & ~active, targets.back().value, made.value);
  active |= targets.back().taken & before;
  targets.pop_back();
  return made;
}

void Writer::jump(Target& target, const Lanes& value) {
  target.value = blend(active, value, target.value);
  target.taken |= std::exchange(active, 0);
}

Target* Writer::target_of(std::initializer_list<Target::Kind> kinds) {
  const auto found = std::find_if(targets.rbegin(), targets.rend(), [&](const Target& one) {
    return std::ranges::count(kinds, one.kind) > 0 && (one.name.empty() || random.percent(70));
  });
  return found != targets.rend() ? &*found : nullptr;
}

}  // namespace aam::properties
