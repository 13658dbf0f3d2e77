#include "aam/properties/scheme/laws/templates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "aam/properties/core/sexp.hpp"

namespace aam::properties {
namespace {

class MacroWriter {
 public:
  MacroWriter(bool is_r7rs, Random& random) : is_r7rs_(is_r7rs), random_(random) {}

  WithValue write() {
    const bool renames_ellipsis = is_r7rs_ && random_.percent(15);
    ellipsis_ = renames_ellipsis ? "etc" : "...";
    const Sexp left = list_pattern({}, 3);
    const Sexp right = list_template({}, 3);
    may_miss_ = random_.percent(30);
    const std::string use = line_of(instance(left, {}));
    return {fmt::format("({} ((m (syntax-rules {}(to) ((_ {}) '{}) ((_ x) 'none)))) (m {}))",
                        random_.one_of({"let-syntax", "letrec-syntax"}),
                        renames_ellipsis ? "etc " : "", line_of(left), line_of(right), use),
            has_missed_ ? "none" : line_of(filled(right, {}))};
  }

 private:
  // Either the ellipses that a place is under, or the number of the repetition in each of them.
  using Path = std::vector<int>;

  static Path extended(Path path, int next) {
    path.push_back(next);
    return path;
  }

  Sexp variable(const Path& under) {
    return {paths_.emplace(fmt::format("v{}", paths_.size()), under).first->first};
  }

  Sexp pattern(const Path& under, int depth) {
    if (depth > 0 && random_.percent(40)) return list_pattern(under, depth);
    if (random_.percent(75)) return variable(under);
    return {random_.one_of({"to", "to", "1", "\"s\"", "#t", is_r7rs_ ? "_" : "2"})};
  }

  Sexp list_pattern(const Path& under, int depth) {
    Sexp list{random_.percent(20) ? "#(" : "("};
    const auto add_some = [&] {
      for (int count = random_.between(0, 2); count > 0; --count)
        list.items.push_back(pattern(under, depth - 1));
    };
    add_some();
    if (random_.percent(55)) {
      list.items.push_back(pattern(extended(under, ++ellipses_), depth - 1));
      list.items.push_back({ellipsis_});
      if (!is_r7rs_) return list;
      add_some();
    }
    if (list.text == "(" && !list.items.empty() && random_.percent(20))
      list.items.insert(list.items.end(), {{"."}, variable(under)});
    return list;
  }

  // Has the variable, which is under at least those ellipses.
  Sexp template_with(const std::string& name, const Path& under, int depth) {
    const Path& path = paths_.at(name);
    if (path.size() <= under.size() && (depth <= 0 || random_.percent(60))) return {name};
    Sexp list = list_template(under, depth - 1);
    const bool repeats = path.size() > under.size();
    if (repeats) list.items.insert(list.items.begin(), {ellipsis_});
    list.items.insert(
        list.items.begin(),
        template_with(name, repeats ? extended(under, path[under.size()]) : under, depth - 1));
    return list;
  }

  Sexp list_template(const Path& under, int depth) {
    Sexp list{random_.percent(15) ? "#(" : "("};
    std::vector<std::string> usable;
    for (const auto& [name, path] : paths_) {
      if (path.empty() || std::ranges::mismatch(under, path).in1 == under.end())
        usable.push_back(name);
    }
    for (int count = depth > 0 ? random_.between(1, 3) : 0; count > 0; --count) {
      if (usable.empty() || random_.percent(15)) {
        list.items.push_back({random_.one_of({"a", "7", "to"})});
        continue;
      }
      const std::string& name = random_.pick(usable);
      const Path& path = paths_.at(name);
      const bool repeats = path.size() > under.size() && random_.percent(60);
      list.items.push_back(
          template_with(name, repeats ? extended(under, path[under.size()]) : under, depth - 1));
      if (repeats) list.items.push_back({ellipsis_});
    }
    if (list.text == "(" && !list.items.empty() && random_.percent(10))
      list.items.insert(list.items.end(), {{"."}, {"z"}});
    return list;
  }

  bool misses_here() {
    const bool misses = may_miss_ && !has_missed_ && random_.percent(25);
    has_missed_ |= misses;
    return misses;
  }

  bool is_repeated(const Sexp& list, std::size_t index) const {
    return index + 1 < list.items.size() && list.items[index + 1].text == ellipsis_;
  }

  Sexp instance(const Sexp& of, const Path& at) {
    if (paths_.contains(of.text) || of.text == "_") {
      const std::string atom = std::to_string(values_.size());
      return values_[{of.text, at}] = random_.percent(80) ? Sexp{atom} : Sexp{"(", {{"b"}, {atom}}};
    }
    if (!of.is_compound()) return misses_here() ? Sexp{"other"} : of;
    Sexp list{of.text};
    bool is_fixed = true;
    for (std::size_t i = 0; i < of.items.size(); ++i) {
      if (of.items[i].text == ".") {
        // After an ellipsis, the tail is only what ends the list.
        const Sexp& tail = of.items[++i];
        Sexp rest = is_fixed ? instance(tail, at) : values_[{tail.text, at}] = {"end"};
        if (list.items.empty()) return rest;
        list.items.insert(list.items.end(), {{"."}, rest});
        return list;
      }
      if (!is_repeated(of, i)) {
        list.items.push_back(instance(of.items[i], at));
        continue;
      }
      is_fixed = false;
      Sexp repeated = of.items[i++];
      const int count = random_.between(0, 3);
      for (const Sexp* part : repeated.subtrees()) counts_[{part->text, at}] = count;
      for (int nth = 0; nth < count; ++nth)
        list.items.push_back(instance(repeated, extended(at, nth)));
    }
    if (misses_here()) spoil(list, is_fixed);
    return list;
  }

  void spoil(Sexp& list, bool is_fixed) {
    if (!is_fixed || random_.percent(30)) {
      list = list.text == "(" ? Sexp{"#(", list.items} : Sexp{"(", list.items};
    } else if (list.items.empty() || random_.percent(50)) {
      list.items.push_back({"more"});
    } else {
      list.items.pop_back();
    }
  }

  Sexp filled(const Sexp& form, const Path& at) const {
    if (const auto path = paths_.find(form.text); path != paths_.end())
      return values_.at({form.text, path->second.empty() ? Path() : at});
    Sexp list{form.text};
    for (std::size_t i = 0; i < form.items.size(); ++i) {
      if (!is_repeated(form, i)) {
        list.items.push_back(filled(form.items[i], at));
        continue;
      }
      const Sexp& repeated = form.items[i++];
      const Sexp* first = &repeated;
      while (first->is_compound()) first = first->items.data();
      for (int nth = 0; nth < counts_.at({first->text, at}); ++nth)
        list.items.push_back(filled(repeated, extended(at, nth)));
    }
    return !list.items.empty() && list.items[0].text == "." ? list.items[1] : list;
  }

  bool is_r7rs_;
  Random& random_;
  std::string ellipsis_;
  int ellipses_ = 0;
  bool may_miss_ = false;
  bool has_missed_ = false;
  std::map<std::string, Path> paths_;
  std::map<std::pair<std::string, Path>, Sexp> values_;
  std::map<std::pair<std::string, Path>, int> counts_;
};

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

WithValue macro_use(bool is_r7rs, Random& random) { return MacroWriter(is_r7rs, random).write(); }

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
