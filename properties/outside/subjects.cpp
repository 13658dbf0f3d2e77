#include "aam/properties/outside/subjects.hpp"

#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/oracle/outside/confirm.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/outside/portable.hpp"
#include "aam/properties/outside/screen.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

Verdict unsupported(const std::string& word) {
  return Verdict::skipped("it needs " + word + ", which the tool lacks or is not said to support");
}

// With no vocabulary, a program is tried whatever it needs, unless probing found that missing.
bool rules_out(const OutsideSubjects& subjects, const std::string& word) {
  return subjects.vocabulary || Vocabulary().has(word);
}

// Whether theirs starts with what ours means. Only ours says where its last line ends.
bool starts_alike(std::string_view ours, std::string_view theirs, outside::Leeway leeway) {
  if (theirs.starts_with(ours)) return true;
  const std::size_t my_last = ours.rfind('\n') + 1;
  std::size_t their_last = 0;
  for (auto lines = std::ranges::count(ours, '\n'); lines > 0; --lines) {
    their_last = theirs.find('\n', their_last) + 1;
    if (their_last == 0) return false;
  }
  if (!outside::means_the_same(ours.substr(0, my_last), theirs.substr(0, their_last), leeway))
    return false;
  const std::size_t longest = std::min(theirs.size() - their_last, 8 * (ours.size() - my_last));
  for (std::size_t length = 0; length <= longest; ++length) {
    if (outside::means_the_same(ours.substr(my_last), theirs.substr(their_last, length), leeway))
      return true;
  }
  return false;
}

// After an error any text may follow, and any exit status, but the program must not go on.
Verdict compare_outputs(const outside::Tool& tool, const outside::Finished& finished,
                        const Portable& portable, outside::Leeway leeway = {}) {
  const bool has_exited = finished.ending == outside::Finished::Ending::kExited;
  if (auto bad = tool.misbehaviour(finished); bad && !(has_exited && portable.ends_in_error))
    return std::move(*bad);
  const bool agrees = portable.ends_in_error
                          ? starts_alike(portable.output, finished.out, leeway) &&
                                !finished.out.ends_with(std::string(kEndOfProgram) + '\n')
                          : outside::means_the_same(portable.output, finished.out, leeway);
  if (agrees) return Verdict::pass();
  Verdict verdict =
      oracle::outputs_differ("the reference", portable.output, tool.name, finished.out);
  if (portable.ends_in_error) verdict.detail += "; the reference ends with an error";
  verdict.symptom = outside::kWrongOutput;
  return verdict;
}

// Whether the standard allows both answers is asked only once they differ, since it is often
// impossible to tell, and then an agreement still counts.
Verdict judge_interpreter(const OutsideSubjects& subjects, oracle::Subject& subject,
                          const Allocator& allocator) {
  const Portable portable(subject, subjects.fold_case);
  if (portable.refusal) return *portable.refusal;
  const Vocabulary vocabulary = subjects.tested();
  if (const auto word = portable.first_outside(vocabulary); word && rules_out(subjects, *word))
    return unsupported(*word);
  outside::Tool tool = subjects.interpreter.value();
  tool.limits.output_bytes += portable.output.size();
  const std::string input = subject.options(allocator, {}).host.input;
  const outside::Finished finished = tool.run(vocabulary.as_a_program(portable.text), input);
  if (compare_outputs(tool, finished, portable).passed()) return Verdict::pass();
  const auto excused = [](Verdict::Kind kind, const std::string& why) {
    return Verdict{
        .kind = kind, .detail = "they differ, but may both be right: " + why, .is_notable = true};
  };
  const auto [open, leeway] = portable.explained_strictness(vocabulary);
  if (open) return excused(open->kind, open->detail);
  Verdict verdict = compare_outputs(tool, finished, portable, leeway);
  if (!verdict.failed()) return verdict;
  if (verdict.symptom == outside::kWrongOutput && leeway.has_free_text &&
      !(outside::is_legible(finished.out) && outside::is_legible(portable.output)))
    return excused(Verdict::Kind::kSkipped, "the tool has a spelling of its own for a character");
  if (auto limit = subjects.restrictions->met_by(portable, verdict, tool, vocabulary))
    return {.kind = Verdict::Kind::kSkipped, .detail = std::move(*limit), .is_notable = true};
  return outside::confirmed(std::move(verdict), portable.printer());
}

// Each expression that a batch writes, as a program with the batch's definitions. None if the
// program is not a batch.
std::vector<std::string> lines_of_batch(const oracle::Subject& subject, bool fold_case) {
  std::vector<std::string> lines;
  Sexp definitions{"("};
  for (const Sexp& form : read_sexp(subject.program.source().text, fold_case).items) {
    if (form.is_form("define") && lines.empty()) {
      definitions.items.push_back(form);
    } else if (form.is_form("write")) {
      lines.push_back(program_text(definitions) +
                      program_text({"(", {form, {"(", {{"newline"}}}, {"0"}}}));
    } else if (form.is_compound() && !form.is_form("newline")) {
      return {};
    }
  }
  return lines.size() > 1 ? lines : std::vector<std::string>();
}

// What seems open in a whole batch must not excuse a difference in one line of it.
Verdict judge_lines(const OutsideSubjects& subjects, oracle::Subject& subject,
                    const Allocator& allocator) {
  Verdict whole = judge_interpreter(subjects, subject, allocator);
  if (!whole.is_notable) return whole;
  for (const std::string& line : lines_of_batch(subject, subjects.fold_case)) {
    oracle::Subject alone(parse(line), subject.budgets, subject.options(allocator, {}).host);
    if (Verdict verdict = judge_interpreter(subjects, alone, allocator); verdict.failed())
      return verdict;
  }
  return whole;
}

Verdict judge_or_restart(OutsideSubjects subjects, oracle::Subject& subject,
                         const Allocator& allocator) {
  Verdict verdict = judge_lines(subjects, subject, allocator);
  // An earlier program may have left a process that stays alive in a bad state.
  if (!verdict.failed() || !subjects.interpreter->servers) return verdict;
  subjects.interpreter = subjects.interpreter->afresh();
  return judge_lines(subjects, subject, allocator);
}

std::vector<Property> interpreter_properties(const OutsideSubjects& subjects) {
  const oracle::Judge judge{
      {}, [=](oracle::Subject& subject, const Allocator& allocator) {
        Verdict verdict;
        with_deep_stack([&] { verdict = judge_or_restart(subjects, subject, allocator); });
        return verdict;
      }};
  const Vocabulary vocabulary = subjects.tested();
  const Screen screen(subjects);
  return {
      {.name = "interpreter-matches-reference",
       .claim = "The --interpreter prints what the reference does, where the standard says what.",
       .source = "R5RS, R7RS",
       .allocators = fresh(),
       .inputs = portable_programs(vocabulary),
       .judge = judge,
       .screen = screen},
      {.name = "interpreter-matches-primitives",
       .claim = "Each primitive of the --interpreter gives what the reference does, on real "
                "numbers, text and data.",
       .source = "R5RS §6, R7RS §6",
       .allocators = fresh(),
       .inputs = portable_calls(vocabulary),
       .judge = judge,
       .applies_to_files = false,
       .screen = screen},
  };
}

std::vector<Property> properties_without_tools() {
  std::vector<Property> all = interpreter_properties({});
  for (Property& property : all) {
    property.inputs = {};
    property.screen = {};
    property.judge = {{}, [](oracle::Subject&, const Allocator&) {
                        return Verdict::skipped("it needs --interpreter");
                      }};
    property.applies_to_files = false;
  }
  return all;
}

}  // namespace

std::vector<Property> properties_of(const OutsideSubjects& subjects) {
  return subjects.interpreter ? interpreter_properties(subjects) : std::vector<Property>();
}

Topic outside_topic() { return {{}, properties_without_tools}; }

}  // namespace aam::properties
