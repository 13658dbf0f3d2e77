#include "aam/properties/scheme/shrinking.hpp"

#include <rapidcheck/Seq.h>
#include <rapidcheck/shrinkable/Create.h>
#include <rapidcheck/shrinkable/Operations.h>

#include <algorithm>
#include <memory>
#include <set>

#include <rapidcheck.h>
#include "aam/properties/core/sexp.hpp"
#include "aam/properties/scheme/vocabulary.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

void substitute(Sexp& sexp, const std::string& name, const Sexp& value) {
  if (sexp.text == name) {
    sexp = value;
  } else {
    for (Sexp& item : sexp.items) substitute(item, name, value);
  }
}

void add_descendants(const Sexp& sexp, int depth, std::vector<Sexp>& found) {
  for (const Sexp& item : sexp.items) {
    found.push_back(item);
    if (depth > 1) add_descendants(item, depth - 1, found);
  }
}

// ((λ (x) body) value), (let ((x value)) body), and a definition among other forms, with the value
// put where the name was. Whether that keeps the meaning is no concern: only that it still fails.
void add_inlinings(const Sexp& sexp, std::vector<Sexp>& found) {
  const auto& items = sexp.items;
  const auto inlined = [&](Sexp body, const Sexp& name, const Sexp& value) {
    if (name.is_compound()) return;
    substitute(body, name.text, value);
    found.push_back(std::move(body));
  };
  const bool is_redex = items.size() == 2 &&
                        (items[0].is_form("λ") || items[0].is_form("lambda")) &&
                        items[0].items.size() == 3;
  if (is_redex && items[0].items[1].items.size() == 1)
    inlined(items[0].items[2], items[0].items[1].items[0], items[1]);
  if (sexp.is_form("let") && items.size() == 3 && items[1].items.size() == 1 &&
      items[1].items[0].items.size() == 2) {
    inlined(items[2], items[1].items[0].items[0], items[1].items[0].items[1]);
  }
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (!items[i].is_form("define") || items[i].items.size() != 3) continue;
    Sexp rest = sexp;
    rest.items.erase(rest.items.begin() + static_cast<std::ptrdiff_t>(i));
    inlined(std::move(rest), items[i].items[1], items[i].items[2]);
  }
}

// What might stand in the place of a subtree, the boldest first.
std::vector<Sexp> replacements(const Sexp& sexp, bool is_whole_program, const char* lambda) {
  std::vector<Sexp> found;
  if (!is_whole_program) {
    found = {{"0"}, {"1"}, {"#f"}, {"(", {{lambda}, {"(", {{"x"}}}, {"x"}}}};
    add_descendants(sexp, sexp.size() < 100 ? 4 : 2, found);
  }
  for (std::size_t run = (sexp.items.size() + 1) / 2; run > 0; run /= 2) {
    for (std::size_t start = 0; start + run <= sexp.items.size(); start += run) {
      auto& items = found.emplace_back(sexp).items;
      const auto first = items.begin() + static_cast<std::ptrdiff_t>(start);
      items.erase(first, first + static_cast<std::ptrdiff_t>(run));
    }
  }
  add_inlinings(sexp, found);
  return found;
}

// What a `map` over quoted lists, or over such maps, does with one row of them.
std::optional<Sexp> row_of(const Sexp& form, std::size_t row) {
  if (form.is_form("quote") && form.items.size() == 2 && row < form.items[1].items.size())
    return Sexp{"(", {{"quote"}, form.items[1].items[row]}};
  if (!form.is_form("map") || form.items.size() < 3) return std::nullopt;
  Sexp call{"(", {form.items[1]}};
  for (const Sexp& column : std::span(form.items).subspan(2)) {
    std::optional<Sexp> argument = row_of(column, row);
    if (!argument) return std::nullopt;
    call.items.push_back(std::move(*argument));
  }
  return call;
}

// As programs by themselves: each row of a table, and then each form within a small program, the
// smallest first.
std::vector<Sexp> parts_alone(Sexp& forms) {
  constexpr std::size_t kMostForms = 300;
  std::vector<Sexp> found;
  for (const Sexp& form : forms.items) {
    for (std::size_t row = 0; const auto call = row_of(form, row); ++row)
      found.push_back({"(", {*call}});
  }
  if (forms.size() > kMostForms) return found;
  const std::ptrdiff_t rows = std::ssize(found);
  for (const Sexp* part : forms.subtrees()) {
    if (part != &forms && part->is_compound()) found.push_back({"(", {*part}});
  }
  std::ranges::stable_sort(found.begin() + rows, found.end(), {}, &Sexp::size);
  return found;
}

// Nothing if the text is malformed. With no kind, it is a Scheme program.
std::optional<std::set<std::string>> unbound_names(const std::string& text, const InputKind* kind) {
  try {
    if (kind != nullptr) {
      kind->check({"", text});
      return std::set<std::string>();
    }
    const Program program = parse(text);
    std::set<std::string> names;
    for (const Warning& warning : program.warnings()) names.insert(warning.message);
    // An assignment that has lost its binding may be left with a built-in name to assign.
    Sexp forms = read_sexp(text);
    for (const Sexp* form : forms.subtrees()) {
      if (form->is_form("set!") && form->items.size() > 1 &&
          !built_in_words(form->items[1].text).empty())
        names.insert(form->items[1].text);
    }
    return names;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

rc::Shrinkable<std::string> from_place(std::string program, std::size_t place,
                                       const InputKind* kind);

// Edits each subtree in turn. It starts at the place of the edit that made this program, since the
// places before that have just been tried, and comes round to them last.
class Edits {
 public:
  Edits(const std::string& program, std::size_t place, const InputKind* kind)
      : forms_(read_sexp(program)),
        weight_(forms_.size(), program_text(forms_).size(), program_text(forms_)),
        unbound_(unbound_names(program, kind).value()),
        kind_(kind),
        lambda_(program.find("λ") != std::string::npos ? "λ" : "lambda"),
        place_(place),
        places_left_(forms_.size()) {}

  rc::Maybe<rc::Shrinkable<std::string>> operator()() {
    while (!untried_.empty() || next_place()) {
      Sexp& subtree = *forms_.subtrees()[current_];
      std::swap(subtree, untried_.back());
      std::string text = program_text(forms_);
      const bool is_lighter = std::tuple(forms_.size(), text.size(), text) < weight_;
      std::swap(subtree, untried_.back());
      untried_.pop_back();
      if (!is_lighter) continue;
      const auto unbound = unbound_names(text, kind_);
      if (unbound && std::ranges::includes(unbound_, *unbound))
        return from_place(std::move(text), current_, kind_);
    }
    return rc::Nothing;
  }

 private:
  bool next_place() {
    if (places_left_ == 0) return false;
    --places_left_;
    current_ = place_++ % std::get<0>(weight_);
    untried_ = replacements(*forms_.subtrees()[current_], current_ == 0, lambda_);
    if (current_ == 0 && kind_ == nullptr) {
      const std::vector<Sexp> parts = parts_alone(forms_);
      untried_.insert(untried_.begin(), parts.begin(), parts.end());
    }
    std::ranges::reverse(untried_);
    return !untried_.empty() || next_place();
  }

  Sexp forms_;
  std::tuple<std::size_t, std::size_t, std::string> weight_;
  std::set<std::string> unbound_;
  const InputKind* kind_;
  const char* lambda_;  // another tool may know only one spelling
  std::size_t place_;
  std::size_t places_left_;
  std::size_t current_ = 0;
  std::vector<Sexp> untried_;
};

rc::Shrinkable<std::string> from_place(std::string program, std::size_t place,
                                       const InputKind* kind) {
  const auto shared = std::make_shared<const std::string>(std::move(program));
  return rc::shrinkable::lambda([=] { return *shared; },
                                [=] { return rc::makeSeq<Edits>(*shared, place, kind); });
}

}  // namespace

rc::Shrinkable<std::string> shrinkable(std::string program) {
  return from_place(std::move(program), 0, nullptr);
}

rc::Shrinkable<std::string> shrinkable_forms(std::string text, const InputKind& kind) {
  return from_place(std::move(text), 0, &kind);
}

std::size_t node_count(const Program& program) {
  std::size_t count = 0;
  for (Label label = 0; label < program.size(); ++label) count += program[label].visible ? 1U : 0U;
  return count;
}

}  // namespace aam::properties
