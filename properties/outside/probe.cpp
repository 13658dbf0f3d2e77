#include "aam/properties/outside/probe.hpp"

#include <fmt/format.h>

#include <map>

#include "aam/oracle/outside/analyzer.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

// Each gives 1, and uses as little else as it can.
const std::map<std::string_view, std::string_view> kUses = {
    {"quote", "(quote 1)"},
    {"quasiquote", "(quasiquote (unquote 1))"},
    {"if", "(if #t 1 2)"},
    {"set!", "((lambda (x) (set! x 1) x) 0)"},
    {"define", "((lambda () (define x 1) x))"},
    {"begin", "(begin 0 1)"},
    {"cond", "(cond (#f 0) (else 1))"},
    {"case", "(case 2 ((2) 1) (else 0))"},
    {"and", "(and 2 1)"},
    {"or", "(or #f 1)"},
    {"let", "(let ((x 1)) x)"},
    {"let*", "(let* ((x 1) (y x)) y)"},
    {"letrec", "(letrec ((f (lambda () 1))) (f))"},
    {"named-let", "(let again ((x 1)) x)"},
    {"rest-arguments", "((lambda (x . rest) x) 1 2)"},
    {"do", "(do ((x 1)) (#t x))"},
    {"delay", "((lambda (p) 1) (delay (write 2)))"},
    {"define-syntax", "(define-syntax aam-one (syntax-rules () ((_ x) 1))) (aam-one 0)"},
    {"let-syntax", "(let-syntax ((m (syntax-rules () ((_ x) 1)))) (m 0))"},
    {"letrec-syntax", "(letrec-syntax ((m (syntax-rules () ((_ x) 1)))) (m 0))"},
    {"when", "(when #t 1)"},
    {"unless", "(unless #f 1)"},
    {"letrec*", "(letrec* ((x 1) (y x)) y)"},
    {"case-lambda", "((case-lambda ((x) 0) (() 1)))"},
    {"let-values", "(let-values (((x) 1)) x)"},
    {"let*-values", "(let*-values (((x) 1) ((y) x)) y)"},
    {"define-values", "((lambda () (define-values (x) 1) x))"},
    {"define-record-type",
     "((lambda () (define-record-type t (make x) t? (x get)) (get (make 1))))"},
    {"guard", "(guard (e (#t e)) (raise 1))"},
    {"parameterize", "((lambda (p) (parameterize ((p 1)) (p))) (make-parameter 0))"},
    {"delay-force", "((lambda (p) 1) (delay-force (write 2)))"},
    {"cond-expand", "(cond-expand (else 1))"}};

// What the standards leave to the implementation. Only an interpreter is asked.
struct FeatureTest {
  std::string_view use;          // gives 1
  std::string_view shown = "0";  // and this is then written, and must mean
  std::string_view printed = "0";
  std::string_view declarations = {};
};

const std::map<std::string_view, FeatureTest> kFeatureTests = {
    {"rationals", {"(if (exact? (/ 1 3)) (* 3 (/ 1 3) 2/3 3/2) 0)"}},
    {"long-differences", {"((lambda (x) 1) (- 9 2 1))"}},
    {"big-integers",
     {"(- (+ 1 (* 4294967296 4294967296 4294967296)) 79228162514264337593543950336)"}},
    {"floats",
     {"(if (< 1. (+ 1. 2.3e-16)) (if (= 1. (+ 1. 1e-16)) 1 0) 0)", "0.30000000000000004",
      ".30000000000000004"}},
    {"re-entrant-continuations",
     {"((lambda (k n) (call-with-current-continuation (lambda (c) (set! k c))) (set! n (+ n 1))"
      " (if (< n 2) (k 0) 1)) #f 0)"}},
    {"signed-zero", {"(if (= 0. -0.0) 1 0)", "(* -1. (* -1. -0.0))", "-0.0"}},
    {"infinities", {"(if (= +inf.0 (* 1e200 1e200)) 1 0)", "(/ -1. 0.)", "-inf.0"}},
    {"nan", {"(if (number? +nan.0) 1 0)", "(/ 0. 0.)", "+nan.0"}},
    {"complex", {"(if (real? (make-rectangular 1. 2.)) 0 1)", "(+ 1. 0.5+2.5i)", "1.5+2.5i"}},
    {"unicode",
     {"(- (char->integer #\\λ) 954)", "(map char->integer (string->list \"é𐐀\"))", "(233 66560)"}},
    // A program of R7RS need not be able to define a library in its own file.
    {"define-library",
     {"aam-one", "0", "0",
      "(define-library (aam one) (export aam-one) (import (scheme base)) (begin (define aam-one "
      "1)))\n(import (aam one))\n"}}};

// R5RS §6.2.5 asks for these only of an implementation that has the numbers for them.
bool is_optional(std::string_view word) {
  constexpr std::string_view kOptional[] = {"exp",
                                            "log",
                                            "sin",
                                            "cos",
                                            "tan",
                                            "asin",
                                            "acos",
                                            "atan",
                                            "sqrt",
                                            "numerator",
                                            "denominator",
                                            "rationalize",
                                            "make-rectangular",
                                            "make-polar",
                                            "real-part",
                                            "imag-part",
                                            "magnitude",
                                            "angle",
                                            "exact->inexact",
                                            "inexact->exact",
                                            "/"};
  return (kFeatureTests.contains(word) && word != "re-entrant-continuations") ||
         std::ranges::count(kOptional, word) > 0;
}

bool is_procedure(const std::string& word) {
  return word != "error" && (find_primitive(word) != nullptr || prelude_source(word));
}

// Says how many of the first words have been shown to be there.
using Attempt = std::function<std::size_t(std::span<const std::string>)>;

void find_lacking(std::span<const std::string> words, const Attempt& attempt,
                  std::set<std::string>& lacking) {
  while (!words.empty()) {
    const std::size_t shown = attempt(words);
    if (shown == 0 && words.size() == 1) lacking.insert(words[0]);
    // One missing word may keep a tool from saying anything of the others.
    const std::size_t apart = shown > 0 ? 1 : (words.size() + 1) / 2;
    if (shown == words.size() || words.size() == 1) return;
    words = words.subspan(shown);
    for (std::size_t i = 0; i < apart && apart <= 4; ++i)
      find_lacking(words.subspan(i, 1), attempt, lacking);
    if (apart > 4) find_lacking(words.first(apart), attempt, lacking);
    words = words.subspan(apart);
  }
}

// To die of a signal is a bug, and no way to lack something.
bool is_bug(bool has_crashed, std::span<const std::string> words) {
  return has_crashed && words.size() == 1 && !words[0].empty();
}

FeatureTest test_of(const std::string& word) {
  if (kFeatureTests.contains(word)) return kFeatureTests.at(word);
  return {kUses.contains(word) ? kUses.at(word) : word.empty() ? "1" : ""};
}

std::size_t ask_interpreter(const outside::Tool& tool, const Vocabulary& vocabulary,
                            std::span<const std::string> words) {
  std::string text;
  for (const std::string& word : words) {
    const FeatureTest test = test_of(word);
    const std::string use =
        test.use.empty() ? "((lambda (x) 1) " + word + ")" : std::string(test.use);
    const std::size_t last = word == "define-syntax" ? use.rfind('(') : 0;
    text.insert(0, test.declarations);
    text += fmt::format("{}(write {}) (write {}) (newline)\n", use.substr(0, last),
                        use.substr(last), test.shown);
  }
  const outside::Finished finished = tool.run(vocabulary.as_a_program(text));
  if (is_bug(finished.ending == outside::Finished::Ending::kSignalled, words) &&
      !is_optional(words[0]))
    return 1;
  const std::string& printed = finished.out;
  std::size_t shown = 0;
  for (std::size_t at = 0, end = 0;
       shown < words.size() && (end = printed.find('\n', at)) != std::string::npos; at = end + 1) {
    const std::string_view line = std::string_view(printed).substr(at, end - at);
    if (!line.starts_with('1') ||
        !outside::means_the_same(test_of(words[shown]).printed, line.substr(1)))
      break;
    ++shown;
  }
  return shown;
}

// An analyzer may know a primitive only as an operator, so this is a call, of what it is likely to
// know.
std::string call_for_analyzer(const std::string& word) {
  constexpr std::pair<Type, std::string_view> kSimplest[] = {{Type::kInteger, "1"},
                                                             {Type::kProcedure, "(lambda (x) x)"},
                                                             {Type::kPair, "(cons 1 1)"},
                                                             {Type::kChar, "#\\a"},
                                                             {Type::kString, "\"a\""},
                                                             {Type::kSymbol, "'a"},
                                                             {Type::kVector, "(make-vector 2 1)"}};
  if (const Primitive* row = find_primitive(word)) {
    std::string call = "(" + word;
    for (std::size_t i = 0;
         i < row->signature.fewest() ||
         (i < 2 && row->signature.at(i) == types::kNumber && row->signature.accepts(3));
         ++i) {
      const auto* found = std::ranges::find_if(
          kSimplest, [&](const auto& one) { return contains(row->signature.at(i), one.first); });
      call += " " + std::string(found != std::end(kSimplest) ? found->second : "1");
    }
    return call + ")";
  }
  return "(" + word + " (lambda (x) x) 1)";
}

// Each is in a procedure of its own, since one that fails would hide the next.
std::size_t ask_analyzer(outside::Tool tool, std::span<const std::string> words) {
  // They can be asked about again in smaller groups.
  if (words.size() > 1) tool.limits.seconds /= 4;
  std::string text = words.size() > 1 ? "(define (try use) (use))\n" : "";
  for (const std::string& word : words) {
    std::string use = kUses.contains(word) ? std::string(kUses.at(word))
                      : word.empty()       ? "1"
                                           : call_for_analyzer(word);
    if (word == "delay") use = "(delay 1)";
    if (word == "define") use = "(define x 1) x";
    text += words.size() > 1
                ? fmt::format(
                      "(if (try (lambda () #f)) (try (lambda () {} 0)) (try (lambda () 1)))\n", use)
                : use;
  }
  const auto answer = outside::ask(tool, parse(text));
  const auto* claims = std::get_if<outside::Claims>(&answer);
  if (is_bug(claims == nullptr && std::get<oracle::Verdict>(answer).symptom == outside::kCrash,
             words))
    return 1;
  const auto is_unbound = [](const auto& entry) {
    return entry.second.contains({"unbound-variable"});
  };
  return claims != nullptr && std::ranges::none_of(claims->values, is_unbound) ? words.size() : 0;
}

std::vector<std::string> find_extras(const outside::Tool& tool, const Vocabulary& vocabulary,
                                     std::set<std::string>& lacking) {
  std::vector<std::string> extras =
      vocabulary.without(std::vector(lacking.begin(), lacking.end())).possible_extras();
  std::set<std::string> absent;
  find_lacking(extras, std::bind_front(ask_interpreter, tool, vocabulary), absent);
  std::erase_if(extras, [&](const std::string& word) { return absent.contains(word); });
  // Some Schemes take the rest of a file to belong to a library that is defined in it.
  const std::array library = {std::string("define-library")};
  const std::array by_eval = {std::string("libraries-by-eval")};
  if (lacking.contains(library[0]) &&
      ask_interpreter(tool, vocabulary.with_extras(by_eval), library) == 1) {
    lacking.erase(library[0]);
    extras.push_back(by_eval[0]);
  }
  return extras;
}

}  // namespace

std::vector<std::string> Probed::lacking() const {
  std::vector<std::string> all = required;
  all.insert(all.end(), optional.begin(), optional.end());
  return all;
}

Probed probe(const OutsideSubjects& subjects) {
  const Vocabulary vocabulary = subjects.tested();
  std::set<std::string> lacking;
  Probed probed;
  const auto try_all = [&](const Attempt& attempt, bool runs) {
    std::vector<std::string> words;
    std::ranges::copy_if(vocabulary.words(), std::back_inserter(words),
                         [&](const std::string& word) {
                           return kUses.contains(word) || is_procedure(word) ||
                                  (runs && kFeatureTests.contains(word));
                         });
    probed.works = probed.works && attempt(std::array{std::string()}) == 1;
    if (!probed.works || (!runs && attempt(words) == words.size())) return;
    // An analysis may take far more than twice as long over twice the words.
    const std::size_t most = runs ? words.size() : 8;
    for (std::size_t first = 0; first < words.size(); first += most)
      find_lacking(std::span(words).subspan(first, std::min(most, words.size() - first)), attempt,
                   lacking);
  };
  if (subjects.interpreter)
    try_all(std::bind_front(ask_interpreter, *subjects.interpreter, vocabulary), /*runs=*/true);
  if (subjects.analyzer) try_all(std::bind_front(ask_analyzer, *subjects.analyzer), /*runs=*/false);
  if (subjects.interpreter && probed.works)
    probed.extras = find_extras(*subjects.interpreter, vocabulary, lacking);
  for (const std::string& word : lacking)
    (is_optional(word) ? probed.optional : probed.required).push_back(word);
  return probed;
}

}  // namespace aam::properties
