#include "aam/properties/limp/spec_properties.hpp"

#include <fmt/format.h>

#include <mutex>

#include "aam/oracle/limp/claims/comparisons.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/limp/search/search.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

constexpr std::string_view kGrammar = "limp-rules-keep-to-grammar";
constexpr std::string_view kOther = "spec-matches-other";
constexpr std::string_view kImplementation = "implementation-matches-spec";

// What a property is about, besides the specification.
struct Question {
  std::string name;
  std::shared_ptr<const limp::Spec> other = {};
  std::optional<outside::Tool> tool = {};

  std::optional<limp::Claim> claim_in(const limp::Spec& spec) const {
    if (name.starts_with("never-")) return limp::claim_never(spec, name.substr(6));
    if (!name.starts_with("claim-")) return limp::claim_on_inputs(spec, name);
    const auto found = limp::number_of(spec.claims, name.substr(6));
    return found ? std::optional(spec.claims[*found]) : std::nullopt;
  }
};

// Most cases try few inputs, and some go on for longer with what they have kept.
int inputs_in_case(std::uint64_t number) { return number % 8 == 7 ? 2400 : 400; }

limp::Mode mode_for(const oracle::Budgets& budgets) {
  Limits limits = budgets.limits;
  limits.fuel = limits.max_states = kUnlimited;
  limits.timeout_seconds = 0;
  return {
      .limits = limits,
      .max_work = budgets.limits.fuel == kUnlimited
                      ? 400'000
                      : 400'000 + 1000 * std::min<std::uint64_t>(budgets.limits.fuel, UINT32_MAX)};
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
    if (question.tool) search.costly = &costly_;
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
    limp::ClaimJudge& judge = search.costly != nullptr ? costly_ : plain_;
    evaluator_.reset();
    judge.explains = true;
    limp::Tried tried = judge.judge(values);
    judge.explains = false;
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
  limp::Claim claim_;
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
  verdict.is_notable = counts.are_few_met() || !verdict.passed();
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
std::optional<Refs> first_failure(Examination& examination, int cases, oracle::Searched& counts,
                                  std::string& prefix) {
  for (const auto& [name, values] : examination.written_inputs()) {
    const limp::Tried::Result result = examination.explained(values).result;
    counts.add(result != limp::Tried::Result::kUnmet, result == limp::Tried::Result::kCut);
    prefix = name;
    if (result == limp::Tried::Result::kFails) return values;
  }
  prefix.clear();
  for (int number = 0; number < cases; ++number) {
    if (auto found = examination.search.run(static_cast<std::uint64_t>(number), 400, counts))
      return examination.search.shrunk(*found);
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

template <typename Use>
Verdict examine(const Question& question, const Source& text, const oracle::Budgets& budgets,
                oracle::Searched& counts, const Use& use) {
  const limp::Spec spec = limp::read_spec(text);
  const auto claim = question.claim_in(spec);
  if (!claim) return Verdict::skipped("the specification has no such claim or variant");
  if (const auto verdict = question.name == kGrammar ? grammar_as_read(spec, text) : std::nullopt)
    return *verdict;
  const int cases = question.name == kGrammar ? 1 : question.tool ? 4 : 40;
  Verdict verdict;
  with_deep_stack([&] {
    Random random{rc::Random(0)};
    for (const bool is_search : {false, true}) {
      Examination examination(question, spec, *claim, is_search ? budgets : for_examples(budgets),
                              random);
      std::string prefix;
      if (is_search) counts = {};
      if (const auto found = first_failure(examination, is_search ? cases : 0, counts, prefix)) {
        verdict = failure(examination.explained(*found), prefix);
        return use(examination, *found);
      }
      if (!is_search && counts.cut > 0)
        verdict = Verdict::inconclusive("an example has too many states; try a larger --fuel");
      if (is_saved_case(text)) break;
    }
    if (verdict.passed())
      verdict = question.name == kGrammar ? Verdict::pass() : verdict_on(counts);
  });
  return verdict;
}

Found search_case(const Question& question, Random& random, const Case& wanted,
                  const oracle::Budgets& budgets) {
  Found found{.verdict = Verdict::skipped("no specification has such a claim or variant")};
  for (std::size_t i = 0; i < wanted.specs.size(); ++i) {
    found.text = wanted.specs[(wanted.index + i) % wanted.specs.size()];
    const limp::Spec spec = limp::read_spec({"", found.text});
    const auto claim = question.claim_in(spec);
    if (!claim) continue;
    if (const auto errors =
            question.name == kGrammar ? limp::sort_errors(spec) : std::vector<limp::Remark>();
        !errors.empty())
      return {found.text, Verdict::fail(errors[0].text, {}, "ill-sorted")};
    with_deep_stack([&] {
      Examination examination(question, spec, *claim, budgets, random);
      const std::uint64_t number = wanted.index / wanted.specs.size();
      const auto values = examination.search.run(
          number, question.name == kGrammar ? 100 : inputs_in_case(number), found.searched);
      found.verdict = values ? failure(examination.explained(*values)) : verdict_on(found.searched);
      if (values) found.text = examination.saved(*values);
    });
    break;
  }
  return found;
}

Property property_of(const Question& question, std::string claim) {
  Property property{.name = question.name,
                    .claim = std::move(claim),
                    .source = "the specification",
                    .allocators = fresh(),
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

Property matches_other_spec(const Source& other) {
  return property_of(
      {std::string(kOther), std::make_shared<const limp::Spec>(limp::read_spec(other))},
      "The specification and that of --against give the same answers.");
}

Property implementation_matches_spec(const outside::Tool& tool) {
  return property_of({std::string(kImplementation), nullptr, tool},
                     "The --implementation gives the answers of the specification.");
}

std::vector<Property> properties_of_models() { return {}; }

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
    search.costly = &keeper;
    oracle::Searched counts;
    search.run(number, 400, counts);
  }
  return all;
}

}  // namespace aam::properties
