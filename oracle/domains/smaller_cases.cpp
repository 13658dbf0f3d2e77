#include "aam/oracle/domains/smaller_cases.hpp"

#include <algorithm>
#include <set>

namespace aam::domains {
namespace {

void add_numbers(Term& term, std::vector<Integer*>& numbers) {
  if (term.operation == Operation::kOf) numbers.push_back(&term.value);
  for (Term& part : term.parts) add_numbers(part, numbers);
}

// Those of one element and of its value, or with no such element, all of them.
std::vector<Integer*> numbers_in(Case& one, std::size_t element) {
  const bool wants_all = element == one.elements.size();
  std::vector<Integer*> numbers;
  for (std::size_t i = 0; i < one.elements.size(); ++i) {
    if (wants_all || i == element) add_numbers(one.elements[i], numbers);
  }
  for (std::size_t i = 0; i < one.values.size(); ++i) {
    if (wants_all || i == element) numbers.push_back(&one.values[i]);
  }
  return numbers;
}

std::vector<Term> smaller_terms(Term term, const std::vector<Integer>& values) {
  std::vector<Integer*> numbers;
  add_numbers(term, numbers);
  std::vector<Term> all = term.parts;
  for (const Integer value : values) {
    if (term.operation != Operation::kOf && term.size() > 1) all.push_back(Term::of(value));
    if (term.size() <= 3) continue;
    for (const Integer* other : numbers)
      all.push_back({Operation::kJoin, {Term::of(value), Term::of(*other)}});
  }
  std::ranges::stable_sort(all, {}, &Term::size);
  for (std::size_t i = 0; i < term.parts.size(); ++i) {
    for (Term& part : smaller_terms(term.parts[i], values))
      all.emplace_back(term).parts[i] = std::move(part);
  }
  return all;
}

// As a binary search would try them.
std::vector<Integer> nearer_to_zero(Integer number) {
  std::vector<Integer> all;
  if (number != 0) all.push_back(0);
  for (const Integer small : {1, -1, 2, -2}) {
    if (magnitude(small) < magnitude(number)) all.push_back(small);
  }
  if (number < 0) all.push_back(-number);
  for (Integer step = number / 2; step != 0; step /= 2) all.push_back(number - step);
  return all;
}

}  // namespace

std::vector<Case> smaller_cases(const Case& one) {
  std::vector<Case> all;
  for (std::size_t i = 0; i < one.elements.size(); ++i) {
    for (Term& term : smaller_terms(one.elements[i], one.values))
      all.emplace_back(one).elements[i] = std::move(term);
  }
  // A value is mostly one of the numbers that built its element, and has to move with that.
  Case copy = one;
  for (std::size_t scope = one.elements.size() + 1; scope-- > 0;) {
    std::set<Integer> distinct;
    for (const Integer* number : numbers_in(copy, scope)) distinct.insert(*number);
    for (const Integer old : distinct) {
      for (const Integer nearer : nearer_to_zero(old)) {
        for (Integer* number : numbers_in(all.emplace_back(one), scope))
          *number = *number == old ? nearer : *number;
      }
    }
  }
  for (std::size_t i = 0; i < one.values.size(); ++i) {
    for (const Integer nearer : nearer_to_zero(one.values[i]))
      all.emplace_back(one).values[i] = nearer;
  }
  return all;
}

}  // namespace aam::domains
