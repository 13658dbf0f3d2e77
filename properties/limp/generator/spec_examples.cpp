// Terms, and small abstract states, from a specification's own grammar.
#include <fmt/format.h>

#include <algorithm>

#include "aam/properties/limp/generator/specs.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {
namespace {

constexpr const char* kUnknownIntegers[] = {"(any integer)", "(any integer)", "(between 0 1)",
                                            "(between 1 9)", "(at-least 1)",  "(at-most 0)",
                                            "(between -3 2)"};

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
    // Where the input is the first state, it had best be one that the first rules match.
    const Pattern hint = spec_.rules.empty() ? Pattern() : spec_.rules[0].pattern;
    return fmt::format("(define-example generated {})\n",
                       plain(spec_.input_sort, random_.between(2, 4), hint));
  }

  std::string state() {
    if (spec_.rules.empty()) return "";
    const Pattern* pattern = &random_.pick(spec_.rules).pattern;
    if (pattern->form == Pattern::Form::kName) pattern = &pattern->parts.front();
    const Alternative root{Alternative::Form::kVariant, pattern->id};
    if (pattern->form != Pattern::Form::kVariant || pattern->id >= spec_.nil ||
        height(root) >= kEndless)
      return "";
    is_cyclic_ = random_.percent(spec_.metafunctions.empty() ? 15 : 40);
    is_flat_ = is_cyclic_ || random_.percent(25);
    std::string text = fmt::format("(define-example generated {}\n (store",
                                   produce(root, is_flat_ ? 1 : 2, *pattern));
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      is_in_cell_ = true;
      text += fmt::format(" [c{} {}", i, random_.percent(60) ? "fresh" : "used");
      const int members = random_.percent(is_cyclic_ ? 30 : 70) ? 2 : random_.percent(85) ? 1 : 3;
      choices_ += members > 1 ? 1 : 0;
      std::set<std::string> held;
      for (int tries = 2 * members; tries > 0 && std::ssize(held) < members; --tries)
        held.insert(plain(cells_[i].first, is_flat_ ? 0 : random_.between(0, 1), {}));
      text += fmt::format(" {}{}]", fmt::join(held, " "), cycle(i));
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

  // Sometimes, one more member for a cell: a variant with that cell again among its parts.
  std::string cycle(std::size_t index) {
    const auto [sort, is_explicit] = cells_[index];
    Alternative chosen = random_.pick(spec_.sorts[sort].productions);
    for (int tries = is_cyclic_ ? 6 : 0; tries > 0 && height(chosen) == 0; --tries)
      chosen = random_.pick(spec_.sorts[sort].productions);
    if (chosen.form != Alternative::Form::kVariant || chosen.id >= spec_.nil ||
        spec_.variants[chosen.id].is_variadic || height(chosen) >= kEndless)
      return "";
    std::string text = " (" + write(Datum::symbol(spec_.variants[chosen.id].name));
    bool is_closed = false;
    for (const limp::Field& field : spec_.variants[chosen.id].fields) {
      const Alternative& first = spec_.sorts[field.sort].productions[0];
      const bool can_close = is_explicit
                                 ? first.form == Alternative::Form::kAddress && first.sort == sort
                                 : field.sort == sort;
      if (!can_close || (is_closed && random_.percent(50))) {
        text += ' ' + plain(field.sort, 0, {});
        continue;
      }
      is_closed = true;
      text += is_explicit ? fmt::format(" (explicit c{})", index)
                          : fmt::format(" (implicit c{} {})", index, modality());
    }
    choices_ += is_closed ? 1 : 0;
    return is_closed ? text + ')' : "";
  }

  const char* modality() { return random_.one_of({"resolve", "resolve", "deref", "delay"}); }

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
    const Scalar chosen = random_.pick(known);
    const bool is_nudged = external == Scalar::kInteger && random_.percent(15);
    return limp::show(
        spec_,
        {limp::Term(is_nudged ? Scalar::integer(chosen.number + random_.between(-2, 1)) : chosen)});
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
    const bool may_recur = std::ranges::any_of(
        spec_.sorts[sort].productions, [&](const Alternative& one) { return height(one) > 0; });
    if (roll < (is_in_cell_ ? 44U : is_cyclic_ && may_recur ? 85U : 30U)) {
      const std::string place = cell(sort, false);
      return fmt::format("(implicit {} {})", place, modality());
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
        possible.insert(possible.end(), height(one) > 0 ? 3 : 1, one);
    }
    return produce(random_.pick(possible), depth,
                   hint.form == Pattern::Form::kLiteral ? hint : Pattern());
  }

  std::string elements(std::uint32_t sort, int depth, int fewest) {
    std::string text;
    for (int count = depth > 0 && heights_[sort] < kEndless ? random_.between(fewest, 3) : 0;
         count > 0; --count)
      text += " " + (random_.percent(40) ? term(sort, depth - 1, {}) : plain(sort, depth - 1, {}));
    return text;
  }

  std::string external(std::uint32_t type, const Pattern& hint) {
    if (is_abstract_ && type != Scalar::kBoolean &&
        random_.percent(type == Scalar::kInteger ? 40 : 20))
      return type == Scalar::kInteger ? random_.pick(kUnknownIntegers)
                                      : "(any " + spec_.externals.types[type].name + ')';
    const bool is_hinted = hint.form == Pattern::Form::kLiteral &&
                           spec_.literals[hint.id].is(limp::Kind::kScalar) &&
                           spec_.literals[hint.id].scalar().external == type;
    return is_hinted && random_.percent(60) ? limp::show(spec_, {spec_.literals[hint.id]})
                                            : scalar(type);
  }

  std::string table(const Alternative& production, int depth) {
    std::set<std::string> keys;
    for (int count = depth >= 0 && heights_[production.sort] < kEndless ? random_.between(0, 4) : 0;
         count > 0; --count)
      keys.insert(scalar(production.id));
    std::string text = "(map";
    for (const std::string& key : keys)
      text += fmt::format(" [{} {}]", key, plain(production.sort, depth - 1, {}));
    return text + ')';
  }

  std::string produce(const Alternative& production, int depth, const Pattern& hint) {
    const auto& [form, id, held] = production;
    if (form == Alternative::Form::kAddress) return fmt::format("(explicit {})", cell(held, true));
    if (form == Alternative::Form::kExternal) return external(id, hint);
    if (form == Alternative::Form::kTable) return table(production, depth);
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
  bool is_flat_ = false;    // only leaves and choices among them, which are often equal
  bool is_cyclic_ = false;  // most parts are cells that hold a leaf, or else themselves again
  int parts_ = 0;
  std::size_t choices_ = 0;
};

}  // namespace

std::string input_example(const limp::Spec& spec, Random& random) {
  return ExampleWriter(spec, random, false).input();
}

std::string state_example(const limp::Spec& spec, Random& random) {
  // A state with thousands of concretizations costs as much as a hundred small ones.
  // One with no choice at all is as good as an input.
  constexpr std::size_t kMostChoices = 5;
  for (std::size_t tries = 0;; ++tries) {
    ExampleWriter writer(spec, random, true);
    std::string text = writer.state();
    if (writer.choices() <= kMostChoices + tries / 2 && (writer.choices() > 0 || tries > 2))
      return text;
  }
}

}  // namespace aam::properties
