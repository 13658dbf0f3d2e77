// The writer's values: making them, and looking at them.
#include "aam/properties/scheme/generator/writer.hpp"

#include <algorithm>

#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::properties {

namespace {

void mark_as_literal(Datum value) {
  if (!value.is_cell() || value.cell().literal) return;
  value.cell().literal = true;
  if (contains(types::kObject, value.type())) std::ranges::for_each(value.slots(), mark_as_literal);
}

// Whether the standard fixes what `write` prints for it. It gives up on a large or cyclic value.
bool has_standard_text(Datum value, int& effort) {
  if (--effort < 0) return false;
  if (Writer::is_unknown(value)) return true;
  if (!value.is_pair() && !value.is(Type::kVector))
    return contains(types::kScalar & ~(types::kVoid | types::kEof | types::kPort), value.type());
  return std::ranges::all_of(value.slots(),
                             [&](Datum part) { return has_standard_text(part, effort); });
}

std::string full_tree(int levels, int& leaves) {
  if (levels == 0) return std::to_string(++leaves);
  const std::string left = full_tree(levels - 1, leaves);
  return '(' + left + " . " + full_tree(levels - 1, leaves) + ')';
}

}  // namespace

bool Writer::is_unknown(Datum value) {
  return value.is_cell_of(Type::kPromise) && value.cell().length == 0;
}

Types Writer::types_of(const Lanes& value) const {
  Types all = 0;
  for (const Datum one : filled(value)) all |= bit(one.type());
  return all;
}

bool Writer::fits(const Lanes& value, Types types) const {
  const Types allowed = dialect.is_ours() ? types : types & ~types::kVoid;
  const bool takes_anything = (types | types::kProcedure) == types::kAny || dialect.types == types;
  return std::ranges::all_of(filled(value), [&](Datum one) {
    return is_unknown(one) ? takes_anything : contains(allowed, one.type());
  });
}

bool Writer::is_usable(Datum value) const {
  constexpr std::int64_t kMostOfSmallIntegers = (1 << 29) - 1;
  constexpr std::uint32_t kMostWords = 300;
  if (is_unknown(value) || value.is(Type::kVoid)) return true;
  if (!contains(dialect.types | types::kEof | types::kRecord, value.type())) return false;
  if (value.is_cell() && value.cell().length > kMostWords) return false;
  if (value.is(Type::kFloat) && !std::isfinite(value.as_float()))
    return dialect.has_feature(std::isnan(value.as_float()) ? "nan" : "infinities");
  if (value.is(Type::kInteger) && !dialect.has_feature("big-integers"))
    return value.is_fixnum() && std::abs(value.as_fixnum()) <= kMostOfSmallIntegers;
  return true;
}

Phrase Writer::literal(const std::string& datum) {
  SyntaxPool pool;
  const Datum value = to_datum(*Reader(datum, pool, heap_).read(), heap_, 0);
  mark_as_literal(value);
  const bool is_quoted = contains(types::kSymbol | types::kList | types::kVector, value.type());
  return {is_quoted ? '\'' + datum : datum, in_all_lanes(value)};
}

Phrase Writer::fresh_pair(int levels) {
  const int way = random.between(0, 19);
  if (int leaves = 0; way == 0 && levels > 1 && has("quote"))
    return literal(full_tree(random.between(3, 5), leaves));
  if (way < 5 && has("quote")) {
    const std::string first = values.datum(levels);
    return literal('(' + first + (way < 3 ? " " : " . ") + values.datum(levels) + ')');
  }
  const bool is_list = has("list") && (way >= 9 || !has("cons"));
  constexpr Types kElements[] = {types::kAny, types::kAny, types::kInteger, types::kChar,
                                 types::kPair};
  const Types element = is_list && levels > 0 ? random.pick(kElements) : types::kAny;
  std::vector<Phrase> parts;
  for (int count = is_list ? random.between(1, levels > 1 ? 5 : 3) : 2; count > 0; --count)
    parts.push_back(variable_or_fresh(element, levels - 1));
  return call(is_list ? "list" : "cons", parts).value_or(integer(0));
}

std::optional<Phrase> Writer::fresh_vector(int levels) {
  if (random.percent(15) && has("quote")) return literal("#(" + values.datum(1) + " 0)");
  if (random.percent(25))
    return call("make-vector", {integer(random.between(0, 4)), variable_or_fresh(types::kAny, 0)});
  const Types element = random.percent(20) ? types::kChar : types::kAny;
  std::vector<Phrase> parts(random.below(levels > 1 ? 6 : 4));
  for (Phrase& part : parts) part = variable_or_fresh(element, levels - 1);
  return call("vector", parts);
}

Phrase Writer::fresh_procedure() {
  if (!dialect.builtins.empty() && random.percent(dialect.is_scheme() ? 30 : 15)) {
    const Builtin& builtin = random.pick(dialect.builtins);
    return {std::string(builtin.name), in_all_lanes(Datum::of(*builtin.row))};
  }
  const bool is_deep = ++leaf_depth_ > 2 && dialect.is_scheme();
  Phrase made = procedure([&] { return leaf({.types = is_deep ? types::kInteger : types::kAny}); });
  --leaf_depth_;
  return made;
}

std::optional<Phrase> Writer::fresh_of(Type type, int levels) {
  const auto scalar = [&](Type of) { return literal(values.scalar(of)); };
  switch (type) {
    case Type::kVoid: return call("void", {});
    case Type::kEof: return call("eof-object", {});
    case Type::kRecord:
    case Type::kValues: return std::nullopt;
    case Type::kPromise: {
      if (!has("delay")) return std::nullopt;
      const Phrase held = closed(types::kInteger);
      return Phrase{"(delay " + held.text + ')',
                    in_all_lanes(heap().object(Type::kPromise, {held.value.data(), 1}, 0))};
    }
    case Type::kInputPort:
      if (random.percent(10) && dialect.is_ours()) return call("current-input-port", {});
      return random.percent(65) ? call("open-input-string", {scalar(Type::kString)})
                                : call("open-input-bytevector", {scalar(Type::kBytevector)});
    case Type::kOutputPort:
      return call(word({"open-output-string", "open-output-bytevector", "current-output-port"}),
                  {});
    case Type::kString:
    case Type::kBytevector:
      if (random.percent(60)) return scalar(type);
      return call(type == Type::kString ? "string-copy" : "bytevector-copy", {scalar(type)});
    case Type::kPair: return fresh_pair(levels);
    case Type::kVector: return fresh_vector(levels);
    case Type::kProcedure: return fresh_procedure();
    default: return scalar(type);
  }
}

Phrase Writer::fresh(Types types, int levels) {
  constexpr Types kUsual = types::kInteger | types::kBoolean | types::kSymbol | types::kList;
  constexpr Types kRare =
      types::kPort | types::kVoid | types::kEof | types::kPromise | types::kComplex;
  constexpr int kAttempts = 8;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    Types allowed = types & dialect.types;
    const auto prefer = [&](Types some, int chance) {
      if ((allowed & some) != 0 && random.percent(chance)) allowed &= some;
    };
    prefer(types::kScalar, levels <= 0 ? 100 : 0);
    prefer(~kRare, dialect.is_ours() ? 75 : 95);
    // The arguments of a procedure that is under test are of every type alike.
    const bool is_even = subject != nullptr && levels > 1;
    prefer(theme, is_even ? 25 : 45);
    prefer(kUsual, is_even ? 0 : 30);
    prefer(types::kInteger | types::kPair, is_even ? 10 : 30);
    if (allowed == 0) break;
    const auto made = fresh_of(values.type_among(allowed), levels);
    if (made && is_usable(made->value[0]) && contains(types, made->value[0].type())) return *made;
  }
  return integer(0);
}

Phrase Writer::closed(Types types) {
  std::vector<Binding> outer = std::exchange(scope, {});
  Phrase made = fresh(types, 1);
  scope = std::move(outer);
  return made;
}

Phrase Writer::variable_or_fresh(Types types, int levels) {
  const int chance = dialect.types == types::kProcedure ? (leaf_depth_ > 1 ? 100 : 72) : 60;
  if (const Binding* found = random.percent(chance) ? variable_of(types) : nullptr)
    return {found->name, found->value};
  return fresh(types, levels);
}

std::string Writer::every_part(const Phrase& phrase, int& effort) {
  const Phrase part{unique("part"), phrase.value};
  std::vector<std::optional<Phrase>> inner;
  if (fits(part.value, types::kPair)) inner = {call("cdr", {part}), call("car", {part})};
  for (int i = 0; i < 3 && fits(part.value, types::kVector); ++i)
    inner.push_back(call("vector-ref", {part, integer(i)}));
  std::string body = part.text;
  for (const auto& one : inner) {
    if (one && --effort >= 0) body += ' ' + every_part(*one, effort);
  }
  return let(part.text, phrase.text, body);
}

// An analysis shows a value where a variable is bound to it, and an interpreter by printing it.
std::string Writer::observation(const Phrase& phrase) {
  if (!dialect.is_scheme()) return "";
  if (subject != nullptr && !dialect.is_portable && has("begin")) {
    int effort = 10;
    return every_part(phrase, effort);
  }
  Phrase part = phrase;
  for (int steps = random.between(0, 4); steps > 0 && !dialect.is_portable; --steps) {
    std::optional<Phrase> inner;
    if (fits(part.value, types::kPair)) inner = call(word({"car", "cdr"}), {part});
    if (fits(part.value, types::kVector))
      inner = call("vector-ref", {part, integer(random.between(0, 2))});
    part = inner.value_or(part);
  }
  if (!has("write") || (!dialect.is_portable && random.percent(35))) {
    if (dialect.is_portable) return "";
    return let("now", part.text, "now");
  }
  // The spelling of an inexact number is open, so it must not run into what is written next.
  const auto written = [&](const std::string& text) {
    const bool is_apart =
        !has("begin newline") || fits(part.value, types::kSingleton | types::kSymbol);
    return is_apart ? "(write " + text + ')' : "(begin (write " + text + ") (newline))";
  };
  int effort = 300;
  if (!dialect.is_portable) return let("now", part.text, "(write now)");
  const auto can_print = [&](Datum one) { return has_standard_text(one, effort); };
  return std::ranges::all_of(part.value, can_print) ? written(part.text) : "";
}

// Whether what was one object still is.
std::string Writer::sharing() {
  const auto is_object = [](const Binding& one) {
    return one.value[0].is_pair() || one.value[0].is(Type::kVector);
  };
  const Binding* first = has("eq? write") ? variable(is_object) : nullptr;
  if (first == nullptr) return "";
  std::string path;
  const Binding* second = variable([&](const Binding& other) {
    if (!fits(other.value, types::kPair) && other.value != first->value) return false;
    const Phrase whole{other.name, other.value};
    std::vector<std::optional<Phrase>> parts;
    if (fits(other.value, types::kPair)) parts = {call("car", {whole}), call("cdr", {whole})};
    if (&other != first) parts.emplace_back(whole);
    const auto same = std::ranges::find_if(
        parts, [&](const auto& part) { return part && part->value == first->value; });
    if (same != parts.end()) path = (*same)->text;
    return same != parts.end();
  });
  // A machine may move its objects at any call.
  return second == nullptr
             ? ""
             : fmt::format("(write (eq? {} ({} {})))", first->name, lambda("(x)", "x"), path);
}

std::string Writer::observations() {
  std::vector<std::string> all;
  if (has_planned("marks"))
    all.push_back(dialect.is_scheme() ? "(write (test (p) 1 0))"
                                      : "(test (p) (λ (x) x) (λ (y) y))");
  // Which handler is in force.
  if (const Target* handler = target_of({Target::Kind::kHandler, Target::Kind::kGuard});
      handler != nullptr && handler->kind == Target::Kind::kHandler && has("raise-continuable") &&
      depth == 0)
    all.push_back(observation({"(raise-continuable 0)", in_all_lanes(unknown())}));
  all.push_back(sharing());
  std::set<std::string> seen;
  for (int count = 0; count < 3; ++count) {
    const Binding* found = variable([&](const Binding& one) {
      const Procedure* procedure = known(one.value[0]);
      return !seen.contains(one.name) &&
             (one.is_changed || (procedure != nullptr && procedure->is_parameter_object));
    });
    if (found == nullptr) break;
    seen.insert(found->name);
    const Procedure* procedure = known(found->value[0]);
    const bool is_parameter = procedure != nullptr && procedure->is_parameter_object;
    all.push_back(observation(is_parameter ? Phrase{'(' + found->name + ')', procedure->result}
                                           : Phrase{found->name, found->value}));
  }
  std::erase(all, "");
  if (!has("begin") && !all.empty()) return all[0];
  return fmt::to_string(fmt::join(all, " "));
}

}  // namespace aam::properties
