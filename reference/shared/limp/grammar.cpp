// define-language, and the default mkV that follows from it (§6.11).
#include <set>

#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::limp {
namespace {

class GrammarReader {
 public:
  explicit GrammarReader(Spec& spec) : spec_(spec) {}

  Numbers read(Forms lines) {
    for (const Syntax* line : lines) {
      if (keyword_of(*line).empty() || line->items.size() < 3 || !(*line)[1].is_identifier() ||
          (*line)[1].name() != "::=")
        refuse(*line, "expected [name ::= production ...]");
      const std::string& name = (*line)[0].name();
      if (number_of(spec_.sorts, name) || number_of(spec_.externals.types, name))
        refuse((*line)[0], "there is already a sort named {}", name);
      spec_.sorts.push_back({name});
    }
    for (std::uint32_t type = 0; type < spec_.externals.types.size(); ++type) only(type);
    number_hidden_variants(lines);
    std::vector<std::vector<std::uint32_t>> included(lines.size());
    for (std::size_t sort = 0; sort < lines.size(); ++sort) {
      for (const Syntax* form : lines[sort]->from(2)) {
        if (form->is_identifier() || is_list_sort(*form)) {
          included[sort].push_back(sort_of(*form));
        } else {
          const Production made = production(*form, true);
          spec_.sorts[sort].productions.push_back(made);
        }
      }
    }
    for (std::size_t sort = 0; sort < lines.size(); ++sort) {
      std::set<Production> all;
      std::set<std::size_t> seen = {sort};
      for (std::vector<std::size_t> pending = {sort}; !pending.empty();) {
        const std::size_t next = pending.back();
        pending.pop_back();
        all.insert(spec_.sorts[next].productions.begin(), spec_.sorts[next].productions.end());
        if (next >= included.size()) continue;
        std::ranges::copy_if(included[next], std::back_inserter(pending),
                             [&](std::size_t other) { return seen.insert(other).second; });
      }
      if (all.empty()) refuse(*lines[sort], "{} has no terms", spec_.sorts[sort].name);
      spec_.sorts[sort].productions.assign(all.begin(), all.end());
    }
    add_hidden_variants();
    return variants_;
  }

 private:
  static bool is_list_sort(const Syntax& form) {
    return form.is_proper_list() && form.items.size() == 2 && is_ellipsis(form[1]);
  }

  // They come after the user's, which keep the numbers that they had before there were any.
  void number_hidden_variants(Forms lines) {
    for (const Syntax* line : lines) {
      for (const Syntax* form : line->from(2)) {
        const std::string_view keyword = keyword_of(*form);
        if (!form->is_identifier() && !is_list_sort(*form) && keyword != "address" &&
            keyword != "map" && keyword != "set")
          ++spec_.nil;
      }
    }
    spec_.cons = spec_.nil + 1;
    spec_.hole = spec_.nil + 2;
  }

  void add_hidden_variants() {
    const auto any = spec_.any_sort = static_cast<std::uint32_t>(spec_.sorts.size());
    spec_.variants.insert(spec_.variants.end(),
                          {{"%nil", {}}, {"%cons", {{any}, {any}}}, {"%hole", {}}});
    for (const std::uint32_t id : {spec_.nil, spec_.cons, spec_.hole})
      variants_.emplace(spec_.variants[id].name, id);
    Sort all{"any"};
    for (std::uint32_t id = 0; id < spec_.variants.size(); ++id)
      all.productions.push_back({Production::Form::kVariant, id, id == spec_.cons ? any : 0});
    for (std::uint32_t id = 0; id < spec_.externals.types.size(); ++id)
      all.productions.push_back({Production::Form::kExternal, id});
    all.productions.insert(
        all.productions.end(),
        {{Production::Form::kAddress, 0, any}, {Production::Form::kTable, Scalar::kSymbol, any}});
    spec_.sorts.push_back(all);
  }

  std::uint32_t list_of(const Syntax& element) {
    const std::uint32_t held = sort_of(element);
    const std::string name = fmt::format("({} ...)", spec_.sorts[held].name);
    const std::uint32_t sort = only({Production::Form::kVariant, spec_.nil}, name);
    spec_.sorts[sort].productions.resize(2, {Production::Form::kVariant, spec_.cons, held});
    return sort;
  }

  std::uint32_t external(const Syntax& form) const {
    const auto found = number_of(spec_.externals.types, name_at(form));
    if (!found) refuse(form, "a key has to be of an external sort, such as symbol or integer");
    return *found;
  }

  // The sort that has this production alone.
  std::uint32_t only(const Production& production, const std::string& name) {
    if (const auto found = number_of(spec_.sorts, name)) return *found;
    spec_.sorts.push_back({name, {production}});
    return static_cast<std::uint32_t>(spec_.sorts.size() - 1);
  }

  std::uint32_t only(std::uint32_t type) {
    return only({Production::Form::kExternal, type}, spec_.externals.types[type].name);
  }

  std::uint32_t sort_of(const Syntax& form) {
    if (form.is_identifier()) {
      if (const auto found = number_of(spec_.sorts, form.name())) return *found;
      refuse(form, "no sort is named {0}; a variant with no parts is written ({0})", form.name());
    }
    if (is_list_sort(form)) return list_of(form[0]);
    const Production made = production(form, false);
    const std::string held = spec_.sorts[made.sort].name;
    return only(made, made.form == Production::Form::kAddress
                          ? fmt::format("(address {})", held)
                          : fmt::format("(map {} {})", spec_.externals.types[made.id].name, held));
  }

  Production production(const Syntax& form, bool may_be_variant) {
    const std::string_view keyword = keyword_of(form);
    if (keyword == "address") {
      expect_parts(form, 1);
      return {Production::Form::kAddress, 0, sort_of(form[1])};
    }
    if (keyword == "map" || keyword == "set") {
      expect_parts(form, keyword == "map" ? 2 : 1);
      return {Production::Form::kTable, external(form[1]),
              keyword == "map" ? sort_of(form[2]) : only(Scalar::kBoolean)};
    }
    if (!may_be_variant)
      refuse(form, "expected a sort, (s ...), (address s), (map k s) or (set k)");
    if (keyword.empty() || keyword == "quote" || keyword == "...")
      refuse(form, "expected a sort or (variant sort ...)");
    if (!variants_.emplace(keyword, spec_.variants.size()).second)
      refuse(form, "the variant {} is declared twice; give it a sort that both can name", keyword);
    Variant variant{std::string(keyword), {}};
    variant.is_variadic = is_ellipsis(*form.items.back());
    const Forms fixed = form.from(1).first(form.items.size() - (variant.is_variadic ? 3 : 1));
    for (const Syntax* part : fixed) {
      if (is_ellipsis(*part))
        refuse(*part, "only the last field may repeat; write another as (s ...)");
      variant.fields.push_back(field(*part));
    }
    if (variant.is_variadic) variant.fields.push_back({list_of(form[form.items.size() - 2])});
    spec_.variants.push_back(std::move(variant));
    return {Production::Form::kVariant, static_cast<std::uint32_t>(spec_.variants.size() - 1)};
  }

  Field field(const Syntax& form) {
    const auto stored = lookup_named(keyword_of(form));
    const bool is_weak = keyword_of(form) == "weak";
    if (!stored && !is_weak && keyword_of(form) != "inline") return {sort_of(form)};
    expect_parts(form, 1);
    spec_.has_weak_fields |= is_weak;
    return {sort_of(form[1]), stored, true, is_weak};
  }

  Spec& spec_;
  Numbers variants_;
};

// Which sorts the rules can put directly within which, with no address in between.
class Nesting {
 public:
  explicit Nesting(const Spec& spec)
      : spec_(spec), ways_(spec.sorts.size()), sorts_with_(spec.variants.size()) {
    for (std::uint32_t sort = 0; sort < spec.sorts.size(); ++sort) {
      for (const auto& [form, id, held] : spec.sorts[sort].productions) {
        if (form == Production::Form::kTable) ++ways_[sort][held];
        if (form != Production::Form::kVariant || !spec.variants[id].is_built) continue;
        sorts_with_[id].push_back(sort);
        for (const Field& field : spec.variants[id].fields) {
          if (!field.stored) ++ways_[sort][field.sort];
        }
      }
    }
  }

  bool can_hold(std::uint32_t sort, std::uint32_t variant) const {
    std::set<std::uint32_t> seen = {sort};
    for (std::vector pending = {sort}; !pending.empty() && spec_.variants[variant].is_built;) {
      const std::uint32_t next = pending.back();
      pending.pop_back();
      if (spec_.production_in(next, Production::Form::kVariant, variant) != nullptr) return true;
      for (const auto& [inner, count] : ways_[next]) {
        if (count > 0 && seen.insert(inner).second) pending.push_back(inner);
      }
    }
    return false;
  }

  void note_stored(std::uint32_t variant, const Field& field) {
    for (const std::uint32_t sort : sorts_with_[variant]) --ways_[sort][field.sort];
  }

 private:
  const Spec& spec_;
  std::vector<std::map<std::uint32_t, int>> ways_;  // by outer sort, and then by inner
  std::vector<std::vector<std::uint32_t>> sorts_with_;
};

}  // namespace

// A line that begins with .... adds to the earlier line for its sort.
Numbers read_grammar(Spec& spec, Forms forms, SyntaxPool& pool) {
  std::vector<const Syntax*> lines;
  for (const Syntax* form : forms) {
    if (form->items.size() < 2) refuse(*form, "a language needs at least one sort");
    for (const Syntax* line : form->from(1)) {
      if (line->items.size() < 3 || !is_word((*line)[2], "....")) {
        lines.push_back(line);
        continue;
      }
      const auto earlier = std::ranges::find(lines, keyword_of(*line),
                                             [](const Syntax* one) { return keyword_of(*one); });
      if (earlier == lines.end()) refuse(*line, "no earlier line defines {}", keyword_of(*line));
      std::vector items = (*earlier)->items;
      std::ranges::copy(line->from(3), std::back_inserter(items));
      *earlier = pool.list((*earlier)->position, items);
    }
  }
  return GrammarReader(spec).read(lines);
}

// Each field that is stored breaks its cycles, so later ones on those cycles stay inline.
void store_recursive_fields(Spec& spec) {
  if (Variant& cons = spec.variants[spec.cons]; cons.is_built) {
    for (Field& field : cons.fields) field = {field.sort, Lookup::kResolve, true};
  }
  Nesting nesting(spec);
  for (std::uint32_t variant = 0; variant < spec.variants.size(); ++variant) {
    for (Field& field : spec.variants[variant].fields) {
      if (field.is_annotated || !nesting.can_hold(field.sort, variant)) continue;
      field.stored = Lookup::kResolve;
      nesting.note_stored(variant, field);
    }
  }
}

}  // namespace aam::limp
