// The literal twins of the expander, against answers from R7RS.
#include <gtest/gtest.h>

#include "aam/properties/scheme/laws/damage.hpp"
#include "aam/properties/scheme/laws/laws.hpp"
#include "aam/properties/scheme/laws/naive_macros.hpp"
#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam::properties {
namespace {

std::string expanded(const std::string& rule, const std::string& use) {
  const std::string text = "(let-syntax ((m (syntax-rules (to) " + rule + "))) " + use + ')';
  return line_of(expanded_naively(read_sexp(text).items[0]));
}

TEST(NaiveMacros, FillInTemplates) {
  EXPECT_EQ(expanded("((_ (a b ...) ...) '((b ... . a) ...))", "(m (1 2 3) (4))"),
            "'((2 3 . 1) 4)");
  EXPECT_EQ(expanded("((_ #(a ... z) . r) '(z (... ...) r))", "(m #(1 2 3) 4)"), "'(3 ... (4))");
  EXPECT_EQ(expanded("((_ to) 1) ((_ x) 2)", "(list (m to) ((lambda (to) (m to)) 0))"),
            "(list 1 ((lambda (variable-1) 2) 0))");
  EXPECT_EQ(expanded("((_ e) (lambda (x) e))", "(lambda (x) (m x))"),
            "(lambda (variable-1) (lambda (variable-2) variable-1))");
  EXPECT_THROW(expanded("((_ a ...) 'a)", "0"), MacroError);
  EXPECT_THROW(expanded("((_ a) a)", "(m)"), MacroError);
}

TEST(SchemeGrammar, TakesEachSpecimenAndEachKeywordHasOne) {
  using enum FormGrammar::Answer;
  const std::string specimens(law_file("specimens"));
  for (const Sexp& program : read_sexp(specimens).items)
    EXPECT_EQ(scheme_grammar().recognize(program), kInside) << line_of(program);
  for (const auto table : {core_forms, binding_forms, conditional_forms, quotation_forms,
                           record_forms, control_forms, dynamic_forms, library_forms}) {
    for (const Keyword& keyword : table()) {
      if (keyword.applies_to != nullptr) continue;
      EXPECT_NE(specimens.find(std::string(keyword.name) + ' '), std::string::npos) << keyword.name;
    }
  }
  for (const char* wrong :
       {"(if)", "(lambda (x x) x)", "(cond (else 0) (1))", "(f else)", "(let ((x)) x)"})
    EXPECT_EQ(scheme_grammar().recognize(read_sexp(wrong)), kOutside) << wrong;
  EXPECT_EQ(scheme_grammar().recognize(read_sexp("(lambda (if) (if))")), kRebindsAKeyword);
}

}  // namespace
}  // namespace aam::properties
