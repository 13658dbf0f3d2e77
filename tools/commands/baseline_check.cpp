#include "aam/tools/commands/baseline_check.hpp"

#include <fmt/core.h>

#include "aam/oracle/outside/analyzer.hpp"
#include "aam/oracle/outside/realign.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/reports/claims_json.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

oracle::Verdict beside_baseline(const Program& program, BaselineEntry before, BaselineEntry after) {
  constexpr std::size_t kMostShown = 50;
  constexpr std::string_view kTrends[] = {"more precise", "less precise", "different"};
  bool is_aligned = false;
  with_deep_stack(
      [&] { is_aligned = realign(before.texts, before.claims, after.texts, after.claims); });
  auto [precision, differences] = compare(program, before.claims, after.claims);
  std::ranges::stable_partition(
      differences, [](const auto& one) { return one.trend != outside::Comparison::Trend::kFiner; });

  oracle::Verdict verdict{
      .detail = fmt::format("beside the baseline{} it is {}",
                            before.texts == after.texts ? "" : ", where the text is the same,",
                            precision.text())};
  if (before.analysis != after.analysis)
    verdict.detail += fmt::format("; that was {}", before.analysis);
  if (!is_aligned) {
    verdict.kind = oracle::Verdict::Kind::kInconclusive;
    verdict.detail += "; too much of the text has changed for the rest to be lined up";
  }
  verdict.precision = precision;
  verdict.is_notable = !differences.empty() || before.texts != after.texts;
  for (const auto& [place, trend, was, now] :
       std::span(differences).first(std::min(differences.size(), kMostShown))) {
    verdict.detail +=
        fmt::format("\n       {} at {}: was {}; now {}", kTrends[static_cast<std::size_t>(trend)],
                    describe(place), was, now);
  }
  if (differences.size() > kMostShown)
    verdict.detail += fmt::format("\n       and {} more", differences.size() - kMostShown);
  for (const outside::Field field : before.claims.fields) {
    if (after.claims.fields.contains(field)) continue;
    verdict.detail +=
        fmt::format("\n       less precise: \"{}\" is no longer given", reports::key_of(field));
    verdict.kind = oracle::Verdict::Kind::kFail;
  }
  if (precision.coarser + precision.incomparable > 0) {
    verdict.kind = oracle::Verdict::Kind::kFail;
    verdict.traces = {
        "the baseline",
        "now",
        {{describe(differences[0].place), differences[0].before, differences[0].after}}};
  }
  return verdict;
}

}  // namespace

BaselineCheck::BaselineCheck(const std::string& path, bool is_updated,
                             const SubjectOptions& arguments)
    : path_(path),
      is_updated_(is_updated),
      machine_(machine_asked_for(arguments, "worklist").name),
      analyzer_(outside_subjects(arguments).analyzer),
      property_{.name = "facts-match-baseline",
                .claim = "No fact is less precise than in the baseline.",
                .source = "--baseline",
                .allocators = {Allocator::kcfa(0)},
                .judge = {{machine_}, std::bind_front(&BaselineCheck::judge, this)}} {
  if (arguments.allocator == "fresh")
    throw std::invalid_argument("a baseline is of an analysis, so it needs finite allocation");
  if (std::error_code error; std::filesystem::exists(path_, error)) {
    stored_ = read_baseline(load_source(path_));
  } else if (!is_updated_) {
    throw InputError({path_.string(), ""}, {},
                     "there is no such baseline; --update-baseline makes one");
  }
}

oracle::Verdict BaselineCheck::judge(oracle::Subject& subject, const Allocator& allocator) {
  const Source& source = subject.program.source();
  BaselineEntry latest{
      analyzer_ ? "an outside analyzer" : machine_ + " under " + allocator.name(), {}, {}};
  if (analyzer_) {
    auto answer = outside::ask(*analyzer_, subject.program);
    if (const auto* verdict = std::get_if<oracle::Verdict>(&answer)) return *verdict;
    latest.claims = std::get<outside::Claims>(std::move(answer));
  } else {
    const Run& run = subject.run(oracle::machine_named(machine_), allocator);
    if (run.limit) return oracle::Verdict::inconclusive(machine_ + ": " + *run.limit);
    latest.claims = outside::claims_of(subject.program, run);
  }
  latest.texts = texts_of(subject.program, latest.claims);
  const auto whole = [](const std::filesystem::path& path) {
    return std::filesystem::absolute(path).lexically_normal();
  };
  // As the file holds it, should the name not be UTF-8.
  const std::string key =
      source.name == "<stdin>"
          ? source.name
          : to_utf8(from_utf8(
                whole(source.name).lexically_relative(whole(path_).parent_path()).string()));

  const auto stored = stored_.find(key);
  oracle::Verdict verdict = oracle::Verdict::skipped("the baseline does not have this file");
  verdict.is_notable = !is_updated_;
  if (stored != stored_.end()) verdict = beside_baseline(subject.program, stored->second, latest);
  if (!is_updated_) return verdict;
  verdict.kind = oracle::Verdict::Kind::kPass;
  verdict.detail = stored == stored_.end() ? "added" : "updated; " + verdict.detail;
  const std::scoped_lock lock(mutex_);
  latest_[key] = std::move(latest);
  return verdict;
}

bool BaselineCheck::update(std::ostream& err) {
  const std::size_t count = latest_.size();
  latest_.merge(stored_);
  if (!try_to_write(path_, baseline_text(latest_), err)) return false;
  err << fmt::format("aam: stored the facts of {} in {}\n", counted(count, "program"),
                     path_.string());
  return true;
}

}  // namespace aam::cli
