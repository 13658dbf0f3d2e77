// Syntax to the core language. To read a program, call `parse`.
#pragma once

#include <deque>
#include <functional>
#include <set>
#include <span>
#include <string_view>
#include <vector>

#include "aam/reference/shared/syntax/expander/builder.hpp"
#include "aam/reference/shared/syntax/expander/macro.hpp"
#include "aam/reference/shared/syntax/expander/watcher.hpp"

namespace aam {

class Expander;

inline constexpr std::size_t kAnyNumber = static_cast<std::size_t>(-1);

// A body or the top level, while its definitions are being found. What they define is bound before
// any expression is expanded, so each step is put off until then.
struct Body {
  Scope& scope;
  bool is_top_level = false;
  std::vector<VariableId> variables = {};
  std::vector<std::function<Label()>> steps = {};
  std::string shape = {};        // see ExpansionWatcher
  Body* splices_into = nullptr;  // whose scope gets its definitions
};

// A special form. One with neither function, such as `else`, has a meaning only inside another.
struct Keyword {
  std::string_view name;
  std::string_view usage;
  std::size_t fewest_operands = 0;
  std::size_t most_operands = kAnyNumber;
  Label (*expression)(Expander&, const Syntax& form, const Scope&) = nullptr;
  void (*definition)(Expander&, const Syntax& form, Body&) = nullptr;

  // If set, the name is a keyword only in the forms that pass, and elsewhere an ordinary name.
  bool (*applies_to)(const Syntax& form) = nullptr;
};

std::span<const Keyword> core_forms();
std::span<const Keyword> binding_forms();
std::span<const Keyword> conditional_forms();
std::span<const Keyword> quotation_forms();
std::span<const Keyword> record_forms();
std::span<const Keyword> control_forms();
std::span<const Keyword> dynamic_forms();
std::span<const Keyword> library_forms();

// A use of a name that no scope binds, to be linked once the whole program has been seen.
struct FreeUse {
  Label label;  // an Unbound, or an Assign whose variable is not filled in
  Datum symbol;
  bool is_from_library = false;  // from the prelude, which may use names that start with %
  std::optional<Position> called_at = {};
  std::size_t operand_count = 0;  // of that call
  bool is_builtin = false;
};

struct Library {
  std::map<std::string, Meaning> exports = {};
  std::vector<Label> steps = {};  // until it is first imported
  std::vector<Library*> imports = {};
  std::vector<VariableId> variables = {};
  bool is_standard = false;
};

// Members throw SyntaxError.
class Expander {
 public:
  explicit Expander(Program& program) : build(program) {}

  Builder build;
  MacroWorkspace macros;
  std::vector<FreeUse> free_uses;
  std::vector<Datum> permissions;  // in the order of their bits
  ExpansionWatcher* watcher = nullptr;
  bool fold_case = false;
  bool is_r7rs = false;        // the program has an import
  bool has_contracts = false;  // the forms of chapter 7 are defined
  bool has_lazy = false;       // and a delay-force
  bool may_repeat = false;     // what is being expanded may be evaluated more than once
  Body* top_level = nullptr;
  Scope* imported = nullptr;  // lies round that
  std::map<std::string, Library> libraries;
  std::vector<const Syntax*> library_definitions;  // but for those in files of their own
  std::set<std::string> running_libraries;         // under `eval`: those that the program has
  std::vector<const Source*> files_under_way;

  // Binds the keywords and nothing else.
  static const Scope& base_scope();
  Scope& new_scope(const Scope& parent) { return scopes_.emplace_back(parent, macros.work_left); }

  Label expand(const Syntax& written, const Scope& scope);
  std::vector<Label> expand_each(Forms forms, const Scope& scope);
  // Forms that may include definitions, in a new scope.
  Label body(const Syntax& owner, Forms forms, const Scope& scope);
  void scan(const Syntax& written, Body& body);

  // Binds each to a new variable. They must be different identifiers.
  std::vector<VariableId> bind(Forms identifiers, Scope& scope);
  // Binds the formals of a lambda, and leaves the body to the caller.
  Clause parameters(const Syntax& formals, Scope& scope);
  Clause clause(const Syntax& owner, const Syntax& formals, Forms forms, const Scope& scope);
  VariableId define(const Syntax& identifier, Body& body);
  const Macro* macro(const Syntax& written, const Scope& scope);
  Label quote(const Syntax& datum, Position at);
  // A call of a procedure of the prelude.
  Label library_call(Position at, std::string_view name, std::vector<Label> operands);
  Label thunk(Position at, Label body) {
    return build.add(at, Lambda{{{.parameters = {}, .body = body}}});
  }
  // An identifier that means the keyword, whatever the program binds.
  const Syntax* keyword_named(std::string_view name, Position at);

  // Whether `form` is an identifier that means the keyword `name`.
  static bool is_keyword(const Syntax& form, std::string_view name, const Scope& scope);

 private:
  const Syntax& without_macros(const Syntax& form, const Scope& scope);
  Label variable_use(const Syntax& identifier, const Scope& scope);
  Label call(const Syntax& form, const Scope& scope);

  std::deque<Scope> scopes_;
  std::deque<Macro> macro_definitions_;
  std::size_t depth_ = 0;
};

// Takes (load "file") at the top level for an include, if the file is there. The rest of the
// program can then use its definitions, and an analysis can see them.
bool include_loaded(Expander& x, const Syntax& form, Body& top_level);

// What `eval` is told of the program, so that it can share its libraries. The value is
//
//   (file-name (folder ...) definitions-as-text (library-name load cell ...) ...)
//
// `load` runs the library's body unless that has run. There is a cell for each of its variables: a
// procedure that gives the value, or takes a new one. Other definitions that this needs go to
// `steps`.
Label libraries_for_eval(Expander& x, Position at, std::vector<Label>& steps);

// The meaning of an identifier that is used or assigned as a variable.
Meaning as_variable(const Syntax& identifier, const Scope& scope);

// Says what a use of a keyword should look like. `part` is where it goes wrong.
[[noreturn]] void malformed(const Syntax& form, const Syntax& part);
// `part`, which must be a proper list of so many items.
Forms list_in(const Syntax& form, const Syntax& part, std::size_t fewest = 0,
              std::size_t most = kAnyNumber);
const Syntax& identifier_in(const Syntax& form, const Syntax& part);

}  // namespace aam
