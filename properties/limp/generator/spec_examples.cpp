// Terms, and small abstract states, from a specification's own grammar.
#include <fmt/format.h>

#include <algorithm>

#include "aam/properties/limp/generator/specs.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {
namespace {

constexpr const char* kUnknownIntegers[] = {"(any integer)", "(any integer)", "(between 0 1)",
                                            "(between 1 9)", "(at-least 1)",  "(at-most 0)"};

using limp::Pattern;
using Alternative = limp::Production;
using limp::Scalar;

class ExampleWriter {
 public:
  ExampleWriter(const limp::Spec& spec, Random& random, bool is_abstract)
      : spec_(spec),
        random_(random),
        is_abstract_(is_abstract),
        heights_(spec.sorts.size(), kEndless) {
    for (bool changed = true; std::exchange(changed, false);) {
      for (std::size_t sort = 0; sort < heights_.size(); ++sort) {
        for (const Alternative& production : spec.sorts[sort].productions) {
          changed |= height(production) < heights_[sort];
          heights_[sort] = std::min(heights_[sort], height(production));
        }
      }
    }
  }

  std::string input() {
    if (heights_[spec_.input_sort] >= kEndless) return "";
    return fmt::format("(define-example generated {})\n",
                       plain(spec_.input_sort, random_.between(2, 5), {}));
  }

  std::string state() {
    if (spec_.rules.empty()) return "";
    const Pattern* pattern = &random_.pick(spec_.rules).pattern;
    if (pattern->form == Pattern::Form::kName) pattern = &pattern->parts.front();
    const Alternative root{Alternative::Form::kVariant, pattern->id};
    if (pattern->form != Pattern::Form::kVariant || pattern->id >= spec_.nil ||
        height(root) >= kEndless)
      return "";
    is_flat_ = random_.percent(25);
    std::string text = fmt::format("(define-example generated {}\n (store",
                                   produce(root, is_flat_ ? 1 : 2, *pattern));
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      is_in_cell_ = true;
      text += fmt::format(" [c{} {}", i, random_.percent(60) ? "fresh" : "used");
      const int members = random_.percent(75) ? 2 : 1;
      choices_ += members > 1 ? 1 : 0;
      for (int count = members; count > 0; --count)
        text += " " + plain(cells_[i].first, is_flat_ ? 0 : random_.between(0, 2), {});
      text += cycle(i) + ']';
    }
    return text + "))\n";
  }

  // About the logarithm of the number of concretizations of that state.
  std::size_t choices() const { return choices_; }

 private:
  static constexpr int kEndless = 1'000;

  int height(const Alternative& production) const {
    if (production.form == Alternative::Form::kAddress)
      return is_abstract_ ? heights_[production.sort] + 1 : kEndless;
    int most = 0;
    if (production.form == Alternative::Form::kVariant) {
      for (std::size_t i = 0; i < spec_.variants[production.id].fields.size(); ++i)
        most = std::max(most, heights_[spec_.sort_of_part(production, i)] + 1);
    }
    return most;
  }

  // Sometimes, one more member for a cell: a variant whose parts are all that cell again.
  std::string cycle(std::size_t index) {
    const auto [sort, is_explicit] = cells_[index];
    const Alternative& chosen = random_.pick(spec_.sorts[sort].productions);
    if (is_explicit || chosen.form != Alternative::Form::kVariant || chosen.id >= spec_.nil)
      return "";
    const limp::Variant& variant = spec_.variants[chosen.id];
    std::string text = " (" + write(Datum::symbol(variant.name));
    for (const limp::Field& field : variant.fields) {
      if (field.sort != sort) return "";
      text += fmt::format(" (implicit c{} resolve)", index);
    }
    return variant.fields.empty() ? "" : text + ')';
  }

  // Few cells, often shared. No cell is reached both explicitly and implicitly.
  std::string cell(std::uint32_t sort, bool is_explicit) {
    std::vector<std::size_t> alike;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (cells_[i] == std::pair(sort, is_explicit)) alike.push_back(i);
    }
    if (!alike.empty() && (cells_.size() > 3 || random_.percent(is_flat_ ? 30 : 70))) {
      ++choices_;
      return fmt::format("c{}", random_.pick(alike));
    }
    cells_.emplace_back(sort, is_explicit);
    return fmt::format("c{}", cells_.size() - 1);
  }

  std::string scalar(std::uint32_t external) {
    std::vector<Scalar> known = spec_.externals.types[external].samples;
    for (const limp::Term& literal : spec_.literals) {
      if (literal.is(limp::Kind::kScalar) && literal.scalar().external == external)
        known.push_back(literal.scalar());
    }
    return limp::show(spec_, {limp::Term(random_.pick(known))});
  }

  // A hint that fixes the variants of a term, and leaves its scalars and addresses open.
  Pattern shape(std::uint32_t sort, int depth) {
    const Alternative& one = random_.pick(spec_.sorts[sort].productions);
    const Alternative& chosen = height(one) > 0 ? one : random_.pick(spec_.sorts[sort].productions);
    Pattern made;
    if (depth == 0 || chosen.form != Alternative::Form::kVariant || chosen.id >= spec_.nil)
      return made;
    made.form = Pattern::Form::kVariant;
    made.id = chosen.id;
    for (const limp::Field& field : spec_.variants[chosen.id].fields)
      made.parts.push_back(shape(field.sort, depth - 1));
    return made;
  }

  // The pattern is a hint, so that rules fire.
  std::string term(std::uint32_t sort, int depth, const Pattern& hint) {
    const bool is_address = spec_.sorts[sort].productions[0].form == Alternative::Form::kAddress;
    const bool follows_hint = hint.form == Pattern::Form::kVariant && random_.percent(50);
    const bool may_hide = is_abstract_ && !is_address && !follows_hint && ++parts_ < 80;
    const std::size_t roll = may_hide ? random_.below(100) : 100;
    if (roll < (is_in_cell_ ? 44U : 30U)) {
      const std::string place = cell(sort, false);
      return fmt::format("(implicit {} {})", place, random_.one_of({"resolve", "deref", "delay"}));
    }
    if (roll < 36 && !is_in_cell_)
      return fmt::format("(delayed {})", cell(sort, random_.percent(50)));
    if (is_flat_ && !is_in_cell_ && roll < 65) {
      const std::string one = cell(sort, false);
      return fmt::format("(either (delayed {}) (delayed {}))", one, cell(sort, false));
    }
    if (roll >= 44) return plain(sort, depth, hint);
    ++choices_;
    const std::string first = term(sort, depth - 1, hint);
    return fmt::format("(either {} {})", first, term(sort, depth - 1, {}));
  }

  std::string plain(std::uint32_t sort, int depth, const Pattern& hint) {
    if (hint.form == Pattern::Form::kName) return plain(sort, depth, hint.parts[0]);
    std::vector<Alternative> possible;
    const bool is_full = ++parts_ > 200;
    for (const Alternative& one : spec_.sorts[sort].productions) {
      const bool is_hinted = hint.form == Pattern::Form::kVariant &&
                             one == Alternative{Alternative::Form::kVariant, hint.id};
      if (is_hinted && height(one) < kEndless && random_.percent(85))
        return produce(one, depth, hint);
      // While there is depth to spend, a production with parts is the likelier.
      if (height(one) <= std::max(is_full ? 0 : depth, heights_[sort]))
        possible.insert(possible.end(), height(one) > 0 ? 2 : 1, one);
    }
    return produce(random_.pick(possible), depth, {});
  }

  std::string elements(std::uint32_t sort, int depth, int fewest) {
    std::string text;
    for (int count = depth > 0 && heights_[sort] < kEndless ? random_.between(fewest, 3) : 0;
         count > 0; --count)
      text += " " + plain(sort, depth - 1, {});
    return text;
  }

  std::string produce(const Alternative& production, int depth, const Pattern& hint) {
    const auto& [form, id, held] = production;
    if (form == Alternative::Form::kAddress) return fmt::format("(explicit {})", cell(held, true));
    if (form == Alternative::Form::kExternal)
      return is_abstract_ && id == Scalar::kInteger && random_.percent(40)
                 ? random_.pick(kUnknownIntegers)
                 : scalar(id);
    if (form == Alternative::Form::kTable) {
      std::set<std::string> keys;
      for (int count = depth > 0 && heights_[held] < kEndless ? random_.between(0, 2) : 0;
           count > 0; --count)
        keys.insert(scalar(id));
      std::string text = "(map";
      for (const std::string& key : keys)
        text += fmt::format(" [{} {}]", key, plain(held, depth - 1, {}));
      return text + ')';
    }
    if (id >= spec_.nil)
      return "(" + spec_.name_of(id) + (id == spec_.cons ? elements(held, depth, 1) : "") + ")";
    std::string text = "(" + write(Datum::symbol(spec_.variants[id].name));
    const auto& fields = spec_.variants[id].fields;
    // Neighbours are often the same, or of one shape, since that is where equality is hard.
    const auto follows_its_like = [&](std::size_t i) {
      return i > 0 && i < fields.size() && fields[i].sort == fields[i - 1].sort;
    };
    std::vector<Pattern> hints = hint.parts;
    hints.resize(fields.size());
    std::string part;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (spec_.variants[id].is_variadic && i + 1 == fields.size())
        return text + elements(spec_.sorts[fields[i].sort].productions[1].sort, depth, 0) + ')';
      if (is_abstract_ && !follows_its_like(i) && follows_its_like(i + 1) && !is_flat_ &&
          random_.percent(60))
        hints[i] = hints[i + 1] = shape(fields[i].sort, 2);
      if (!follows_its_like(i) || random_.percent(75))
        part = term(fields[i].sort, depth - 1, hints[i]);
      text += " " + part;
    }
    return text + ')';
  }

  const limp::Spec& spec_;
  Random& random_;
  bool is_abstract_;
  std::vector<int> heights_;  // of the lowest term of each sort
  std::vector<std::pair<std::uint32_t, bool>> cells_;
  bool is_in_cell_ = false;
  bool is_flat_ = false;  // only leaves and choices among them, which are often equal
  int parts_ = 0;
  std::size_t choices_ = 0;
};

}  // namespace

std::string input_example(const limp::Spec& spec, Random& random) {
  return ExampleWriter(spec, random, false).input();
}

std::string state_example(const limp::Spec& spec, Random& random) {
  // A state with thousands of concretizations costs as much as a hundred small ones.
  for (std::size_t allowed = 7;; ++allowed) {
    ExampleWriter writer(spec, random, true);
    std::string text = writer.state();
    if (writer.choices() <= allowed) return text;
  }
}

}  // namespace aam::properties
