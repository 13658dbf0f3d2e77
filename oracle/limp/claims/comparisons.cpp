#include "aam/oracle/limp/claims/comparisons.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "aam/optimized/limp/direct/binding.hpp"
#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/limp/claims/reasons.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::limp {
namespace {

using direct::Evaluator;

std::string renamed_text(Evaluator& evaluator, Ref term, const direct::Cells& cells = {}) {
  return evaluator.terms.text(direct::Binding(evaluator.terms, evaluator.meter).canonical(term),
                              cells);
}

std::string listed(const Answers& answers) {
  std::set<std::string> all = answers.texts;
  if (answers.is_stuck) all.insert("a stuck state");
  return all.empty() ? "no final state" : fmt::to_string(fmt::join(all, " or "));
}

// Each pair of different views that follow one another, with the state that has the second. The
// first view follows nothing.
std::map<std::pair<std::string, std::string>, std::size_t> steps_between_views(
    Evaluator& evaluator, const AllRuns& runs) {
  std::map<std::pair<std::string, std::string>, std::size_t> steps;
  std::set<std::pair<std::size_t, std::string>> seen;
  for (std::vector<std::pair<std::size_t, std::string>> pending = {{0, ""}}; !pending.empty();) {
    auto [state, last] = std::move(pending.back());
    pending.pop_back();
    if (!seen.emplace(state, last).second) continue;
    if (const Ref view = runs.states[state].view) {
      const std::string text = evaluator.spec.binders.empty() ? evaluator.terms.text(view)
                                                              : renamed_text(evaluator, view);
      if (text != last) steps.emplace(std::pair(last, text), state);
      last = text;
    }
    for (const std::size_t next : runs.states[state].next) pending.emplace_back(next, last);
  }
  return steps;
}

std::optional<Tried> views_differ(ClaimJudge& first, ClaimJudge& second) {
  const std::array steps = {steps_between_views(first.evaluator, first.runs()),
                            steps_between_views(second.evaluator, second.runs())};
  for (std::size_t side = 0; side < 2; ++side) {
    const std::pair<const std::pair<std::string, std::string>, std::size_t>* earliest = nullptr;
    for (const auto& step : steps.at(side)) {
      if (!steps.at(1 - side).contains(step.first) &&
          (earliest == nullptr || step.second < earliest->second))
        earliest = &step;
    }
    if (earliest == nullptr) continue;
    const auto& [from, to] = earliest->first;
    return Tried{Tried::Result::kFails, "different-steps",
                 fmt::format("only {} specification goes from {} to the view {}:{}",
                             side == 0 ? "this" : "the other",
                             from.empty() ? "its start" : "the view " + from, to,
                             (side == 0 ? first : second).trace_to(earliest->second, {}))};
  }
  return std::nullopt;
}

std::string trace_to_an_end(ClaimJudge& judge) {
  const auto& finals = judge.runs().finals;
  return finals.empty() ? "" : judge.trace_to(finals[0].state, finals[0].cells);
}

// One space between words, and none inside a bracket.
std::string respaced(std::string_view text) {
  std::string spaced;
  bool is_quoted = false;
  bool has_gap = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = is_quoted ? text[i] : text[i] == '[' ? '(' : text[i] == ']' ? ')' : text[i];
    if (!is_quoted && std::isspace(static_cast<unsigned char>(c)) != 0) {
      has_gap = true;
      continue;
    }
    if (std::exchange(has_gap, false) && !spaced.empty() && spaced.back() != '(' && c != ')')
      spaced += ' ';
    spaced += c;
    if (is_quoted && c == '\\' && i + 1 < text.size()) spaced += text[++i];
    is_quoted ^= c == '"';
  }
  return spaced;
}

bool is_an_answer(Evaluator& evaluator, const Answers& answers, const std::string& printed) {
  if (std::ranges::count(answers.texts, respaced(printed), respaced) > 0) return true;
  bool is_one = false;
  try {
    with_forms({"", printed}, [&](Forms forms) {
      is_one =
          forms.size() == 1 &&
          answers.renamed.contains(renamed_text(
              evaluator, evaluator.terms.from(read_term(evaluator.spec, *forms[0], std::nullopt))));
    });
  } catch (const InputError&) {
    // Then it is no term of the language.
  }
  return is_one;
}

}  // namespace

Answers answers_of(Evaluator& evaluator, const AllRuns& runs, bool takes_stuck_states) {
  Answers answers;
  for (const auto& [state, answer, cells] : runs.finals) {
    const Ref term = evaluator.spec.answer ? answer : runs.states[state].term;
    if (term == nullptr ||
        (!evaluator.spec.answer && !takes_stuck_states && is_midway(evaluator.spec, term))) {
      answers.is_stuck = true;
      continue;
    }
    answers.texts.insert(evaluator.terms.text(term, cells));
    answers.renamed.insert(renamed_text(evaluator, term, cells));
  }
  return answers;
}

ClaimJudge::Comparison same_as(Evaluator& other) {
  return [&other](ClaimJudge& own, Ref input, const AllRuns& runs) -> Tried {
    if (runs.is_cut) return {Tried::Result::kCut};
    other.reset();
    Ref theirs = nullptr;
    try {
      theirs = other.terms.from(read_input(other.spec, {"", own.evaluator.terms.text(input)}));
    } catch (const InputError& error) {
      return {Tried::Result::kUnmet, "",
              "the other specification does not take the input: " + error.cause};
    }
    const Claim claim = claim_on_inputs(other.spec, "");
    ClaimJudge second(other, claim);
    second.most_states = 30 * own.most_states;
    second.wants_views = own.wants_views;
    if (second.judge({&theirs, 1}).result == Tried::Result::kCut) return {Tried::Result::kCut};
    if (second.runs().states.empty())
      return {Tried::Result::kFails, "different-answers",
              "the other specification's define-input is stuck on this input"};
    if (auto difference = own.wants_views ? views_differ(own, second) : std::nullopt)
      return std::move(*difference);
    // Stuck states can be compared only if they are made of the same things.
    const auto are_alike = [](const Variant& one, const Variant& two) {
      return one.name == two.name && one.fields.size() == two.fields.size();
    };
    const bool is_one_grammar =
        std::ranges::equal(own.evaluator.spec.variants, other.spec.variants, are_alike);
    const Answers left = answers_of(own.evaluator, runs, is_one_grammar);
    const Answers right = answers_of(other, second.runs(), is_one_grammar);
    if (left.is_stuck == right.is_stuck &&
        (left.texts == right.texts || left.renamed == right.renamed))
      return {};
    return {
        Tried::Result::kFails, "different-answers",
        own.explains
            ? fmt::format(
                  "this specification gives {}, and the other gives {}\nthis one:{}\nthe other:{}",
                  listed(left), listed(right), trace_to_an_end(own), trace_to_an_end(second))
            : ""};
  };
}

ClaimJudge::Comparison implemented_by(outside::Tool tool) {
  tool.file_name = "input.term";
  return [tool](ClaimJudge& own, Ref input, const AllRuns& runs) -> Tried {
    const Answers answers = answers_of(own.evaluator, runs);
    if (runs.is_cut) return {Tried::Result::kCut};
    // What a program does where its specification is stuck, or never ends, is its own affair.
    if (answers.is_stuck || answers.texts.empty()) return {Tried::Result::kUnmet};
    const outside::Finished finished = tool.run(own.evaluator.terms.text(input) + '\n');
    const bool has_exited = finished.ending == outside::Finished::Ending::kExited;
    bool agrees = is_an_answer(own.evaluator, answers, finished.out);
    std::istringstream lines(finished.out);
    for (std::string line;
         !is_an_answer(own.evaluator, answers, finished.out) && std::getline(lines, line);) {
      if (respaced(line).empty()) continue;
      agrees = is_an_answer(own.evaluator, answers, line);
      if (!agrees) break;
    }
    // It may well report an error that the specification has too, and exit with 1.
    if (agrees && has_exited) return {};
    if (const auto bad = tool.misbehaviour(finished))
      return {Tried::Result::kFails, bad->symptom,
              fmt::format("{}; the specification gives {}", bad->detail, listed(answers))};
    return {Tried::Result::kFails, outside::kWrongOutput,
            fmt::format("the implementation prints {}, and the specification gives {}:{}",
                        respaced(finished.out).empty() ? "nothing"
                                                       : oracle::printable(respaced(finished.out)),
                        listed(answers), trace_to_an_end(own))};
  };
}

}  // namespace aam::limp
