// Damages a text in one place, and sees whether and where a reader complains.
#pragma once

#include <functional>
#include <optional>
#include <span>

#include "aam/oracle/verdict.hpp"
#include "aam/properties/core/random.hpp"
#include "aam/properties/scheme/laws/form_grammar.hpp"
#include "aam/reference/shared/base/source.hpp"

namespace aam::properties {

// Says where the text is wrong, if it is.
using Read = std::optional<Position> (*)(const std::string&);

// Its choices depend on the forms of the text alone, so a saved case gets the same damage.
class Vandal {
 public:
  // Where the forms of a text lean on each other, any of them may show the damage.
  Vandal(const std::string& text, Read read, bool is_interdependent);

  // Drops, repeats, replaces, swaps, wraps or dots a part of some list, several times over. Each
  // text has to be read, or refused at that line, and refused if it has left the grammar.
  oracle::Verdict damage_anywhere(const FormGrammar& grammar);

  // Puts a misfit in a list for which `is_target` holds. That has to be refused at its line.
  using IsTarget = std::function<bool(const Sexp& top, const Sexp& list)>;
  oracle::Verdict insert_misfit(const IsTarget& is_target,
                                std::span<const std::string_view> misfits);

 private:
  struct Damaged {
    std::string text;
    std::size_t line;
    std::string change;

    oracle::Verdict failure(const std::optional<Position>& at) const;
  };

  std::optional<Damaged> damaged(const IsTarget& is_target, const std::function<void(Sexp&)>& edit);
  void edit_at_random(Sexp& list);
  oracle::Verdict unbalance();

  Sexp forms_;
  Read read_;
  bool is_interdependent_;
  Random random_;
};

}  // namespace aam::properties
