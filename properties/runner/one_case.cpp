// Generating, judging and minimizing one input of a property.
#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/runner/fuzz.hpp"
#include "aam/properties/runner/vigil.hpp"
#include "aam/properties/shrinking/sexp.hpp"
#include "aam/properties/shrinking/shrink.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {

Judged judge_text(const Property& property, const Allocator& allocator, const std::string& text,
                  const oracle::Budgets& budgets, const Host& host) {
  const Vigil::Watch watch(property, allocator, text);
  if (property.input != Input::kProgram) {
    Judged judged{{}, {}, read_sexp(text).size()};
    judged.verdict = property.text_judge({"<text>", text}, allocator, budgets, judged.exercised);
    if (judged.exercised.searched.nodes > 0) judged.nodes = judged.exercised.searched.nodes;
    return judged;
  }
  oracle::Subject subject(parse(text), budgets, host);
  oracle::Verdict verdict = property.judge(subject, allocator);
  return {std::move(verdict), subject.exercised(), node_count(subject.program)};
}

rc::Gen<std::string> inputs_of(const Property& property, const Case& wanted) {
  return [&property, wanted](const rc::Random& source, int /*size*/) {
    Random random(source);
    return shrinkable(property.inputs.write(random, wanted), property.input);
  };
}

Counterexample minimized(const Property& property, const Allocator& allocator,
                         const std::string& program, const Judged& failure,
                         const oracle::Budgets& budgets, const Host& host,
                         const std::function<bool()>& is_interrupted) {
  const oracle::Verdict& first = failure.verdict;
  Counterexample whole{&property,     allocator,     program,     first.detail,
                       failure.nodes, first.symptom, first.traces};
  if (!property.can_shrink) return whole;
  Counterexample smallest = whole;
  const auto is_alike = [&](const oracle::Verdict& verdict) {
    return verdict.failed() && verdict.symptom == first.symptom;
  };
  constexpr int kMostHangs = 12;  // each costs a whole time limit
  int hangs = 0;
  const auto fails = [&](const std::string& text) {
    if (hangs == kMostHangs || (is_interrupted && is_interrupted())) return false;
    const oracle::Verdict verdict =
        judge_text(property, smallest.allocator, text, budgets, host).verdict;
    hangs += verdict.symptom == outside::kHang ? 1 : 0;
    return is_alike(verdict);
  };
  Sieve sieve;
  if (property.screen && host.input.empty()) {
    sieve = [&](std::span<const std::string> texts) {
      std::vector<bool> is_cleared;
      for (const auto& verdict : property.screen(texts, budgets, true))
        is_cleared.push_back(verdict.has_value());
      return is_cleared;
    };
  }
  with_deep_stack([&] {
    // Which addresses collide changes with every edit, so a plainer allocator is tried first.
    for (const Allocator& plainer : {Allocator::kcfa(0), Allocator::single(), allocator}) {
      smallest.allocator = plainer;
      if (plainer == allocator || (!allocator.is_fresh() && fails(program))) break;
    }
    // A tool that never works is found out in one step.
    const bool always_fails =
        property.input == Input::kProgram && !first.symptom.empty() && fails("0\n");
    smallest.program =
        property.shrink ? property.shrink(program, budgets, is_interrupted)
        : always_fails  ? "0\n"
                        : shrink(shrinkable(program, property.input), fails, is_interrupted, sieve);
    // Positions in the witness are to be those of the saved file.
    const Judged saved =
        judge_text(property, smallest.allocator, case_file_text(smallest), budgets, host);
    if (!is_alike(saved.verdict)) {
      smallest = whole;
      smallest.detail += " (not shrunk, since the saved case did not fail again)";
      return;
    }
    smallest.detail = saved.verdict.detail;
    smallest.traces = saved.verdict.traces;
    smallest.nodes = saved.nodes;
  });
  return smallest;
}

Counterexample minimized_apart(Counterexample lost, const oracle::Budgets& budgets,
                               const std::function<bool()>& must_stop) {
  constexpr double kMostSeconds = 2;
  const Property& property = *lost.property;
  const auto crashes = [&](const std::string& text) {
    return Vigil::crashes([&] { judge_text(property, lost.allocator, text, budgets); });
  };
  with_deep_stack([&] {
    // Shrinking reads the text in this process.
    if (Vigil::crashes([&] { shrinkable(lost.program, property.input).shrinks().next(); })) return;
    const Stopwatch stopwatch;
    if (property.can_shrink && lost.symptom == outside::kCrash && crashes(lost.program)) {
      lost.program = shrink(shrinkable(lost.program, property.input), crashes,
                            [&] { return must_stop() || stopwatch.seconds() > kMostSeconds; });
    }
    lost.nodes = property.input == Input::kProgram ? node_count(parse(lost.program))
                                                   : read_sexp(lost.program).size();
  });
  return lost;
}

}  // namespace aam::properties
