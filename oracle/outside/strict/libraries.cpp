// cond-expand, import and define-library: R7RS §4.2.1, §5.2 and §5.6.
#include <algorithm>

#include "aam/oracle/outside/strict/grammar.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::outside {
namespace {

bool is_headed_by(const Syntax& form, std::string_view word) {
  return form.is_list() && !form.items.empty() && form[0].is_identifier() && form[0].name() == word;
}

std::string library_key(const Syntax& name) {
  std::string key;
  for (const Syntax* part : name.items) key += display(part->atom) + '-';
  return key;
}

// Nothing if it depends on the implementation. None is taken to have a name that starts "no-such".
std::optional<bool> holds_everywhere(const Syntax& need, bool is_r7rs) {
  if (need.is_identifier() || is_headed_by(need, "library")) {
    const std::string name = need.is_identifier() ? need.name() : library_key(need[1]);
    if (name.starts_with("no-such")) return false;
    const bool is_required = name == (need.is_identifier() ? "r7rs" : "scheme-base-");
    return is_r7rs && is_required ? std::optional(true) : std::nullopt;
  }
  if (is_headed_by(need, "not")) {
    const std::optional<bool> part = holds_everywhere(need[1], is_r7rs);
    return part ? std::optional(!*part) : std::nullopt;
  }
  const bool decider = is_headed_by(need, "or");
  bool is_known = true;
  for (const Syntax* one : need.from(1)) {
    const std::optional<bool> part = holds_everywhere(*one, is_r7rs);
    if (part == decider) return decider;
    is_known &= part.has_value();
  }
  return is_known ? std::optional(!decider) : std::nullopt;
}

void add_declarations(Forms forms, std::vector<const Syntax*>& all) {
  for (const Syntax* form : forms) {
    if (is_headed_by(*form, "cond-expand")) {
      add_declarations(chosen_everywhere(*form, /*is_r7rs=*/true), all);
    } else {
      all.push_back(form);
    }
  }
}

// Whether a second evaluation of this form of a library's body could be told from the first.
bool makes_state(const Syntax* form) {
  const bool is_plain =
      is_headed_by(*form, "define-syntax") ||
      (is_headed_by(*form, "define") && form->items.size() > 2 &&
       ((*form)[1].is_list() || !(*form)[2].is_list() || is_headed_by((*form)[2], "lambda")));
  return !is_plain || has_identifier(*form, [](const Syntax& one) { return one.name() == "set!"; });
}

}  // namespace

bool is_standard_name(std::string_view name) {
  static const std::set<std::string_view> kNames = [] {
    std::set<std::string_view> all;
    for (const auto& [library, names] : standard_libraries())
      all.insert(names.begin(), names.end());
    return all;
  }();
  return kNames.contains(name);
}

Forms chosen_everywhere(const Syntax& cond_expand, bool is_r7rs) {
  const auto is_else = [](const Syntax* clause) { return is_headed_by(*clause, "else"); };
  const Forms clauses = cond_expand.from(1);
  require(!clauses.empty() && std::ranges::none_of(clauses.first(clauses.size() - 1), is_else),
          cond_expand, "a cond-expand needs a clause, and else comes last");
  for (const Syntax* clause : clauses) {
    const std::optional<bool> holds =
        is_else(clause) ? true : holds_everywhere((*clause)[0], is_r7rs);
    require(holds.has_value(), *clause, "whether this requirement holds is open");
    require(!*holds || clause->items.size() > 1, *clause, "this clause needs a form");
    if (*holds) return clause->from(1);
  }
  throw SyntaxError(cond_expand.position, "what cond-expand does if no clause holds is open");
}

StrictLibraries::Bindings StrictLibraries::bindings_in(const Syntax& set,
                                                       const std::string& importer) {
  Bindings after;
  if (set.items.size() < 2 || !set[1].is_list()) {
    if (const auto defined = libraries_.find(library_key(set)); defined != libraries_.end()) {
      defined->second.importers.insert(importer);
      require(!defined->second.has_state || defined->second.importers.size() == 1, set,
              "a library may be loaded again for each importer, and this one has state");
      return defined->second.exports;
    }
    require(is_headed_by(set, "scheme") && set.items.size() == 2 &&
                standard_libraries().contains(display(set[1].atom)),
            set, "where this library is found is open");
    for (const std::string_view name : standard_libraries().at(set[1].name()))
      after.emplace(name, name);
    return after;
  }
  require(set.items.size() > 2, set, "this import set needs a name");
  Bindings before = bindings_in(set[1], importer);
  if (is_headed_by(set, "prefix")) {
    for (const auto& [name, origin] : before) after.emplace(set[2].name() + name, origin);
    return after;
  }
  for (const Syntax* part : set.from(2)) {
    const std::string& old_name = (part->is_list() ? (*part)[0] : *part).name();
    require(after.emplace((part->is_list() ? (*part)[1] : *part).name(), before[old_name]).second,
            *part, "it imports one name with two bindings");
    before.erase(old_name);
  }
  if (is_headed_by(set, "rename")) {
    after.merge(before);
    require(before.empty(), set, "it imports one name with two bindings");
  }
  return is_headed_by(set, "except") ? before : after;
}

void StrictLibraries::import_into(Bindings& visible, const std::string& importer,
                                  const Syntax& declaration) {
  require(declaration.items.size() > 1, declaration, "an import needs an import set");
  for (const Syntax* set : declaration.from(1)) {
    // A program is always given the standard names that it uses.
    for (const auto& [name, origin] : bindings_in(*set, importer)) {
      require(visible.emplace(name, origin).first->second == origin &&
                  (origin == name || !is_standard_name(name)),
              *set, "it imports one name with two bindings");
    }
  }
}

void StrictLibraries::define(const Syntax& library) {
  require(!is_headed_by(library[1], "scheme") && !is_headed_by(library[1], "srfi"), library[1],
          "this name of a library is reserved");
  const std::string key = library_key(library[1]);
  std::vector<const Syntax*> declarations;
  add_declarations(library.from(2), declarations);
  Bindings visible;
  Defined defined;
  // Our expander has every built-in name at hand, imported or not.
  const auto is_missing = [&](const Syntax& name) {
    require(visible.contains(name.name()) ||
                (!is_standard_name(name.name()) && find_primitive(name.name()) == nullptr),
            name, "the library does not import this name before it uses it");
    return false;
  };
  for (const Syntax* declaration : declarations) {
    if (is_headed_by(*declaration, "import")) import_into(visible, key, *declaration);
    if (!is_headed_by(*declaration, "begin")) continue;
    for (const Syntax* form : declaration->from(1)) has_identifier(*form, is_missing);
    defined.has_state |= std::ranges::any_of(declaration->from(1), makes_state);
  }
  for (const Syntax* declaration : declarations) {
    for (const Syntax* spec :
         is_headed_by(*declaration, "export") ? declaration->from(1) : Forms()) {
      const Syntax& inside = spec->is_list() ? (*spec)[1] : *spec;
      is_missing(inside);
      const std::string& origin =
          visible.try_emplace(inside.name(), key + ' ' + inside.name()).first->second;
      require(defined.exports.emplace((spec->is_list() ? (*spec)[2] : *spec).name(), origin).second,
              *spec, "it exports one name twice");
    }
  }
  libraries_.emplace(key, std::move(defined));
}

}  // namespace aam::outside
