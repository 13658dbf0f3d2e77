// The source, with what the analysis knows of each name and call.
#include <fmt/core.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/source_facts.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/tools/reports/analysis_report.hpp"
#include "aam/tools/reports/extent.hpp"
#include "aam/tools/reports/markup.hpp"

namespace aam::reports {
namespace {

struct Note {
  std::string_view style;
  std::string facts;
  std::string panel = {};  // the id of its paths, if it has any
};

std::map<Position, Note> notes_on(const Program& program, const Facts& facts,
                                  const oracle::SourceFacts& findings) {
  std::map<Position, Note> notes;
  const auto add = [&](Position at, std::string_view style, const std::string& text) {
    Note& note = notes[at];
    note.style = style;
    if (note.facts.find(text) == std::string::npos)
      note.facts += (note.facts.empty() ? "" : "\n") + text;
  };
  std::map<std::pair<Position, std::string_view>, std::string> held;
  for (const auto& [binder, values] : findings.bindings) {
    held[binder] =
        fmt::format("{}: {}", binder.second, oracle::describe(program, values.merged(), 24));
    add(binder.first, "binder", held[binder]);
  }
  for (Label label = 0; label < program.size(); ++label) {
    const auto* reference = program[label].as<Reference>();
    if (reference == nullptr || !program[label].visible || !facts.reached[label]) continue;
    const Variable& variable = program.variables()[reference->variable];
    if (variable.visible)
      add(program[label].position, "use", held[{variable.position, variable.name}]);
  }
  for (const auto& [position, call] : findings.calls)
    add(position, "call", "calls " + oracle::describe(program, call.callees.merged(), 24));
  for (const auto& error : findings.errors) add(error.position, "error", error.message);
  return notes;
}

std::string anchor_of(Position position) {
  std::string anchor = fmt::format("L{}", position.line);
  if (position.file != nullptr)
    anchor += fmt::format("-{:x}", std::hash<std::string>()(position.file->name));
  return anchor;
}

class Listing {
 public:
  Listing(std::string_view text, const Source* file, const std::map<Position, Note>& notes,
          const std::set<Position>& dead)
      : text_(text), file_(file), notes_(notes), dead_(dead) {}

  std::string markup() {
    std::string all;
    for (std::uint32_t line = 1; offset_ < text_.size(); ++line, ++offset_) {
      all += fmt::format(R"(<span class="line" id="{}" data-line="{}">)",
                         anchor_of({line, 1, file_}), line);
      const std::size_t end = std::min(text_.find('\n', offset_), text_.size());
      for (Position here{line, 1, file_}; offset_ < end;) all += piece(here, end);
      all += "</span>";
    }
    return all;
  }

 private:
  // From here up to the next change of style.
  std::string piece(Position& here, std::size_t line_end) {
    const std::size_t start = offset_;
    if (start >= dead_until_ && dead_.contains(here))
      dead_until_ = start + extent_of(text_.substr(start)).value_or(1);
    const bool is_dead = start < dead_until_;
    const auto note = is_dead ? notes_.end() : notes_.find(here);
    std::size_t end = is_dead ? std::min(dead_until_, line_end) : line_end;
    // A note on a form covers its bracket, and its operator unless that has one of its own.
    if (note != notes_.end()) end = std::min(end, text_.find_first_of(" \t()[];", start + 1));
    do {
      next_char(text_, offset_);
      ++here.column;
    } while (offset_ < end && (is_dead || !(notes_.contains(here) || dead_.contains(here))));
    std::string shown = escaped(text_.substr(start, offset_ - start));
    if (is_dead) return fmt::format(R"(<s class="dead" title="never reached">{}</s>)", shown);
    if (note == notes_.end()) return shown;
    const auto& [style, facts, panel] = note->second;
    return fmt::format(R"(<{0} class="{1}" tabindex="0" data-facts="{2}"{3}>{4}</{0}>)",
                       panel.empty() ? "span" : "a", style, escaped(facts),
                       panel.empty() ? "" : fmt::format(R"( href="#{}")", panel), shown);
  }

  std::string_view text_;
  const Source* file_;
  const std::map<Position, Note>& notes_;
  const std::set<Position>& dead_;
  std::size_t offset_ = 0;
  std::size_t dead_until_ = 0;
};

std::string link_to(Position position) {
  return fmt::format(R"(<a href="#{}">{}</a>)", anchor_of(position), escaped(to_string(position)));
}

// A panel shows while a link has made it the target. Errors come first, should the work run out.
std::string panels_for(const Program& program, const oracle::Explainer& explainer,
                       std::map<Position, Note>& notes) {
  constexpr std::size_t kMostValues = 4;
  constexpr std::size_t kMostBytes = 16U << 20U;
  std::string panels;
  std::size_t count = 0;
  for (const std::string_view style : {"error", "binder", "call"}) {
    for (auto& [position, note] : notes) {
      if (note.style != style || explainer.is_tired() || panels.size() > kMostBytes) continue;
      const auto reasons = explainer.at(position, kMostValues);
      if (reasons.empty()) continue;
      note.panel = fmt::format("why{}", ++count);
      panels += fmt::format(R"(<aside id="{}"><a href="#closed">close</a><h3>At {}</h3>)",
                            note.panel, escaped(to_string(position)));
      for (const oracle::Reason& reason : reasons) {
        panels +=
            "<p><code>" + escaped(oracle::describe(program, reason.value)) + "</code></p><ol>";
        for (const auto& step : reason.steps)
          panels += fmt::format("<li{}>{} {}</li>", step.is_merged ? R"( class="merged")" : "",
                                link_to(step.position), escaped(step.how));
        panels += "</ol>";
      }
      panels += "</aside>\n";
    }
  }
  return panels;
}

}  // namespace

std::string analysis_html(const Analysis& analysis) {
  const Program& program = analysis.program;
  const Run& run = analysis.run;
  oracle::SourceFacts findings(program, run.facts);
  if (run.limit) findings.unreachable.clear();

  std::string body =
      fmt::format("<p class=\"faint\">{} under {}, {}</p>\n", escaped(analysis.machine),
                  analysis.allocator, counted(run.states, "state"));
  if (run.limit)
    body += fmt::format(
        "<p class=\"fail\">Incomplete, so anything here may be missing something: {}</p>\n",
        escaped(*run.limit));
  body += fmt::format("<p>Result: <code>{}</code></p>\n",
                      escaped(oracle::describe(program, run.facts.result)));
  body +=
      "<p class=\"key\"><span class=\"use\">hover or focus for values and callees</span><span "
      "class=\"error\">may fail</span><span class=\"dead\">never reached</span></p>\n";
  auto notes = notes_on(program, run.facts, findings);
  const std::string panels =
      analysis.explainer != nullptr ? panels_for(program, *analysis.explainer, notes) : "";
  if (!panels.empty())
    body +=
        "<p class=\"faint\">Click a binder, a call or an error for the paths of its values.</p>\n";
  body += "<pre>" + Listing(program.source().text, nullptr, notes, findings.unreachable).markup() +
          "</pre>\n";
  std::set<const Source*> listed;
  for (const auto& [file, included_as] : program.parts) {
    if (!listed.insert(file).second) continue;
    body += fmt::format("<h2>{}</h2>\n<pre>{}</pre>\n", escaped(file->name),
                        Listing(file->text, file, notes, findings.unreachable).markup());
  }

  body += fmt::format("<h2>Possible errors: {}</h2>\n<ul>\n", findings.errors.size());
  for (const auto& error : analysis.ranking.sorted(findings.errors))
    body += fmt::format("<li>{} {} <span class=\"faint\">{}</span></li>\n", link_to(error.position),
                        escaped(error.message), name_of(analysis.ranking.of(error)));
  body += "</ul>\n";
  if (!run.limit) {
    body += fmt::format("<h2>Never reached: {}</h2>\n<p>", findings.unreachable.size());
    for (const Position position : findings.unreachable) body += link_to(position) + '\n';
    body += "</p>\n";
  }
  return html_page(program.source().name, body + panels);
}

}  // namespace aam::reports
