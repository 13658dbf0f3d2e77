#include "aam/tools/reports/answers.hpp"

#include <fmt/format.h>

#include "aam/oracle/judges/fact_judges.hpp"

namespace aam::reports {
namespace {

using oracle::Verdict;
using Names = std::span<const std::string_view>;

constexpr std::string_view kCertificate[] = {"worklist-is-certified"};
constexpr std::string_view kOfRuns[] = {
    "run-matches-reference",         "run-matches-cek",
    "run-survives-a-tiny-heap",      "run-prints-expected-output",
    "interpreter-matches-reference", "limp-abstract-matches-concrete",
    "limp-examples-end-as-expected", "contract-machine-blames-exactly"};
constexpr std::string_view kOfSound[] = {
    "worklist-covers-run", "analyzer-covers-run", "limp-abstract-simulates-concrete",
    "limp-collecting-covers-run", "contract-verified-is-never-blamed"};
constexpr std::string_view kOfExact[] = {"worklist-matches-whole-space",
                                         "limp-optimized-steps-match", "limp-optimized-runs-match"};

std::string option_for(const Check& check) {
  const Verdict& verdict = check.verdict;
  switch (verdict.exhausted) {
    case Resource::kMemory: return "a larger --max-memory";
    case Resource::kTime: return "a longer --timeout";
    case Resource::kStates: return "a larger --max-states";
    case Resource::kWork: return "a larger --max-work";
    default:
      return fmt::format("--property {} --alloc {} --fuel {}", check.property, check.allocator,
                         std::max<std::uint64_t>(verdict.steps / 1000 * 100'000, 1'000'000));
  }
}

// The worst of the checks of these properties, under fresh allocation or the file's analysis.
Answer worst_of(std::string_view question, const CheckedFile& file, Names properties) {
  Answer answer{question};
  for (const Check& check : file.checks) {
    if (std::ranges::count(properties, check.property) == 0 ||
        (check.allocator != "fresh" && check.allocator != file.analysis))
      continue;
    Verdict::Kind kind = check.verdict.kind;
    // A solution that is closed is sound, whatever else it has.
    if (question == "sound" && check.verdict.symptom == oracle::kNotLeast)
      kind = Verdict::Kind::kPass;
    if (oracle::worse({answer.kind}, {kind}).kind == answer.kind) continue;
    answer = {question, kind};
    if (kind == Verdict::Kind::kInconclusive)
      answer.advice = fmt::format("{}; try {}", check.verdict.detail, option_for(check));
  }
  return answer;
}

// `decisive` settles the question unless something fails. The others do so only in its absence.
Answer settled(std::string_view question, const CheckedFile& file, Names decisive, Names others) {
  const Answer first = worst_of(question, file, decisive);
  const Answer second = worst_of(question, file, others);
  return first.kind == Verdict::Kind::kSkipped || second.kind == Verdict::Kind::kFail ? second
                                                                                      : first;
}

}  // namespace

bool bears_on_the_answers(std::string_view property, std::string_view allocator,
                          std::string_view analysis) {
  const auto is_among = [&](Names names) { return std::ranges::count(names, property) > 0; };
  return (allocator == "fresh" || allocator == analysis) &&
         (is_among(kOfRuns) || is_among(kOfSound) || is_among(kOfExact) || is_among(kCertificate));
}

std::array<Answer, 3> answers_for(const CheckedFile& file) {
  const Names by_reference = Names(kOfRuns).first(1);
  const Names by_cek = Names(kOfRuns).subspan(1, 1);
  // If the reference gets to the end, there is no need for the second interpreter to.
  const bool reference_ended = worst_of("runs", file, by_reference).kind == Verdict::Kind::kPass;
  return {settled("runs", file, reference_ended ? by_reference : by_cek, kOfRuns),
          settled("sound", file, kCertificate, kOfSound),
          settled("exact", file, kCertificate, kOfExact)};
}

bool ran_little(const CheckedFile& file) {
  return !file.is_spec && 2 * file.reach.reached < file.reach.expressions;
}

std::string advice_on_the_run(const CheckedFile& file) {
  const Ending& ending = file.ending;
  std::string advice;
  if (file.reach.expressions == 0 && !file.is_spec) return "there is no code here to check";
  if (ending.error) {
    advice = fmt::format("the run stops at {}: {}", to_string(ending.position), ending.message);
  } else if (ran_little(file)) {
    advice = fmt::format("the run {}, and never reaches the code at {}",
                         file.ran_to_the_end ? "ends" : "is " + ending.message,
                         to_string(ending.position));
  } else {
    return advice;
  }
  if (ending.error == ErrorKind::kUnboundVariable) return advice + "; define that name";
  if (ending.error == ErrorKind::kInputOutput)
    return advice + "; put the file in a folder, and name that with --files";
  if (ending.wanted_input)
    return advice + "; it read to the end of its input, so give it more with --stdin or a .in file";
  return ending.error ? advice : advice + "; add calls that use it";
}

}  // namespace aam::reports
