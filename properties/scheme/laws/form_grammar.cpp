#include "aam/properties/scheme/laws/form_grammar.hpp"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

namespace aam::properties {
namespace {

bool starts_as_a_number(std::string_view text) {
  const std::size_t digit = text.find_first_not_of("+-.");
  return digit < 3 && digit < text.size() && text[digit] >= '0' && text[digit] <= '9';
}

}  // namespace

bool is_identifier(const Sexp& form) {
  const std::string& text = form.text;
  return !form.is_compound() && text != "." && text[0] != '#' && text[0] != '"' &&
         !starts_as_a_number(text) && !text.ends_with("inf.0") && !text.ends_with("nan.0");
}

class FormGrammar::Recognizer {
 public:
  explicit Recognizer(const FormGrammar& grammar) : classes_(grammar.classes_) {}

  bool rebinds_a_keyword = false;

  bool match(const Sexp& pattern, const Sexp& form) {
    if (pattern.is_form("<distinct>")) {
      std::vector<std::string> outer = std::exchange(taken_, {});
      const bool matches = match(pattern.items[1], form);
      taken_ = std::move(outer);
      return matches;
    }
    if (pattern.is_form("<both>"))
      return match(pattern.items[1], form) && match(pattern.items[2], form);
    if (pattern.is_compound()) return pattern.text == form.text && match(pattern.items, form.items);
    if (pattern.text.size() < 3 || pattern.text[0] != '<') return pattern.text == form.text;
    if (const auto found = classes_.find(pattern.text); found != classes_.end())
      return is_of_class(found->second, form);
    return is_of_built_in_class(pattern.text, form);
  }

 private:
  bool match(std::span<const Sexp> patterns, std::span<const Sexp> forms) {
    const std::size_t before = taken_.size();
    const bool repeats = patterns.size() > 1 && patterns[1].text == "...";
    bool matches = patterns.empty() && forms.empty();
    if (repeats) {
      while (!(matches = match(patterns.subspan(2), forms)) && !forms.empty() &&
             match(patterns[0], forms[0]))
        forms = forms.subspan(1);
    } else if (!patterns.empty() && !forms.empty()) {
      matches = match(patterns[0], forms[0]) && match(patterns.subspan(1), forms.subspan(1));
    }
    if (!matches) taken_.resize(before);
    return matches;
  }

  bool is_of_class(const std::vector<Sexp>& alternatives, const Sexp& form) {
    const auto begins_alike = [&](const Sexp& one) {
      return form.text == "(" && !form.items.empty() && is_identifier(form.items[0]) &&
             one.is_form(form.items[0].text);
    };
    const bool is_keyed = std::ranges::any_of(alternatives, begins_alike);
    return std::ranges::any_of(alternatives, [&](const Sexp& one) {
      return (!is_keyed || begins_alike(one)) && match(one, form);
    });
  }

  bool is_of_built_in_class(const std::string& name, const Sexp& form) {
    if (name == "<any>") return form.text != ".";
    if (name == "<atom>") return form.text != "." && !form.is_compound();
    if (name == "<string>") return form.text[0] == '"';
    if (name == "<integer>") return starts_as_a_number(form.text);
    if (name == "<dots>") return form.text == "...";
    if (name == "<constant>") return form.text != "." && form.text != "(" && !is_identifier(form);
    if (!is_identifier(form)) return false;
    const bool is_keyword = classes_.contains("<keyword>") && match(Sexp{"<keyword>"}, form);
    if (name == "<variable>") return !is_keyword;
    if (name == "<known>") return form.text != kUnboundName;
    rebinds_a_keyword |= is_keyword;
    if (!name.starts_with("<new")) return name == "<name>";
    if (std::ranges::count(taken_, name + form.text) > 0) return false;
    taken_.push_back(name + form.text);
    return true;
  }

  const std::map<std::string, std::vector<Sexp>>& classes_;
  std::vector<std::string> taken_;  // each a class and an identifier
};

FormGrammar::FormGrammar(const std::string& rules) {
  for (const Sexp& rule : read_sexp(rules).items) {
    for (const Sexp& alternative : std::span(rule.items).subspan(1))
      add(rule.items[0].text, alternative);
  }
}

void FormGrammar::add(const std::string& name, Sexp alternative) {
  classes_[name].push_back(std::move(alternative));
}

auto FormGrammar::recognize(const Sexp& forms) const -> Answer {
  Recognizer recognizer(*this);
  const bool is_inside = recognizer.match(Sexp{"<text>"}, forms);
  if (recognizer.rebinds_a_keyword) return Answer::kRebindsAKeyword;
  return is_inside ? Answer::kInside : Answer::kOutside;
}

}  // namespace aam::properties
