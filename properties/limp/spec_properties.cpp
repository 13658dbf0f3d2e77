#include "aam/properties/limp/spec_properties.hpp"

#include <fmt/format.h>

#include <mutex>

#include "aam/oracle/limp/claims/comparisons.hpp"
#include "aam/oracle/limp/claims/confirmation.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/limp/generator/specs.hpp"
#include "aam/properties/limp/random_language.hpp"
#include "aam/properties/limp/search/search.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

constexpr std::string_view kGrammar = "limp-rules-keep-to-grammar";
constexpr std::string_view kOther = "spec-matches-other";
constexpr std::string_view kImplementation = "implementation-matches-spec";

constexpr std::string_view kReference = "limp-claims-match-reference";
// The symptom of a bug in our own evaluator.
constexpr char kDisagreement[] = "reference-differs";

// What a property is about, besides the specification.
struct Question {
  std::string name;
  std::shared_ptr<const limp::Spec> other = {};
  std::optional<outside::Tool> tool = {};
  std::string given = {};  // the claim to whose precondition a comparison keeps

  // More than one only where the evaluator is held to the reference.
  std::vector<limp::Claim> claims_in(const limp::Spec& spec) const {
    if (name == kReference && (!spec.claims.empty() || !spec.beyond_analysis)) return spec.claims;
    if (name.starts_with("never-")) {
      const auto claim = limp::claim_never(spec, name.substr(6));
      return claim ? std::vector{*claim} : std::vector<limp::Claim>();
    }
    if (!name.starts_with("claim-") && given.empty()) return {limp::claim_on_inputs(spec, name)};
    const auto found = limp::number_of(spec.claims, given.empty() ? name.substr(6) : given);
    if (!found) return {};
    return {given.empty() ? spec.claims[*found] : limp::claim_on_inputs(spec.claims[*found], name)};
  }

  Verdict has_no_claim() const {
    return Verdict::skipped(name == kReference
                                ? "the specification has no claim, and keeps to chapter 5"
                                : "the specification has no such claim or variant");
  }
  // With a tool, --timeout is for each of its runs.
  Deadline deadline(const oracle::Budgets& budgets) const {
    return Deadline::after(tool ? 0 : budgets.limits.timeout_seconds);
  }
};

// Most cases try few inputs. Some go on with what they have kept, since a program with several
// declarations takes many changes to grow.
int inputs_in_case(std::uint64_t number) {
  if (number % 8 != 7) return 400;
  return number % 16 == 7 ? 8'000 : 40'000;
}

// Each input has its own allowance of work.
limp::Mode mode_for(const oracle::Budgets& budgets) {
  const Limits& own = budgets.limits;
  const std::uint64_t fuel =
      own.fuel == kUnlimited ? 0 : std::min<std::uint64_t>(own.fuel, UINT32_MAX);
  return {.limits = {.max_memory_mb = own.max_memory_mb},
          .max_work = own.max_work.value_or(400'000 + 1000 * fuel)};
}

// One question, put to one specification. It lives on the deep stack.
class Examination {
 public:
  Examination(const Question& question, const limp::Spec& spec, limp::Claim claim,
              const oracle::Budgets& budgets, Random& random)
      : claim_(std::move(claim)),
        meter_(mode_for(budgets)),
        evaluator_(spec, meter_),
        other_(question.other ? std::make_unique<limp::direct::Evaluator>(*question.other, meter_)
                              : nullptr),
        plain_(evaluator_, claim_,
               other_ ? limp::same_as(*other_) : limp::ClaimJudge::Comparison()),
        costly_(
            evaluator_, claim_,
            question.tool ? limp::implemented_by(*question.tool) : limp::ClaimJudge::Comparison()),
        search(plain_, random) {
    evaluator_.checks_sorts = question.name == kGrammar;
    plain_.wants_views = other_ && (spec.view || question.other->view);
    plain_.most_states = costly_.most_states = budgets.with_fuel(plain_.most_states).fuel;
    if (question.tool) search.costly = [this](auto values) { return costly_.judge(values); };
    if (question.name == kReference) {
      // A claim that is false is then one more thing to agree on.
      search.costly = [this](auto values) { return held_to_reference(values); };
      search.is_after_costly_failure = is_about_reference_ = true;
    }
  }

  // Those of this claim, and then the examples that are inputs.
  std::vector<std::pair<std::string, Refs>> written_inputs() {
    std::vector<std::pair<std::string, Refs>> all;
    const limp::Spec& spec = evaluator_.spec;
    for (const limp::Witness& witness : spec.witnesses) {
      if (witness.name != claim_.name) continue;
      all.push_back({"", {}});
      for (const limp::Term& term : witness.terms)
        all.back().second.push_back(evaluator_.terms.from(term));
    }
    for (const limp::Example& example : spec.examples) {
      if (!example.is_state && example.name != "generated" && claim_.variables.size() == 1 &&
          claim_.variables[0].second == spec.input_sort)
        all.push_back({fmt::format("example {}: ", example.name),
                       {evaluator_.terms.from(example.state.term)}});
    }
    return all;
  }

  limp::Tried explained(const Refs& values) {
    limp::ClaimJudge& judge = search.costly ? costly_ : plain_;
    evaluator_.reset();
    judge.explains = true;
    limp::Tried tried = is_about_reference_ ? held_to_reference(values) : judge.judge(values);
    judge.explains = false;
    if (tried.result == limp::Tried::Result::kFails && !is_about_reference_) confirm(values, tried);
    std::vector<std::string> shown;
    for (const Ref value : values)
      shown.push_back(fmt::format("{} = {}", claim_.variables[shown.size()].first,
                                  evaluator_.terms.text(value)));
    tried.detail = fmt::format("for {}, {}", fmt::join(shown, ", "),
                               tried.detail.empty() ? "a run has too many states" : tried.detail);
    return tried;
  }

  // The specification, with these values as its one witness.
  std::string saved(const Refs& values) {
    std::string text = limp::standalone_text(evaluator_.spec.source, /*drops_witnesses=*/true);
    text += "(define-witness " + write(Datum::symbol(claim_.name));
    for (const Ref value : values) text += "\n  " + evaluator_.terms.text(value);
    return text + ")\n";
  }

 private:
  static limp::Tried tried_by(const limp::Confirmation& found) {
    using enum limp::Confirmation::Result;
    if (found.result == kDiffers)
      return {limp::Tried::Result::kFails, kDisagreement, "aam has a bug: " + found.detail};
    return {found.result == kAgrees ? limp::Tried::Result::kHolds : limp::Tried::Result::kCut, "",
            found.detail};
  }

  limp::Tried held_to_reference(std::span<const Ref> values) {
    if (!reference_) reference_.emplace(evaluator_.spec, 10 * plain_.most_states);
    const bool checks_sorts = std::exchange(evaluator_.checks_sorts, false);
    evaluator_.ill_sorted.reset();
    limp::Tried tried =
        tried_by(reference_->confirm(evaluator_, claim_, values, plain_.most_states));
    evaluator_.checks_sorts = checks_sorts;
    return tried;
  }

  // A comparison with another specification rests on the runs of that one too.
  limp::Tried other_held_to_reference() {
    const std::size_t most_states = 30 * plain_.most_states;
    const Ref input = other_->terms.from(
        read_input(other_->spec, {"", evaluator_.terms.text(plain_.latest_input())}));
    return tried_by(
        limp::Confirmer(other_->spec, most_states)
            .confirm(*other_, claim_on_inputs(other_->spec, ""), {&input, 1}, most_states));
  }

  void confirm(const Refs& values, limp::Tried& failure) {
    limp::Tried second = held_to_reference(values);
    if (other_ && second.result == limp::Tried::Result::kHolds) second = other_held_to_reference();
    if (second.result == limp::Tried::Result::kFails) failure = second;
    if (second.result == limp::Tried::Result::kCut)
      failure.detail += "\nThe reference has not confirmed this: " + second.detail + '.';
  }

  limp::Claim claim_;
  std::optional<limp::Confirmer> reference_;
  bool is_about_reference_ = false;
  limp::RecursionBudget meter_;
  limp::direct::Evaluator evaluator_;
  std::unique_ptr<limp::direct::Evaluator> other_;
  limp::ClaimJudge plain_;
  limp::ClaimJudge costly_;

 public:
  Search search;
};

Verdict verdict_on(const oracle::Searched& counts) {
  Verdict verdict =
      counts.met > counts.cut ? Verdict::pass(counts.text()) : Verdict::inconclusive(counts.text());
  verdict.is_notable = counts.are_few_met() || !counts.no_clause.empty() || !verdict.passed();
  return verdict;
}

Verdict failure(const limp::Tried& tried, const std::string& prefix = "") {
  return tried.result == limp::Tried::Result::kFails
             ? Verdict::fail(prefix + tried.detail, {}, tried.symptom)
             : Verdict::inconclusive(prefix + "it failed once, and not again: " + tried.detail);
}

// A user's own inputs may well run for longer than those that are made up.
oracle::Budgets for_examples(oracle::Budgets budgets) {
  budgets.limits = budgets.with_fuel(2 * budgets.viewed_steps);
  return budgets;
}

// The first input that fails, of those that are written down and then of some cases.
std::optional<Refs> first_failure(Examination& examination, int cases, int inputs,
                                  oracle::Searched& counts, std::string& prefix) {
  for (const auto& [name, values] : examination.written_inputs()) {
    const limp::Tried::Result result = examination.explained(values).result;
    counts.add(result != limp::Tried::Result::kUnmet, result == limp::Tried::Result::kCut);
    prefix = name;
    if (result == limp::Tried::Result::kFails) return values;
  }
  prefix.clear();
  for (int number = 0; number < cases; ++number) {
    if (auto found = examination.search.run(static_cast<std::uint64_t>(number), inputs, counts))
      return examination.search.shrunk(*found);
    constexpr int kCasesBeforeGivingUp = 4;
    if (number + 1 >= kCasesBeforeGivingUp && counts.met > 0 && counts.met == counts.cut) break;
  }
  return std::nullopt;
}

bool is_saved_case(const Source& text) { return text.text.starts_with(";; aam-case"); }

// What can be said of the grammar without a run.
std::optional<Verdict> grammar_as_read(const limp::Spec& spec, const Source& text) {
  if (is_saved_case(text) && text.text.find(kGrammar) == std::string::npos)
    return Verdict::skipped("it is the saved case of another property");
  const auto errors = limp::sort_errors(spec);
  if (errors.empty()) return std::nullopt;
  return Verdict::fail(fmt::format("{}: {}", to_string(errors[0].position), errors[0].text), {},
                       "ill-sorted");
}

// A pass that shows what is probably a mistake.
Verdict with_warnings(const limp::Spec& spec) {
  std::vector<std::string> lines;
  for (const auto& [position, text] : limp::warnings_about(spec))
    lines.push_back(fmt::format("{}: warning: {}", to_string(position), text));
  Verdict verdict = Verdict::pass(fmt::to_string(fmt::join(lines, "\n")));
  verdict.is_notable = !lines.empty();
  return verdict;
}

using Use = std::function<void(Examination&, const Refs&)>;

Verdict examine_claim(const Question& question, const limp::Spec& spec, const limp::Claim& claim,
                      const oracle::Budgets& budgets, oracle::Searched& counts, const Use& use) {
  const bool is_brief = question.name == kGrammar || question.name == kReference;
  const int cases = is_brief ? 1 : question.tool ? 4 : 40;
  const int inputs = question.name == kReference && claim.name == "generated" ? 16 : 400;
  Verdict verdict;
  Random random{rc::Random(0)};
  for (const bool is_search : {false, true}) {
    Examination examination(question, spec, claim, is_search ? budgets : for_examples(budgets),
                            random);
    std::string prefix;
    if (is_search) counts = {};
    if (const auto found =
            first_failure(examination, is_search ? cases : 0, inputs, counts, prefix)) {
      verdict = failure(examination.explained(*found), prefix);
      use(examination, *found);
      return verdict;
    }
    if (!is_search && counts.cut > 0)
      verdict = Verdict::inconclusive("an example has too many states; try a larger --fuel");
    if (is_saved_case(spec.source) && question.name != kReference) break;
  }
  if (!verdict.passed() || question.name == kGrammar) return verdict;
  if (question.name != kReference) return verdict_on(counts);
  if (counts.inputs == 0) return Verdict::skipped("no input was compared");
  return counts.met > counts.cut ? Verdict::pass()
                                 : Verdict::inconclusive("most runs were cut short");
}

// Makes a verdict of running out of time.
Verdict within_timeout(const Question& question, const oracle::Budgets& budgets,
                       const std::function<Verdict()>& work) {
  Verdict verdict;
  try {
    const Deadline deadline = question.deadline(budgets);
    with_deep_stack([&] { verdict = work(); });
  } catch (const LimitReached& limit) {
    if (limit.resource == Resource::kMemory) throw;
    verdict = Verdict::inconclusive(limit.what());
    verdict.exhausted = limit.resource;
  }
  return verdict;
}

Verdict examine(const Question& question, const Source& text, const oracle::Budgets& budgets,
                oracle::Searched& counts, const Use& use) {
  const limp::Spec spec = limp::read_spec(text);
  if (const auto verdict = question.name == kGrammar ? grammar_as_read(spec, text) : std::nullopt)
    return *verdict;
  Verdict worst = question.has_no_claim();
  for (const limp::Claim& claim : question.claims_in(spec)) {
    counts = {};
    const Verdict verdict = within_timeout(question, budgets, [&] {
      return examine_claim(question, spec, claim, budgets, counts, use);
    });
    worst = worst.kind == Verdict::Kind::kSkipped ? verdict : worse(worst, verdict);
    if (worst.failed()) return worst;
  }
  if (question.name != kGrammar) return worst;
  Verdict warned;
  with_deep_stack([&] { warned = with_warnings(spec); });
  if (worst.passed()) return warned;
  if (warned.is_notable) worst.detail += '\n' + warned.detail;
  return worst;
}

Found search_case(const Question& question, Random& random, const Case& wanted,
                  const oracle::Budgets& budgets) {
  const std::span<const std::string> specs = wanted.specs;
  Found found{.verdict = Verdict::skipped("no specification has such a claim or variant")};
  for (std::size_t i = 0; i < specs.size(); ++i) {
    found.text = specs[(wanted.index + i) % specs.size()];
    const limp::Spec spec = limp::read_spec({"", found.text});
    const std::vector<limp::Claim> claims = question.claims_in(spec);
    if (claims.empty()) continue;
    if (const auto errors =
            question.name == kGrammar ? limp::sort_errors(spec) : std::vector<limp::Remark>();
        !errors.empty())
      return {found.text, Verdict::fail(errors[0].text, {}, "ill-sorted")};
    const std::uint64_t number = wanted.index / specs.size();
    found.verdict = within_timeout(question, budgets, [&] {
      Examination examination(question, spec, claims[0], budgets, random);
      const auto values = examination.search.run(
          number, question.name == kGrammar ? 100 : inputs_in_case(number), found.searched);
      if (values) found.text = examination.saved(*values);
      return values ? failure(examination.explained(*values)) : verdict_on(found.searched);
    });
    if (question.name == kGrammar) found.searched.no_clause.clear();
    break;
  }
  return found;
}

// The search is the same each time, but for the examples that it varies.
std::string language_with_claims(Random& random, const Case& wanted) {
  constexpr std::string_view kUsualName = "generated";
  if (wanted.specs.empty()) return random_language(random);
  const std::string& text = random.pick(wanted.specs);
  std::string example = input_example(limp::read_spec({"", text}), random);
  if (const std::size_t name = example.find(kUsualName); name != std::string::npos)
    example.replace(name, kUsualName.size(), "drawn");
  return text + '\n' + example;
}

Property property_of(const Question& question, std::string claim) {
  Property property{.name = question.name,
                    .claim = std::move(claim),
                    .source = "the specification",
                    .allocators = fresh(),
                    .inputs = with_shares(question.name.starts_with("limp-") ? 1 : 18, {}),
                    .judge = {},
                    .input = Input::kSpec};
  property.text_judge = [=](const Source& text, const Allocator& /*allocator*/,
                            const oracle::Budgets& budgets, oracle::Exercised& exercised) {
    return examine(question, text, budgets, exercised.searched,
                   [&](Examination& /*examination*/, const Refs& values) {
                     exercised.searched.nodes = size_of(values);
                   });
  };
  property.search = std::bind_front(search_case, question);
  property.shrink = [=](const std::string& text, const oracle::Budgets& budgets,
                        const std::function<bool()>& must_stop) {
    std::string smallest = text;
    oracle::Searched counts;
    examine(question, {"", text}, budgets, counts,
            [&](Examination& examination, const Refs& values) {
              smallest = examination.saved(examination.search.shrunk(values, must_stop));
            });
    return smallest;
  };
  return property;
}

}  // namespace

const Property* spec_property_named(std::string_view name) {
  const bool needs_option = name == kOther || name == kImplementation;
  if (!name.starts_with("claim-") && !name.starts_with("never-") && !needs_option) return nullptr;
  static std::mutex mutex;
  static std::map<std::string, Property, std::less<>> all;
  const std::scoped_lock lock(mutex);
  const auto [entry, is_new] = all.try_emplace(std::string(name));
  if (is_new)
    entry->second = property_of({entry->first},
                                "What the specification, or --never, claims holds of every input.");
  if (is_new && needs_option) {
    entry->second.search = {};
    entry->second.text_judge = [is_other = name == kOther](const auto&... /*unused*/) {
      return Verdict::skipped(is_other ? "it needs --against" : "it needs --implementation");
    };
  }
  return &entry->second;
}

Property matches_other_spec(const Source& other, const std::string& given) {
  return property_of(
      {std::string(kOther), std::make_shared<const limp::Spec>(limp::read_spec(other)), {}, given},
      "The specification and that of --against give the same answers.");
}

Property implementation_matches_spec(const outside::Tool& tool, const std::string& given) {
  return property_of({std::string(kImplementation), nullptr, tool, given},
                     "The --implementation gives the answers of the specification.");
}

std::vector<Property> properties_of_models() {
  Property property = property_of({std::string(kReference)},
                                  "The evaluator decides each claim about a specification as the "
                                  "reference does, and its runs end in the same states.");
  property.source = "§5.7";
  // Its cases are specifications, and are shrunk as such.
  property.search = {};
  property.shrink = {};
  property.inputs = with_shares(1, {language_with_claims});
  property.text_judge = [judge = property.text_judge](
                            const Source& text, const Allocator& allocator,
                            const oracle::Budgets& budgets, oracle::Exercised& /*exercised*/) {
    oracle::Exercised of_the_search;
    return judge(text, allocator, budgets, of_the_search);
  };
  return {property};
}

Property rules_keep_to_grammar() {
  Property property = property_of({std::string(kGrammar)},
                                  "Each variant that a rule matches or makes has parts of the "
                                  "sorts that the grammar gives it.");
  property.source = "§6.11";
  return property;
}

std::vector<std::pair<std::string, std::set<std::string>>> inputs_with_answers(
    const limp::Spec& spec, std::uint64_t count, Random& random) {
  std::vector<std::pair<std::string, std::set<std::string>>> all;
  std::set<std::string> seen;
  limp::RecursionBudget meter(mode_for({}));
  limp::direct::Evaluator evaluator(spec, meter);
  const limp::Claim claim = limp::claim_on_inputs(spec, "");
  limp::ClaimJudge plain(evaluator, claim);
  limp::ClaimJudge keeper(evaluator, claim,
                          [&](limp::ClaimJudge& /*judge*/, Ref input, const limp::AllRuns& runs) {
                            const limp::Answers answers = answers_of(evaluator, runs);
                            const std::string text = evaluator.terms.text(input);
                            if (runs.is_cut || answers.is_stuck || answers.texts.empty() ||
                                all.size() >= count || !seen.insert(text).second)
                              return limp::Tried{limp::Tried::Result::kUnmet};
                            all.emplace_back(text, answers.texts);
                            return limp::Tried{};
                          });
  count += spec.examples.size();
  for (const limp::Example& example : spec.examples) {
    if (!example.is_state) keeper.judge(std::array{evaluator.terms.from(example.state.term)});
  }
  count += all.size() - spec.examples.size();
  for (std::uint64_t number = 0; all.size() < count && number < count; ++number) {
    Search search(plain, random);
    search.costly = [&](auto values) { return keeper.judge(values); };
    oracle::Searched counts;
    search.run(number, 400, counts);
  }
  return all;
}

}  // namespace aam::properties
