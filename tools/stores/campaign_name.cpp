#include "aam/tools/stores/campaign_name.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "aam/reference/shared/base/mix.hpp"

namespace aam::cli {

namespace {

// Two releases put these names in the digest, so they are part of the format. Neither list changes.
constexpr std::string_view kOfFirstRelease =
    " "
    "run-prints-expected-output print-then-read-is-identity abstract-delta-covers-concrete "
    "abstract-delta-decides-constants run-matches-reference ref-scheme-covers-run "
    "ref-whole-space-covers-run worklist-covers-run worklist-matches-whole-space "
    "worklist-matches-plain-iteration ck-stutters-with-beta cek-stutters-with-ck cesk-matches-cek "
    "cesk-gc-preserves-answers cesk-star-matches-cesk cesk-star-simulates-cesk "
    "cesk-star-gc-simulates-cesk cesk-star-gc-loses-no-precision lambda-if-simulates-concrete "
    "stored-simulates-lambda-if scheme-extends-stored log-replays-to-store lazy-simulates-strict "
    "lazy-choice-simulates-strict lazy-matches-strict-when-fresh compiled-stutters-with-lazy "
    "unwidened-matches-reference unwidened-lazy-matches-reference "
    "unwidened-compiled-matches-reference unwidened-lazy-matches-strict-when-fresh "
    "unwidened-lazy-covers-strict unwidened-compiled-stutters-with-lazy frontier-covers-per-state "
    "whole-space-covers-frontier frontier-stores-form-a-chain timestamps-index-the-chain "
    "timestamps-match-frontier replay-reports-change ref-deltas-match-timestamps "
    "widened-compiled-covers-compiled compiled-deltas-match-frontier "
    "compiled-timestamps-match-deltas value-stacks-hold-the-chain value-stacks-match-timestamps "
    "timestamped-matches-reference deltas-match-timestamps lazy-matches-reference "
    "compiled-matches-reference imperative-matches-reference imperative-matches-compiled "
    "timestamped-has-reference-facts imperative-runs-like-reference whole-space-covers-imperative "
    "finite-allocation-terminates timestamped-covers-run deltas-covers-run lazy-covers-run "
    "compiled-covers-run imperative-covers-run context-irrelevance xi-holds-its-invariant "
    "xi-simulates-real-stack xi-reifies-to-real-stack local-continuations-reify-to-real-stack "
    "terminal-finds-the-ends context-congruence live-addresses-are-exact "
    "exact-gc-is-locally-complete inexact-gc-is-sound inexact-gc-covers-real-stack "
    "permission-checks-are-exact abstract-cm-is-locally-complete abstract-shift-reset-is-sound "
    "abstract-shift-reset-stays-fresh abstract-shift-reset-is-complete memo-holds-its-invariant "
    "memo-reifies-to-real-stack memoizing-pop-reifies-to-real-stack memo-changes-no-result "
    "memoizing-pop-changes-no-result scheme-marks-match-cm scheme-shift-reset-matches-figure "
    "pushdown-matches-reference pushdown-gc-matches-real-stack exact-gc-covers-pushdown-gc "
    "pushdown-matches-cm abstract-cm-covers-pushdown pushdown-covers-shift-reset "
    "memoization-changes-no-fact pushdown-runs-like-reference pushdown-covers-run "
    "pushdown-gc-covers-run regular-covers-pushdown regular-covers-pushdown-gc "
    "p4f-matches-reference p4f-covers-run regular-covers-p4f limp-examples-end-as-expected "
    "limp-equality-is-sound limp-matching-is-sound limp-evaluation-is-sound "
    "limp-splitting-loses-no-precision limp-worthwhile-cuts-compose "
    "limp-abstract-matches-concrete limp-abstract-simulates-concrete limp-collecting-covers-run "
    "limp-optimized-steps-match limp-optimized-runs-match limp-cesk-matches-reference "
    "limp-lambda-if-matches-reference limp-marks-matches-reference "
    "limp-shift-reset-matches-reference contract-is-prefix-closed contract-full-is-partial "
    "contract-derivative-is-correct contract-nullability-is-correct contract-derivatives-decide "
    "contract-double-negation contract-triple-negation contract-quadruple-negation "
    "contract-monitor-matches-reference contract-simplification-keeps-meaning "
    "contract-machine-blames-exactly contract-verified-is-never-blamed "
    "interpreter-matches-reference interpreter-matches-primitives analyzer-covers-run ";
constexpr std::string_view kOfSecondRelease =
    " "
    "cek-matches-reference run-matches-cek run-survives-a-tiny-heap worklist-is-certified "
    "certifier-matches-whole-space certifier-rejects-any-change worklist-survives-collapsing "
    "worklist-paths-are-real worklist-certain-errors-happen numbers-keep-their-laws "
    "text-keeps-its-laws data-keep-their-laws system-keeps-its-laws "
    "control-matches-naive-definitions padding-keeps-meaning templates-are-filled-in "
    "rewriting-keeps-meaning encodings-read-alike damage-is-refused-in-place p4f-is-certified "
    "limp-rules-keep-to-grammar limp-keeps-its-laws limp-damage-is-noticed "
    "limp-intervals-are-best limp-direct-runs-match limp-global-is-closed "
    "contract-unblamed-is-verified contract-decision-is-true contract-safe-is-verified ";

// Those of the first release, if there are any; or else those of the second, and the user's own
// claims; or else what the user typed.
std::vector<std::string> names_that_count(const properties::Campaign& campaign,
                                          std::span<const std::string> globs) {
  std::vector<std::string> first;
  std::vector<std::string> second;
  for (const properties::Property* property : campaign.properties) {
    const std::string& name = property->name;
    const std::string word = ' ' + name + ' ';
    if (kOfFirstRelease.find(word) != std::string::npos) first.push_back(name);
    if (kOfSecondRelease.find(word) != std::string::npos ||
        std::ranges::count(properties::catalogue(), name, &properties::Property::name) == 0)
      second.push_back(name);
  }
  return !first.empty()    ? first
         : !second.empty() ? second
                           : std::vector(globs.begin(), globs.end());
}

}  // namespace

std::string campaign_id(const properties::Campaign& campaign, const std::string& options,
                        std::span<const std::string> globs) {
  std::uint64_t digest = mix(campaign.seed, static_cast<std::uint64_t>(campaign.nodes.value_or(0)));
  const auto add = [&](std::string_view text) {
    digest = mix(mix_text(digest, text), text.size());
  };
  add("0.1.0");  // the first release put its version here
  // The first release left this option out, and it changes no case.
  add(options.substr(0, options.rfind(" --max-memory ")));
  if (campaign.is_guided) add("guided");
  if (!campaign.uses_suite) add("no suite");
  for (const Counterexample& known : campaign.known) add(known.program);
  add(campaign.allocator ? campaign.allocator->name() : "");
  std::ranges::for_each(names_that_count(campaign, globs), add);
  std::ranges::for_each(campaign.corpus, add);
  std::ranges::for_each(campaign.specs, add);
  return fmt::format("{:012x}", digest >> 16U);
}

}  // namespace aam::cli
