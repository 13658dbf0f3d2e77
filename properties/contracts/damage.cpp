#include "aam/properties/contracts/damage.hpp"

#include <fmt/format.h>

#include <set>

#include "aam/properties/scheme/laws/vandal.hpp"
#include "aam/reference/shared/contracts/program.hpp"

namespace aam::properties {
namespace {

constexpr const char* kSampleSyntax = R"grammar(
(<text> ((contract <contract>) (trace <event> ...) ...))
(<contract>
 <dots> (seq <contract> ...) (or <contract> ...) (and <contract> ...) (not <contract>)
 (star <contract>) (bind <action> <contract> ...) <action>)
(<action> _ (! <action>) (call <pattern> <pattern> ...) (ret <pattern> <pattern>))
(<pattern> <variable> <value> (none) (! <pattern>) (cons <pattern> <pattern>))
(<keyword> <dots>)
(<value> <integer> <string> #t #f (quote <atom>) (quote ()) (void))
(<event> (call <data> <data> ...) (ret <data> <data>))
(<data> <value> (fn <integer>) (fn <integer> <atom>) (cons <data> <data>) <event>)
)grammar";

std::optional<Position> read_as_sample(const std::string& text) try {
  contracts::read_sample({"", text});
  return std::nullopt;
} catch (const InputError& error) {
  return error.position;
}

// Labels, each with a number of arguments that it is called with, or else with kUncalled.
using Arities = std::set<std::pair<std::string, std::size_t>>;
constexpr std::size_t kUncalled = 7;

void add_labels(const contracts::Pattern& pattern, Arities& found) {
  using enum contracts::Pattern::Form;
  if (pattern.form == kLabel) found.emplace(pattern.name, kUncalled);
  if (pattern.form == kConstructed && pattern.value.kind == contracts::Data::Kind::kCall &&
      pattern.parts[0].form == kLabel)
    found.emplace(pattern.parts[0].name, pattern.parts.size() - 1);
  for (const contracts::Pattern& part : pattern.parts) add_labels(part, found);
}

void add_labels(const contracts::Contract& contract, Arities& found) {
  add_labels(contract.action, found);
  for (const contracts::Contract& part : contract.parts) add_labels(part, found);
}

bool is_read_among(const Arities& functions, const Sexp& contract) try {
  std::string text = fmt::format("(define t (new-timeline)) (tmon t '{})", line_of(contract));
  for (const auto& [label, arity] : functions)
    text += fmt::format(" (-> '{} t {})", label,
                        fmt::join(std::vector<std::string>(arity + 1, "any/c"), " "));
  contracts::read_contract_program({"", text});
  return true;
} catch (const InputError&) {
  return false;
}

oracle::Verdict labels_are_checked(const Source& text) {
  Arities all;
  add_labels(contracts::read_sample(text).contract, all);
  const Sexp contract = read_sexp(text.text).items[0].items[1];
  if (!is_read_among(all, contract))
    return oracle::Verdict::fail("a program with this contract and all its labels is refused");
  for (const auto& one : all) {
    Arities fewer = all;
    std::erase_if(fewer, [&](const auto& other) {
      return other == one || (one.second == kUncalled && other.first == one.first);
    });
    if (is_read_among(fewer, contract))
      return oracle::Verdict::fail(fmt::format(
          "a program is accepted though it has no {} that fits this contract", one.first));
  }
  return oracle::Verdict::pass();
}

}  // namespace

TextJudge damage_to_contract_is_noticed() {
  return [](const Source& text, const Allocator& /*allocator*/, const oracle::Budgets& /*budgets*/,
            oracle::Exercised& /*exercised*/) {
    static const FormGrammar kGrammar(kSampleSyntax);
    const oracle::Verdict labels = labels_are_checked(text);
    return worse(
        labels,
        Vandal(text.text, read_as_sample, /*is_interdependent=*/false).damage_anywhere(kGrammar));
  };
}

}  // namespace aam::properties
