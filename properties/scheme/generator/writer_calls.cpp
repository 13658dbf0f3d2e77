// The writer's calls, of primitives and of the program's own procedures.
#include "aam/properties/scheme/generator/writer.hpp"

#include <algorithm>
#include <cstring>

#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam::properties {

namespace {

// The payload of an object, to put back if a change to it is not to count.
class Snapshot {
 public:
  explicit Snapshot(Datum object) : object_(object) {
    const std::uint64_t* words = object.cell().payload<std::uint64_t>();
    words_.assign(words, words + Cell::payload_words(object.type(), object.cell().length));
  }
  void restore() const { std::ranges::copy(words_, object_.cell().payload<std::uint64_t>()); }

 private:
  Datum object_;
  std::vector<std::uint64_t> words_;
};

// How many elements it has, if it is a sequence.
std::optional<int> length_of(Datum value) {
  constexpr int kLongest = 70;
  if (contains(types::kString | types::kVector | types::kBytevector, value.type()))
    return static_cast<int>(value.cell().length);
  int length = 0;
  for (; value.is_pair() && length < kLongest; value = value.cdr()) ++length;
  return length > 0 || value.is_null() ? std::optional(length) : std::nullopt;
}

std::optional<Datum> result_of_call(World& world, const Primitive& primitive,
                                    std::span<const Datum> arguments, bool& is_an_error) try {
  return ConcreteCall{world, primitive, arguments, 0}.run();
} catch (const SchemeError&) {
  is_an_error = true;
  return std::nullopt;
} catch (const LimitReached& limit) {
  if (limit.resource == Resource::kTime) throw;
  return std::nullopt;
}

}  // namespace

std::optional<Lanes> Writer::apply(const Primitive& primitive, std::span<const Phrase> arguments) {
  std::vector<Snapshot> changed;
  std::vector<Datum> previous;
  Lanes results;
  bool is_valid = true;
  was_an_error_ = false;
  for (std::size_t lane = 0; lane < kLanes && is_valid; ++lane) {
    std::vector<Datum> given;
    for (const Phrase& argument : arguments) given.push_back(filled(argument.value)[lane]);
    if (lane > 0 && given == previous) {
      results[lane] = results[lane - 1];
      continue;
    }
    const bool changes = primitive.changes_an_argument && !given.empty() && given[0].is_cell();
    if (changes) changed.emplace_back(given[0]);
    const bool is_refused = changes && given[0].cell().literal && !dialect.is_ours();
    const auto result =
        is_refused ? std::nullopt : result_of_call(world_, primitive, given, was_an_error_);
    is_valid = result && is_usable(*result);
    results[lane] = result.value_or(Datum());
    previous = std::move(given);
  }
  if (!is_valid || active == 0)
    std::for_each(changed.rbegin(), changed.rend(), std::mem_fn(&Snapshot::restore));
  if (!is_valid) return std::nullopt;
  for (Binding& binding : scope)
    binding.is_changed |= !changed.empty() && binding.value[0].is_cell() &&
                          binding.value[0].type() == previous[0].type();
  // The standard does not say what a mutator returns.
  return primitive.changes_an_argument && !dialect.is_ours() ? in_all_lanes(Datum()) : results;
}

bool Writer::fails(const Primitive& primitive, std::span<const Phrase> arguments) {
  return !apply(primitive, arguments) && was_an_error_;
}

std::optional<Phrase> Writer::call(std::string_view name, const std::vector<Phrase>& arguments) {
  const auto value = !name.empty() && has(name) ? apply(primitive(name), arguments) : std::nullopt;
  if (!value) return std::nullopt;
  return Phrase{fmt::format("({}{})", name, spaced(arguments)), *value};
}

// A search or a comparison is of interest when both sides have something in common.
Phrase Writer::argument_after(std::span<const Phrase> earlier, Types allowed) {
  const Phrase& other = random.percent(60) ? earlier.back() : random.pick(earlier);
  const Datum value = other.value[0];
  const auto length = length_of(random.percent(70) ? earlier[0].value[0] : value);
  if (allowed == types::kInteger && length && random.percent(80)) {
    const int ends[] = {0, *length, std::max(*length - 1, 0)};
    return integer(random.percent(50) ? random.pick(ends) : random.between(0, *length));
  }
  if (allowed == types::kInteger && random.percent(25)) return literal(values.of("radix"));
  if (allowed == types::kList && has("list") && random.percent(70)) {
    const bool has_keys = random.percent(50);
    std::vector<Phrase> items(1 + random.below(3));
    for (Phrase& item : items) {
      item = argument_after({&other, 1}, types::kAny);
      if (has_keys) item = call("list", {item, integer(random.between(0, 9))}).value_or(item);
    }
    return call("list", items).value_or(other);
  }
  if (!fits(other.value, allowed) || random.percent(45)) return variable_or_fresh(allowed);
  constexpr Types kWithKin = types::kNumber | types::kChar | types::kString;
  if (!contains(kWithKin, value.type()) || random.percent(30)) return other;
  const Phrase akin = literal(values.akin_to(value));
  return is_usable(akin.value[0]) ? akin : other;
}

std::vector<Phrase> Writer::arguments_for(const Primitive& primitive) {
  const Signature& signature = primitive.signature;
  std::size_t count = signature.fewest();
  // The standard gives a comparison two arguments or more.
  if (dialect.is_portable && count == 1 && signature.accepts(20)) count = 2;
  while (count < 6 && signature.accepts(count + 1) && random.percent(count < 2 ? 85 : 50)) ++count;
  if (signature.accepts(20) && subject != nullptr && random.percent(3))
    count = 15 + random.below(5);
  std::vector<Phrase> all;
  while (all.size() < count) {
    Types allowed = signature.at(all.size());
    // What takes anything has most to get right about lists.
    if (allowed == types::kAny && (dialect.types & types::kPair) != 0 && random.percent(25))
      allowed = types::kPair;
    all.push_back(all.empty() ? variable_or_fresh(allowed) : argument_after(all, allowed));
  }
  return all;
}

Datum Writer::remember(Procedure procedure) {
  procedures_.push_back(std::move(procedure));
  const Datum number = Datum::fixnum(std::ssize(procedures_) - 1);
  return heap().object(Type::kProcedure, {&number, 1}, 0);
}

Procedure* Writer::known(Datum procedure) {
  if (!procedure.is_cell_of(Type::kProcedure)) return nullptr;
  return &procedures_[static_cast<std::size_t>(procedure.slots()[0].as_fixnum())];
}

const Primitive& Writer::keep(Primitive of_a_record, std::string name) {
  auto& [kept_name, kept] = record_procedures_.emplace_back(std::move(name), of_a_record);
  kept.name = kept_name;
  return kept;
}

Phrase Writer::procedure(const std::function<Phrase()>& body_of,
                         const std::optional<std::vector<Procedure::Parameter>>& parameters,
                         std::string* formals_and_body) {
  Procedure made{parameters.value_or(std::vector<Procedure::Parameter>())};
  constexpr int kCounts[] = {0, 1, 1, 1, 1, 2, 2, 3};
  for (int count = parameters            ? 0
                   : dialect.is_scheme() ? random.pick(kCounts)
                                         : 1;
       count > 0; --count)
    made.parameters.push_back({in_all_lanes(unknown())});
  made.takes_more = has("rest-arguments") && random.percent(15);
  const bool was_pure = std::exchange(is_pure_, false);
  std::vector<std::string> names;
  std::string more;
  const Phrase code = repeatedly([&] {
    const auto new_name = [&] {
      const std::string chosen = name();
      return std::ranges::count(names, chosen) > 0 ? unique(chosen) : chosen;
    };
    for (const auto& parameter : made.parameters)
      names.push_back(bind(new_name(), parameter.value).text);
    if (made.takes_more) more = bind(new_name(), in_all_lanes(unknown())).text;
    return body_of();
  });
  is_pure_ = was_pure;
  made.result = code.value;
  const std::string listed =
      fmt::format("{}{}", fmt::join(names, " "), more.empty() ? "" : " . " + more);
  if (formals_and_body != nullptr) *formals_and_body = listed + ") " + code.text;
  const std::string formals = names.empty() && !more.empty() ? more : '(' + listed + ')';
  std::string text = lambda(formals, code.text);
  if (has("case-lambda") && random.percent(8)) {
    // Neither of the other clauses is ever the first that fits.
    const std::string before =
        made.takes_more ? "" : fmt::format("(({} one more) 0) ", fmt::join(names, " "));
    text = fmt::format("(case-lambda {}({} {}) (all 1))", before, formals, code.text);
  }
  return {text, in_all_lanes(remember(std::move(made)))};
}

bool Writer::can_call(const Lanes& callee) {
  if (dialect.types == types::kProcedure) return true;
  const Lanes lanes = filled(callee);
  if (!lanes[0].is(Type::kProcedure)) return false;
  const Procedure* first = known(lanes[0]);
  return std::ranges::all_of(lanes, [&](Datum one) {
    const Procedure* other = known(one);
    const auto takes_anything = [](const Procedure::Parameter& each) {
      return each.examples.empty();
    };
    return one == lanes[0] ||
           (first != nullptr && other != nullptr && first->takes_more == other->takes_more &&
            first->parameters.size() == other->parameters.size() &&
            std::ranges::all_of(other->parameters, takes_anything));
  });
}

Lanes Writer::result_of(const Procedure& callee, std::span<const Phrase> arguments,
                        std::size_t lane) {
  const auto has_examples = [](const Procedure::Parameter& one) { return !one.examples.empty(); };
  const bool is_by_lane = std::ranges::any_of(callee.parameters, has_examples);
  Lanes result = is_by_lane ? in_all_lanes(callee.result[lane]) : callee.result;
  const auto with_arguments = [&](Lanes& value) {
    for (std::size_t i = 0; i < callee.parameters.size(); ++i) {
      if (is_unknown(value[0]) && value[0] == callee.parameters[i].value[0])
        value = arguments[i].value;
    }
  };
  with_arguments(result);
  // Each call makes a closure of its own.
  if (const Procedure* closure = known(result[0]);
      closure != nullptr && result[0] == callee.result[lane] && !closure->is_parameter_object) {
    Procedure own = *closure;
    if (is_by_lane && std::ranges::none_of(own.parameters, has_examples))
      own.result = in_all_lanes(own.result[lane]);
    with_arguments(own.result);
    result = in_all_lanes(remember(std::move(own)));
  }
  return result;
}

std::optional<Phrase> Writer::call(const Phrase& callee, bool has_parts,
                                   std::optional<std::size_t> lane) {
  const Lanes lanes = filled(callee.value);
  for (Binding& binding : scope) binding.is_relied_on |= binding.name == callee.text;
  if (lanes[0].is_primitive()) {
    const std::vector<Phrase> arguments = arguments_for(lanes[0].as_primitive());
    const auto value = apply(lanes[0].as_primitive(), arguments);
    if (!value) return std::nullopt;
    return Phrase{'(' + callee.text + spaced(arguments) + ')', *value};
  }
  const auto hole = [&](Want want) { return has_parts ? operand(want) : leaf(want); };
  const Procedure* known_callee = known(lanes[0]);
  if (known_callee == nullptr)
    return Phrase{'(' + callee.text + ' ' + hole({}).text + ')', in_all_lanes(unknown())};
  const std::size_t chosen = lane.value_or(random.below(kLanes));
  std::vector<Phrase> arguments;
  for (const auto& parameter : known_callee->parameters) {
    const Want want =
        parameter.examples.empty() ? Want{} : Want::exactly(parameter.examples[chosen]);
    const Binding* alike = want.phrase != nullptr && random.percent(25)
                               ? variable_of(types_of(want.phrase->value) & ~types::kProcedure)
                               : nullptr;
    arguments.push_back(alike != nullptr ? Phrase{alike->name, alike->value} : hole(want));
  }
  for (int count = known_callee->takes_more ? random.between(0, 2) : 0; count > 0; --count)
    arguments.push_back(hole({}));
  Phrase made{'(' + callee.text + spaced(arguments) + ')',
              result_of(*known_callee, arguments, chosen)};
  for (std::size_t other = 1; other < kLanes; ++other) {
    if (lanes[other] != lanes[0]) made.value[other] = unknown();
  }
  if (has("apply list") && random.percent(8)) {
    const std::size_t direct = random.below(arguments.size() + 1);
    const std::span all(arguments);
    made.text = fmt::format("(apply {}{} (list{}))", callee.text, spaced(all.first(direct)),
                            spaced(all.subspan(direct)));
  }
  return made;
}

}  // namespace aam::properties
