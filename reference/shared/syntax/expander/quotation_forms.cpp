// quote and quasiquote (R5RS §4.1.2, §4.2.6).
#include <optional>

#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam {
namespace {

class Quasiquotation {
 public:
  Quasiquotation(Expander& x, const Scope& scope) : x_(x), scope_(scope) {}

  Label whole(const Syntax& form) {
    const auto made = part(form[1], 1);
    return made ? *made : x_.quote(form[1], form.position);
  }

 private:
  // An item of a list or vector. A constant one has no code.
  struct Piece {
    std::optional<Label> code;
    bool splices;
  };

  // The index at which a list goes on as (keyword datum), as both ,x and (a . ,x) do.
  std::optional<std::size_t> mark(const Syntax& form, std::string_view keyword) const {
    const std::size_t size = form.items.size();
    if (form.is_proper_list() && size >= 2 &&
        Expander::is_keyword(form[size - 2], keyword, scope_)) {
      return size - 2;
    }
    return std::nullopt;
  }

  // The code that builds `form`, or nothing if it is constant.
  std::optional<Label> part(const Syntax& form, std::size_t level) {
    if (form.kind == Syntax::Kind::kAtom) return std::nullopt;
    Forms items = form.items;
    std::size_t last_level = level;
    std::optional<Label> tail;
    if (mark(form, "quasiquote")) {
      ++last_level;
    } else if (mark(form, "unquote") || mark(form, "unquote-splicing")) {
      --last_level;
    }
    if (last_level == 0) {
      if (!mark(form, "unquote"))
        throw SyntaxError(form.position, ",@ belongs among the items of a list");
      items = items.first(items.size() - 2);
    }

    std::vector<Piece> pieces;
    bool is_constant = last_level > 0;
    for (const Syntax* item : items) {
      const std::size_t item_level = pieces.size() + 1 == form.items.size() ? last_level : level;
      const bool splices = item_level == 1 && mark(*item, "unquote-splicing") == 0;
      pieces.push_back(
          {splices ? x_.expand((*item)[1], scope_) : part(*item, item_level), splices});
      is_constant = is_constant && !pieces.back().code;
    }
    if (last_level == 0) {
      tail = x_.expand(*form.items.back(), scope_);
    } else if (form.tail != nullptr) {
      tail = part(*form.tail, level);
    }
    if (is_constant && !tail) return std::nullopt;

    return assemble(form, pieces, tail);
  }

  Label assemble(const Syntax& form, std::span<const Piece> pieces, std::optional<Label> tail) {
    const Position at = form.position;
    if (!tail)
      tail = form.tail != nullptr ? x_.quote(*form.tail, at) : x_.build.constant(at, Datum::null());
    std::vector<Label> run = {*tail};  // reversed
    for (std::size_t i = pieces.size(); i-- > 0;) {
      const auto& [code, splices] = pieces[i];
      if (!splices) {
        run.push_back(code ? *code : x_.quote(form[i], form[i].position));
      } else if (i + 1 == form.items.size() && form.is_proper_list()) {
        run = {*code};
      } else {
        run = {x_.build.call(form[i].position, "append", {*code, join(at, run)})};
      }
    }
    return form.is_list() ? join(at, run) : x_.build.call(at, "list->vector", {join(at, run)});
  }

  Label join(Position at, const std::vector<Label>& reversed) {
    if (reversed.size() == 1) return reversed[0];
    return x_.build.call(at, "%list*", {reversed.rbegin(), reversed.rend()});
  }

  Expander& x_;
  const Scope& scope_;
};

constexpr Keyword kQuotationForms[] = {
    {"quote", "(quote datum)", 1, 1,
     [](Expander& x, const Syntax& form, const Scope&) { return x.quote(form[1], form.position); }},
    {"quasiquote", "(quasiquote template)", 1, 1,
     [](Expander& x, const Syntax& form, const Scope& scope) {
       return Quasiquotation(x, scope).whole(form);
     }},
    {"unquote", ""},
    {"unquote-splicing", ""},
};

}  // namespace

std::span<const Keyword> quotation_forms() { return kQuotationForms; }

}  // namespace aam
