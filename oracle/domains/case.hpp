// One use of a law, which any process of the domain can repeat: its elements are given by how the
// domain's own operations build them.
#pragma once

#include <string>
#include <vector>

#include "aam/oracle/domains/operations.hpp"
#include "aam/reference/shared/base/source.hpp"

namespace aam::domains {

struct Law;

struct Term {
  Operation operation = Operation::kOf;
  std::vector<Term> parts = {};
  Integer value = 0;      // for `of`
  bool is_right = false;  // which of the two results of `assume`

  static Term of(Integer value) { return {.value = value}; }
  std::size_t size() const;
};

struct Case {
  const Law* law = nullptr;
  std::vector<Term> elements = {};
  std::vector<Integer> values = {};

  std::size_t size() const;
};

// Such as (widen 0 (join 0 1)), where a number stands for `of` it.
std::string to_string(const Term& term);
// Such as (domain-case * (elements (join -1 0) 2) (values -1 2)), and a line break.
std::string to_string(const Case& one);
// Throws InputError.
Case read_case(const Source& source);

}  // namespace aam::domains
