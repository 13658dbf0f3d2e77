// The properties of other people's interpreters and analyzers.
#pragma once

#include <optional>
#include <vector>

#include "aam/oracle/outside/tool.hpp"
#include "aam/properties/core/registry.hpp"
#include "aam/properties/outside/restrictions.hpp"
#include "aam/properties/scheme/vocabulary.hpp"

namespace aam::properties {

struct OutsideSubjects {
  std::optional<outside::Tool> interpreter = {};
  std::optional<outside::Tool> analyzer = {};
  // If there is one, other programs are skipped. Otherwise all are tried, and R5RS is generated.
  std::optional<Vocabulary> vocabulary = {};
  bool fold_case = false;
  // What probing found missing, and what it found beyond the vocabulary.
  std::vector<std::string> lacking = {};
  std::vector<std::string> extras = {};
  std::shared_ptr<Restrictions> restrictions =
      std::make_shared<Restrictions>();  // of the interpreter

  Vocabulary tested() const {
    return vocabulary.value_or(Vocabulary()).with_extras(extras).without(lacking);
  }
};

// Those about the tools that are given.
std::vector<Property> properties_of(const OutsideSubjects& subjects);
// The same with no tool, for the catalogue. A saved case names them, and never holds a command.
Topic outside_topic();

// Programs whose output the standard fixes: of every kind, or of one primitive each.
Generator portable_programs(const Vocabulary& supported);
Generator portable_calls(const Vocabulary& vocabulary);
// Programs that keep to the vocabulary. They may fail, diverge, or depend on what is left open.
Generator programs_within(const Vocabulary& vocabulary);

}  // namespace aam::properties
