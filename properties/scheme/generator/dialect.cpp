#include "aam/properties/scheme/generator/dialect.hpp"

#include <algorithm>
#include <array>

#include "aam/properties/scheme/generator/constructs.hpp"
#include "aam/reference/shared/syntax/expander/expander.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"

namespace aam::properties {

namespace {

// Whether it asks something of its arguments alone, as `pair?` and `<` do.
bool is_predicate(const Builtin& builtin) {
  const std::string_view name = builtin.name;
  const bool compares = name.find_first_of("<=>") == 0;
  return (compares || name.ends_with('?') || name == "not") && !builtin.row->sees_the_world;
}

std::string_view words_of_subset(Language language) {
  switch (language) {
    case Language::kLambdaIf: return " if zero? add1 sub1 ";
    case Language::kLambdaMarks: return " grant frame test ";
    case Language::kLambdaShift: return " reset shift ";
    default: return "";
  }
}

}  // namespace

const std::vector<std::string_view>& words_of_scheme() {
  static const auto kAll = [] {
    std::set<std::string_view> all;
    for (const Primitive& row : primitives()) all.insert(row.name);
    for (const auto& [library, names] : standard_libraries())
      all.insert(names.begin(), names.end());
    for (const auto forms : {core_forms, binding_forms, conditional_forms, quotation_forms,
                             record_forms, control_forms, dynamic_forms, library_forms}) {
      for (const Keyword& keyword : forms()) all.insert(keyword.name);
    }
    std::ranges::copy(prelude_names(), std::inserter(all, all.end()));
    std::erase_if(all, [](std::string_view name) { return name.starts_with('%'); });
    return std::vector(all.begin(), all.end());
  }();
  return kAll;
}

const Dialect& Dialect::of(Language language) {
  static const std::array kAll = {Dialect(Language::kLambda), Dialect(Language::kLambdaIf),
                                  Dialect(Language::kLambdaMarks), Dialect(Language::kLambdaShift),
                                  Dialect(Language::kScheme)};
  return kAll[static_cast<std::size_t>(language)];
}

Dialect::Dialect(Language its_language) : language(its_language) { derive(); }

Dialect::Dialect(Vocabulary vocabulary, bool is_strict)
    : is_portable(is_strict), vocabulary_(std::move(vocabulary)) {
  derive();
}

void Dialect::derive() {
  for (const std::string_view name : words_of_scheme()) {
    const Builtin builtin{name, find_primitive(name)};
    if (builtin.row == nullptr || transfers_control(*builtin.row) || !has(name)) continue;
    builtins.push_back(builtin);
    if (is_predicate(builtin)) predicates.push_back(builtin);
    if (builtin.row->changes_an_argument) mutators.push_back(builtin);
  }
  types = types_in_use();
  for (const auto group : {binding_constructs, control_constructs, loop_constructs, jump_constructs,
                           dynamic_constructs, data_constructs, syntax_constructs}) {
    for (const Construct& construct : group()) {
      if (construct.is_in(*this)) constructs.push_back(&construct);
    }
  }
}

// A tool has a type if it has a procedure that is made for that type.
Types Dialect::types_in_use() const {
  using namespace aam::types;
  if (language == Language::kLambdaIf) return kProcedure | kInteger | kBoolean;
  if (!is_scheme()) return kProcedure;
  if (is_ours()) return kAny & ~kValues;
  Types found = kProcedure | kInteger | kBoolean;
  for (const Builtin& builtin : builtins) {
    for (const Types taken : {builtin.row->signature.at(0), builtin.row->tests}) {
      if (std::popcount(taken) <= 2) found |= taken & ~kNumber;
    }
  }
  if (has("cons") || has("list")) found |= kPair;
  found = has("quote") ? found | kSymbol | kNull : found & ~(kSymbol | kNull);
  const auto if_it_has = [&](std::string_view feature, Types type) {
    return has_feature(feature) ? type : 0;
  };
  found |= if_it_has("floats", kFloat | if_it_has("complex", kComplex));
  return found | (has("/") ? if_it_has("rationals", kRatio) : 0);
}

bool Dialect::has(std::string_view words) const {
  if (is_scheme() && is_ours()) return true;
  for (std::size_t end = 0; !words.empty(); words.remove_prefix(std::min(end + 1, words.size()))) {
    end = std::min(words.find(' '), words.size());
    const std::string_view word = words.substr(0, end);
    const bool is_there =
        is_scheme()
            ? vocabulary_->words().contains(standard_spelling(word))
            : words_of_subset(language).find(' ' + std::string(word) + ' ') != std::string::npos;
    if (!is_there) return false;
  }
  return true;
}

bool Dialect::has_feature(std::string_view feature) const {
  return is_ours() || vocabulary_->words().contains(feature);
}

}  // namespace aam::properties
