#include "aam/properties/engine/family.hpp"

#include <algorithm>
#include <ctime>

#include "aam/properties/engine/vigil.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::properties {

namespace {

// The cases of a family take these in turn, so that its properties ask for the same runs.
Allocator allocator_of_family(std::uint64_t number) {
  static const std::array kAll = {Allocator::kcfa(0),  Allocator::kcfa(1),     Allocator::fresh(),
                                  Allocator::single(), Allocator::mcfa(1),     Allocator::kcfa(0),
                                  Allocator::kcfa(2),  Allocator::hash(127, 1)};
  // Mixed, since a generator may also take turns by the number.
  return kAll[mix(number) % kAll.size()];
}

}  // namespace

Family::Family(const Campaign& campaign, const Property& first)
    : head(&first), campaign_(&campaign), is_ours_(find_property(first.name) == &first) {
  if (!campaign.uses_suite || campaign.nodes || campaign.allocator || !campaign.specs.empty())
    return;
  for (const Counterexample& entry : distilled_suite()) {
    if (name_of(*entry.property) == name()) suite_.push_back(&entry);
  }
}

const std::string& Family::name_of(const Property& property) {
  const bool is_alone = property.inputs.family.empty() || property.screen || property.search;
  return is_alone ? property.name : property.inputs.family;
}

Allocator Family::allocator_for(const Property& property, const Attempt& attempt) const {
  if (campaign_->allocator) return *campaign_->allocator;
  const std::vector<Allocator>& own = property.allocators;
  const Allocator& chosen =
      std::ranges::count(own, *attempt.allocator) > 0 ? *attempt.allocator : own[0];
  if (!chosen.merges_slots() || chosen == Allocator::single()) return chosen;
  // Each case gets collisions of its own.
  const std::uint64_t seed = mix(mix_text(campaign_->seed, name()), attempt.input.case_number);
  return Allocator::hash(static_cast<std::uint32_t>(8 + seed % 56), seed >> 48U);
}

// Every other case is the next entry until each has had its turn, and then one is varied now and
// then.
bool Family::take_from_suite(Attempt& attempt) const {
  constexpr std::uint64_t kBetweenVariations = 11;
  const std::uint64_t number = attempt.input.case_number;
  const bool is_varied = number >= 2 * suite_.size();
  if (suite_.empty() || number % (is_varied ? kBetweenVariations : 2) != 0) return false;
  Random random{rc::Random(mix(campaign_->seed, number))};
  const Counterexample& entry = is_varied ? *random.pick(suite_) : *suite_[number / 2];
  std::string text = entry.program;
  if (is_varied) {
    // A judge that takes no files may rely on the form in which its generator writes.
    if (!entry.property->applies_to_files) return false;
    const Vigil::Watch watch(*head, entry.allocator, [&] { return entry.program; });
    if (mishap_in([&] { text = kind_of(*head).varied(text, random); }) || text.empty())
      return false;
  }
  attempt.text = std::move(text);
  attempt.allocator = entry.allocator;
  attempt.input.choices.clear();
  return true;
}

void Family::generate(Attempt& attempt, const decltype(Case::avoids)& avoids) const {
  if (take_from_suite(attempt)) return;
  const std::uint64_t origin = attempt.input.case_number;
  const std::uint64_t index = origin - std::min<std::uint64_t>((origin + 1) / 2, suite_.size());
  const bool is_shared = !head->inputs.family.empty();
  const std::vector<Allocator> own = head->allocators_given(campaign_->allocator);
  attempt.allocator = is_shared ? campaign_->allocator.value_or(allocator_of_family(origin))
                                : own[index % own.size()];
  const Allocator allocator = allocator_for(*head, attempt);
  Recipe recipe{mix(mix_text(campaign_->seed, name()), attempt.number),
                {is_shared ? index : index / own.size(), is_shared ? *attempt.allocator : allocator,
                 campaign_->nodes, campaign_->corpus, campaign_->specs}};
  // Some members may take only finite allocators, so it is not sized for a fresh one.
  if (is_shared && !campaign_->allocator && attempt.allocator->is_fresh())
    recipe.wanted.allocator = Allocator::kcfa(0);
  if (campaign_->is_guided) recipe.choices = attempt.input.choices;
  if (head->screen) recipe.wanted.avoids = avoids;

  const Vigil::Watch watch(*head, allocator, [&] { return recipe.text(); });
  const auto mishap = mishap_in([&] {
    std::tie(attempt.text, attempt.judged) = recipe.follow(*head, campaign_->budgets);
    if (attempt.judged || head->screen || campaign_->is_guided) return;
    const Vigil::Watch reading(*head, allocator, [&] { return attempt.text; });
    attempt.read = kind_of(*head).read(attempt.text, campaign_->budgets, {});
  });
  attempt.input.choices = recipe.choices.value_or("");
  if (!mishap) return;
  attempt.text.insert(0, recipe.text());
  attempt.judged = {*mishap};
}

void Family::screen(std::span<Attempt> attempts) const {
  std::vector<std::string> texts;
  for (const Attempt& attempt : attempts) {
    if (!attempt.judged) texts.push_back(attempt.text);
  }
  auto verdicts = head->screen(texts, campaign_->budgets, false);
  for (std::size_t next = 0; Attempt & attempt : attempts) {
    if (attempt.judged) continue;
    if (auto& verdict = verdicts[next++])
      attempt.judged = {std::move(*verdict), {}, kind_of(*head).size(attempt.text)};
  }
}

Trial Family::judge(const Property& property, Attempt& attempt) const {
  Trial trial{allocator_for(property, attempt)};
  if (attempt.judged) return {trial.allocator, *attempt.judged};
  const Vigil::Watch watch(property, trial.allocator, [&] { return attempt.text; });
  const auto decide = [&] {
    const auto mishap = mishap_in([&] {
      if (!attempt.read)
        attempt.read = kind_of(property).read(attempt.text, campaign_->budgets, {});
      trial.judged = attempt.read(property, trial.allocator);
    });
    if (mishap) trial.judged = {*mishap};
  };
  if (!campaign_->is_guided) {
    decide();
    return trial;
  }
  trial.features = features_of(decide);
  trial.saw_code = !trial.features.empty();
  if (!trial.saw_code) trial.features = features_of(trial.judged.exercised);
  return trial;
}

std::set<std::string_view> Family::words_in(std::string_view text) const {
  const std::span all = kind_of(*head).vocabulary();
  constexpr std::string_view kBetween = " \n()'`,@";
  std::set<std::string_view> found;
  const auto note = [&](std::string_view word) {
    if (const auto known = std::ranges::lower_bound(all, word);
        known != all.end() && *known == word)
      found.insert(*known);
  };
  if (text.find('\'') != std::string::npos) note("quote");
  for (std::size_t start = 0;
       !all.empty() && (start = text.find_first_not_of(kBetween)) != std::string::npos;) {
    const std::string_view word = text.substr(start, text.find_first_of(kBetween, start) - start);
    note(word);
    text.remove_prefix(start + word.size());
  }
  return found;
}

double Family::seconds_now() const {
  timespec now{};
  clock_gettime(is_ours_ ? CLOCK_THREAD_CPUTIME_ID : CLOCK_MONOTONIC, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

}  // namespace aam::properties
