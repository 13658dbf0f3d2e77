// A saved counterexample: a program or a specification whose opening comments say what it broke.
//
//   ;; aam-case 1
//   ;; property: worklist-covers-run
//   ;; allocator: 0cfa
#pragma once

#include <optional>
#include <string>

#include "aam/properties/catalogue.hpp"

namespace aam::properties {

struct Counterexample {
  const Property* property = nullptr;
  Allocator allocator = Allocator::fresh();
  std::string program = {};
  std::string detail = {};
  std::size_t nodes = 0;
  std::string symptom = {};
  oracle::SideBySide traces = {};
  std::uint64_t case_number = 0;  // in its campaign
};

std::string case_file_text(const Counterexample& counterexample);
// The same for the same counterexample, and safe on any file system.
std::string case_file_name(const Counterexample& counterexample);
// The same for two that have one property and symptom, and have shrunk to the same forms and
// primitives.
std::string likeness(const Counterexample& counterexample);
// The property and allocator, or nothing if this is an ordinary program. Throws InputError.
std::optional<Counterexample> read_case_header(const Source& source);

}  // namespace aam::properties
