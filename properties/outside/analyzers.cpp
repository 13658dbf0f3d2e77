#include "aam/properties/outside/analyzers.hpp"

#include <fmt/core.h>

#include "aam/properties/core/sexp.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

Property needing(const char* option, std::string name, std::string claim, std::string source) {
  return {.name = std::move(name),
          .claim = std::move(claim),
          .source = std::move(source),
          .allocators = {Allocator::kcfa(0)},
          .judge = {{},
                    [option](oracle::Subject&, const Allocator&) {
                      return Verdict::skipped(fmt::format("it needs {}", option));
                    }},
          .applies_to_files = false};
}

Property covering_property() {
  return needing("--analyzer", "analyzer-covers-run",
                 "The --analyzer covers every fact of the concrete run.", "§3.2");
}

Property refining_property() {
  return needing("--analyzer and --refines", "analyzer-refines-other",
                 "The --analyzer is nowhere less precise than the one that it --refines.", "§3.2");
}

// With no vocabulary, a program is tried whatever it needs, unless probing found that missing.
std::optional<std::string> word_beyond(const OutsideSubjects& subjects, const Program& program) {
  if (!subjects.vocabulary && subjects.lacking.empty()) return std::nullopt;
  const auto word = subjects.tested().first_outside(
      read_sexp(program.source().text, subjects.fold_case), program);
  return word && (subjects.vocabulary || Vocabulary().has(*word)) ? word : std::nullopt;
}

}  // namespace

oracle::Judge AnalyzerTests::judge_by(Decide decide) {
  return {{}, [this, decide](oracle::Subject& subject, const Allocator& allocator) {
            Verdict verdict;
            with_deep_stack([&] {
              if (const auto word = word_beyond(subjects_, subject.program)) {
                verdict = Verdict::skipped(fmt::format(
                    "it needs {}, which the tool lacks or is not said to support", *word));
                return;
              }
              const outside::Tool& analyzer = subjects_.analyzer.value();
              verdict = (this->*decide)({analyzer, other_}, subject, allocator);
              // An earlier program may have left a process that stays alive in a bad state.
              if (!verdict.failed() || !analyzer.servers) return;
              const Tools fresh{analyzer.afresh(), other_ ? other_->afresh() : other_};
              verdict = (this->*decide)(fresh, subject, allocator);
            });
            return verdict;
          }};
}

Verdict AnalyzerTests::covers_run(const Tools& tools, oracle::Subject& subject,
                                  const Allocator& allocator) {
  const auto answer = outside::ask(tools.analyzer, subject.program);
  const auto* claims = std::get_if<outside::Claims>(&answer);
  if (claims == nullptr) return std::get<Verdict>(answer);
  Verdict verdict = judge_claims(*claims, subject, allocator, judging_);

  const std::scoped_lock lock(mutex_);
  unchecked_.insert(claims->unchecked.begin(), claims->unchecked.end());
  const std::string& text = subject.program.source().text;
  const std::size_t places = verdict.passed() ? verdict.detail.find('\n') : std::string::npos;
  if (places != std::string::npos &&
      (imprecise_places_.empty() ||
       std::pair(text.size(), text) < std::pair(imprecise_program_.size(), imprecise_program_))) {
    imprecise_program_ = text;
    imprecise_places_ = verdict.detail.substr(places);
  }
  return verdict;
}

Verdict AnalyzerTests::refines_other(const Tools& tools, oracle::Subject& subject,
                                     const Allocator& /*allocator*/) {
  const auto answer = outside::ask(tools.analyzer, subject.program);
  if (const auto* verdict = std::get_if<Verdict>(&answer)) return *verdict;
  const auto other = outside::ask(tools.other.value(), subject.program);
  // That is no fault of the analyzer under test.
  if (const auto* verdict = std::get_if<Verdict>(&other))
    return Verdict::inconclusive(verdict->detail);
  return judge_refinement(std::get<outside::Claims>(answer), std::get<outside::Claims>(other),
                          subject, judging_);
}

std::vector<Property> AnalyzerTests::properties() {
  std::vector<Property> all;
  const auto add = [&](Property property, Decide decide) {
    property.inputs = programs_within(subjects_.tested());
    property.judge = judge_by(decide);
    property.applies_to_files = true;
    all.push_back(std::move(property));
  };
  add(covering_property(), &AnalyzerTests::covers_run);
  if (other_) add(refining_property(), &AnalyzerTests::refines_other);
  return all;
}

std::vector<std::string> AnalyzerTests::remarks() {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> all;
  if (!unchecked_.empty()) all.push_back(outside::describe_unchecked(unchecked_));
  if (!imprecise_places_.empty()) {
    all.push_back(fmt::format("the shortest program on which it was less precise is\n{}{}",
                              imprecise_program_, imprecise_places_.substr(1)));
  }
  return all;
}

Topic analyzers_topic() {
  return {{}, [] { return std::vector{covering_property(), refining_property()}; }};
}

}  // namespace aam::properties
