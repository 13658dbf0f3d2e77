// Makes the expressions and variables of a Program.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {

// What it makes is not visible until `show` says that the user wrote it.
class Builder {
 public:
  explicit Builder(Program& program) : program_(program) {}

  Program& program() { return program_; }

  Label add(Position at, Expr::Form form);
  Label show(Label label);
  Label constant(Position at, Datum value) { return add(at, program_.literal(value)); }
  Label reference(Position at, VariableId variable) { return add(at, Reference{variable}); }
  Label call(Position at, std::string_view primitive_name, std::vector<Label> operands);
  // The unspecified value if there are no steps.
  Label sequence(Position at, std::vector<Label> steps);
  // `value`, told that it will be known as `variable` should it be a lambda.
  Label named(VariableId variable, Label value);
  Label definition(Position at, VariableId variable, Label value);
  Label letrec(Position at, std::vector<VariableId> variables, Label body);

  VariableId variable(Position at, std::string_view name, bool is_written);
  VariableId temporary(Position at) { return variable(at, "(temporary)", false); }

  // While this is set, whatever is made is library code that the user called on at this position.
  std::optional<Position> library_site;

 private:
  Program& program_;
  std::vector<std::uint32_t> heights_;
};

}  // namespace aam
