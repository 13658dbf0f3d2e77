// Chapters 4, 5 and 7 of R5RS or R7RS, where they are narrower than our own expander. These checks
// see only programs that the expander has accepted, and throw SyntaxError.
#pragma once

#include <functional>
#include <map>
#include <set>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/syntax/expander/watcher.hpp"

namespace aam::outside {

// What the forms of a program say that its core expressions no longer show. The forms that one
// template of a macro makes all have one position.
struct WrittenForms {
  struct Binder {
    std::string_view keyword;
    std::size_t bindings;
    auto operator<=>(const Binder&) const = default;
  };
  std::map<Position, std::set<Binder>> binders;  // let and its kin, and parameterize
  std::set<Position> quasiquoted;                // the lists and vectors of templates
  std::set<Position> last_splices;  // of each e in (... ,@e), whose list we share and do not copy
  std::set<Position> record_types;  // of their names
  std::optional<Position> last_import;
  std::size_t libraries = 0;

  // How many bindings such a form has here. Zero if there is none.
  std::size_t bindings_of(std::string_view keyword, Position at) const;
};

inline void require(bool holds, const Syntax& at, const char* why) {
  if (!holds) throw SyntaxError(at.position, why);
}

// Whether a library of R7RS exports it, as one does each name of R5RS.
bool is_standard_name(std::string_view name);
// Whether the test holds of some identifier in the form.
bool has_identifier(const Syntax& form, const std::function<bool(const Syntax&)>& test);

void check_syntax_rules(const Syntax& rules, const Scope& scope, bool is_r7rs);
// The forms that a cond-expand chooses, which must be the same in every implementation.
Forms chosen_everywhere(const Syntax& cond_expand, bool is_r7rs);

// R7RS §5.2 and §5.6.
class StrictLibraries {
 public:
  void define(const Syntax& library);
  void import(const Syntax& declaration) { import_into(program_, "", declaration); }

 private:
  // From each name to where its binding was made. For a standard binding, that is its own name.
  using Bindings = std::map<std::string, std::string>;
  struct Defined {
    Bindings exports;
    bool has_state = false;
    std::set<std::string> importers = {};
  };

  Bindings bindings_in(const Syntax& set, const std::string& importer);
  void import_into(Bindings& visible, const std::string& importer, const Syntax& declaration);

  std::map<std::string, Defined> libraries_;
  Bindings program_;
};

class StrictGrammar final : public ExpansionWatcher {
 public:
  explicit StrictGrammar(bool is_r7rs) : is_r7rs_(is_r7rs) {}
  void form(std::string_view keyword, const Syntax& form, const Scope& scope) override;
  void body(const Syntax& owner, std::string_view shape) override;

  WrittenForms written;

 private:
  void expression(std::string_view keyword, const Syntax& form, const Scope& scope);
  void binding_form(std::string_view keyword, const Syntax& form, const Scope& scope);
  void declaration(std::string_view keyword, const Syntax& form, const Scope& scope);
  void quasiquotation(const Syntax& form, const Scope& scope, int level, bool may_splice);
  void assignment(const Syntax& name, const Scope& scope) const;
  void definition(const Syntax& name, const Scope& scope);
  void outermost_definition(const Syntax& name, const Scope& scope, bool is_new);
  void syntax_definition(const Syntax& form, const Scope& scope);
  void record_type(const Syntax& form, const Scope& scope);

  bool is_r7rs_;
  StrictLibraries libraries_;
  // The scopes of the program's top level and of its libraries, and the one that is being expanded.
  std::set<const Scope*> outermost_;
  const Scope* top_level_ = nullptr;
  const Scope* unit_ = nullptr;
  bool awaits_outermost_ = true;
  bool is_past_imports_ = false;
  std::set<const Syntax*> has_body_;
  // The identity of each name that a scope defines, by that identity or, if outermost, its symbol.
  std::map<std::pair<const Scope*, std::uint64_t>, std::uint64_t> defined_;
  std::map<const Scope*, std::vector<const Syntax*>> definitions_;
  // §7.3 defines some forms by procedures, and a program of R5RS may define those anew.
  bool has_derived_form_ = false;
  bool redefines_their_parts_ = false;
};

}  // namespace aam::outside
