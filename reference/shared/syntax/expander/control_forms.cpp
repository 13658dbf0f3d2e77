// The forms of chapter 4: grant, frame and test (§4.3.2), and reset and shift (§4.4.1). Ordinary
// programs use these names for their own ends, so each is a keyword only in a form of its shape.
#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam {
namespace {

Permissions permissions_in(Expander& x, const Syntax& list) {
  constexpr std::size_t kMost = std::numeric_limits<Permissions>::digits;
  Permissions set = 0;
  for (const Syntax* name : list.items) {
    const auto index = static_cast<std::size_t>(std::ranges::find(x.permissions, name->atom) -
                                                x.permissions.begin());
    if (index == kMost)
      throw SyntaxError(name->position,
                        fmt::format("a program may name {} permissions at most", kMost));
    if (index == x.permissions.size()) x.permissions.push_back(name->atom);
    set |= Permissions{1} << index;
  }
  return set;
}

bool lists_permissions(const Syntax& form) {
  return form.items.size() > 2 && form[1].is_proper_list() &&
         std::ranges::all_of(form[1].items, &Syntax::is_identifier);
}

template <bool IsGrant>
Label mark(Expander& x, const Syntax& form, const Scope& scope) {
  return x.build.add(form.position,
                     Mark{IsGrant, permissions_in(x, form[1]), x.body(form, form.from(2), scope)});
}

Label test(Expander& x, const Syntax& form, const Scope& scope) {
  return x.build.add(form.position, Test{permissions_in(x, form[1]), x.expand(form[2], scope),
                                         x.expand(form[3], scope)});
}

Label reset(Expander& x, const Syntax& form, const Scope& scope) {
  return x.build.add(form.position, Reset{x.body(form, form.from(1), scope)});
}

Label shift(Expander& x, const Syntax& form, const Scope& scope) {
  Scope& inner = x.new_scope(scope);
  return x.build.add(form.position, Shift{x.bind(form.from(1).first(1), inner)[0],
                                          x.body(form, form.from(2), inner)});
}

constexpr Keyword kControlForms[] = {
    {"grant", "(grant (permission ...) body ...)", 2, kAnyNumber, mark<true>, nullptr,
     lists_permissions},
    {"frame", "(frame (permission ...) body ...)", 2, kAnyNumber, mark<false>, nullptr,
     lists_permissions},
    {"test", "(test (permission ...) then else)", 3, 3, test, nullptr,
     [](const Syntax& form) { return form.items.size() == 4 && lists_permissions(form); }},
    {"reset", "(reset body ...)", 1, kAnyNumber, reset, nullptr,
     [](const Syntax& form) { return form.items.size() > 1; }},
    {"shift", "(shift name body ...)", 2, kAnyNumber, shift, nullptr,
     [](const Syntax& form) { return form.items.size() > 2 && form[1].is_identifier(); }},
};

}  // namespace

std::span<const Keyword> control_forms() { return kControlForms; }

}  // namespace aam
