// The properties of other people's analyzers.
#pragma once

#include <mutex>
#include <set>

#include "aam/oracle/outside/analyzer.hpp"
#include "aam/properties/outside/subjects.hpp"

namespace aam::properties {

class AnalyzerTests {
 public:
  // The subjects have an analyzer. It is claimed to refine the other, if there is one.
  AnalyzerTests(OutsideSubjects subjects, outside::Judging judging,
                std::optional<outside::Tool> other)
      : subjects_(std::move(subjects)), judging_(judging), other_(std::move(other)) {}

  // They refer to this object.
  std::vector<Property> properties();
  // What passing cases have shown: the fields that went unchecked, and if places are to be listed,
  // the shortest program on which the analyzer was less precise than `worklist`.
  std::vector<std::string> remarks();

 private:
  struct Tools {
    outside::Tool analyzer;
    std::optional<outside::Tool> other;
  };
  using Decide = oracle::Verdict (AnalyzerTests::*)(const Tools&, oracle::Subject&,
                                                    const Allocator&);

  oracle::Judge judge_by(Decide decide);
  oracle::Verdict covers_run(const Tools& tools, oracle::Subject& subject,
                             const Allocator& allocator);
  oracle::Verdict refines_other(const Tools& tools, oracle::Subject& subject,
                                const Allocator& allocator);

  OutsideSubjects subjects_;
  outside::Judging judging_;
  std::optional<outside::Tool> other_;
  std::mutex mutex_;  // guards the rest
  std::set<std::string> unchecked_;
  std::string imprecise_program_;
  std::string imprecise_places_;
};

// The properties with no analyzer, for the catalogue.
Topic analyzers_topic();

}  // namespace aam::properties
