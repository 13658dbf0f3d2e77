#include "aam/properties/limp/generator/signature.hpp"

#include <fmt/format.h>

#include "aam/reference/shared/limp/externals.hpp"

namespace aam::properties::spec_writing {
namespace {

using enum Feature;

void allow_what_is_needed(Mix& mix, Random& random) {
  if (mix.has(kEllipses)) mix.allow(kLists);
  if (mix.has(kStacks)) mix.allow(kNesting);
  if (mix.has(kRecursion)) {
    mix.allow(random.pick(std::array{kNesting, kNesting, kPairs, kLists, kArithmetic}));
    if (random.percent(75)) mix.allow(kCalls);
  }
  if (mix.has(kDelayedLookups) || mix.has(kLazyLookups)) {
    if (random.percent(70)) mix.allow(kCells);
    mix.allow(random.pick(std::array{kNesting, kPairs, kInlineFields}));
    if (mix.has(kInlineFields)) mix.allow(kCells);
  }
  if (mix.has(kWeakFields) && random.percent(70)) mix.allow(kCells);
  if (mix.has(kWeakFields) && random.percent(50)) mix.allow(kAllocation);
  // Only a loop makes addresses merge, and only a test or a second rule makes a choice matter.
  if (mix.has(kCountdown) || mix.has(kSyntaxWalk) || mix.has(kLoopThroughCell))
    mix.allow(random.pick(std::array{kNesting, kPairs, kAllocation, kArithmetic}));
  if (mix.has(kAllocation) || (mix.has(kCalls) && random.percent(30))) mix.allow(kCells);
  // A lookup that is put off can be stored only in a field that is inline.
  if (mix.has(kCells) && random.percent(35))
    mix.allow(random.percent(70) ? kDelayedLookups : kLazyLookups);
  if (mix.has(kCells) && mix.has(kDelayedLookups) && random.percent(50)) mix.allow(kInlineFields);
  if (random.percent(35)) mix.allow(random.pick(std::array{kBranching, kCalls, kClauses}));
}

Feature feature_of(const limp::Operation& operation) {
  using limp::Scalar;
  if (operation.parameters[0] == Scalar::kBoolean) return kLogic;
  if (operation.parameters[0] != Scalar::kInteger) return kText;
  return operation.result == Scalar::kBoolean ? kComparisons : kArithmetic;
}

}  // namespace

Sort held_at(const Sort& address) {
  constexpr std::string_view kStart = "(address ";
  return address.starts_with(kStart)
             ? address.substr(kStart.size(), address.size() - kStart.size() - 1)
             : "";
}

Sort cell_sort(const Sort& held) { return held == kList ? "ts" : held[0] == '(' ? "m" : held; }

Signature::Signature(Mix& mix, Random& random) : mix_(mix) {
  allow_what_is_needed(mix, random);
  key_ =
      random.one_of({kInteger, kInteger, mix.has(kText) ? "string" : kInteger, "symbol", kBoolean});
  value_ = random.one_of({kTerm, kTerm, kAtom, kInteger});
  if (mix.has(kCells) && random.percent(25)) value_ = address_of(kAtom);
  map_ = fmt::format("(map {} {})", key_, value_);
  set_ = fmt::format("(set {})", key_);
  if (mix.has(kCells) || mix.has(kWeakFields)) {
    std::vector<Sort> held = {kTerm, kTerm, kAtom};
    if (mix.has(kArithmetic) || mix.has(kComparisons)) held.insert(held.end(), 3, kInteger);
    if (mix.has(kMaps)) held.push_back(map_);
    if (mix.has(kLists)) held.emplace_back(kList);
    addresses = {address_of(random.pick(held))};
    if (mix.has(kInlineFields) || mix.has(kWeakFields))
      addresses = {address_of(kTerm), address_of(random.one_of({kAtom, kAtom, kTerm}))};
  }
  add_variants(random);
  add_operations();
}

void Signature::add_variants(Random& random) {
  const Sort inner = mix_.has(kArithmetic) || mix_.has(kComparisons) ? kInteger
                     : mix_.has(kText)                               ? "string"
                                                                     : kAtom;
  variants = {{kCore, kTerm, "a"},
              {kCore, kTerm, "b"},
              {kCore, kAtom, "red"},
              {kCore, kAtom, "green"},
              {kCore, kAtom, "blue"},
              {kNesting, kTerm, "one", {kTerm}},
              {kPairs, kTerm, "two", {kTerm, kTerm}},
              {kInlineFields, kTerm, "tag", {kAtom}},
              {kUnions, kTerm, "", {random.percent(50) ? inner : Sort(kInteger)}},
              {kEllipses, kTerm, "many", {kAtom, kList}, /*is_variadic=*/true}};
  if (inner != kAtom && random.percent(60)) variants.push_back({kCore, kTerm, "box", {inner}});
  if (random.percent(30)) variants.push_back({kMaps, kTerm, "table", {map_}});
  if (random.percent(30)) variants.push_back({kLists, kTerm, "row", {kList}});
  if (!addresses.empty()) {
    variants.push_back({kWeakFields, kTerm, "weak-ref", {addresses.back()}});
    if (random.percent(40)) variants.push_back({kCells, kTerm, "ref", {addresses.back()}});
  }
  std::erase_if(variants, [&](const Form& one) { return !mix_.has(one.feature); });
}

void Signature::add_operations() {
  const limp::Externals& externals = limp::Externals::standard();
  for (const limp::Operation& operation : externals.operations) {
    if (!mix_.has(feature_of(operation))) continue;
    Form& form = operations.emplace_back(
        Form{feature_of(operation), externals.types[operation.result].name, operation.name});
    for (const std::uint32_t type : operation.parameters)
      form.parts.push_back(externals.types[type].name);
  }
  operations.insert(operations.end(), {{kComparisons, kBoolean, ">", {kInteger, kInteger}},
                                       {kComparisons, kBoolean, ">=", {kInteger, kInteger}},
                                       {kMaps, map_, "extend", {map_, key_, value_}},
                                       {kMaps, map_, "remove", {map_, key_}},
                                       {kMaps, value_, "lookup", {map_, key_}},
                                       {kMaps, kBoolean, "has?", {map_, key_}},
                                       {kSets, set_, "insert", {set_, key_}},
                                       {kSets, set_, "remove", {set_, key_}},
                                       {kSets, kBoolean, "has?", {set_, key_}},
                                       {kLists, kList, "list", {kTerm}},
                                       {kLists, kList, "list", {kTerm, kTerm}},
                                       {kLists, kList, "append", {kList, kList}},
                                       {kLists, kList, "reverse", {kList}},
                                       {kLists, kInteger, "length", {kList}},
                                       {kLists, kBoolean, "member?", {kTerm, kList}}});
  std::erase_if(operations, [&](const Form& one) { return !mix_.has(one.feature); });
}

std::vector<Sort> Signature::state_fields(Random& random) const {
  // A feature's operands come from the state, and its results go there.
  std::vector<Sort> likely = {kTerm, kTerm, kAtom};
  std::vector<Sort> fields;
  std::set<Feature> served = {kCore};
  for (const Form& form : operations) {
    likely.push_back(random.percent(60) ? form.result : random.pick(form.parts));
    if (served.insert(form.feature).second) fields.push_back(form.parts[0]);
  }
  // On a cyclic term, only a recursion with few results comes to an end.
  if (mix_.has(kRecursion)) fields.emplace_back(kAtom);
  if (fields.empty() || variants.back().feature != kCore) fields.emplace_back(kTerm);
  const std::size_t most = 3 + static_cast<std::size_t>(mix_.growth()) / 2;
  for (std::size_t i = 1; i < fields.size(); ++i) std::swap(fields[i], fields[random.below(i + 1)]);
  if (mix_.has(kCells)) fields.insert(fields.begin(), addresses.begin(), addresses.end());
  fields.resize(std::min(fields.size(), most));
  if (fields.size() < most && random.percent(50)) fields.push_back(random.pick(likely));
  // The judges of equality compare the first two fields.
  if (mix_.has(kEquality) || fields.size() == 1 || (fields.size() < most && random.percent(40)))
    fields.insert(fields.begin(), Sort(fields[0]));
  return fields;
}

const char* Signature::lookup(Random& random) const {
  std::vector<const char*> all = {"resolve"};
  if (mix_.has(kLazyLookups)) all.insert(all.end(), 3, "deref");
  if (mix_.has(kDelayedLookups)) all.insert(all.end(), 3, "delay");
  const std::string_view chosen = random.pick(all);
  if (chosen != "resolve") mix_.note_written(chosen == "deref" ? kLazyLookups : kDelayedLookups);
  return chosen.data();
}

const Sort& Signature::use(const Sort& sort) {
  if (!used_.insert(sort).second) return sort;
  if (!held_at(sort).empty()) use(held_at(sort));
  if (sort == kList) use(kTerm);
  if (sort == map_) use(value_);
  for (const Form& variant : variants) {
    for (const Sort& part : variant.result == sort ? variant.parts : std::vector<Sort>()) use(part);
  }
  return sort;
}

std::string Signature::production(const Form& variant, Random& random) const {
  if (variant.head.empty()) return variant.parts[0];
  std::string text = '(' + variant.head;
  for (const Sort& part : variant.parts) {
    if (variant.feature == kWeakFields) {
      text += " (weak place)";
    } else if (variant.is_variadic && part == kList) {
      text += " t ...";
    } else if (part == kTerm || (part == kInteger && random.percent(20))) {
      const std::string_view modality = lookup(random);
      text += modality == "resolve" && part == kTerm && random.percent(70)
                  ? " t"
                  : fmt::format(" ({} {})", modality, part);
    } else {
      text += ' ' + part;
    }
  }
  return text + ')';
}

std::string Signature::grammar(Random& random) {
  std::string text;
  for (const char* sort : {kTerm, kAtom}) {
    if (!used_.contains(sort)) continue;
    text += fmt::format("\n [{} ::=", sort);
    for (const Form& variant : variants) {
      if (variant.result == sort) text += ' ' + production(variant, random);
    }
    text += ']';
  }
  if (used_.contains(kTerm) && mix_.has(kWeakFields))
    text += fmt::format("\n [place ::= {} boolean]", addresses.back());
  if (used_.contains(kSyntax)) text += "\n [e ::= (end) (stop) (next e e)]";
  for (const auto& [name, sort] : {std::pair("ts", Sort(kList)), std::pair("m", map_)}) {
    if (used_.contains(address_of(sort))) text += fmt::format("\n [{} ::= {}]", name, sort);
  }
  return text;
}

}  // namespace aam::properties::spec_writing
