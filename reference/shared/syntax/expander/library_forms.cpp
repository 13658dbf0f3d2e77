// Libraries, include and cond-expand (R7RS §4.1.7, §4.2.1, §5.2, §5.6).
//
// The variables of a library join those of the top level, and its body runs where it is first
// imported. Every built-in name is there without being imported, unless something else has that
// name.
#include <fmt/format.h>

#include <algorithm>

#include "aam/reference/shared/syntax/expander/expander.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam {
namespace {

namespace fs = std::filesystem;
using Exports = std::map<std::string, Meaning>;

std::string_view head_of(const Syntax& form) {
  return form.is_proper_list() && !form.items.empty() && form[0].is_identifier()
             ? std::string_view(form[0].name())
             : "";
}

// Files.

// Beside the file that has the form, beside the program, and then along the library path.
std::vector<fs::path> places_for(Expander& x, const Syntax& form,
                                 const std::vector<fs::path>& names) {
  const Source& main = x.build.program().source();
  std::vector folders = {fs::path(main.name).parent_path()};
  if (form.position.file != nullptr &&
      fs::path(form.position.file->name).parent_path() != folders[0])
    folders.insert(folders.begin(), fs::path(form.position.file->name).parent_path());
  folders.insert(folders.end(), main.library_path.begin(), main.library_path.end());
  std::vector<fs::path> places;
  for (const fs::path& folder : folders) {
    for (const fs::path& name : names) places.push_back((folder / name).lexically_normal());
  }
  return places;
}

std::optional<fs::path> first_file(const std::vector<fs::path>& places) {
  const auto found = std::ranges::find_if(places, [](const fs::path& path) {
    std::error_code error;
    return is_regular_file(path, error);
  });
  return found == places.end() ? std::nullopt : std::optional(*found);
}

// Hands `use` the forms of the first of these files that there is.
void with_file(Expander& x, const Syntax& form, const std::string& what,
               const std::vector<fs::path>& places, bool fold_case,
               const std::function<void(Forms, const Source*)>& use) {
  const std::optional<fs::path> path = first_file(places);
  if (!path) {
    std::string tried;
    for (const fs::path& place : places) tried += (tried.empty() ? "" : ", ") + place.string();
    throw SyntaxError(form.position, fmt::format("cannot find {}; looked for {}", what, tried));
  }
  const Source* source = kept(load_source(*path));
  if (std::ranges::count(x.files_under_way, source) > 0)
    throw SyntaxError(form.position, what + " needs itself");
  Reader reader(source->text, x.macros.pool, x.build.program().heap(), fold_case || x.fold_case);
  reader.set_file(source);
  const std::vector<const Syntax*> forms = reader.read_file();
  // A file pays for its own expansion, but only once.
  const auto& parts = x.build.program().parts;
  if (std::ranges::count(parts, source, &Program::Part::source) == 0)
    x.macros.work_left += 1000 * static_cast<std::int64_t>(reader.data_count());
  constexpr std::size_t kWorkOfOpening = 2000;
  const std::size_t work = kWorkOfOpening + parts.size() + source->text.size();
  if (std::cmp_less(x.macros.work_left, work))
    throw SyntaxError(form.position, "files are included too many times, " + what + " among them");
  x.macros.spend(work, form);
  x.files_under_way.push_back(source);
  use(forms, source);
  x.files_under_way.pop_back();
}

void for_each_included(Expander& x, const Syntax& form,
                       const std::function<void(const Syntax&)>& visit) {
  for (const Syntax* name : form.from(1)) {
    if (!name->atom.is(Type::kString))
      throw SyntaxError(name->position, "expected the name of a file, as a string");
    const std::string text = display(name->atom);
    with_file(x, *name, text, places_for(x, *name, {text}), head_of(form).ends_with("-ci"),
              [&](Forms forms, const Source* source) {
                for (const Syntax* one : forms) visit(*one);
                x.build.program().parts.push_back({source, text});
              });
  }
}

void include_in_body(Expander& x, const Syntax& form, Body& body) {
  for_each_included(x, form, [&](const Syntax& one) { x.scan(one, body); });
}

// As the body of a `begin`.
Label as_sequence(Expander& x, const Syntax& form, const Scope& scope) {
  const Syntax* whole = &form;
  return x.body(form, {&whole, 1}, scope);
}

// Libraries.

std::vector<std::string> parts_of_name(const Syntax& name) {
  std::vector<std::string> parts;
  for (const Syntax* part : name.items) {
    if (part->is_identifier() || part->atom.is_fixnum()) parts.push_back(display(part->atom));
  }
  if (parts.empty() || parts.size() < name.items.size() || !name.is_proper_list())
    throw SyntaxError(name.position, "a library's name is a list of names and numbers");
  return parts;
}

std::string key_of(const Syntax& name) {
  return fmt::format("({})", fmt::join(parts_of_name(name), " "));
}

std::vector<fs::path> files_of_library(Expander& x, const Syntax& name) {
  const std::string stem = fmt::to_string(fmt::join(parts_of_name(name), "/"));
  return places_for(x, name, {stem + ".sld", stem + ".sls", stem + ".scm"});
}

const std::vector<std::string_view>* standard_names(const Syntax& name) {
  const std::vector<std::string> parts = parts_of_name(name);
  const bool is_standard =
      parts.size() == 2 && parts[0] == "scheme" && standard_libraries().contains(parts[1]);
  return is_standard ? &standard_libraries().at(parts[1]) : nullptr;
}

bool holds(Expander& x, const Syntax& need) {
  if (need.is_identifier())
    return need.name() == "else" || std::ranges::count(kFeatures, need.name()) > 0;
  const std::string_view head = head_of(need);
  const auto part_holds = [&](const Syntax* part) { return holds(x, *part); };
  if (head == "and") return std::ranges::all_of(need.from(1), part_holds);
  if (head == "or") return std::ranges::any_of(need.from(1), part_holds);
  if (head == "not" && need.items.size() == 2) return !holds(x, need[1]);
  if (head != "library" || need.items.size() != 2)
    throw SyntaxError(need.position,
                      "expected a feature, (library name), or and, or or not of those");
  return standard_names(need[1]) != nullptr || x.libraries.contains(key_of(need[1])) ||
         first_file(files_of_library(x, need[1]));
}

Forms chosen_forms(Expander& x, const Syntax& form) {
  for (const Syntax* clause : form.from(1)) {
    if (holds(x, *list_in(form, *clause, 1)[0])) return clause->from(1);
  }
  return {};
}

void define_library(Expander& x, const Syntax& form);

Library& library_named(Expander& x, const Syntax& name) {
  const std::string key = key_of(name);
  if (x.libraries.contains(key)) return x.libraries.at(key);
  if (const auto* names = standard_names(name)) {
    Library& library = x.libraries[key];
    library.is_standard = true;
    for (const std::string_view one : *names) {
      const Datum symbol = Datum::symbol(one);
      const Meaning meaning = Expander::base_scope().lookup({.atom = symbol});
      library.exports.emplace(
          one, std::holds_alternative<Free>(meaning) ? Free{symbol, /*is_builtin=*/true} : meaning);
    }
    return library;
  }
  with_file(x, name, "the library " + key, files_of_library(x, name), false,
            [&](Forms forms, const Source* source) {
              for (const Syntax* form : forms) {
                if (head_of(*form) == "define-library") define_library(x, *form);
              }
              if (!x.libraries.contains(key))
                throw SyntaxError(name.position,
                                  fmt::format("{} does not define {}", source->name, key));
              x.build.program().parts.push_back({source, ""});
            });
  return x.libraries.at(key);
}

// Adds the library that the set is taken from to `used`.
Exports import_set(Expander& x, const Syntax& set, std::vector<Library*>& used) {
  const std::string_view head = head_of(set);
  const bool is_change = head == "only" || head == "except" || head == "prefix" || head == "rename";
  if (!is_change || set.items.size() < 2 || !set[1].is_list())
    return used.emplace_back(&library_named(x, set))->exports;
  Exports before = import_set(x, set[1], used);
  Exports after;
  const auto name_in = [](const Syntax& part) {
    if (!part.is_identifier()) throw SyntaxError(part.position, "expected a name");
    return part.name();
  };
  const auto take = [&](const Syntax& part) {
    const auto found = before.extract(name_in(part));
    if (!found) throw SyntaxError(part.position, part.name() + " is not in that import set");
    return found.mapped();
  };
  if (head == "prefix") {
    if (set.items.size() != 3) throw SyntaxError(set.position, "expected (prefix import-set name)");
    for (const auto& [name, meaning] : before) after.emplace(name_in(set[2]) + name, meaning);
    return after;
  }
  for (const Syntax* part : set.from(2)) {
    if (head != "rename") {
      after.emplace(name_in(*part), take(*part));
    } else if (part->is_proper_list() && part->items.size() == 2) {
      after.emplace(name_in((*part)[1]), take((*part)[0]));
    } else {
      throw SyntaxError(part->position, "expected (old-name new-name)");
    }
  }
  if (head == "rename") after.merge(before);
  return head == "except" ? before : after;
}

std::vector<Library*> import_into(Expander& x, const Syntax& form, Scope& scope) {
  x.is_r7rs = true;
  std::vector<Library*> used;
  for (const Syntax* set : form.from(1)) {
    for (const auto& [name, meaning] : import_set(x, *set, used)) {
      const Syntax identifier{.atom = Datum::symbol(name)};
      // Under its own name a built-in one is there already, and a program may define it further
      // down.
      if (meaning != Expander::base_scope().lookup(identifier)) scope.bind(identifier, meaning);
    }
  }
  return used;
}

void add_steps(Library& library, Body& body) {
  for (Library* other : std::exchange(library.imports, {})) add_steps(*other, body);
  for (const Label step : std::exchange(library.steps, {}))
    body.steps.emplace_back([step] { return step; });
}

void import(Expander& x, const Syntax& form, Body& body) {
  if (!body.is_top_level) throw SyntaxError(form.position, "import belongs at the top level");
  for (Library* library : import_into(x, form, *x.imported)) add_steps(*library, body);
}

struct LibraryUnderWay {
  Scope& imported;
  Body body;
  Library made = {};
  std::vector<const Syntax*> exports = {};
};

void declare(Expander& x, const Syntax& form, LibraryUnderWay& library) {
  const std::string_view head = head_of(form);
  if (head == "export") {
    library.exports.insert(library.exports.end(), form.items.begin() + 1, form.items.end());
  } else if (head == "import") {
    std::ranges::copy(import_into(x, form, library.imported),
                      std::back_inserter(library.made.imports));
  } else if (head == "begin") {
    for (const Syntax* part : form.from(1)) x.scan(*part, library.body);
  } else if (head == "include" || head == "include-ci") {
    include_in_body(x, form, library.body);
  } else if (head == "include-library-declarations") {
    for_each_included(x, form, [&](const Syntax& one) { declare(x, one, library); });
  } else if (head == "cond-expand") {
    for (const Syntax* part : chosen_forms(x, form)) declare(x, *part, library);
  } else {
    throw SyntaxError(form.position,
                      "expected export, import, begin, include, include-ci, "
                      "include-library-declarations or cond-expand");
  }
}

void define_library(Expander& x, const Syntax& form) {
  const std::string key = key_of(*list_in(form, form, 2)[1]);
  x.is_r7rs = true;
  Scope& imported = x.new_scope(Expander::base_scope());
  imported.seal();
  imported.keep_in_chain();
  LibraryUnderWay library{imported, {x.new_scope(imported)}};
  for (const Syntax* declaration : form.from(2)) declare(x, *declaration, library);
  for (const auto& step : library.body.steps) library.made.steps.push_back(step());
  library.made.variables = library.body.variables;
  if (x.running_libraries.contains(key)) {
    // A variable stands for its `load`, just as the others stand for their cells.
    const VariableId load = x.build.temporary(form.position);
    library.made.variables.insert(library.made.variables.begin(), load);
    library.made.steps = {x.build.reference(form.position, load)};
  }
  std::ranges::copy(library.made.variables, std::back_inserter(x.top_level->variables));
  for (const Syntax* spec : library.exports) {
    const bool renames = head_of(*spec) == "rename" && spec->items.size() == 3;
    const Syntax& inside = identifier_in(form, renames ? (*spec)[1] : *spec);
    const Meaning meaning = library.body.scope.lookup(inside);
    if (std::holds_alternative<Free>(meaning) && inside.name() != "..." && inside.name() != "_") {
      const std::string& name = std::get<Free>(meaning).symbol.as_symbol();
      if (find_primitive(name) == nullptr && !prelude_source(name))
        throw SyntaxError(inside.position,
                          fmt::format("{} exports {}, which it does not define", key, name));
    }
    library.made.exports[identifier_in(form, renames ? (*spec)[2] : *spec).name()] = meaning;
  }
  if (!x.libraries.emplace(key, std::move(library.made)).second)
    throw SyntaxError(form.position, key + " is defined twice");
}

Label cell_of(Builder& build, Position at, VariableId variable) {
  build.program().edit_variable(variable).is_assigned = true;
  const VariableId value = build.temporary(at);
  return build.add(at,
                   Lambda{{{.parameters = {}, .body = build.reference(at, variable)},
                           {.parameters = {value},
                            .body = build.add(at, Assign{variable, build.reference(at, value)})}}});
}

Label load_of(Expander& x, Position at, Library& library, std::vector<Label>& steps) {
  Builder& build = x.build;
  const VariableId is_loaded = x.top_level->variables.emplace_back(build.temporary(at));
  steps.push_back(build.definition(at, is_loaded, build.constant(at, Datum::boolean(false))));
  build.program().edit_variable(is_loaded).is_assigned = true;
  std::vector<Label> body = std::exchange(library.steps, {});
  body.insert(body.begin(),
              build.add(at, Assign{is_loaded, build.constant(at, Datum::boolean(true))}));
  return x.thunk(at, build.add(at, If{build.reference(at, is_loaded), build.constant(at, Datum()),
                                      build.sequence(at, std::move(body))}));
}

bool names_files(const Syntax& form) {
  return form.items.size() > 1 && form[1].atom.is(Type::kString);
}

constexpr Keyword kLibraryForms[] = {
    {"import", "(import import-set ...)", 0, kAnyNumber, nullptr, import},
    {"define-library", "(define-library (name ...) declaration ...)", 1, kAnyNumber, nullptr,
     [](Expander& x, const Syntax& form, Body& body) {
       if (!body.is_top_level)
         throw SyntaxError(form.position, "define-library belongs at the top level");
       define_library(x, form);
       x.library_definitions.push_back(&form);
     }},
    {"include", "(include file ...)", 1, kAnyNumber, as_sequence, include_in_body, names_files},
    {"include-ci", "(include-ci file ...)", 1, kAnyNumber, as_sequence, include_in_body,
     names_files},
    {"cond-expand", "(cond-expand (requirement form ...) ...)", 0, kAnyNumber, as_sequence,
     [](Expander& x, const Syntax& form, Body& body) {
       for (const Syntax* part : chosen_forms(x, form)) x.scan(*part, body);
     }},
};

}  // namespace

std::span<const Keyword> library_forms() { return kLibraryForms; }

Label libraries_for_eval(Expander& x, Position at, std::vector<Label>& steps) {
  Program& program = x.build.program();
  const auto text = [&](const std::string& bytes) {
    return x.build.constant(at, program.heap().string(bytes));
  };
  std::vector<Label> folders;
  for (const fs::path& folder : program.source().library_path) folders.push_back(text(folder));
  std::string definitions;
  for (const Syntax* form : x.library_definitions)
    definitions += write(to_datum(*form, program.heap(), 0));
  std::vector all = {text(program.source().name), x.build.call(at, "list", folders),
                     text(definitions)};
  for (auto& [name, library] : x.libraries) {
    if (library.is_standard) continue;
    std::vector entry = {text(name), load_of(x, at, library, steps)};
    for (const VariableId variable :
         std::span(library.variables).subspan(x.running_libraries.count(name)))
      entry.push_back(cell_of(x.build, at, variable));
    all.push_back(x.build.call(at, "list", std::move(entry)));
  }
  return x.build.call(at, "list", std::move(all));
}

bool include_loaded(Expander& x, const Syntax& form, Body& top_level) {
  if (head_of(form) != "load" || form.items.size() != 2 || !names_files(form) ||
      !std::holds_alternative<Free>(top_level.scope.lookup(form[0])) ||
      !first_file(places_for(x, form, {display(form[1].atom)})))
    return false;
  include_in_body(x, form, top_level);
  return true;
}

}  // namespace aam
