// An abstract domain under test, whether it is a command or a C++ class.
#pragma once

#include <cstdint>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "aam/oracle/domains/operations.hpp"

namespace aam::domains {

// The place of an element in its domain's table. Nothing outside the domain looks into one.
using Element = std::uint32_t;

struct Request {
  Operation operation = Operation::kOf;
  Element left = 0;
  Element right = 0;
  Integer value = 0;  // for `of`
};

// The two differ only for `assume`. For `leq` they are 0 or 1.
struct Answer {
  Element left = 0;
  Element right = 0;
};

struct Description {
  ValueType values;
  std::set<Operation> offered = {};       // beside those that are required
  std::vector<std::string> unknown = {};  // operations that it lists, and for which there is no law

  bool offers(Operation operation) const {
    return is_required(operation) || offered.contains(operation);
  }
};

// The domain crashed, hung or gave no proper answer. Its elements are then lost.
struct Misbehaviour : std::runtime_error {
  Misbehaviour(std::string sort, const std::string& what)
      : std::runtime_error(what), symptom(std::move(sort)) {}
  std::string symptom;
};

class Domain {
 public:
  virtual ~Domain() = default;

  // These two throw Misbehaviour.
  virtual const Description& description() = 0;
  virtual void answer(std::span<const Request> requests, std::span<Answer> answers) = 0;

  // Empty if the domain cannot print its elements.
  virtual std::string show(Element element) const = 0;
  virtual void forget_elements() = 0;
  // Whether many requests at once cost much less than the same requests one by one.
  virtual bool is_remote() const = 0;
};

}  // namespace aam::domains
