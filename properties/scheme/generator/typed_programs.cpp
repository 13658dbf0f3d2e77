#include "aam/properties/scheme/generator/typed_programs.hpp"

#include <algorithm>
#include <string_view>
#include <vector>

#include "aam/properties/scheme/generator/padding.hpp"
#include "aam/properties/scheme/generator/productions.hpp"

namespace aam::properties {
namespace {

// The base type, which in the pure λ-calculus is that of the identity; booleans; and what
// productions build from those. A type is its own prefix notation, so they compare as text.
using Ty = std::string;
const Ty kBase = "o";
const Ty kBoolean = "b";
Ty function(const Ty& from, const Ty& to) { return ">" + from + to; }

// Splits ">ab" after its first type.
std::pair<Ty, Ty> function_parts(const Ty& type) {
  std::size_t end = 1;
  for (int wanted = 1; wanted > 0; ++end)
    wanted += type[end] == '>' ? 1 : type[end] == 'l' ? 0 : -1;
  return {type.substr(1, end - 1), type.substr(end)};
}

std::vector<std::string_view> alternatives(std::string_view choices) {
  std::vector<std::string_view> all;
  for (std::size_t bar = 0; bar != std::string::npos; choices.remove_prefix(bar + 1)) {
    bar = choices.find('|');
    all.push_back(choices.substr(0, bar));
  }
  return all;
}

class Writer {
 public:
  Writer(Language language, Random& random, const Vocabulary* vocabulary = nullptr)
      : language_(language),
        vocabulary_(vocabulary),
        random_(random),
        mistakes_left_(random.percent(8) ? 1 : 0),
        may_diverge_(random.percent(3)) {
    uses_control_ = language != Language::kScheme || random.percent(15);
    for (const Production& one :
         vocabulary != nullptr ? portable_productions() : productions(language)) {
      if (may_use(one)) productions_.push_back(&one);
    }
    // By weight alone, a rare production would seldom meet itself or another.
    for (int count = random.between(0, 2); count > 0; --count) {
      const Production* favourite = random.pick(productions_);
      if (favourite->diverges) continue;
      favourites_.push_back(favourite);
      uses_control_ |= favourite->inspects_stack;
    }
  }

  // Its choices come from elsewhere, so the rest of the program is as it would have been.
  void pad_with(int most, Random& random) {
    most_padding_ = most;
    padder_ = &random;
  }

  std::string program(int nodes) {
    observes_ = language_ == Language::kScheme && vocabulary_ == nullptr && random_.percent(30);
    all_nodes_ = nodes;
    // Top-level definitions, which the rest may then call from several places.
    while (language_ == Language::kScheme && nodes > 8 && allows("define") && random_.percent(45)) {
      const int share = random_.between(3, nodes / 2);
      const Ty type = random_.percent(75) ? small_function() : small_type();
      const std::string name = "top" + std::to_string(scope_.size());
      out_ += "(define " + name + " ";
      expression(type, share);
      out_ += ")\n";
      scope_.push_back({name, type});
      nodes -= share;
    }
    expression(random_.percent(70) ? kBase : small_type(), nodes);
    return std::move(out_) + "\n";
  }

  // Empty if the production that it draws needs more than the vocabulary.
  std::string corner() {
    const Production& production = random_.pick(corner_productions());
    if (may_use(production)) fill(production, kBase, 0);
    return std::move(out_);
  }

 private:
  struct Variable {
    std::string name;
    Ty type;  // "*" for the identity function, which has every type T → T
  };

  bool has_booleans() const {
    return language_ == Language::kLambdaIf || language_ == Language::kScheme;
  }

  bool allows(std::string_view text) const {
    return vocabulary_ == nullptr || vocabulary_->allows_words_of(text);
  }

  // Each of its choices must leave something to choose.
  bool may_use(const Production& production) const {
    if (vocabulary_ == nullptr) return true;
    std::string_view text = production.text;
    for (std::size_t open = 0; (open = text.find('{')) != std::string::npos;) {
      const std::size_t close = text.find('}');
      if (!allows(text.substr(0, open)) || allowed(text.substr(open + 1, close - open - 1)).empty())
        return false;
      text.remove_prefix(close + 1);
    }
    return allows(text);
  }

  std::vector<std::string_view> allowed(std::string_view choices) const {
    std::vector<std::string_view> all = alternatives(choices);
    std::erase_if(all, [&](std::string_view one) { return !allows(one); });
    return all;
  }

  Ty small_function() {
    const Ty argument = small_type();
    return function(argument, small_type());
  }

  Ty small_type() {
    const int roll = random_.between(1, 100);
    if (roll <= 25) {
      const Ty argument = random_.percent(25) ? function(kBase, kBase) : kBase;
      return function(argument, random_.percent(20) ? small_type() : kBase);
    }
    if (roll <= 40 && has_booleans()) return kBoolean;
    if (roll <= 55 && language_ == Language::kScheme && allows("quote"))
      return "l" + (random_.percent(30) ? small_type() : kBase);
    return kBase;
  }

  // A variable that is not shadowed and passes the test, leaning towards the latest.
  template <typename Test>
  const Variable* pick_variable(const Test& test) {
    const Variable* picked = nullptr;
    for (auto one = scope_.rbegin(); one != scope_.rend(); ++one) {
      const auto same_name = [&](const Variable& other) { return other.name == one->name; };
      if (!test(one->type) || std::any_of(scope_.rbegin(), one, same_name)) continue;
      picked = &*one;
      if (random_.percent(55)) break;
    }
    return picked;
  }

  void expression(const Ty& type, int nodes) {
    // Two or so to a program.
    const bool is_padded = padder_ != nullptr && padder_->between(0, all_nodes_ / 10) == 0;
    const Padding around = is_padded ? padding(most_padding_, *padder_) : Padding();
    out_ += around.before;
    plain_expression(type, nodes);
    out_ += around.after;
  }

  // The expression, and then a look at each variable from `first` on, which it may have changed.
  void observed_expression(const Ty& type, int nodes, std::size_t first) {
    if (!observes_ || first == scope_.size()) return expression(type, nodes);
    out_ += "(let ((seen ";
    expression(type, nodes);
    out_ += "))";
    for (const Variable& variable : std::span(scope_).subspan(first)) {
      if (variable.type != "?") out_ += " (let ((now " + variable.name + ")) (write now))";
    }
    out_ += " seen)";
  }

  void plain_expression(const Ty& type, int nodes) {
    if (mistakes_left_ > 0 && random_.percent(15)) {
      --mistakes_left_;
      return expression(small_type(), nodes);
    }
    if (nodes <= 2) return leaf(type);
    for (const Production* favourite : favourites_) {
      if (fits(*favourite, type, nodes) && random_.percent(40))
        return fill(*favourite, type, nodes);
    }
    if (type[0] == '>' && random_.percent(60)) return lambda(type, nodes);
    if (random_.percent(45) && call_variable(type, nodes)) return;
    int total = 0;
    for (const Production* one : productions_) total += fits(*one, type, nodes) ? one->weight : 0;
    if (total == 0) return leaf(type);
    int drawn = random_.between(1, total);
    for (const Production* one : productions_) {
      drawn -= fits(*one, type, nodes) ? one->weight : 0;
      if (drawn <= 0) return fill(*one, type, nodes);
    }
  }

  bool fits(const Production& production, const Ty& type, int nodes) const {
    if (production.nodes > nodes || (production.diverges && !may_diverge_) ||
        (production.inspects_stack && !uses_control_))
      return false;
    return production.type == 'T' || production.type == type[0];
  }

  void leaf(const Ty& type) {
    const Variable* variable = random_.percent(80)
                                   ? pick_variable([&](const Ty& other) { return other == type; })
                                   : nullptr;
    if (variable != nullptr) {
      out_ += variable->name;
    } else if (type[0] == '>') {
      lambda(type, 2);
    } else if (type[0] == 'l') {
      out_ += "'()";
    } else if (type == kBoolean) {
      out_ += random_.one_of({"#t", "#f"});
    } else {
      out_ += has_booleans() ? random_.one_of({"0", "0", "1", "2", "3"})
                             : random_.one_of({"(λ (x) x)", "(λ (y) y)"});
    }
  }

  void lambda(const Ty& type, int nodes) {
    const auto [from, to] = function_parts(type);
    if (type == function(kBase, kBase) && has_booleans() && allows("add1 sub1") &&
        random_.percent(15)) {
      out_ += random_.one_of({"add1", "sub1"});
      return;
    }
    scope_.push_back({new_name(), from});
    out_ += "(λ (" + scope_.back().name + ") ";
    expression(to, nodes - 1);
    out_ += ')';
    scope_.pop_back();
  }

  // Few names, so that they shadow each other.
  std::string new_name() { return random_.one_of({"a", "b", "c", "d", "f", "g"}); }

  // Calls a function in scope, with as many arguments as lead to the type.
  bool call_variable(const Ty& type, int nodes) {
    const auto arguments_to = [&](Ty from) {
      std::vector<Ty> arguments;
      if (from == "*") return std::vector{type};
      while (from[0] == '>') {
        auto [argument, rest] = function_parts(from);
        arguments.push_back(std::move(argument));
        from = std::move(rest);
        if (from == type) return arguments;
      }
      return std::vector<Ty>();
    };
    const Variable* callee =
        pick_variable([&](const Ty& other) { return !arguments_to(other).empty(); });
    if (callee == nullptr) return false;
    const std::vector<Ty> arguments = arguments_to(callee->type);
    out_ += std::string(arguments.size(), '(') + callee->name;
    for (const Ty& argument : arguments) {
      out_ += ' ';
      expression(argument, (nodes - 2) / static_cast<int>(arguments.size()));
      out_ += ')';
    }
    return true;
  }

  // See Production for the notation.
  void fill(const Production& production, const Ty& type, int nodes) {
    const Ty other = production.type == 'l' ? type.substr(1) : small_type();
    const auto resolve = [&](std::string_view pattern) {
      Ty resolved;
      for (const char c : pattern) resolved += c == 'T' ? type : c == 'U' ? other : Ty(1, c);
      return resolved;
    };
    const std::string names[] = {new_name(), "h"};
    const std::string_view text = production.text;
    int holes = static_cast<int>(std::ranges::count(text, '['));
    int spare = nodes - production.nodes;
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] == '$') {
        out_ += names[text[++i] - '0'];
      } else if (text[i] == '{') {
        const std::size_t end = text.find('}', i);
        out_ += random_.pick(allowed(text.substr(i + 1, end - i - 1)));
        i = end;
      } else if (text[i] == '[') {
        const std::size_t outer = scope_.size();
        const std::size_t end = text.find(']', i);
        std::string_view hole = text.substr(i + 1, end - i - 1);
        for (; hole[0] == '$'; hole.remove_prefix(hole.find(' ') + 1)) {
          scope_.push_back({names[hole[1] - '0'], resolve(hole.substr(3, hole.find(' ') - 3))});
        }
        const int share = --holes == 0 ? spare : random_.between(0, 2 * spare / (holes + 1));
        spare -= share;
        observed_expression(resolve(hole), share + 1, outer);
        scope_.resize(outer);
        i = end;
      } else {
        out_ += text[i];
      }
    }
  }

  Language language_;
  const Vocabulary* vocabulary_;
  std::vector<const Production*> productions_;
  std::vector<const Production*> favourites_;
  Random& random_;
  int mistakes_left_;
  bool may_diverge_;
  bool uses_control_ = false;
  bool observes_ = false;
  int all_nodes_ = 0;
  int most_padding_ = 0;
  Random* padder_ = nullptr;
  std::vector<Variable> scope_;
  std::string out_;
};

}  // namespace

std::string typed_program(Language language, int nodes, Random& random) {
  return Writer(language, random).program(nodes);
}

std::string padded_program(int nodes, int most, Random& random, Random& padder) {
  Writer writer(Language::kScheme, random);
  writer.pad_with(most, padder);
  return writer.program(nodes);
}

std::string typed_program(const Vocabulary& vocabulary, int nodes, Random& random) {
  return Writer(Language::kScheme, random, &vocabulary).program(nodes);
}

std::string corner_case(const Vocabulary& vocabulary, Random& random) {
  return Writer(Language::kScheme, random, &vocabulary).corner();
}

}  // namespace aam::properties
