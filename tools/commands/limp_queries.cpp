#include "aam/tools/commands/limp_queries.hpp"

#include <sstream>

#include "aam/oracle/limp/claims/reasons.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

void print_as_comments(const std::vector<std::string>& paragraphs, std::ostream& out) {
  for (const std::string& paragraph : paragraphs) {
    std::istringstream lines(paragraph);
    for (std::string line; std::getline(lines, line);) out << "; " << line << '\n';
  }
}

// Prints it, with the premises under their conclusion, and gives it as JSON.
reports::Json shown(const limp::Derivation& derivation, const std::string& indent,
                    std::ostream& out) {
  out << fmt::format("{}{}   by {}\n", indent, derivation.conclusion, derivation.rule);
  reports::Json json = {{"rule", derivation.rule},
                        {"conclusion", derivation.conclusion},
                        {"premises", reports::Json::array()}};
  for (const limp::Derivation& premise : derivation.premises)
    json["premises"].push_back(shown(premise, indent + "  ", out));
  return json;
}

// Whether there is an answer.
bool ask(limp::direct::Evaluator& evaluator, std::uint32_t id, const std::vector<limp::Term>& given,
         std::ostream& text, reports::Json& json) {
  const limp::Metafunction& function = evaluator.spec.metafunctions[id];
  limp::direct::Refs inputs;
  for (const limp::Term& term : given) inputs.push_back(evaluator.terms.from(term));
  if (!function.is_relation) {
    const limp::direct::Ref value = evaluator.call(id, inputs);
    if (value != nullptr) json["value"] = evaluator.terms.text(value, evaluator.cells);
    text << (value != nullptr ? evaluator.terms.text(value, evaluator.cells) : "; it is stuck")
         << '\n';
    if (value == nullptr) print_as_comments(limp::why_no_answer(evaluator, {id, inputs}), text);
    return value != nullptr;
  }
  json["derivations"] = reports::Json::array();
  for (const limp::Derivation& one : limp::derivations(evaluator, id, inputs))
    json["derivations"].push_back(shown(one, "", text));
  if (!json["derivations"].empty()) return true;
  text << "; there is no derivation\n";
  print_as_comments(limp::why_no_answer(evaluator, {id, inputs}), text);
  return false;
}

}  // namespace

void print_warnings(const limp::Spec& spec, std::ostream& err) {
  with_deep_stack([&] {
    for (const auto& all : {limp::sort_errors(spec), limp::warnings_about(spec)}) {
      for (const auto& [position, text] : all)
        err << format_diagnostic(spec.source, position, "warning", text) << '\n';
    }
  });
}

std::optional<Exit> answer_query(const limp::Spec& spec, const std::string& input,
                                 const ProgramOptions& arguments, const Console& console) {
  const auto id =
      input.starts_with('(')
          ? limp::number_of(spec.metafunctions, input.substr(1, input.find_first_of(" \n)") - 1))
          : std::nullopt;
  if (!id) return std::nullopt;
  const limp::Metafunction& function = spec.metafunctions[*id];
  const std::string modes =
      function.modes.empty() ? std::string(function.arity, 'i') : function.modes;
  std::vector<limp::Term> given;
  limp::with_forms(decode_source("<term>", input), [&](Forms forms) {
    if (forms.size() > 1) limp::refuse(*forms[1], "expected one term");
    limp::expect_parts(*forms[0], modes.size());
    for (std::size_t i = 0; i < modes.size(); ++i) {
      const Syntax& part = (*forms[0])[i + 1];
      if (modes[i] == 'o' && !limp::is_word(part, "_"))
        limp::refuse(part, "this is an output; write _");
      if (modes[i] == 'i') given.push_back(limp::read_term(spec, part, std::nullopt));
    }
  });
  bool has_answer = false;
  std::ostream nowhere(nullptr);
  reports::Json json = reports::Json::object();
  const limp::Exploration run = limp::explore_within_limits(
      {.limits = arguments.limits},
      [&](limp::Exploration& /*found*/, limp::RecursionBudget& meter) {
        limp::direct::Evaluator evaluator(spec, meter);
        has_answer = ask(evaluator, *id, given, arguments.json ? nowhere : console.out, json);
      });
  json["complete"] = !run.limit;
  if (arguments.json) reports::print_json(console.out, json);
  return run.limit    ? stopped(spec.source, *run.limit, console)
         : has_answer ? Exit::kDone
                      : Exit::kFailed;
}

void print_why_stuck(const limp::Spec& spec, const limp::Example& example, const limp::Mode& mode,
                     std::ostream& out) {
  explore_within_limits(mode, [&](limp::Exploration& /*found*/, limp::RecursionBudget& meter) {
    limp::direct::Evaluator evaluator(spec, meter);
    limp::direct::Ref state = evaluator.start(evaluator.terms.from(example.state.term));
    for (std::uint64_t steps = 0; state != nullptr && steps < 1'000'000; ++steps) {
      meter.begin_step();
      const limp::direct::Moves moves = evaluator.step(state);
      if (moves.empty()) print_as_comments(limp::why_stuck(evaluator, state), out);
      if (!moves.empty()) moves[0].apply(evaluator.cells);
      state = moves.empty() ? nullptr : moves[0].term;
    }
  });
}

}  // namespace aam::cli
