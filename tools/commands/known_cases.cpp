#include "aam/tools/commands/known_cases.hpp"

#include "aam/properties/engine/fuzz.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {

std::vector<properties::Counterexample> still_known(const JudgingOptions& arguments,
                                                    const Console& console,
                                                    reports::ToolNotes& notes) {
  std::vector<properties::Counterexample> known;
  if (!arguments.known.empty()) notes.known = 0;
  for (const std::string& path : programs_under(arguments.known)) {
    Source source = read_source(path, console);
    std::optional<properties::Counterexample> saved = properties::read_case_header(source);
    if (!saved)
      throw InputError(source, {}, "--known takes saved cases, which start with \";; aam-case 1\"");
    // A finding that ends the process cannot be passed over.
    if (properties::fatal_verdict(source, {.limits = arguments.limits})) continue;
    if (is_scheme(source)) read_program(source, arguments, console);
    saved->program = plain_text(source, arguments);
    for (const properties::Property& with_tool : arguments.outside_properties) {
      if (with_tool.name == saved->property->name) saved->property = &with_tool;
    }
    oracle::Verdict verdict;
    with_deep_stack([&] {
      verdict = judge_text(*saved->property, saved->allocator, saved->program,
                           {.limits = arguments.limits})
                    .verdict;
    });
    saved->symptom = verdict.symptom;
    saved->detail = verdict.detail;
    if (verdict.passed()) notes.fixed.push_back(path);
    if (verdict.failed()) known.push_back(std::move(*saved));
  }
  return known;
}

}  // namespace aam::cli
