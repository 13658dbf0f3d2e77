#include "aam/properties/scheme/causes.hpp"

#include <algorithm>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/scheme/vocabulary.hpp"

namespace aam::properties {
namespace {

// Less those that any program needs to build and show its data, unless there are no others.
std::set<std::string> telling_words(std::string_view program) {
  const std::set<std::string_view> all = built_in_words(program);
  std::set<std::string> words(all.begin(), all.end());
  for (const char* common :
       {"write", "newline", "lambda", "define", "quote", "begin", "list", "if", "let", "cons"}) {
    if (words.size() > 1) words.erase(common);
  }
  return words;
}

// What the tool said, less its numbers. Empty unless that names a procedure, and is not just prose
// with a word such as "list" in it.
std::string complaint_in(const Counterexample& finding) {
  const std::size_t start = finding.detail.find(", saying: ");
  if (start == std::string::npos) return "";
  std::string words = finding.detail.substr(start);
  std::erase_if(
      words, [](char c) { return std::string_view("0123456789:;").find(c) != std::string::npos; });
  const auto is_telling = [](std::string_view word) {
    return word.find_first_of("-?!") != std::string::npos && word.size() > 1;
  };
  return std::ranges::any_of(built_in_words(words), is_telling) ? words : "";
}

// A procedure that changes an object is a likelier cause than the one that made the object.
bool share_a_mutator(const std::set<std::string>& one, const std::set<std::string>& other) {
  return std::ranges::any_of(one, [&](const std::string& word) {
    return word.ends_with('!') && word != "set!" && other.contains(word);
  });
}

// The two properties of an interpreter meet the same bugs.
std::string_view subject_of(const Counterexample& finding) {
  const std::string_view name = finding.property->name;
  return name.starts_with("interpreter-") ? "interpreter" : name;
}

}  // namespace

bool programs_have_one_cause(const Counterexample& first, const Counterexample& second) {
  if (subject_of(first) != subject_of(second) || first.symptom != second.symptom) return false;
  const std::set<std::string> one = telling_words(first.program);
  const std::set<std::string> other = telling_words(second.program);
  if (one.empty() || other.empty() || subject_of(first) != "interpreter") return one == other;
  if (const std::string said = complaint_in(first); !said.empty() && said == complaint_in(second))
    return true;
  if (first.symptom != outside::kWrongOutput && share_a_mutator(one, other)) return true;
  return std::ranges::includes(one, other) || std::ranges::includes(other, one);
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
