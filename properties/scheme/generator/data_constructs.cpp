// Calls of primitives, and the data that they make, share and change.
#include "aam/properties/scheme/generator/constructs.hpp"

#include <algorithm>

namespace aam::properties {

Phrase hidden(Writer& w, const Phrase& phrase) {
  const std::string& text = phrase.text;
  const Types types = w.types_of(phrase.value);
  const auto as = [&](std::string_view needs, const std::string& spelled) {
    return Phrase{w.has(needs) ? spelled : fmt::format("({} {})", w.lambda("(x)", "x"), text),
                  phrase.value};
  };
  // What an analysis then takes to be any value of the type.
  if (w.random.percent(50)) {
    if (types == types::kInteger && !w.dialect.is_scheme())
      return as("add1", "(sub1 (add1 " + text + "))");
    if ((types & ~types::kNumber) == 0) return as("*", "(* 1 " + text + ')');
    if (types == types::kChar)
      return as("integer->char char->integer", "(integer->char (char->integer " + text + "))");
    if (types == types::kSymbol)
      return as("string->symbol symbol->string", "(string->symbol (symbol->string " + text + "))");
  }
  const std::string other = w.closed(w.random.percent(60) ? types : types::kAny).text;
  switch (w.random.below(w.dialect.is_ours() && w.dialect.is_scheme() ? 9 : 5)) {
    case 0: return as("car reverse list", fmt::format("(car (reverse (list {} {})))", other, text));
    case 1:
      return as("vector-ref list->vector list",
                fmt::format("(vector-ref (list->vector (list {} {})) 0)", text, other));
    case 2:
      return as("cdr assv list cons",
                fmt::format("(cdr (assv 1 (list (cons 0 {}) (cons 1 {}))))", other, text));
    case 3:
      return as("let set!",
                fmt::format("(let ((cell {})) ((lambda () (set! cell {}))) cell)", other, text));
    case 4:
      return as("apply list rest-arguments car",
                fmt::format("(apply (lambda all (car all)) {} (list {}))", text, other));
    default: return as("if", fmt::format("(if (odd? (random 1)) {} {})", other, text));
  }
}

namespace {

std::string spelled_call(Writer& w, const Builtin& builtin, std::span<const Phrase> arguments) {
  const Phrase name{std::string(builtin.name), in_all_lanes(Datum::of(*builtin.row))};
  const std::string callee = w.random.percent(10) ? hidden(w, name).text : name.text;
  // An analysis does not know the length of a copy.
  if (w.has("apply list list-copy") && w.random.percent(10))
    return fmt::format("(apply {} (list-copy (list{})))", callee, spaced(arguments));
  return '(' + callee + spaced(arguments) + ')';
}

}  // namespace

std::optional<Phrase> primitive_call(Writer& w, const Builtin& builtin, Want want) {
  constexpr int kAttempts = 24;
  std::vector<Phrase> arguments;
  std::optional<Lanes> value;
  for (int attempt = 0; attempt < kAttempts && !value; ++attempt)
    value = w.apply(*builtin.row, arguments = w.arguments_for(*builtin.row));
  if (!value) return std::nullopt;
  const int on_variables = w.random.pick(std::array{0, 50, 100});
  const int hiding = w.random.pick(std::array{0, 0, 40, 90});
  // Names each argument that is to be a variable, from `next` on, and then makes the call.
  const std::function<Phrase(std::size_t, Want)> from = [&](std::size_t next, Want inner) {
    if (next == arguments.size()) {
      return w.using_up({spelled_call(w, builtin, arguments), *value}, inner);
    }
    const Phrase original = arguments[next];
    const auto is_the_same = [&](const Phrase& other) {
      return other.value == original.value && other.text == original.text;
    };
    const bool is_object = original.value[0].is_cell() && original.text.starts_with('(');
    const bool needs_a_name = is_object && ((next == 0 && builtin.row->changes_an_argument) ||
                                            std::ranges::count_if(arguments, is_the_same) > 1);
    const Phrase given =
        w.random.percent(hiding) ? hidden(w, original) : w.operand(Want::exactly(original));
    if (!needs_a_name && (next > 4 || !w.random.percent(on_variables))) {
      arguments[next] = given;
      return from(next + 1, inner);
    }
    const Writer::Block block(w);
    const Phrase bound = w.bind(w.unique("x"), original.value, /*is_assignable=*/false);
    w.scope.back().is_changed = is_object && (needs_a_name || w.random.percent(30));
    std::ranges::replace_if(arguments, is_the_same, bound);
    const Phrase last = from(next + 1, inner.as_expression());
    const std::string looks =
        builtin.row->changes_an_argument && w.has("begin") ? w.observation(bound) : "";
    if (looks.empty() || inner.phrase != nullptr)
      return Phrase{w.let(bound.text, given.text, last.text), last.value};
    return Phrase{w.let(bound.text, given.text, w.let("seen", last.text, looks + " seen")),
                  last.value};
  };
  return from(0, want);
}

namespace {

Phrase any_call(Writer& w, Want want) {
  const Binding* near = w.random.percent(60) ? w.variable_of(types::kAny) : nullptr;
  const Types wanted = near != nullptr ? w.types_of(near->value) : w.theme;
  for (int attempt = 0; attempt < 12; ++attempt) {
    const Builtin& builtin =
        w.subject != nullptr && attempt == 0 ? *w.subject : w.random.pick(w.dialect.builtins);
    const Types taken = builtin.row->signature.at(0);
    // It is best given what the program has made.
    if (&builtin != w.subject && attempt < 8 &&
        ((taken & wanted) == 0 || (taken == types::kAny && w.random.percent(60))))
      continue;
    if (const auto made = primitive_call(w, builtin, want)) return *made;
  }
  return w.next(want);
}

// What most programs do, and most analyses of numbers are about.
Phrase arithmetic(Writer& w, Want want) {
  const std::string_view name = w.word({"+", "-", "*", "+", "-", "quotient", "remainder", "modulo",
                                        "abs", "min", "max", "add1", "sub1"});
  const Types operands = w.random.percent(80) ? types::kInteger : types::kNumber;
  std::vector arguments = {w.operand({.types = operands})};
  if (primitive(name).signature.accepts(2) && w.random.percent(92))
    arguments.push_back(w.operand({.types = operands}));
  return w.using_up(w.call(name, arguments).value_or(arguments[0]), want);
}

// A procedure of two integers, for `sweep`. It does arithmetic on them, perhaps under a test.
struct Swept {
  Swept(Writer& w, int pivot) {
    const auto operation = [&](std::string_view first, std::string_view second) {
      const Builtin* builtin = nullptr;
      for (int attempt = 0; attempt < 400 && builtin == nullptr; ++attempt) {
        const Builtin& one = w.random.pick(w.dialect.builtins);
        const Types taken = one.row->signature.at(0);
        if ((taken & types::kInteger) != 0 && (taken & ~types::kNumber) == 0) builtin = &one;
      }
      if (builtin == nullptr || w.random.percent(15)) return std::string(first);
      operations.push_back(builtin->row);
      const bool takes_two = builtin->row->signature.accepts(2);
      return fmt::format("({} {} {})", builtin->name, first, takes_two ? second : "");
    };
    body = operation("a", "b");
    const std::string_view test = w.word({"<", "<=", "=", ">=", ">"});
    if (test.empty() || !w.has("if") || w.random.percent(45)) return;
    std::array<std::string, 2> sides = {"a", w.random.percent(60) ? std::to_string(pivot) : "b"};
    if (w.random.percent(50)) std::swap(sides[0], sides[1]);
    std::array branches = {w.let("now", "a", body), w.let("now", "a", operation("b", "a"))};
    if (w.has("set!") && w.random.percent(30)) {
      // What the test found out is then no longer true.
      const std::string change =
          w.random.percent(50) ? "(set! a b)" : '(' + w.thunk("(set! a b)") + ')';
      std::string& changed = branches[w.random.below(2)];
      changed = w.let("ignored", change, changed);
    }
    body = fmt::format("(if ({} {}) {})", test, fmt::join(sides, " "), fmt::join(branches, " "));
  }

  bool takes(Writer& w, const Phrase& a, const Phrase& b) const {
    return std::ranges::all_of(operations, [&](const Primitive* row) {
      const std::size_t count = row->signature.accepts(2) ? 2 : 1;
      const std::array given = {a, b, b, a, b, b};
      const std::span all(given);
      return w.apply(*row, all.first(count)) && w.apply(*row, all.subspan(2, count)) &&
             w.apply(*row, all.subspan(4, count));
    });
  }

  std::string body;
  std::vector<const Primitive*> operations;
};

// Calls at the corners and within a small square of integers, so that each operand is a range.
Phrase sweep(Writer& w, Want want) {
  const int pivot = w.random.between(-3, 6);
  const Swept swept(w, pivot);
  const auto points = [&] {
    const int low = w.random.between(-9, 3);
    const int high = low + w.random.between(1, 12);
    return std::array{low,
                      low,
                      high,
                      high,
                      std::clamp(pivot + w.random.between(-1, 1), low, high),
                      std::clamp(0, low, high)};
  };
  const std::array across = points();
  const std::array down = points();
  const std::string name = w.unique("f");
  std::vector<std::string> calls;
  for (int count = w.random.between(3, 7); count > 0; --count) {
    const Phrase a = w.integer(w.random.pick(across));
    const Phrase b = w.integer(w.random.pick(down));
    const Phrase call{fmt::format("({} {} {})", name, a.text, b.text), in_all_lanes(w.unknown())};
    if (swept.takes(w, a, b))
      calls.push_back(w.dialect.is_portable ? w.observation(call) : call.text);
  }
  Phrase last = w.rest(want);
  for (const std::string& call : calls)
    last.text = call.empty() ? last.text : w.let("ignored", call, last.text);
  return {w.let(name, w.lambda("(a b)", w.let("result", swept.body, "result")), last.text),
          last.value};
}

// Changes an object that is in scope, if there is one. It may come to hold itself.
Phrase mutation(Writer& w, Want want) {
  const auto change = [&](const Phrase& object, Want inner) {
    for (int attempt = 0; attempt < 30; ++attempt) {
      const Builtin& mutator = w.random.pick(w.dialect.mutators);
      if (!w.fits(object.value, mutator.row->signature.at(0))) continue;
      std::vector<Phrase> arguments = w.arguments_for(*mutator.row);
      arguments[0] = object;
      while (w.fits(arguments[0].value, types::kPair) && w.random.percent(30))
        arguments[0] = w.call(w.word({"car", "cdr"}), {arguments[0]}).value_or(object);
      if (!w.dialect.is_portable && w.random.percent(25)) arguments.back() = object;
      if (!w.apply(*mutator.row, arguments)) continue;
      arguments.back() = w.part(Want::exactly(Phrase(arguments.back())));
      const std::string effect = fmt::format("({}{})", mutator.name, spaced(arguments));
      // A read before the write has to keep its value.
      const std::string look = w.observation(object);
      return w.after(w.has("begin") && !look.empty() && w.random.percent(50)
                         ? fmt::format("(begin {0} {1} {0})", look, effect)
                         : effect,
                     inner);
    }
    return w.next(inner);
  };
  const Types changeable = w.random.percent(80)
                               ? types::kPair | types::kVector
                               : types::kString | types::kBytevector | types::kVector;
  if (const Binding* found = w.random.percent(80) ? w.variable_of(changeable) : nullptr)
    return change({found->name, found->value}, want);
  return w.with_variable(w.fresh(changeable), want, [&](const Phrase& object, Want inner) {
    w.scope.back().is_assignable = false;
    const auto part = w.fits(object.value, types::kPair)
                          ? w.call(w.word({"car", "cdr", "list"}), {object})
                          : w.call("vector-ref", {object, w.integer(0)});
    if (!part || w.random.percent(50)) return change(object, inner);
    return w.with_variable(*part, inner, [&](const Phrase& /*before*/, Want last) {
      w.scope.back().is_changed = true;
      return change(object, last);
    });
  });
}

// A list that runs into itself, or a vector that holds itself.
Phrase cycle(Writer& w, Want want) {
  if (w.dialect.is_ours() && w.random.percent(20))
    return w.using_up({w.random.one_of({"'#0=(1 . #0#)", "'(0 . #0=(1 2 . #0#))", "'#0=#(1 #0#)",
                                        "'(#0=(a) #0#)"}),
                       in_all_lanes(w.unknown())},
                      want);
  std::vector<Phrase> items(1 + w.random.below(3));
  for (Phrase& item : items) item = w.leaf();
  const auto list = w.call("list", items);
  if (!list) return w.next(want);
  return w.with_variable(*list, want, [&](const Phrase& ring, Want inner) {
    w.scope.back().is_assignable = false;
    Phrase last = ring;
    Phrase entry = ring;
    for (std::size_t i = 1; i < items.size(); ++i) {
      last = w.call("cdr", {last}).value_or(last);
      if (w.random.percent(30)) entry = last;
    }
    const auto closed = w.call(w.random.percent(80) ? "set-cdr!" : "set-car!", {last, entry});
    if (!closed) return w.next(inner);
    const Phrase asked = w.call(w.word({"list?", "pair?", "list?", "cdr"}), {ring}).value_or(ring);
    const Phrase rest = w.using_up(asked, inner.as_expression());
    return Phrase{w.let("ignored", closed->text, rest.text), rest.value};
  });
}

// Two ways to one object.
Phrase alias(Writer& w, Want want) {
  const auto share = [&](const Phrase& object, Want inner) {
    const auto holder = w.random.percent(50) ? w.call("cons", {object, object}) : std::nullopt;
    return w.with_variable(holder.value_or(w.part(Want::exactly(object))), inner,
                           [&](const Phrase& /*other*/, Want last) {
                             const std::string effect = w.random.percent(50)
                                                            ? mutation(w, Want::dropped()).text
                                                            : w.statement();
                             const std::string looks = w.observations();
                             return w.after(fmt::format("(begin {} {})", effect, looks), last);
                           });
  };
  return w.with_variable(w.variable_or_fresh(types::kPair), want, share);
}

Phrase carried(Writer& w, Want want) { return hidden(w, w.rest(want)); }

// The value goes into a new object, and comes out again.
Phrase contained(Writer& w, Want want) {
  Phrase value = w.operand(want);
  const Phrase other = w.operand();
  const std::string_view maker = w.word({"cons", "list", "vector", "make-vector", "append"});
  const auto made = maker == "make-vector" ? w.call(maker, {w.integer(2), value})
                    : maker == "append"
                        ? w.call(maker, {w.call("list", {value}).value_or(value), other})
                        : w.call(maker, {value, other});
  const auto taken = [&](const Phrase& object) {
    return maker.ends_with("vector") ? w.call("vector-ref", {object, w.integer(0)})
                                     : w.call("car", {object});
  };
  if (!made || !taken(*made)) return value;
  if (w.random.percent(40)) return *taken(*made);
  return w.with_variable(*made, want, [&](const Phrase& object, Want inner) {
    w.scope.back().is_assignable = false;
    const Phrase out = taken(object).value_or(value);
    return w.next({inner.types, &out, inner.place, inner.is_dropped});
  });
}

Phrase record(Writer& w, Want want) {
  const std::string type = w.unique("r");
  const auto size = static_cast<std::uint32_t>(w.random.between(1, 3));
  const Primitive::Record shape{"r", static_cast<std::uint32_t>(std::stoi(type.substr(1))), size};
  const Writer::Block block(w);
  const auto procedure = [&](const Primitive& row, const std::string& name) {
    return w.bind(name, in_all_lanes(Datum::of(w.keep(row, name))), /*is_assignable=*/false);
  };
  // The names say nothing of what the procedures do.
  const Phrase maker =
      procedure(record_constructor("", shape, size), w.random.one_of({"make-", "open-"}) + type);
  const Phrase predicate = procedure(record_predicate("", shape), "is-" + type);
  std::vector<std::string> parameters;
  std::vector<std::string> fields;
  std::vector<Phrase> uses = {predicate};
  for (std::uint32_t field = 0; field < size; ++field) {
    const Primitive::Record place{shape.name, shape.tag, size, field};
    parameters.push_back(fmt::format("f{}", field));
    uses.push_back(procedure(record_accessor("", place), fmt::format("{}-{}", type, field)));
    fields.push_back(fmt::format("(f{} {}", field, uses.back().text));
    if (w.random.percent(60)) {
      uses.push_back(
          procedure(record_modifier("", place),
                    fmt::format("{}{}-{}", w.random.one_of({"set-", "eq-"}), type, field)));
      fields.back() += ' ' + uses.back().text;
    }
    fields.back() += ')';
  }
  if (w.dialect.is_ours() && w.random.percent(20))
    fields.push_back(fmt::format("(spare {}-spare)", type));
  if (w.random.percent(40)) std::ranges::reverse(fields);
  const std::string definition =
      fmt::format("(define-record-type {} ({} {}) {} {})", type, maker.text,
                  fmt::join(parameters, " "), predicate.text, fmt::join(fields, " "));
  const std::function<Phrase(const Phrase&, int, Want)> use = [&](const Phrase& made, int count,
                                                                  Want inner) {
    if (count == 0) return w.next(inner);
    const Phrase& callee = w.random.pick(uses);
    std::vector arguments = {w.random.percent(25) ? hidden(w, made) : made};
    if (callee.value[0].as_primitive().changes_an_argument) arguments.push_back(w.operand());
    const auto value = w.apply(callee.value[0].as_primitive(), arguments);
    const Phrase call{'(' + callee.text + spaced(arguments) + ')',
                      arguments.size() == 1 && value ? *value : in_all_lanes(w.unknown())};
    const Phrase last = use(made, count - 1, inner.as_expression());
    const std::string look = arguments.size() == 1 ? w.observation(call) : "";
    return Phrase{w.let("ignored", look.empty() ? call.text : look, last.text), last.value};
  };
  return w.with_definitions(definition, want, [&](Want inner) {
    std::vector<Phrase> values(size);
    for (Phrase& value : values) value = w.operand();
    const Phrase made{
        '(' + maker.text + spaced(values) + ')',
        w.apply(maker.value[0].as_primitive(), values).value_or(in_all_lanes(w.unknown()))};
    return w.with_variable(made, inner, [&](const Phrase& bound, Want last) {
      w.scope.back().is_assignable = false;
      return use(bound, w.random.between(1, 4), last);
    });
  });
}

// `map` and its kin, with a procedure whose three lanes are the three elements.
Phrase mapping(Writer& w, Want want) {
  const std::string_view name = w.word({"map", "map", "for-each", "for-each", "vector-map",
                                        "vector-for-each", "string-map", "string-for-each"});
  const bool is_text = name.starts_with("string");
  const std::string_view maker = is_text                      ? "string"
                                 : name.starts_with("vector") ? "vector"
                                                              : "list";
  std::vector<Procedure::Parameter> parameters(w.random.percent(60) ? 1 : 2 + w.random.below(2));
  std::string sequences;
  for (Procedure::Parameter& parameter : parameters) {
    const Types element = is_text                ? types::kChar
                          : w.random.percent(50) ? types::kInteger
                                                 : types::kAny;
    for (Datum& value : parameter.value)
      value = parameter.examples.emplace_back(w.closed(element)).value[0];
    const std::size_t length =
        w.has("guard") && w.random.percent(25) ? w.random.below(kLanes) : kLanes;
    sequences += fmt::format(" ({}{})", maker, spaced(std::span(parameter.examples).first(length)));
  }
  const bool keeps = name.ends_with("map");
  const Want each{.types = is_text && keeps ? types::kChar : types::kAny & ~types::kProcedure,
                  .is_dropped = !keeps};
  const Phrase callee =
      w.procedure([&] { return keeps ? w.operand(each) : w.inside(each); }, parameters);
  std::vector<Phrase> results;
  for (const Datum result : w.known(callee.value[0])->result)
    results.push_back({"", in_all_lanes(result)});
  const auto value = keeps ? w.apply(primitive(maker), results) : in_all_lanes(Datum());
  return w.using_up({fmt::format("({} {}{})", name, callee.text, sequences),
                     value.value_or(in_all_lanes(w.unknown()))},
                    want);
}

// The procedures of the library that search or change a list.
Phrase list_procedure(Writer& w, Want want) {
  const std::string_view name = w.word({"member", "assoc", "list-set!"});
  const std::vector items = {w.closed(types::kInteger), w.closed(types::kInteger),
                             w.closed(types::kInteger)};
  const std::string list = "(list" + spaced(items) + ')';
  const std::string text = name == "list-set!"
                               ? w.let("all", list,
                                       fmt::format("(list-set! all {} {}) all",
                                                   w.random.between(0, 2), w.operand().text))
                               : fmt::format("({} {} {} {})", name, w.random.pick(items).text,
                                             name == "assoc" ? "(map list " + list + ')' : list,
                                             w.word({"=", "<", ">", "eqv?"}));
  return w.using_up({text, in_all_lanes(w.unknown())}, want);
}

// Several operations on one port, since each depends on what those before have left.
Phrase port_session(Writer& w, Want want) {
  const Types direction = w.random.percent(60) ? types::kInputPort : types::kOutputPort;
  std::vector<const Builtin*> operations;
  for (const Builtin& builtin : w.dialect.builtins) {
    const Signature& signature = builtin.row->signature;
    const auto takes_it = [&](std::size_t i) {
      return signature.at(i) != types::kAny && (signature.at(i) & direction) != 0;
    };
    if (takes_it(0) || takes_it(1)) operations.push_back(&builtin);
  }
  const std::function<Phrase(const Phrase&, int, Want)> from = [&](const Phrase& port, int count,
                                                                   Want inner) {
    for (int attempt = 0; attempt < 10 && count > 0 && !operations.empty(); ++attempt) {
      const Builtin& builtin = *w.random.pick(operations);
      std::vector<Phrase> arguments = w.arguments_for(*builtin.row);
      const auto place = std::ranges::find_if(
          arguments, [&](const Phrase& one) { return w.fits(one.value, direction); });
      if (place == arguments.end()) continue;
      *place = port;
      const auto made = w.call(builtin.name, arguments);
      if (!made) continue;
      const Phrase last = from(port, count - 1, inner.as_expression());
      const std::string look =
          w.observation(made->value[0].is(Type::kEof)
                            ? Phrase{"(eof-object? " + made->text + ')', w.integer(0).value}
                            : *made);
      return Phrase{w.let("ignored", look.empty() ? made->text : look, last.text), last.value};
    }
    const auto text = w.call("get-output-string", {port});
    return text ? w.using_up(*text, inner) : w.next(inner);
  };
  return w.with_variable(w.fresh(direction), want, [&](const Phrase& port, Want inner) {
    w.scope.back().is_assignable = false;
    return from(port, w.random.between(2, 5), inner);
  });
}

constexpr Construct kDataConstructs[] = {
    {"primitive", any_call, 9, 26, "",
     [](const Dialect& dialect) { return !dialect.builtins.empty(); }},
    {"arithmetic", arithmetic, 5, 9, "",
     [](const Dialect& dialect) {
       return dialect.has("+") || dialect.has("-") || dialect.has("add1");
     }},
    {"sweep", sweep, 40, 2, "",
     [](const Dialect& dialect) { return dialect.is_scheme() && !dialect.builtins.empty(); }},
    {"mutation", mutation, 14, 10, "",
     [](const Dialect& dialect) { return !dialect.mutators.empty(); }},
    {"cycle", cycle, 16, 2, "list cdr set-cdr! pair?"},
    {"alias", alias, 16, 3, "cons begin set-car!"},
    {"hiding", carried, 8, 4, "", in_scheme},
    {"container", contained, 9, 6, "cons car"},
    {"record", record, 20, 4, "define-record-type"},
    {"mapping", mapping, 40, 4, "map list"},
    {"list procedure", list_procedure, 36, 1, "list-set! map list ="},
    {"port", port_session, 20, 3, "open-input-string open-output-string eof-object?"},
};

}  // namespace

std::span<const Construct> data_constructs() { return kDataConstructs; }

}  // namespace aam::properties
