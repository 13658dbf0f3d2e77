#include "aam/properties/limp/laws/damage.hpp"

#include <fmt/format.h>

#include "aam/properties/limp/generator/specs.hpp"
#include "aam/properties/scheme/laws/vandal.hpp"

namespace aam::properties {
namespace {

// From docs/limp.md and docs/claims.md. It may allow more than the reader does, and never less.
constexpr const char* kSpecSyntax = R"grammar(
(<text> (<distinct> ((limp <version>) <definition> ...)))
(<version> 1 2)
(<definition>
 (define-language <line> <line> ...)
 (include <string>)
 (define-input <known> <expr>)
 (define-reduction <reduction> ...)
 (define-metafunction <function-clause> <function-clause> ...)
 (define-judgment (<new-head> <mode> <mode> ...) <inference> <inference> ...)
 (define-pattern <new-head> <pattern> <pattern> ...)
 (define-context <new-context> <any> <any> ...)
 (define-binders (<known> <any>) <binder> <binder> ...)
 (define-claim <new-claim> <claim-part> <claim-part> ...)
 (define-answer <observation> ...) (define-view <observation> ...)
 (define-witness <name> <term> <term> ...)
 (define-stack <known>)
 (define-example <name> <term> <option> ...)
 (<known> <any> ...))

(<line> (<known> <any> .... <production> ...) (<new-sort> ::= <production> <production> ...))
(<production> (address <sort>) (map <known> <sort>) (set <known>) <sort>
              (<new-head> <field> ...) (<new-head> <field> ... <sort> <dots>))
(<sort> <known> (address <sort>) (map <known> <sort>) (set <known>) (<sort> <dots>))
(<field> (inline <sort>) (resolve <sort>) (deref <sort>) (delay <sort>) (weak <sort>) <sort>)

(<reduction> (--> <pattern> <expr> <clause> ...) (--> <pattern> <expr> <clause> ... <rule-name>))
(<rule-name> <new-rule> <string>)
(<function-clause> ((<name> <pattern> ...) <expr> <clause> ...))
(<observation> (<pattern> <expr> <clause> ...))
(<mode> in out)
(<inference> ((<known> <any> ...)) (<clause> ... --- (<known> <any> ...))
             (<clause> ... --- <atom> (<known> <any> ...)))
(<binder> ((<known> <any> ...) <known> <known> <known> ...))
(<claim-part>
 (for-all (<name> <known>) (<name> <known>) ...) (given <clause> ...) (from <expr>)
 (always <pattern> <clause> ...) (never <pattern> <clause> ...) (finally <pattern> <clause> ...)
 (deterministic) <clause>)

(<clause>
 (where <pattern> <expr>) (side-condition <expr>) (update <expr> <expr>) (tick <known> <known> ...)
 (--> <expr> <pattern>) (-->* <expr> <pattern>) <dots> (<known> <any> ...))
(<literal> <integer> <string> #t #f (quote <atom>))
(<pattern>
 <name> <literal> (quote <atom>) (name <name> <pattern>) (address <name>)
 (list <pattern> ...) (or <pattern> ...) (in-hole <known> <pattern>) (<known> <any> ...))
(<expr>
 <known> <literal> (quote <atom>) (let <clause> ... <expr>) (holds? <clause> ...)
 (alloc <known> <known> ...) (deref <expr>) (deref <expr> <modality>) (if <expr> <expr> <expr>)
 (empty) (lookup <expr> <expr>) (extend <expr> <expr> <expr>) (insert <expr> <expr>)
 (has? <expr> <expr>) (remove <expr> <expr>)
 (> <expr> <expr>) (>= <expr> <expr>) (equal? <expr> <expr>) (!= <expr> <expr>)
 (list <expr> ...) (append <expr> <expr>) (length <expr>) (reverse <expr>) (member? <expr> <expr>)
 (substitute <expr> <expr> <expr>) (alpha-equal? <expr> <expr>) (free? <expr> <expr>)
 (fresh <expr> <expr> <expr> ...) (in-hole <expr> <expr>)
 (<known> <any> ...))
(<modality> resolve deref delay)

(<option> (store <cell> ...) (under <known> ...) (expect <term> ...))
(<cell> (<name> fresh <term> <term> ...) (<name> used <term> <term> ...))
(<term>
 <atom> (list <term> ...) (map (<atom> <term>) ...) (set <atom> ...) (either <term> <term> ...)
 (between <integer> <integer>) (at-least <integer>) (at-most <integer>) (any <known>)
 (explicit <known>) (delayed <known>) (implicit <known> <modality>) (<known> <any> ...))
)grammar";

constexpr const char* kSpecimenGrammar =
    "(limp 2)\n(define-language [e ::= (var symbol) (lam symbol e) (app e e)])\n";
constexpr const char* kSpecimens[] = {
    R"((define-binders (var _) [(lam x body) x body])
       (define-reduction (--> (app (lam x b) v) (substitute b (var x) v) beta)
                         (--> (lam x b) (var (fresh x b)) (side-condition (free? (var x) b)) name)
                         (--> (app f v) f (side-condition (alpha-equal? f v)))))",
    R"((define-judgment (has in out) [--- here (has (var x) x)] [(has b x) --- (has (lam _ b) x)])
       (define-reduction (--> b (var x) (has b x))))",
    R"((define-context E hole (app E _))
       (define-pattern value (lam _ _) (var _))
       (define-reduction (--> (in-hole E (app (value f) _)) (in-hole E f))))",
    R"((define-claim one (for-all [a e] [b e]) (given (where (var _) a)) (from (app a b))
         (always s (side-condition #t)) (never (var _)) (finally _) (deterministic))
       (define-claim two (--> e next) (-->* e last))
       (define-witness one (var x) (var y)))",
    R"((define-language [k ::= (halt) (frame (inline e) k) (all e ...)] [e ::= .... (keys (set symbol))])
       (define-stack k) (define-answer [(var x) x]) (define-view [(lam _ b) b (where _ b)])
       (define-example one (keys (set x y)) (under 0cfa gc) (expect (var x))))"};

std::optional<Position> read_as_spec(const std::string& text) try {
  const auto errors = limp::sort_errors(limp::read_spec({"", text}));
  return errors.empty() ? std::nullopt : std::optional(errors[0].position);
} catch (const InputError& error) {
  return error.position;
}

// With the number of parts of each variant, operation, metafunction and class.
FormGrammar grammar_for(const limp::Spec& spec) {
  static const FormGrammar kSyntax(kSpecSyntax);
  FormGrammar grammar = kSyntax;
  const auto add = [&](const char* kind, const std::string& head, std::size_t parts, bool repeats) {
    Sexp form{"(", {{head}}};
    form.items.resize(1 + parts, {kind});
    if (repeats) form.items.push_back({"..."});
    grammar.add(kind, std::move(form));
  };
  for (const limp::Variant& variant : std::span(spec.variants).first(spec.nil)) {
    for (const char* kind : {"<pattern>", "<expr>", "<term>"})
      add(kind, variant.name, variant.fields.size(), variant.is_variadic);
  }
  for (const limp::Operation& operation : spec.externals.operations)
    add("<expr>", operation.name, operation.parameters.size(), false);
  for (const limp::Sort& sort : spec.sorts) add("<pattern>", sort.name, 1, false);
  for (const limp::Metafunction& function : spec.metafunctions) {
    if (function.name.starts_with('%')) continue;
    add("<expr>", function.name, function.arity, false);
    add("<pattern>", function.name, 1, false);
  }
  return grammar;
}

}  // namespace

Generator specs_to_damage() {
  const auto write = [](Random& random, const Case& wanted) {
    if (wanted.index % 3 != 2 || !wanted.specs.empty()) {
      Case own = wanted;
      own.index -= wanted.index / 3;
      return specs_with_inputs().write(random, own);
    }
    const char* forms = random.pick(kSpecimens);
    return fmt::format("{}{}\n(define-example varied (var x{}))\n", kSpecimenGrammar, forms,
                       random.below(10'000));
  };
  return {.write = write, .shares = 4};
}

TextJudge damage_to_spec_is_noticed() {
  return [](const Source& text, const Allocator& /*allocator*/, const oracle::Budgets& /*budgets*/,
            oracle::Exercised& /*exercised*/) {
    constexpr int kMisfitsTried = 4;
    constexpr std::string_view kMisfits[] = {"", "\"text\"", "(no-such-variant)"};
    const limp::Spec spec = limp::read_spec(text);
    if (!limp::sort_errors(spec).empty())
      return oracle::Verdict::skipped("it is ill-sorted as it is");
    Vandal vandal(text.text, read_as_spec, /*is_interdependent=*/true);
    oracle::Verdict worst = vandal.damage_anywhere(grammar_for(spec));
    const auto is_variant_in_rule = [&](const Sexp& top, const Sexp& list) {
      return top.is_form("define-reduction") &&
             std::ranges::count(spec.variants, list.items[0].text, &limp::Variant::name) > 0;
    };
    const bool has_strings =
        text.text.find("string") != std::string::npos || text.text.find("...") != std::string::npos;
    for (int count = 0; count < kMisfitsTried && !has_strings; ++count)
      worst = worse(worst, vandal.insert_misfit(is_variant_in_rule, kMisfits));
    return worst;
  };
}

}  // namespace aam::properties
