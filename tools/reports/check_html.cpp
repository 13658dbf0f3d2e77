// The matrix of properties and files, and then each failure.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <sstream>

#include "aam/tools/reports/check_report.hpp"
#include "aam/tools/reports/markup.hpp"

namespace aam::reports {
namespace {

// One property on one file, under each allocator.
struct MatrixCell {
  oracle::Tally tally;
  std::string details;
  std::size_t first_failure = 0;  // they are numbered from 1
};

std::string cell_markup(const MatrixCell& cell) {
  using enum oracle::Verdict::Kind;
  if (cell.tally.total() == 0) return "<td></td>";
  const auto shown = [&](oracle::Verdict::Kind kind, const std::string& sign) {
    return fmt::format(R"(<td class="{}" title="{}">{}</td>)", name_of(kind), escaped(cell.details),
                       sign);
  };
  if (cell.tally[kFail] > 0)
    return shown(kFail, fmt::format(R"(<a href="#failure-{}">✗</a>)", cell.first_failure));
  if (cell.tally[kInconclusive] > 0) return shown(kInconclusive, "?");
  return cell.tally[kPass] > 0 ? shown(kPass, "✓") : shown(kSkipped, "·");
}

std::string matrix_markup(const CheckReport& report) {
  using oracle::Verdict;
  std::vector<std::string> properties;
  std::map<std::string, std::vector<MatrixCell>> rows;
  std::size_t failures = 0;
  std::string markup = R"(<div class="scroll"><table class="matrix"><thead><tr><th>property</th>)";
  for (std::size_t column = 0; column < report.files.size(); ++column) {
    const std::string& path = report.files[column].file;
    markup += fmt::format(R"(<th scope="col" title="{}"><span class="{}">{}</span></th>)",
                          escaped(path), report.files.size() > 3 ? "upright" : "",
                          escaped(path.substr(path.rfind('/') + 1)));
    for (const Check& check : report.files[column].checks) {
      const auto [row, is_new] = rows.try_emplace(check.property, report.files.size());
      if (is_new) properties.push_back(check.property);
      MatrixCell& cell = row->second[column];
      cell.tally.add(check.verdict.kind);
      cell.details += fmt::format("{} {} {}\n", check.allocator, name_of(check.verdict.kind),
                                  check.verdict.detail);
      if (check.verdict.failed()) ++failures;
      if (check.verdict.failed() && cell.first_failure == 0) cell.first_failure = failures;
    }
  }
  markup += "</tr></thead><tbody>\n";
  for (const std::string& property : properties) {
    const auto applies = [](const MatrixCell& cell) {
      return cell.tally[Verdict::Kind::kSkipped] < cell.tally.total();
    };
    if (std::ranges::none_of(rows[property], applies)) continue;
    markup += fmt::format(R"(<tr><th scope="row">{}</th>)", escaped(property));
    for (const MatrixCell& cell : rows[property]) markup += cell_markup(cell);
    markup += "</tr>\n";
  }
  return markup + "</tbody></table></div>\n";
}

std::string traces_markup(const oracle::SideBySide& both) {
  if (both.rows.empty()) return "";
  std::string markup =
      fmt::format(R"(<table class="traces"><tr><th></th><th>{}</th><th>{}</th></tr>)",
                  escaped(both.left), escaped(both.right));
  for (const auto& row : both.rows) {
    markup += fmt::format("\n<tr{}><td>{}</td><td>{}</td><td>{}</td></tr>",
                          &row == &both.rows.back() ? R"( class="fail")" : "", escaped(row.place),
                          escaped(row.left), escaped(row.right));
  }
  return markup + "</table>\n";
}

std::string program_markup(const std::string& program) {
  std::string markup;
  std::istringstream lines(program);
  std::size_t number = 0;
  for (std::string line; std::getline(lines, line);)
    markup +=
        fmt::format(R"(<span class="line" data-line="{}">{}</span>)", ++number, escaped(line));
  constexpr std::size_t kLongestOpen = 25;
  if (number == 0) return "";
  return fmt::format("<details{}><summary>program</summary><pre>{}</pre></details>\n",
                     number <= kLongestOpen ? " open" : "", markup);
}

}  // namespace

std::string check_html(const CheckReport& report, std::string_view title,
                       const oracle::Tally& tally) {
  std::string body = fmt::format("<p>{}</p>\n", tally.text());
  body +=
      R"(<p class="key"><span class="pass">✓ pass</span><span class="fail">✗ fail</span>)"
      R"(<span class="inconclusive">? inconclusive</span><span class="skipped">· skipped</span></p>)";
  for (const InputError& error : report.bad_inputs)
    body += "\n<pre class=\"fail\">" + escaped(error.what()) + "</pre>";
  body += '\n' + matrix_markup(report);
  std::size_t number = 0;
  for (const CheckedFile& file : report.files) {
    for (const Check& check : file.checks) {
      if (!check.verdict.failed()) continue;
      if (number++ == 0) body += "<h2>Counterexamples</h2>\n";
      body += fmt::format(
          "<section id=\"failure-{}\"><h3>{} <span class=\"faint\">on "
          "{}</span></h3>\n<p>{}</p>\n{}{}{}</section>\n",
          number, escaped(check.title()), escaped(file.file), escaped(check.verdict.detail),
          traces_markup(check.verdict.traces), program_markup(check.program),
          check.replay.empty() ? "" : "<p>Replay: <code>" + escaped(check.replay) + "</code></p>");
    }
  }
  return html_page(title, body);
}

}  // namespace aam::reports
