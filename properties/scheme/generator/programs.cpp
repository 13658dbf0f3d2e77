#include "aam/properties/scheme/generator/programs.hpp"

#include <algorithm>

#include "aam/oracle/subject.hpp"
#include "aam/properties/scheme/generator/constructs.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {

namespace {

using Plan = std::vector<const Construct*>;

Plan constructs_within(const Dialect& dialect, int nodes) {
  Plan all;
  std::ranges::copy_if(dialect.constructs, std::back_inserter(all),
                       [&](const Construct* one) { return one->nodes <= std::max(nodes, 4); });
  return all;
}

const Construct* construct_named(const Dialect& dialect, std::string_view name) {
  const auto found = std::ranges::find(dialect.constructs, name, &Construct::name);
  return found != dialect.constructs.end() ? *found : dialect.constructs[0];
}

// The subsets of chapter 4 are there for their own forms.
Plan own_constructs(const Dialect& dialect) {
  const auto named = std::bind_front(construct_named, std::cref(dialect));
  if (dialect.language == Language::kLambdaMarks) return {named("marks")};
  if (dialect.language == Language::kLambdaShift)
    return {named("shift"), named("shift"), named("reset")};
  return {};
}

Plan random_plan(const Dialect& dialect, int nodes, Random& random) {
  // By weight alone, a rare construct would seldom meet itself or another.
  Plan favourites(random.below(4));
  for (const Construct*& one : favourites) one = random.pick(dialect.constructs);
  if (const Plan own = own_constructs(dialect); !own.empty()) favourites = own;
  // Without its derived forms a construct is shorter.
  if (!dialect.is_scheme()) nodes += nodes / 2;
  Plan plan;
  // Code that is run in several contexts is what tells the allocators apart.
  if (const Construct* outermost = construct_named(dialect, "procedure");
      nodes > 2 * outermost->nodes && random.percent(25)) {
    plan.push_back(outermost);
    nodes -= outermost->nodes;
  }
  while (plan.empty() || nodes >= 3) {
    const Plan fitting = constructs_within(dialect, nodes);
    int drawn = 0;
    for (const Construct* one : fitting) drawn += one->weight;
    drawn = random.between(1, drawn);
    const Construct* next = *std::ranges::find_if(
        fitting, [&](const Construct* one) { return (drawn -= one->weight) <= 0; });
    if (!favourites.empty() && random.percent(45)) {
      if (const Construct* favourite = random.pick(favourites); favourite->nodes <= nodes)
        next = favourite;
    }
    plan.push_back(next);
    nodes -= next->nodes;
  }
  return plan;
}

// A term of the λ-calculus cannot get stuck, and one in five would go on for ever.
std::string written(const Dialect& dialect, const Plan& plan, Random& random,
                    std::size_t first_part = 0) {
  for (int attempt = 0;; ++attempt) {
    std::string text = Writer(dialect, random, plan).program(first_part);
    if (dialect.types != types::kProcedure || attempt == 5 ||
        !oracle::Subject(parse(text), {.optimized_calls = 100}).concrete_run().limit)
      return text;
  }
}

}  // namespace

std::string random_program(const Dialect& dialect, int nodes, Random& random) {
  return written(dialect, random_plan(dialect, nodes, random), random);
}

std::string marked_program(int nodes, Random& random) {
  const Dialect& dialect = Dialect::of(Language::kScheme);
  Plan plan = random_plan(dialect, nodes, random);
  // These give a new meaning to names that padding uses, and a library has to come first.
  std::erase_if(plan, [](const Construct* one) {
    return one->name == "shadowing" || one->name == "redefinition" || one->name == "library";
  });
  Writer writer(dialect, random, plan);
  writer.marks_places = true;
  return writer.program();
}

std::string combination(const Dialect& dialect, std::uint64_t index, int nodes, Random& random) {
  constexpr std::uint64_t kStride = 7919;  // a prime, so it meets them all
  const Plan all = constructs_within(dialect, nodes);
  const std::uint64_t count = all.size();
  if (index < count) return written(dialect, {all[index]}, random);
  const std::uint64_t drawn = (index - count) * kStride;
  const Construct* outer = all[drawn % count];
  const Construct* inner = all[drawn / count % count];
  if (const Plan own = own_constructs(dialect); !own.empty()) {
    Plan plan = {outer, inner};
    for (int more = random.between(1, nodes > 20 ? 4 : 2); more > 0; --more)
      plan.insert(plan.begin() + random.between(0, 2), random.pick(own));
    return written(dialect, plan, random);
  }
  if (outer->nodes + inner->nodes > 2 * nodes) return written(dialect, {inner}, random);
  if (index >= count + count * count && index % 2 == 0 && outer->nodes + inner->nodes < nodes)
    return written(dialect, {outer, inner, all[drawn / count / count % count]}, random);
  // A pair comes in sequence too, where there is room.
  if (outer->nodes + 2 * inner->nodes > nodes) return written(dialect, {outer, inner}, random);
  return written(dialect, {outer, inner, inner}, random, /*first_part=*/2);
}

const Builtin& builtin_in_turn(const Dialect& dialect, std::uint64_t index, Random& random) {
  constexpr std::uint64_t kStride = 7919;
  const std::vector<Builtin>& all = dialect.builtins;
  if (index % 3 == 0) return all[index / 3 * kStride % all.size()];
  // The more kinds of argument it takes, the more cases it has to get right.
  constexpr int kMostKinds = 36;
  for (int attempt = 0;; ++attempt) {
    const Builtin& one = random.pick(all);
    int kinds = 1;
    for (std::size_t i = 0; i < 3 && one.row->signature.at(i) != 0; ++i)
      kinds *= std::clamp(std::popcount(one.row->signature.at(i)), 2, one.row->tests != 0 ? 2 : 6);
    if (attempt == 100 || random.between(1, kMostKinds) <= kinds) return one;
  }
}

std::string program_calling(const Dialect& dialect, const Builtin& builtin, Random& random) {
  Plan plan(1 + random.below(4), construct_named(dialect, "primitive"));
  if (random.percent(20))
    plan.insert(
        plan.begin(),
        construct_named(dialect, random.one_of({"cycle", "mutation", "variable", "procedure"})));
  if (random.percent(15)) plan.push_back(construct_named(dialect, "mutation"));
  const bool fails = !dialect.is_portable && random.percent(30);
  if (fails) plan = {construct_named(dialect, "failure")};
  Writer writer(dialect, random, plan);
  writer.subject = &builtin;
  writer.may_fail = fails;
  writer.observing = 0;
  writer.theme = bit(writer.values.type_among(dialect.types)) |
                 bit(writer.values.type_among(dialect.types & types::kNumber));
  writer.values.tameness = std::min(writer.values.tameness, 75);
  return writer.program();
}

std::string program_of_ranges(const Dialect& dialect, Random& random) {
  Plan plan(1 + random.below(3), construct_named(dialect, "sweep"));
  if (random.percent(40)) plan.back() = construct_named(dialect, "loop");
  Writer writer(dialect, random, plan);
  writer.theme = types::kInteger;
  return writer.program();
}

std::string expression_calling(const Dialect& dialect, const Builtin& builtin, Random& random) {
  Writer writer(dialect, random, {});
  writer.subject = &builtin;
  writer.values.tameness = std::min(writer.values.tameness, 40);
  const auto made = primitive_call(writer, builtin, {.types = types::kAny & ~types::kProcedure});
  return made ? made->text : "";
}

}  // namespace aam::properties
