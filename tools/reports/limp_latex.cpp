#include "aam/tools/reports/limp_latex.hpp"

#include <fmt/format.h>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::reports {
namespace {

using limp::keyword_of;

// For math mode, with no character that TeX would obey.
std::string tex_letters(std::string_view name) {
  constexpr std::string_view kLower[] = {
      "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta", "eta",  "theta", "iota",
      "kappa", "lambda", "mu",      "nu",    "xi",      "circ", "pi",   "rho",   "varsigma",
      "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",  "omega"};
  const std::map<char32_t, std::string_view> others = {
      {U'Γ', "\\Gamma"},  {U'Δ', "\\Delta"},     {U'Θ', "\\Theta"},  {U'Λ', "\\Lambda"},
      {U'Ξ', "\\Xi"},     {U'Π', "\\Pi"},        {U'Σ', "\\Sigma"},  {U'Φ', "\\Phi"},
      {U'Ψ', "\\Psi"},    {U'Ω', "\\Omega"},     {U'→', "\\to"},     {U'⊢', "\\vdash"},
      {U'∀', "\\forall"}, {'\\', "\\backslash"}, {'-', "\\text{-}"}, {'^', "\\hat{}"},
      {'~', "\\sim"},     {' ', "\\ "}};
  std::string text;
  for (const char32_t code : from_utf8(name)) {
    if (others.contains(code)) {
      text += fmt::format("{{{}}}", others.at(code));
    } else if (code >= U'α' && code <= U'ω') {
      text += fmt::format("{{\\{}}}", kLower[code - U'α']);
    } else if (code >= 0x7F || code < ' ') {
      text += fmt::format("\\text{{U+{:04X}}}", std::uint32_t{code});
    } else {
      text += std::u32string_view(U"#$%&_{}").find(code) != std::string::npos ? "\\" : "";
      text += static_cast<char>(code);
    }
  }
  return text;
}

// Digits at the end, or whatever follows _, are a subscript.
std::string tex_variable(const std::string& name) {
  if (name == "...") return "\\ldots";
  const std::size_t end = std::min(
      name.find('_', 1), std::max<std::size_t>(name.find_last_not_of("0123456789") + 1, 1));
  const std::string index = end < name.size() ? name.substr(name[end] == '_' ? end + 1 : end) : "";
  return fmt::format("\\mathit{{{}}}{}", tex_letters(name.substr(0, end)),
                     index.empty() ? "" : "_{" + tex_letters(index) + "}");
}

class Typesetter {
 public:
  explicit Typesetter(const limp::Spec& spec) : spec_(spec) {}

  std::string definition(const Syntax& form) const {
    const std::string_view keyword = keyword_of(form);
    std::vector<std::string> rows;
    const auto row_for_each = [&](std::size_t first, const auto& row) {
      for (const Syntax* one : form.from(first)) rows.push_back(row(*one));
    };
    if (keyword == "define-judgment") {
      row_for_each(2, [&](const Syntax& rule) { return inference(rule); });
      return fmt::format("\\begin{{gather*}}\n{}\n\\end{{gather*}}\n",
                         fmt::join(rows, " \\\\[1ex]\n"));
    }
    if (keyword == "define-language")
      row_for_each(1, [&](const Syntax& line) {
        return term(line[0]) + " &::= " + terms(line.from(2), " \\mid ");
      });
    if (keyword == "define-context" || keyword == "define-pattern")
      rows = {term(form[1]) + " &::= " + terms(form.from(2), " \\mid ")};
    if (keyword == "define-metafunction")
      row_for_each(1, [&](const Syntax& rule) {
        return term(rule[0]) + " &= " + term(rule[1]) + conditions(rule.from(2));
      });
    if (keyword == "define-reduction")
      row_for_each(1, [&](const Syntax& rule) {
        return term(rule[1]) + " &\\longrightarrow " + term(rule[2]) + conditions(rule.from(3));
      });
    return rows.empty() ? ""
                        : fmt::format("\\begin{{align*}}\n{}\n\\end{{align*}}\n",
                                      fmt::join(rows, " \\\\\n"));
  }

 private:
  std::string terms(Forms forms, std::string_view between) const {
    std::vector<std::string> all;
    for (const Syntax* form : forms) all.push_back(term(*form));
    return fmt::to_string(fmt::join(all, between));
  }

  std::string term(const Syntax& form) const {
    if (limp::is_word(form, "hole")) return "[\\,]";
    if (form.is_identifier()) return tex_variable(form.name());
    if (!form.is_list()) return "\\mathtt{" + tex_letters(write(form.atom)) + "}";
    const std::string_view keyword = keyword_of(form);
    const bool is_variant = limp::number_of(spec_.variants, keyword).has_value();
    if (keyword.empty() || (form.items.size() == 2 && limp::is_ellipsis(form[1])))
      return terms(form.items, "\\;");
    if (is_variant) {
      const std::string head = "\\mathsf{" + tex_letters(keyword) + "}";
      return form.items.size() == 1 ? head : "(" + head + "\\;" + terms(form.from(1), "\\;") + ")";
    }
    if (keyword == "quote" && form.items.size() == 2)
      return "\\mathtt{" + tex_letters(write(form[1].atom)) + "}";
    if (keyword == "side-condition" && form.items.size() == 2) return term(form[1]);
    if (form.items.size() == 3 && keyword == "in-hole")
      return term(form[1]) + "[" + term(form[2]) + "]";
    if (form.items.size() == 3 && keyword == "where") return term(form[1]) + " = " + term(form[2]);
    return "\\mathrm{" + tex_letters(keyword) + "}(" + terms(form.from(1), ", ") + ")";
  }

  static std::string label(const Syntax& name) {
    return "\\;[\\mathrm{" + tex_letters(display(name.atom)) + "}]";
  }

  std::string conditions(Forms clauses) const {
    const bool is_named =
        !clauses.empty() && !clauses.back()->is_list() && !limp::is_ellipsis(*clauses.back());
    const Forms shown = clauses.first(clauses.size() - (is_named ? 1 : 0));
    return (shown.empty() ? "" : " \\quad\\text{if }" + terms(shown, ",\\ ")) +
           (is_named ? " &&" + label(*clauses.back()) : "");
  }

  std::string inference(const Syntax& rule) const {
    const auto line =
        std::ranges::find_if(rule.items, [](const Syntax* item) { return limp::is_dashes(*item); });
    const bool has_line = line != rule.items.end();
    return fmt::format(
        "\\frac{{{}}}{{{}}}{}",
        terms({rule.items.begin(), has_line ? line : rule.items.begin()}, " \\qquad "),
        term(*rule.items.back()), has_line && rule.items.end() - line == 3 ? label(*line[1]) : "");
  }

  const limp::Spec& spec_;
};

}  // namespace

std::string as_latex(const limp::Spec& spec) {
  std::string text;
  limp::with_forms({"", limp::standalone_text(spec.source)}, [&](Forms forms) {
    for (const Syntax* form : forms) text += Typesetter(spec).definition(*form);
  });
  return text;
}

}  // namespace aam::reports
