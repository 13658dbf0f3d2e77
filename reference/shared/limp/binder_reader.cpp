// define-binders.
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::limp {
namespace {

using Path = std::vector<Binder::Step>;

// The shape of a binding form, as in (lam (list (par x _) ...) body).
class BindingShape {
 public:
  BindingShape(const Spec& spec, const Syntax& shape) : spec_(spec) {
    variant = add_fields(shape, {});
  }

  struct Place {
    Path path;  // its first step is into the whole form
    std::uint32_t sort;
    const Syntax* leaf;
  };

  std::uint32_t variant;
  std::vector<Place> places;  // of each name and each _

  const Place& named(const Syntax& name) const {
    const auto found = std::ranges::find_if(
        places, [&](const Place& place) { return is_word(*place.leaf, name_at(name)); });
    if (found == places.end()) refuse(name, "no field here is named {}", name.name());
    return *found;
  }

 private:
  std::uint32_t add_fields(const Syntax& shape, const Path& path) {
    const auto id = number_of(spec_.variants, keyword_of(shape));
    if (!id) refuse(shape, "expected a variant, with a name or _ for each field");
    const Variant& found = spec_.variants[*id];
    const bool repeats = found.is_variadic && shape.items.size() == found.fields.size() + 2 &&
                         is_ellipsis(*shape.items.back());
    if (!repeats) expect_parts(shape, found.fields.size());
    for (std::uint32_t field = 0; field < found.fields.size(); ++field) {
      Path longer = path;
      longer.push_back({*id, field});
      const std::uint32_t sort = found.fields[field].sort;
      add(shape[field + 1],
          repeats && field + 1 == found.fields.size() ? element_of(shape, sort) : sort, longer);
    }
    return *id;
  }

  void add(const Syntax& shape, std::uint32_t sort, const Path& path) {
    if (!shape.is_list()) return places.push_back({path, sort, &shape});
    if (keyword_of(shape) == spec_.name_of(spec_.nil)) {
      if (shape.items.size() != 3 || !is_ellipsis(shape[2]))
        refuse(shape, "expected ({} shape ...)", keyword_of(shape));
      return add(shape[1], element_of(shape, sort), path);
    }
    if (!number_of(spec_.variants, keyword_of(shape)))
      refuse_bare_list(spec_, shape, "expected a name, _ or a variant");
    if (spec_.production_in(sort, Production::Form::kVariant, add_fields(shape, path)) == nullptr)
      refuse(shape, "expected a term of the sort {}", spec_.sorts[sort].name);
  }

  std::uint32_t element_of(const Syntax& at, std::uint32_t sort) const {
    const Production* list = spec_.production_in(sort, Production::Form::kVariant, spec_.cons);
    if (list == nullptr) refuse(at, "the sort {} has no lists", spec_.sorts[sort].name);
    return list->sort;
  }

  const Spec& spec_;
};

bool holds_symbols(const Spec& spec, std::uint32_t sort) {
  if (const Production* list = spec.production_in(sort, Production::Form::kVariant, spec.cons))
    sort = list->sort;
  return spec.production_in(sort, Production::Form::kExternal, Scalar::kSymbol) != nullptr;
}

bool may_contain(const Spec& spec, std::uint32_t sort, std::uint32_t variant,
                 std::set<std::uint32_t>& seen) {
  const auto within = [&](std::uint32_t inner) { return may_contain(spec, inner, variant, seen); };
  return seen.insert(sort).second &&
         std::ranges::any_of(spec.sorts[sort].productions, [&](const Production& one) {
           if (one.form != Production::Form::kVariant || one.id == spec.cons)
             return one.form != Production::Form::kExternal && within(one.sort);
           return one.id == variant ||
                  std::ranges::any_of(spec.variants[one.id].fields, within, &Field::sort);
         });
}

Binder read_binder(const Spec& spec, std::uint32_t occurrence, const Syntax& line) {
  if (!line.is_proper_list() || line.items.size() < 3)
    refuse(line, "expected [(variant field ...) binder scope ...]");
  const BindingShape shape(spec, line[0]);
  const auto& [path, sort, leaf] = shape.named(line[1]);
  if (!holds_symbols(spec, sort))
    refuse(line[1],
           "a binder is a symbol, or a list of symbols; write out the variants around one that "
           "lies deeper");
  Binder binder{occurrence, shape.variant, path[0].field, {}, {path.begin() + 1, path.end()}};
  std::set<const Syntax*> in_scope;
  for (const Syntax* name : line.from(2)) {
    in_scope.insert(shape.named(*name).leaf);
    if (const std::uint32_t field = shape.named(*name).path[0].field;
        std::ranges::count(binder.scope, field) == 0)
      binder.scope.push_back(field);
  }
  // A scope is a whole field, so what is left out of it must not matter.
  for (const BindingShape::Place& place : shape.places) {
    std::set<std::uint32_t> seen;
    if (std::ranges::count(binder.scope, place.path[0].field) > 0 &&
        !in_scope.contains(place.leaf) && may_contain(spec, place.sort, occurrence, seen))
      refuse(*place.leaf, "the rest of this field is in the scope of {}, so this must be too",
             line[1].name());
  }
  return binder;
}

}  // namespace

void read_binders(Spec& spec, const Syntax& form) {
  if (form.items.size() < 3)
    refuse(form, "expected (define-binders (use _) [(variant field ...) binder scope ...] ...)");
  const std::uint32_t occurrence = BindingShape(spec, form[1]).variant;
  if (form[1].items.size() != 2 || !holds_symbols(spec, spec.variants[occurrence].fields[0].sort))
    refuse(form[1], "a use of a name is a variant of one symbol");
  for (const Syntax* line : form.from(2))
    spec.binders.push_back(read_binder(spec, occurrence, *line));
}

}  // namespace aam::limp
