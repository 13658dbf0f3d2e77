#include "aam/tools/options/common_options.hpp"

#include <stdexcept>

#include "aam/tools/stores/files.hpp"

namespace aam::cli {

void OutputOptions::add_json(const OptionList& add) {
  add.flag("--json", json, "Print one JSON object");
}

// If its own file were forgotten, such an option would take a program's name and overwrite that.
Option OutputOptions::add_report(const OptionList& add, const std::string& name,
                                 std::optional<std::string>& path, const std::string& description) {
  return add.parsed(name, "FILE", description, [this, &path](const std::string& text) {
    if (is_program(text) || is_spec(text) || text.starts_with("--"))
      throw std::invalid_argument("needs a file to write, and " + text +
                                  " looks like an input or an option");
    if (text == "-") ++reports_to_standard_output;
    path = text;
  });
}

void ProgramOptions::add_file(const OptionList& add) {
  add.option("FILE", "", paths, "The program; - is standard input").required().single();
}

Option ProgramOptions::add_paths(const OptionList& add, const std::string& description) {
  return add.option("PATH", "", paths, description);
}

Option ProgramOptions::add_seed(const OptionList& add, const std::string& description) {
  return add.number("--seed", "N", seed, description, 0, UINT64_MAX);
}

void ProgramOptions::add_fold_case(const OptionList& add) {
  add.flag("--fold-case", fold_case, "Read names as lower case, as R5RS does");
}

void ProgramOptions::add_library_path(const OptionList& add) {
  add.option("--library-path", "DIR", library_path,
             "Seek libraries and included files here too; repeatable")
      .names_a_folder()
      .repeatable();
}

void ProgramOptions::add_limits(const OptionList& add) {
  add.number("--fuel", "STEPS", limits.fuel, "Stop after so many steps", 0);
  add.number("--max-work", "UNITS", limits.max_work, "Stop after so much work inside the steps", 0);
  add.number("--max-states", "N", limits.max_states, "Stop after so many states", 0);
  add.seconds("--timeout", limits.timeout_seconds, "Stop a run after so long");
  add.number("--max-memory", "MB", limits.max_memory_mb, "Stop at so much memory", 1,
             std::uint64_t{1} << 32U)
      .with_default(std::to_string(limits.max_memory_mb));
}

void ProgramOptions::add_host(const OptionList& add) {
  add.option("--stdin", "FILE", input_file, "The program's standard input");
  add.option("--files", "DIR", files, "The folder that the program may read").names_a_folder();
  add_seed(add);
  add_fold_case(add);
  add_library_path(add);
}

void MachineOptions::add_machine(const OptionList& add) {
  add.option("--machine", "NAME", machine, "See aam list machines");
  add.option("--alloc", "NAME", allocator, "See aam list allocators");
  add.flag("--gc", gc, "Collect garbage at every step");
  add.flag("--inexact-gc", inexact_gc, "The same, keeping what any stack needs");
  add_json(add);
  add_limits(add);
  add_host(add);
}

void VerdictOptions::add_verdicts(const OptionList& add) {
  add_report(add, "--junit", junit, "Write JUnit XML; - is standard output");
  add_report(add, "--html", html, "Write one self-contained page");
  add.flag("--strict", strict, "Exit with 3 if any check is inconclusive");
  add.flag("--verbose", verbose, "List every check, and a table of the properties");
}

void VocabularyOptions::add_vocabulary(const OptionList& add) {
  add.names("--supports", supports,
            "What the tool has: r5rs (the default), r7rs, or names of forms and primitives");
  add.names("--without", without, "Those of them that it lacks");
}

void add_size(const OptionList& add, std::optional<int>& nodes) {
  add.number("--size", "N", nodes, "Aim every program at so many nodes", 1, 10'000);
}

}  // namespace aam::cli
