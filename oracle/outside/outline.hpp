// A program as it is written, beside its expansion: what is at each line and column.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "aam/reference/shared/syntax/core/program.hpp"
#include "aam/reference/shared/syntax/expander/watcher.hpp"

namespace aam::outside {

class Outline final : ExpansionWatcher {
 public:
  // The source must be that of a program.
  Outline(const Source& source, bool fold_case);

  // A copy of its own, which may be edited.
  Program& program() { return program_; }
  const Program& program() const { return program_; }

  // Null unless a datum starts there.
  const Syntax* datum_at(Position position) const;
  // Empty unless a special form starts there.
  std::string_view keyword_at(Position position) const;
  bool has_code_at(Position position) const { return code_.contains(position); }
  // Whether a definition names a variable there, be it for the first time or not.
  bool is_defined_at(Position position) const { return defined_.contains(position); }
  bool has_macros() const { return has_macros_; }

  // The core expressions whose values are those of the expression at a position. A macro may have
  // made several, and a definition has none. Nothing if no expression is known to be there.
  std::optional<std::vector<Label>> expressions_at(Position position) const;

 private:
  void form(std::string_view keyword, const Syntax& written, const Scope& scope) override;
  void body(const Syntax& /*owner*/, std::string_view /*shape*/) override {}

  std::map<Position, std::string> keywords_;
  Program program_;
  SyntaxPool pool_;
  Heap heap_;
  std::map<Position, const Syntax*> data_;
  std::map<Position, std::vector<Label>> code_;  // the visible expressions, wherever there is any
  std::set<Position> defined_;
  bool has_macros_ = false;
};

}  // namespace aam::outside
