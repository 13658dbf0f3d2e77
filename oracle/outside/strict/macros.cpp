// The pattern language of syntax-rules, §4.3.2.
#include <algorithm>

#include "aam/oracle/outside/strict/grammar.hpp"
#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam::outside {
namespace {

class StrictRule {
 public:
  StrictRule(std::string_view ellipsis, const Syntax& literals, bool is_r7rs)
      : ellipsis_(ellipsis), literals_(literals), is_r7rs_(is_r7rs) {}

  void check(const Syntax& rule) {
    const Syntax& whole = rule[0];
    require(whole[0].is_identifier(), whole, "a pattern starts with a name");
    require(!is_ellipsis(whole[0]) && !repeats(whole, 0), whole,
            "this ellipsis follows the keyword");
    pattern_items(whole, 1, 0);
    filling(rule[1], 0);
  }

 private:
  bool is_literal(const Syntax& name) const {
    return std::ranges::any_of(literals_.items,
                               [&](const Syntax* one) { return identity(*one) == identity(name); });
  }
  bool is_ellipsis(const Syntax& form) const {
    return form.is_identifier() && form.name() == ellipsis_ && !is_literal(form);
  }
  bool repeats(const Syntax& list, std::size_t index) const {
    return index + 1 < list.items.size() && is_ellipsis(list[index + 1]);
  }

  void pattern(const Syntax& form, int depth) {
    if (!form.is_identifier()) return pattern_items(form, 0, depth);
    require(is_r7rs_ || form.name() != "_", form, "_ is a variable in R5RS, and a wildcard since");
    if (!is_literal(form) && form.name() != "_") depths_[identity(form)] = depth;
  }

  void pattern_items(const Syntax& form, std::size_t first, int depth) {
    for (std::size_t i = first; i < form.items.size(); ++i) {
      if (!is_ellipsis(form[i])) pattern(form[i], depth + (repeats(form, i) ? 1 : 0));
      const bool is_last = i + 1 == form.items.size() && form.tail == nullptr;
      require(is_r7rs_ || is_last || !is_ellipsis(form[i]), form[i],
              "in R5RS, an ellipsis ends its pattern");
    }
    if (form.tail != nullptr) pattern(*form.tail, depth);
  }

  void filling(const Syntax& form, int depth) {
    if (form.is_identifier()) {
      require(!is_ellipsis(form), form, "this ellipsis follows no template of its own");
      require(is_r7rs_ || form.name() != "_", form,
              "_ is a variable in R5RS, and a wildcard since");
      const auto variable = depths_.find(identity(form));
      require(variable == depths_.end() || variable->second == 0 || variable->second == depth, form,
              "a pattern variable needs as many ellipses in a template as in its pattern");
      return;
    }
    if (is_r7rs_ && form.is_proper_list() && form.items.size() == 2 && is_ellipsis(form[0])) {
      const std::string_view ellipsis = std::exchange(ellipsis_, "");
      filling(form[1], depth);
      ellipsis_ = ellipsis;
      return;
    }
    for (std::size_t i = 0; i < form.items.size(); ++i) {
      const bool is_repeated = repeats(form, i);
      filling(form[i], depth + (is_repeated ? 1 : 0));
      if (is_repeated) ++i;
    }
    if (form.tail != nullptr) filling(*form.tail, depth);
  }

  std::string_view ellipsis_;
  const Syntax& literals_;
  bool is_r7rs_;
  std::map<std::uint64_t, int> depths_;  // of the pattern variables
};

}  // namespace

void check_syntax_rules(const Syntax& rules, const Scope& scope, bool is_r7rs) {
  require(Expander::is_keyword(rules[0], "syntax-rules", scope), rules,
          "a transformer is a syntax-rules, and not a use of a macro");
  const bool names_ellipsis = rules[1].is_identifier();
  require(is_r7rs || !names_ellipsis, rules, "R5RS has no ellipsis but ...");
  const Syntax& literals = rules[names_ellipsis ? 2 : 1];
  require(
      is_r7rs || !has_identifier(literals, [](const Syntax& one) { return one.name() == "..."; }),
      literals, "in R5RS, ... may not be a literal");
  const std::string_view ellipsis = names_ellipsis ? std::string_view(rules[1].name()) : "...";
  for (const Syntax* rule : rules.from(names_ellipsis ? 3 : 2))
    StrictRule(ellipsis, literals, is_r7rs).check(*rule);
}

}  // namespace aam::outside
