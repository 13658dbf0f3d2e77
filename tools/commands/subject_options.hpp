// The options that say what is to be judged: which properties, of which tools, and what they stand
// for.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "aam/properties/domains/topic.hpp"
#include "aam/properties/outside/analyzers.hpp"
#include "aam/properties/outside/probe.hpp"
#include "aam/properties/outside/subjects.hpp"
#include "aam/tools/options/common_options.hpp"

namespace aam::cli {

struct ToolOptions : virtual ProgramOptions, VocabularyOptions {
  std::optional<std::string> interpreter;
  std::optional<std::string> analyzer;
  bool stays_alive = false;

  void add_tools(const OptionList& add);
};

struct SubjectOptions : MachineOptions, ToolOptions {
  std::vector<std::string> properties;
  std::optional<std::string> order;
  std::optional<std::string> refines;
  std::optional<std::string> domain;
  std::vector<std::string> never;
  std::optional<std::string> against;
  std::optional<std::string> implementation;
  std::string given;

  // Left by `complete`.
  std::optional<aam::properties::Probed> probed;
  std::vector<aam::properties::Property>
      outside_properties;  // of the options that name a tool or a claim
  std::shared_ptr<aam::properties::AnalyzerTests> analyzer_tests;
  std::shared_ptr<aam::properties::DomainTests> domain_tests;
  std::shared_ptr<aam::properties::Restrictions> restrictions;  // of the interpreter

  // --property, the tools, and the claims about a specification.
  void add_subjects(const OptionList& add);
  void complete(bool is_verbose = false);
  // On the tools, once their cases have come to this tally.
  std::vector<domains::Remark> remarks(const oracle::Tally& tally) const;
};

// What check and fuzz have in common.
struct JudgingOptions : SubjectOptions, VerdictOptions {
  std::vector<std::string> known;
  unsigned jobs = 1;

  void add_judging(const OptionList& add);
  void complete() { SubjectOptions::complete(verbose); }
};

// Throws std::invalid_argument.
outside::Tool tool_for(std::string name, const std::string& command, const ToolOptions& arguments);

properties::OutsideSubjects outside_subjects(const ToolOptions& arguments);

// Those options and the limits on steps, states and time, as a shell would need them.
std::string replay_options(const SubjectOptions& arguments);

// Those that the globs and --machine leave, of the outside subjects if there are any.
std::vector<const properties::Property*> chosen_properties(const SubjectOptions& arguments,
                                                           std::span<const std::string> globs);
// The properties of the file's own claims that the options leave: none, unless it is a
// specification. Throws InputError if --never names a variant that it lacks.
std::vector<const properties::Property*> claims_of(const Source& source,
                                                   const SubjectOptions& arguments);

}  // namespace aam::cli
