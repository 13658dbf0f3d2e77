#include <fmt/core.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/source_facts.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/tools/reports/analysis_report.hpp"
#include "aam/tools/reports/colour.hpp"
#include "aam/tools/reports/extent.hpp"

namespace aam::reports {
namespace {

// The start of the form at each position. It is quick for positions asked about in order.
class Excerpts {
 public:
  explicit Excerpts(std::string_view main) : main_(main), text_(main) {}

  std::string at(Position position) {
    constexpr std::size_t kLongest = 36;
    if (position.file != here_.file || position < here_) {
      text_ = position.file != nullptr ? std::string_view(position.file->text) : main_;
      offset_ = 0;
      here_ = {1, 1, position.file};
    }
    while (here_ < position && offset_ < text_.size()) {
      here_ = next_char(text_, offset_) == '\n'
                  ? Position{here_.line + 1, 1, here_.file}
                  : Position{here_.line, here_.column + 1, here_.file};
    }
    // No character has more than four bytes.
    std::string_view form = text_.substr(offset_, 4 * (kLongest + 1));
    form = form.substr(0, extent_of(form).value_or(form.size()));
    std::u32string shown;
    for (std::size_t offset = 0; offset < form.size();) {
      const char32_t code = next_char(form, offset);
      if (code == '\n' || shown.size() == kLongest) return to_utf8(shown) + " ...";
      shown += code < ' ' ? U' ' : code;
    }
    return to_utf8(shown);
  }

 private:
  std::string_view main_;
  std::string_view text_;
  std::size_t offset_ = 0;
  Position here_;
};

}  // namespace

void print_analysis_text(std::ostream& out, const Analysis& analysis, bool verbose) {
  const Program& program = analysis.program;
  const oracle::SourceFacts findings(program, analysis.run.facts);
  const auto values = [&](const AtomSet& atoms) {
    return oracle::describe(program, atoms, verbose ? atoms.size() : 8);
  };
  const auto heading = [&](std::string_view title, bool is_empty) {
    out << fmt::format("\n{}{}\n", painted(out, Colour::kBold, title), is_empty ? ": none" : "");
  };

  out << fmt::format("{}: {} under {}, {}\n", program.source().name, analysis.machine,
                     analysis.allocator, counted(analysis.run.states, "state"));
  if (analysis.run.limit)
    out << painted(out, Colour::kYellow, "INCOMPLETE")
        << ", so anything below may be missing something: " << *analysis.run.limit << '\n';
  out << "\nResult: " << values(analysis.run.facts.result) << '\n';

  heading("Bindings", findings.bindings.empty());
  for (const auto& [binder, held] : findings.bindings) {
    out << fmt::format("  {:<8} {:<20} {}\n", to_string(binder.first), binder.second,
                       values(held.merged()));
  }

  const auto is_listed = [&](const auto& call) { return verbose || !call.second.names_a_builtin; };
  heading("Calls", std::ranges::none_of(findings.calls, is_listed));
  Excerpts calls(program.source().text);
  for (const auto& call : findings.calls) {
    if (!is_listed(call)) continue;
    out << fmt::format("  {:<8} {:<40} {}\n", to_string(call.first), calls.at(call.first),
                       values(call.second.callees.merged()));
  }

  heading("Possible errors", findings.errors.empty());
  Excerpts errors(program.source().text);
  for (const auto& error : analysis.ranking.sorted(findings.errors)) {
    constexpr std::string_view kRanks[] = {" (seen in a run)", " (certain if reached)", ""};
    out << fmt::format("  {:<8} {:<40} {}{}\n", to_string(error.position),
                       errors.at(error.position), painted(out, Colour::kRed, error.message),
                       kRanks[static_cast<std::size_t>(analysis.ranking.of(error))]);
  }

  if (analysis.run.limit) return;
  heading("Never reached", findings.unreachable.empty());
  Excerpts unreached(program.source().text);
  for (const Position position : findings.unreachable) {
    out << fmt::format("  {:<8} {}\n", to_string(position), unreached.at(position));
  }
}

void print_reasons(std::ostream& out, const Analysis& analysis, bool verbose) {
  constexpr std::size_t kMostValues = 8;
  const Position asked = analysis.asked.value();
  const auto reasons = analysis.explainer->at(asked, verbose ? SIZE_MAX : kMostValues + 1);
  Excerpts excerpts(analysis.program.source().text);
  out << fmt::format("{}: {} under {}, at {} {}\n", analysis.program.source().name,
                     analysis.machine, analysis.allocator, to_string(asked), excerpts.at(asked));
  if (reasons.empty()) out << "\nNo value gets there.\n";
  for (std::size_t i = 0; i < reasons.size(); ++i) {
    if (i == kMostValues && !verbose) {
      out << "\nThere are more values, which --verbose lists.\n";
      break;
    }
    out << '\n'
        << painted(out, Colour::kBold, oracle::describe(analysis.program, reasons[i].value))
        << '\n';
    for (const auto& step : reasons[i].steps) {
      out << fmt::format("  {:<8} {:<40} {}\n", to_string(step.position),
                         excerpts.at(step.position),
                         step.is_merged ? painted(out, Colour::kYellow, step.how) : step.how);
    }
  }
}

}  // namespace aam::reports
