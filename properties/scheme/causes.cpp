#include "aam/properties/scheme/causes.hpp"

#include <algorithm>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/scheme/vocabulary.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

using TellingWords = std::set<std::string>;

// A bug in one of these needs a program round it, to count, to keep values and to show them.
constexpr std::string_view kIntricateWords =
    "call-with-current-continuation dynamic-wind guard with-exception-handler parameterize delay "
    "delay-force syntax-rules define-library define-record-type";
constexpr std::string_view kScaffoldingWords =
    "car cdr null? pair? not eq? + - = < let* letrec vector vector-ref reverse display";

bool is_intricate(const TellingWords& words) {
  static const std::set<std::string_view> kAll = built_in_words(kIntricateWords);
  return std::ranges::any_of(words, [](const std::string& word) { return kAll.contains(word); });
}

// Less those that any program needs to build and show its data, unless there are no others.
TellingWords telling_words(std::string_view program) {
  const std::set<std::string_view> all = built_in_words(program);
  TellingWords words(all.begin(), all.end());
  for (const char* common : {"import", "write", "newline", "lambda", "define", "quote", "begin",
                             "list", "if", "let", "cons"}) {
    if (words.size() > 1) words.erase(common);
  }
  if (!is_intricate(words)) return words;
  for (const std::string_view word : built_in_words(kScaffoldingWords))
    words.erase(std::string(word));
  return words;
}

bool binds_a_built_in_name(const std::string& text) {
  static const Vocabulary kR5rs;
  try {
    const Program program = parse(text);
    return std::ranges::any_of(program.variables(), [](const Variable& variable) {
      return variable.visible && kR5rs.words().contains(variable.name);
    });
  } catch (const InputError&) {
    return false;
  }
}

// What the tool said, less its numbers.
std::string complaint_in(const Counterexample& finding) {
  const std::size_t start = finding.detail.find(", saying: ");
  if (start == std::string::npos) return "";
  std::string words = finding.detail.substr(start, finding.detail.find('\n', start) - start);
  std::erase_if(
      words, [](char c) { return std::string_view("0123456789:;").find(c) != std::string::npos; });
  return words;
}

// The procedure that a complaint names. A word such as "list" may be just prose.
std::string_view procedure_in(std::string_view complaint) {
  for (const std::string_view word : built_in_words(complaint)) {
    if (word.find_first_of("-?!") != std::string::npos && word.size() > 1) return word;
  }
  return "";
}

// The same words about the same procedure. Words that any error might have need that procedure,
// and others may be about any two.
bool complain_alike(const std::string& one, const std::string& other) {
  if (procedure_in(one).empty() || procedure_in(other).empty()) return false;
  if (one == other) return true;
  const std::string lower = to_lower(one);
  const auto is_said = [&](const char* usual) { return lower.find(usual) != std::string::npos; };
  return outside::without(one, procedure_in(one)) == outside::without(other, procedure_in(other)) &&
         std::ranges::none_of(std::array{"type", "argument", "range", "expected", "contract",
                                         "not a", "bound", "defined", "invalid", "syntax"},
                              is_said);
}

// A procedure that changes an object is a likelier cause than the one that made the object.
bool share_a_mutator(const TellingWords& one, const TellingWords& other) {
  return std::ranges::any_of(one, [&](const std::string& word) {
    const Primitive* row = find_primitive(word);
    return row != nullptr && row->changes_an_argument && other.contains(word);
  });
}

// The same wrong answer to the same call of two procedures, as when floor and round both make 0
// inexact. That says nothing of two predicates, which have only one way to be wrong.
bool go_wrong_alike(const Counterexample& first, const Counterexample& second,
                    const std::string& one, const std::string& other) {
  return first.detail == second.detail && first.detail.find("\"#f\"") == std::string::npos &&
         outside::without(first.program, '(' + one + ' ') ==
             outside::without(second.program, '(' + other + ' ');
}

// The two properties of an interpreter meet the same bugs.
std::string_view subject_of(const Counterexample& finding) {
  const std::string_view name = finding.property->name;
  return name.starts_with("interpreter-") ? "interpreter" : name;
}

}  // namespace

bool programs_have_one_cause(const Counterexample& first, const Counterexample& second) {
  if (subject_of(first) != subject_of(second)) return false;
  const TellingWords one = telling_words(first.program);
  const TellingWords other = telling_words(second.program);
  const bool look_alike = first.symptom == second.symptom;
  if (one.empty() || other.empty() || subject_of(first) != "interpreter")
    return look_alike && one == other;
  const bool both_stop =
      first.symptom != outside::kWrongOutput && second.symptom != outside::kWrongOutput;
  // A broken continuation may end in an error or in a crash, and a broken scope in any way.
  if (std::ranges::includes(one, other) || std::ranges::includes(other, one)) {
    if (look_alike || (both_stop && is_intricate(one) && is_intricate(other))) return true;
  }
  if (!is_intricate(one) && !is_intricate(other) && binds_a_built_in_name(first.program) &&
      binds_a_built_in_name(second.program))
    return true;
  if (!look_alike) return false;
  if (both_stop)
    return complain_alike(complaint_in(first), complaint_in(second)) || share_a_mutator(one, other);
  return one.size() == 1 && other.size() == 1 &&
         go_wrong_alike(first, second, *one.begin(), *other.begin());
}

void CausesByWords::add(const Counterexample& finding) {
  if (auto words = telling_words(finding.program); !words.empty()) ++times_met_[std::move(words)];
}

bool CausesByWords::avoids(std::string_view text, Random& random) const {
  if (times_met_.empty()) return false;
  const std::set<std::string_view> words = built_in_words(text);
  return std::ranges::any_of(times_met_, [&](const auto& cause) {
    // The same words may have a second bug, so they are never ruled out.
    return std::ranges::includes(words, cause.first, std::less<>()) &&
           random.below(std::size_t{1} << std::min(3 * cause.second, 12U)) != 0;
  });
}

}  // namespace aam::properties
