#include "aam/properties/scheme/laws/laws.hpp"

#include <fmt/format.h>

#include <map>

#include "aam/properties/core/sexp.hpp"
#include "aam/properties/scheme/generator/values.hpp"
#include "aam/properties/scheme/laws/runs.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

constexpr std::pair<std::string_view, std::string_view> kLawFiles[] = {
#include "laws.inc"
};

struct Law {
  std::string_view file;
  Sexp parameters;
  std::vector<Sexp> claims;
  std::string helpers = {};  // the definitions that it needs
};

void add_helpers(const Sexp& form, std::map<std::string, Sexp>& unused, std::string& text) {
  if (const auto helper = unused.extract(form.text)) {
    text += line_of(helper.mapped());
    add_helpers(helper.mapped(), unused, text);
  }
  for (const Sexp& item : form.items) add_helpers(item, unused, text);
}

const std::map<std::string, Law>& laws() {
  static const std::map<std::string, Law> kAll = [] {
    std::map<std::string, Law> all;
    std::map<std::string, Sexp> helpers;
    for (const auto& [file, text] : kLawFiles) {
      for (const Sexp& form : read_sexp(std::string(text)).items) {
        const std::vector<Sexp>& items = form.items;
        if (form.is_form("define-law"))
          all[items[1].text] = {file, items[2], {items.begin() + 3, items.end()}};
        if (form.is_form("define") && items[1].is_compound())
          helpers[items[1].items[0].text] = form;
      }
    }
    for (auto& [name, law] : all) {
      std::map unused = helpers;
      add_helpers({"(", law.claims}, unused, law.helpers);
      for (const Sexp& parameter : law.parameters.items)
        add_helpers({"in-" + parameter.items[1].text + "?"}, unused, law.helpers);
    }
    return all;
  }();
  return kAll;
}

// The program prints a dot once the arguments are known to fit, and one more for each claim that
// holds.
Verdict judge_law(const std::string& name, const Law& law, std::span<const Sexp> arguments,
                  oracle::Subject& subject) {
  std::string bindings;
  std::string tests;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::vector<Sexp>& parameter = law.parameters.items[i].items;
    bindings += fmt::format("({} {})", parameter[0].text, line_of(arguments[i]));
    tests += fmt::format("(in-{}? {})", parameter[1].text, parameter[0].text);
  }
  for (const Sexp& claim : law.claims) tests += "(display '|.|)" + line_of(claim);
  const Run run =
      run_text(fmt::format("{}(let ({}) (and {} #t))", law.helpers, bindings, tests), subject);
  const Outcome& outcome = run.outcome.value();
  if (run.limit) return oracle::stopped({name, run});
  if (outcome.value == "#t") return Verdict::pass();
  if (outcome.output.empty()) return Verdict::skipped("an argument is outside its domain");
  const std::string claim =
      line_of(law.claims.at(std::min(outcome.output.size(), law.claims.size()) - 1));
  return Verdict::fail(fmt::format("the law {} does not hold of {}: {} {}", name, bindings, claim,
                                   outcome.failure ? "fails with " + outcome.message : "is false"));
}

}  // namespace

std::string_view law_file(std::string_view name) {
  return std::ranges::find(kLawFiles, name, &std::pair<std::string_view, std::string_view>::first)
      ->second;
}

Generator law_instances(std::string_view file) {
  return {[file](Random& random, const Case& /*wanted*/) {
    std::string text;
    for (int count = 0; count < 8;) {
      const auto& [name, law] = random.pick(laws());
      if (law.file != file) continue;
      ValueWriter values(random);
      text += "(let () '" + name;
      for (const Sexp& parameter : law.parameters.items)
        text += ' ' + values.of(parameter.items[1].text);
      text += ")\n";
      ++count;
    }
    return text;
  }};
}

oracle::Judge laws_hold() {
  const auto decide = [](oracle::Subject& subject, const Allocator& /*allocator*/) {
    Verdict worst = Verdict::skipped("it calls no law");
    for (const Sexp& form : read_sexp(subject.program.source().text).items) {
      if (form.items.size() < 3 || !form.items[2].is_form("quote")) continue;
      const auto law = laws().find(form.items[2].items.back().text);
      const auto arguments = std::span(form.items).subspan(3);
      if (law != laws().end() && arguments.size() == law->second.parameters.items.size())
        worst = worse(worst, judge_law(law->first, law->second, arguments, subject));
    }
    return worst;
  };
  return {{"worklist"}, decide};
}

oracle::Judge matches_naive_control() {
  const auto decide = [](oracle::Subject& subject, const Allocator& /*allocator*/) {
    const std::string& text = subject.program.source().text;
    if (!subject.program.inspects_stack())
      return Verdict::skipped("it has no mark, shift or reset");
    if (std::ranges::any_of(
            std::array{"dynamic-wind", "parameterize", "with-output-to", "with-input-from"},
            [&](const char* winds) { return text.find(winds) != std::string::npos; }))
      return Verdict::skipped("shift does not run the thunks of dynamic-wind, and call/cc does");
    if (text.find("(guard ") != std::string::npos)
      return Verdict::skipped("guard jumps by the built-in call/cc, which the naive marks miss");
    std::string permissions;
    Sexp forms = read_sexp(text);
    for (const Sexp* form : forms.subtrees()) {
      if (form->is_form("test") && form->items.size() > 1)
        permissions += program_text(form->items[1]);
    }
    const Run& built_in = subject.concrete_run();
    if (built_in.limit) return oracle::stopped({"the program", built_in});
    if (const auto verdict = if_it_cannot_be_moved(subject.program, built_in)) return *verdict;
    const Run naive = run_text(
        fmt::format("(define naive-permissions '({})){}(reset (let ((call/cc naive-capture) "
                    "(call-with-current-continuation naive-capture))\n{}\n))",
                    permissions, law_file("control"), text),
        subject);
    return same_ending(built_in, "the program", naive, "its naive translation");
  };
  return {{"worklist"}, decide};
}

oracle::Judge is_true() {
  const auto decide = [](oracle::Subject& subject, const Allocator& /*allocator*/) {
    const Run& run = subject.concrete_run();
    if (run.limit) return oracle::stopped({"the program", run});
    const Outcome& outcome = run.outcome.value();
    if (outcome.value == "#t") return Verdict::pass();
    return Verdict::fail("it should be true, but gives " + outcome.value.value_or(outcome.message));
  };
  return {{"worklist"}, decide};
}

oracle::Judge halves_agree() {
  const auto decide = [](oracle::Subject& subject, const Allocator& /*allocator*/) {
    const std::vector<Sexp> forms = read_sexp(subject.program.source().text).items;
    if (forms.size() != 2) return Verdict::skipped("it is not a pair of programs");
    oracle::Subject plain(parse(line_of(forms[0])), subject.budgets);
    if (plain.concrete_run().limit) return oracle::stopped({"the program", plain.concrete_run()});
    // The procedures of a record have names only where the code cannot run twice.
    const Outcome& outcome = plain.concrete_run().outcome.value();
    if (line_of(forms[0]).find("define-record-type") != std::string::npos &&
        (outcome.output + outcome.value.value_or("")).find("#<procedure") != std::string::npos)
      return Verdict::skipped("it shows a procedure, whose name may change");
    return same_ending(plain.concrete_run(), "the program", run_text(line_of(forms[1]), subject),
                       "the padded one");
  };
  return {{"worklist"}, decide};
}

}  // namespace aam::properties
