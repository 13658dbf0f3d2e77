#include "aam/properties/limp/generator/rule_writer.hpp"

#include <fmt/format.h>

#include <utility>

namespace aam::properties::spec_writing {

using enum Feature;

std::string RuleWriter::bind(const Sort& sort) {
  return scope_.emplace_back(Value{signature_.use(sort), new_name()}).text;
}

std::string RuleWriter::any_name() {
  const Value* found = scope_.empty() ? nullptr : &random_.pick(scope_);
  return found != nullptr && found->is_name() ? found->text : "";
}

auto RuleWriter::in_scope(const Sort& sort, bool must_be_name) -> Value* {
  std::vector<Value*> all;
  for (Value& value : scope_) {
    if (value.sort == sort && (value.is_name() || !must_be_name))
      all.insert(all.end(), value.is_used ? 1 : value.is_name() ? 3 : 9, &value);
  }
  return all.empty() ? nullptr : random_.pick(all);
}

Sort RuleWriter::some_sort() {
  const Sort sort = scope_.empty() ? kTerm : random_.pick(scope_).sort;
  if (!held_at(sort).empty() && random_.percent(60)) return held_at(sort);
  return sort == kSyntax ? kAtom : sort;
}

// Patterns.

std::string RuleWriter::pattern(const Sort& sort, int depth) {
  signature_.use(sort);
  if (depth <= 0) return random_.percent(10) ? "_" : bind(sort);
  Alternatives ways(mix_);
  for (const Form& variant : signature_.variants) {
    if (variant.result == sort)
      ways.offer(variant.feature, [&] { return variant_pattern(variant, depth); });
  }
  if (const Value* old = in_scope(sort, /*must_be_name=*/true))
    ways.offer(kEquality, [=] { return old->text; });
  if (sort == kList)
    ways.offer(mix_.has(kEllipses) ? kEllipses : kLists, [&] { return list_pattern(depth); });
  if (sort[0] != '(' && sort != kTerm && sort != kAtom)
    ways.offer(kCore, [&] { return constant(sort); });
  ways.offer(kQualifiedPatterns, [&] { return qualified_pattern(sort, depth); });
  return ways.empty() ? bind(sort) : ways.write_one(random_);
}

std::string RuleWriter::variant_pattern(const Form& variant, int depth) {
  if (variant.head.empty() && variant.parts[0] != kAtom && random_.percent(50))
    return fmt::format("({} {})", variant.parts[0], bind(variant.parts[0]));
  if (variant.head.empty()) return constant(variant.parts[0]);
  if (variant.feature == kWeakFields)
    return random_.percent(30) ? "(weak-ref #f)"
                               : "(weak-ref (address " + bind(variant.parts[0]) + "))";
  std::string text = '(' + variant.head;
  for (const Sort& part : variant.parts) {
    text += ' ';
    text += variant.is_variadic && part == kList
                ? under_ellipsis()
                : pattern(part, random_.percent(40) ? std::max(depth - 1, 1) : 0);
  }
  return text + ')';
}

std::string RuleWriter::qualified_pattern(const Sort& sort, int depth) {
  const bool has_variants = sort == kTerm || sort == kAtom;
  if (!held_at(sort).empty() && random_.percent(70)) return "(address " + bind(sort) + ')';
  if (random_.percent(sort[0] == '(' ? 100 : 40)) {
    const Value* old = mix_.has(kEquality) ? in_scope(sort, /*must_be_name=*/true) : nullptr;
    const std::string name = old != nullptr ? old->text : new_name();
    const std::string inner = pattern(sort, random_.between(0, depth));
    if (old == nullptr) scope_.push_back({sort, name});
    return fmt::format("(name {} {})", name, inner);
  }
  if (random_.percent(has_variants ? 20 : 50)) return fmt::format("({} {})", sort, bind(sort));
  // What the alternatives of a class bind is not bound outside it.
  const bool is_named = random_.percent(40);
  const std::deque<Value> outer = scope_;
  std::string alternatives;
  for (int count = 0; count < 2; ++count) {
    if (is_named) scope_.clear();
    alternatives += ' ' + pattern(sort, 1);
    scope_ = outer;
  }
  if (!is_named) return "(or" + alternatives + ')';
  const std::string name = fmt::format("class{}", names_++);
  definitions_ += fmt::format("(define-pattern {}{})\n", name, alternatives);
  return fmt::format("({} {})", name, bind(sort));
}

std::string RuleWriter::list_pattern(int depth) {
  std::string text = "(list";
  const auto add_some = [&] {
    for (int count = random_.between(0, 1); count > 0; --count)
      text += ' ' + pattern(kTerm, depth - 1);
  };
  add_some();
  if (random_.percent(70)) text += ' ' + under_ellipsis();
  if (mix_.has(kEllipses)) add_some();
  return text + ')';
}

// Its name can be used only under an ellipsis, so what comes into scope is such a list.
std::string RuleWriter::under_ellipsis() {
  const std::string name = new_name();
  std::string element = name;
  if (mix_.has(kEllipses) && random_.percent(60)) {
    scope_.push_back({kTerm, name});
    const std::string mapped = expr(kTerm, 1);
    if (scope_.back().is_used) element = mapped;
    scope_.pop_back();
  }
  const std::string before = random_.percent(30) ? constant(kTerm) + ' ' : "";
  scope_.push_back({kList, fmt::format("(list {}{} ...)", before, element)});
  const bool looks_inside = mix_.has(kEllipses) && mix_.has(kNesting) && random_.percent(30);
  return (looks_inside ? "(one " + name + ')' : name) + " ...";
}

// Expressions.

std::string RuleWriter::constant(const Sort& sort) {
  signature_.use(sort);
  if (sort == kTerm) return random_.one_of({"(a)", "(b)"});
  if (sort == kAtom) return random_.one_of({"(red)", "(green)", "(blue)"});
  if (sort == kInteger) return random_.one_of({"0", "0", "1", "1", "1", "2", "3", "-1", "7", "-6"});
  if (sort == kBoolean) return random_.one_of({"#t", "#f"});
  if (sort == "symbol") return random_.one_of({"'x", "'y"});
  if (sort == "string") return random_.one_of({"\"\"", "\"a\"", "\"λ\""});
  if (sort == kList) return "(list)";
  return held_at(sort).empty() ? "(empty)" : allocation(sort);
}

std::string RuleWriter::expr(const Sort& sort, int depth) {
  signature_.use(sort);
  // Every engine has to be stuck, or to go on, alike.
  if (mix_.still_wants(kWrongSorts) && depth <= 0 && random_.percent(25)) {
    mix_.note_written(kWrongSorts);
    return expr(random_.percent(50) ? some_sort() : random_.one_of({kInteger, kBoolean, kAtom}), 0);
  }
  Alternatives ways(mix_);
  if (depth >= 0) offer_reads(ways, sort);
  if (Value* old = in_scope(sort)) {
    const bool is_waiting = !old->is_name() && !old->is_used;
    const int chance = depth > 0 ? (old->is_used || is_waiting ? 10 : 30) : ways.empty() ? 90 : 55;
    if (random_.percent(mix_.is_all_written() || depth <= 0 ? chance : chance / 3)) {
      old->is_used = true;
      return old->text;
    }
  }
  if (depth <= 0) return ways.empty() ? constant(sort) : ways.write_one(random_);
  offer_compounds(ways, sort, depth);
  return ways.empty() ? expr(sort, 0) : ways.write_one(random_);
}

void RuleWriter::offer_compounds(Alternatives<Feature>& ways, const Sort& sort, int depth) {
  for (const auto* forms : {&signature_.variants, &signature_.operations}) {
    for (const Form& form : *forms) {
      if (form.result == sort && !form.parts.empty())
        ways.offer(form.feature, [&, depth] { return application(form, depth); });
    }
  }
  if (sort == kBoolean) offer_tests(ways, depth);
  if (!held_at(sort).empty()) ways.offer(kAllocation, [&] { return allocation(sort); });
  if (open_functions_ < 2) ways.offer(kCalls, [&, depth] { return call(sort, false, depth); });
  for (int count = sort == kAtom ? 3 : 1; count > 0 && open_functions_ == 0; --count)
    ways.offer(kRecursion, [&] { return call(sort, true, 1); });
  ways.offer(kClauses, [&, depth] { return within_let(sort, depth); });
  ways.offer(kLogic, [&, depth] {
    return application({kLogic, sort, "if", {kBoolean, sort, sort}}, depth);
  });
}

std::string RuleWriter::application(const Form& form, int depth) {
  if (form.head.empty()) return expr(form.parts[0], depth);
  std::string text = '(' + form.head;
  for (const Sort& part : form.parts) {
    const bool is_new_cell = form.feature == kWeakFields && random_.percent(40);
    text += ' ' + (is_new_cell ? allocation(part)
                               : expr(form.is_variadic && part == kList ? kTerm : part, depth - 1));
  }
  return text + ')';
}

void RuleWriter::offer_reads(Alternatives<Feature>& ways, const Sort& sort) {
  Value* address = in_scope(address_of(sort));
  if (address == nullptr) return;
  ways.offer(kCells, [this, text = address->text] {
    const std::string_view modality = signature_.lookup(random_);
    return modality == "resolve" && random_.percent(70)
               ? fmt::format("(deref {})", text)
               : fmt::format("(deref {} {})", text, modality);
  });
}

void RuleWriter::offer_tests(Alternatives<Feature>& ways, int depth) {
  ways.offer(kEquality, [this, depth] {
    const Sort sort = some_sort();
    return application({kEquality, kBoolean, random_.one_of({"equal?", "!="}), {sort, sort}},
                       depth);
  });
  ways.offer(kClauses, [this] {
    const std::size_t outer = scope_.size();
    std::string tests = random_.percent(40) ? clause(/*may_fail=*/false) : "";
    tests += test(0);
    scope_.resize(outer);
    return "(holds?" + tests + ')';
  });
}

std::string RuleWriter::allocation(const Sort& address) {
  const Sort held = held_at(signature_.use(address));
  // A key that is an integer may take ever more values, but an analysis keeps only so many.
  const std::string keys = random_.percent(30) ? ' ' + any_name() : "";
  if (random_.percent(4)) return fmt::format("(alloc {}{})", cell_sort(held), keys);
  const std::string name = new_name();
  const std::string contents = expr(held, random_.percent(25) ? 0 : -1);
  return fmt::format("(let (where {0} (alloc {1}{2})) (update {0} {3}) {0})", name, cell_sort(held),
                     keys, contents);
}

std::string RuleWriter::within_let(const Sort& sort, int depth) {
  const std::size_t outer = scope_.size();
  const std::string first = clause(/*may_fail=*/random_.percent(10));
  const std::string result = expr(sort, depth - 1);
  scope_.resize(outer);
  return fmt::format("(let{} {})", first, result);
}

// Clauses.

// A test often comes last, so that there are updates to undo.
std::string RuleWriter::clauses(bool may_fail) {
  const bool has_cell =
      std::ranges::any_of(scope_, [](const Value& one) { return !held_at(one.sort).empty(); });
  std::string text;
  for (int count = has_cell              ? random_.between(1, 2 + mix_.growth() / 2)
                   : random_.percent(40) ? 1
                                         : 0;
       count > 0; --count)
    text += clause(may_fail);
  return may_fail && random_.percent(has_cell ? 50 : 25) ? text + test(1) : text;
}

std::string RuleWriter::where(const Sort& sort, int pattern_depth, int depth) {
  const std::string value = expr(sort, depth);
  return fmt::format(" (where {} {})",
                     pattern_depth > 0 ? pattern(sort, pattern_depth) : bind(sort), value);
}

std::string RuleWriter::test(int depth) {
  Alternatives ways(mix_);
  ways.offer(mix_.has(kClauses) ? kClauses : kCore, [&] { return where(some_sort(), 1, depth); });
  for (const Feature feature : {kComparisons, kComparisons, kEquality, kLogic, kSets, kMaps}) {
    if (mix_.has(feature))
      ways.offer(kCore, [&] { return " (side-condition " + expr(kBoolean, depth) + ')'; });
  }
  return ways.write_one(random_);
}

std::string RuleWriter::clause(bool may_fail) {
  constexpr int kDeepestClause = 2;
  const int depth = ++open_clauses_ > kDeepestClause ? 0 : 1;
  Alternatives ways(mix_);
  for (const Value& value : scope_) {
    if (held_at(value.sort).empty()) continue;
    ways.offer(kCells, [&, address = value] {
      return fmt::format(" (update {} {})", address.text, expr(held_at(address.sort), depth));
    });
  }
  ways.offer(kCore, [&] { return where(some_sort(), 0, depth); });
  ways.offer(kAllocation, [&] {
    const Sort& address = random_.pick(signature_.addresses);
    const std::string value = allocation(address);
    return fmt::format(" (where {} {})", bind(address), value);
  });
  if (may_fail) ways.offer(kCore, [&] { return test(depth); });
  std::string text = ways.write_one(random_);
  --open_clauses_;
  return text;
}

// Metafunctions. A recursive one is called by a reduction, or on a part of its first argument. Any
// other calls only those that are finished, so every call on a finite term ends.

std::string RuleWriter::call(const Sort& result, bool is_recursive, int depth) {
  std::vector<const Function*> known;
  for (const Function& one : functions_) {
    if (one.result == result && one.is_recursive == is_recursive && one.is_finished)
      known.push_back(&one);
  }
  const Function& function =
      !known.empty() && random_.percent(75) ? *random_.pick(known) : define(result, is_recursive);
  return '(' + function.name + arguments(function, 0, depth - 1) + ')';
}

std::string RuleWriter::arguments(const Function& function, std::size_t first, int depth) {
  std::string text;
  for (std::size_t i = first; i < function.parameters.size(); ++i)
    text += ' ' + expr(function.parameters[i], depth);
  return text;
}

auto RuleWriter::define(const Sort& result, bool is_recursive) -> const Function& {
  std::vector<Sort> parameters = {some_sort()};
  // What has just been found by recursion is what a helper is most often given.
  if (!scope_.empty() && !scope_.back().is_name()) parameters = {scope_.back().sort};
  if (is_recursive) {
    parameters.clear();
    if (mix_.has(kNesting) || mix_.has(kPairs)) parameters.insert(parameters.end(), 2, kTerm);
    if (mix_.has(kLists)) parameters.emplace_back(kList);
    if (mix_.has(kArithmetic)) parameters.emplace_back(kInteger);
    parameters = {Sort(random_.pick(parameters))};
  }
  if (random_.percent(mix_.has(kEquality) ? 80 : 35))
    parameters.push_back(random_.percent(50) ? Sort(parameters[0]) : some_sort());
  for (const Sort& address : signature_.addresses) {
    if (in_scope(address) != nullptr && random_.percent(75)) parameters.push_back(address);
  }
  Function& function = functions_.emplace_back(
      Function{fmt::format("f{}", functions_.size()), parameters, result, is_recursive});
  std::deque<Value> outer = std::exchange(scope_, {});
  ++open_functions_;
  std::string text;
  if (is_recursive) {
    text = recursive_clause(function);
  } else if (parameters[0] == kAtom && random_.percent(75)) {
    text = table_clauses(function);
  } else {
    for (int count = random_.between(random_.percent(80) ? 1 : 0, 2 + mix_.growth() / 2); count > 0;
         --count)
      text += function_clause(function, pattern(parameters[0], random_.percent(55) ? 1 : 0), true);
  }
  const std::string last = function_clause(function, pattern(parameters[0], 0), false);
  definitions_ += "(define-metafunction" + text + last + ")\n";
  --open_functions_;
  scope_ = std::move(outer);
  function.is_finished = true;
  return function;
}

// The first pattern is given, and what that binds is in scope.
std::string RuleWriter::function_clause(const Function& function, const std::string& first,
                                        bool may_fail) {
  std::string left = first;
  for (std::size_t i = 1; i < function.parameters.size(); ++i)
    left += ' ' + pattern(function.parameters[i], may_fail && random_.percent(50) ? 1 : 0);
  const std::string conditions = random_.percent(80) ? clauses(may_fail) : "";
  const std::string result = expr(function.result, random_.percent(50) ? 1 : 0);
  scope_.clear();
  return fmt::format("\n [({} {}) {}{}]", function.name, left, result, conditions);
}

std::string RuleWriter::table_clauses(const Function& function) {
  constexpr const char* kAtoms[] = {"(red)", "(green)", "(blue)"};
  const bool rotates = function.result == kAtom && random_.percent(70);
  std::string others;
  for (std::size_t i = 1; i < function.parameters.size(); ++i) others += " _";
  std::string text;
  for (std::size_t i = 0; i < (rotates ? 3 : 2); ++i) {
    text += rotates ? fmt::format("\n [({} {}{}) {}]", function.name, kAtoms[i], others,
                                  kAtoms[(i + 1) % 3])
                    : function_clause(function, kAtoms[i], false);
  }
  return text;
}

std::string RuleWriter::recursive_clause(const Function& function) {
  const Sort& sort = function.parameters[0];
  std::string left = bind(sort);
  std::vector<std::string> smaller = {left};
  std::string conditions;
  if (sort == kInteger) {
    conditions = fmt::format(" (side-condition (and (< 0 {0}) (< {0} 4)))", left);
    smaller = {"(- " + left + " 1)"};
  } else if (sort == kList) {
    scope_.clear();
    smaller = {"(list " + left + " ...)"};
    left = fmt::format("(list {} {} ...)", bind(kTerm), left);
  } else if (mix_.has(kPairs) && (!mix_.has(kNesting) || random_.percent(50))) {
    smaller.push_back(bind(sort));
    left = fmt::format("(two {})", fmt::join(smaller, " "));
  } else {
    left = "(one " + left + ')';
  }
  for (std::size_t i = 1; i < function.parameters.size(); ++i)
    left += ' ' + bind(function.parameters[i]);
  // Two functions may recur through each other.
  const bool is_mutual = open_functions_ == 1 && random_.percent(20);
  Function other{function.name + "-again", function.parameters, function.result, true};
  const std::string& callee = is_mutual ? other.name : function.name;
  for (const std::string& part : smaller)
    scope_.push_back(
        {function.result, fmt::format("({} {}{})", callee, part, arguments(function, 1, 0))});
  const std::string recursion = scope_.back().text;
  if (random_.percent(25)) conditions += clause(/*may_fail=*/true);
  std::string result = expr(function.result, random_.percent(75) ? 1 : 2);
  if ((result + conditions).find('(' + callee + ' ') == std::string::npos) result = recursion;
  scope_.clear();
  if (is_mutual) {
    std::string names;
    for (const Sort& parameter : function.parameters) names += ' ' + bind(parameter);
    scope_.push_back({function.result, '(' + function.name + names + ')'});
    const std::string again = expr(function.result, 1);
    definitions_ += fmt::format("(define-metafunction [({}{}) {}])\n", other.name, names, again);
    scope_.clear();
  }
  return fmt::format("\n [({} {}) {}{}]", function.name, left, result, conditions);
}

}  // namespace aam::properties::spec_writing
