// The output of `aam analyze`.
#pragma once

#include <ostream>
#include <string>

#include "aam/oracle/explain/ranking.hpp"
#include "aam/oracle/explain/why.hpp"

namespace aam::reports {

struct Analysis {
  const Program& program;
  const Run& run;
  std::string machine;
  std::string allocator;
  double parse_ms = 0;
  double analysis_ms = 0;
  const oracle::Ranking& ranking;
  const oracle::Explainer* explainer = nullptr;  // if paths are wanted, and can be had
  std::optional<Position> asked = {};            // with --why
};

void print_analysis_text(std::ostream& out, const Analysis& analysis, bool verbose);
void print_reasons(std::ostream& out, const Analysis& analysis, bool verbose);
void print_analysis_json(std::ostream& out, const Analysis& analysis);
std::string analysis_sarif(const Analysis& analysis);
std::string analysis_html(const Analysis& analysis);

}  // namespace aam::reports
