#include "aam/properties/scheme/laws/templates.hpp"

#include <fmt/format.h>

namespace aam::properties {
namespace {

// At level 0 it is an expression. As an item of a list, it may be any number of items.
WithValue quasi(int level, int depth, bool is_item, Random& random) {
  if (level == 0) {
    if (depth <= 0 || random.percent(70)) return {"(+ 1 2)", "3"};
    const WithValue inner = quasi(1, depth - 1, false, random);
    return {'`' + inner.expression, inner.datum};
  }
  if (is_item && level == 1 && random.percent(25))
    return random.percent(30) ? WithValue{",@'()", ""} : WithValue{",@(list 4 5)", "4 5"};
  const std::size_t kind = random.below(depth > 0 ? 8 : 3);
  if (kind < 2) {
    const char* atom = random.one_of({"a", "b", "6", "()", "\"s\"", "#f"});
    return {atom, atom};
  }
  if (kind < 5) {
    const char* sign = kind == 4 ? "`" : is_item && level > 1 && kind == 3 ? ",@" : ",";
    const int below = kind == 4 ? level + 1 : level - 1;
    const WithValue inner = quasi(below, depth - 1, false, random);
    return {sign + inner.expression, (below > 0 ? sign : "") + inner.datum};
  }
  const char* open = kind == 5 ? "#(" : "(";
  WithValue list{open, open};
  const auto add = [&](const char* before, const WithValue& item) {
    list.expression += before + item.expression;
    list.datum += before + item.datum;
  };
  for (int count = random.between(1, 4); count > 0; --count)
    add(" ", quasi(level, depth - 1, true, random));
  if (kind == 6) add(" c . ", quasi(level, 0, false, random));
  return {list.expression + ')', list.datum + ')'};
}

std::pair<std::string, bool> requirement(int depth, Random& random) {
  const std::size_t kind = random.below(depth > 0 ? 5 : 2);
  if (kind == 0) return {random.one_of({"r7rs", "(library (scheme base))"}), true};
  if (kind == 1) return {random.one_of({"no-such-feature", "(library (no such))"}), false};
  if (kind == 2) {
    const auto [text, holds] = requirement(depth - 1, random);
    return {"(not " + text + ')', !holds};
  }
  const bool is_and = kind == 3;
  std::pair<std::string, bool> all = {is_and ? "(and" : "(or", is_and};
  for (int count = random.between(0, 3); count > 0; --count) {
    const auto [text, holds] = requirement(depth - 1, random);
    all = {all.first + ' ' + text, holds == is_and ? all.second : holds};
  }
  return {all.first + ')', all.second};
}

}  // namespace

WithValue feature_test(Random& random) {
  const auto [first, first_holds] = requirement(2, random);
  const auto [second, second_holds] = requirement(2, random);
  return {fmt::format("(cond-expand ({} 1) ({} 2) (else 3))", first, second), first_holds    ? "1"
                                                                              : second_holds ? "2"
                                                                                             : "3"};
}

WithValue quasiquotation(Random& random) {
  const WithValue made = quasi(1, 4, false, random);
  return {'`' + made.expression, made.datum};
}

}  // namespace aam::properties
