// The language, and the machines that people run on it.
#include "aam/properties/claims/claims.hpp"
#include "aam/properties/generators/deciding_programs.hpp"
#include "aam/properties/generators/primitive_programs.hpp"
#include "aam/properties/shrinking/sexp.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

// There are hundreds of primitives, so a case has many calls, each in a `let` of its own.
std::string many_calls(Random& random, const Case& /*wanted*/) {
  constexpr int kCalls = 48;
  static const std::vector kPrimitives = primitives_to_draw_from();
  std::string text;
  for (int count = 0; count < kCalls; ++count)
    text += "(let ()\n" + program_calling(*random.pick(kPrimitives), random) + ")\n";
  return text;
}

// A run ends at its first error, so each of several top-level `let`s is judged as a program.
oracle::Judge each_let_alone(const oracle::Judge& judge) {
  const auto decide = [judge](oracle::Subject& subject, const Allocator& allocator) {
    const std::vector<Sexp> forms = read_sexp(subject.program.source().text).items;
    const auto is_let = [](const Sexp& form) { return form.is_form("let"); };
    if (forms.size() < 2 || !std::ranges::all_of(forms, is_let)) return judge(subject, allocator);
    oracle::Verdict worst = oracle::Verdict::pass();
    for (const Sexp& form : forms) {
      oracle::Subject one(parse(program_text({"(", {form}})), subject.budgets);
      oracle::Verdict verdict = judge(one, allocator);
      subject.note(one.exercised());
      if (verdict.failed()) return verdict;
      if (!verdict.passed()) worst = verdict;
    }
    return worst;
  };
  return {judge.machines, decide};
}

// Otherwise shrinking would end at some program that no analysis is expected to decide.
oracle::Judge where_decidable(const oracle::Judge& judge) {
  const auto decide = [judge](oracle::Subject& subject, const Allocator& allocator) {
    return should_be_decided(subject.program.source().text)
               ? judge(subject, allocator)
               : oracle::Verdict::skipped("an analysis may be vague about this program");
  };
  return {judge.machines, decide};
}

// A small program never fills the interpreter's heap. In some, these primitives do at each call.
Generator with_collections(Generator programs) {
  programs.write = [plain = programs.write](Random& random, const Case& wanted) {
    constexpr const char* kWasteful =
        "(define (wasteful f) (λ all (make-vector 140000 0) ((λ () (apply f all)))))\n"
        "(set! cons (wasteful cons))\n(set! zero? (wasteful zero?))\n"
        "(zero? 0)\n(display (cons '(1 #(2)) (cons \"3\" '(4))))\n";
    return (wanted.index % 8 == 5 ? kWasteful : "") + plain(random, wanted);
  };
  return programs;
}

}  // namespace

std::vector<Property> scheme_properties() {
  using namespace oracle;
  const auto scheme = [](Scale scale) { return programs(Language::kScheme, on_any_file(scale)); };
  return {
      {.name = "run-prints-expected-output",
       .claim = "A program prints what the .out file beside it holds.",
       .source = "R5RS",
       .allocators = fresh(),
       .judge = prints_expected_output()},
      {.name = "print-then-read-is-identity",
       .claim = "What write prints reads back as an equal datum.",
       .source = "R5RS §6.6.3",
       .allocators = fresh(),
       .inputs = {[](Random& random, const Case& /*wanted*/) { return quoted_datum(random); }},
       .judge = prints_readably()},
      {.name = "abstract-delta-covers-concrete",
       .claim = "The abstract meaning of each primitive covers its results, effects and errors.",
       .source = "§3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = with_shares(50, {many_calls}),
       .judge = each_let_alone(covers_concrete_run("worklist")),
       .applies_to_files = false},
      {.name = "abstract-delta-decides-constants",
       .claim = "On constants, or on a variable that a test has narrowed, an abstract predicate "
                "has only its concrete answer.",
       .source = "§3.2",
       .allocators = {Allocator::kcfa(0)},
       .inputs = {[](Random& random, const Case& /*wanted*/) { return program_deciding(random); }},
       .judge = where_decidable(decides_as_the_run("worklist")),
       .applies_to_files = false},
      {.name = "run-matches-reference",
       .claim = "The interpreter and ref-scheme have the same output, result and facts.",
       .source = "Figure 6",
       .allocators = fresh(),
       .inputs = with_shares(6, with_collections(scheme(kOptimized))),
       .judge = same_run("ref-scheme", "worklist")},
      {.name = "ref-scheme-covers-run",
       .claim =
           "ref-scheme, which has a store in each state, covers every fact of the concrete run.",
       .source = "§3.2",
       .allocators = finite(),
       .inputs = scheme(kEveryState),
       .judge = covers_concrete_run("ref-scheme")},
      {.name = "ref-whole-space-covers-run",
       .claim = "ref-whole-space, which has one store for all states, covers every fact of the "
                "concrete run.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kLiteral),
       .judge = covers_concrete_run("ref-whole-space")},
      {.name = "worklist-covers-run",
       .claim = "The worklist analysis covers every fact of the concrete run.",
       .source = "§3.2",
       .allocators = finite(),
       .inputs = scheme(kOptimized),
       .judge = covers_concrete_run("worklist")},
      {.name = "worklist-matches-whole-space",
       .claim = "The worklist analysis finds exactly the facts of the least fixed point that "
                "ref-whole-space computes.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs = scheme(kLiteral),
       .judge = same_facts("ref-whole-space", "worklist")},
      {.name = "worklist-matches-plain-iteration",
       .claim = "worklist finds exactly the facts of whole-space, a plain optimized iteration that "
                "can take far larger programs than the reference.",
       .source = "§3.3.2",
       .allocators = finite(),
       .inputs =
           programs(Language::kScheme, {kOptimized.generated, {Sizes::kAny, Sizes::kAny, 400}}),
       .judge = same_facts("whole-space", "worklist")},
  };
}

}  // namespace aam::properties
