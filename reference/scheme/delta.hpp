// Δ as the Scheme machine sees it: a parameter that gives literals and primitives their meaning.
#pragma once

#include <memory>
#include <vector>

#include "aam/reference/scheme/state.hpp"

namespace aam::reference::scheme {

// Everything that may come of a literal or of applying a primitive.
struct Effects {
  Store store;
  Values values = {};
  std::set<Fault> faults = {};
  std::vector<Apply> tail_calls = {};
};

class Delta {
 public:
  Delta() = default;
  Delta(const Delta&) = delete;
  Delta& operator=(const Delta&) = delete;
  virtual ~Delta() = default;

  // A boolean, the unspecified value or a primitive.
  virtual Value constant(Datum datum) = 0;
  virtual Value closure(Label lambda, const Env& env) = 0;
  virtual Value continuation(Label site, const Address& konts) = 0;
  virtual Effects literal(Label label, const Store& store) = 0;
  virtual Effects apply(const Primitive& primitive, const Apply& call, const Store& store) = 0;
  // As the primitives see a concrete value.
  virtual std::optional<Datum> datum_of(const Value& value) = 0;
  // A handler is about to be called for this.
  virtual void note_caught(const Fault& /*fault*/) {}
};

// Concrete data lives in `world`, so this Δ serves one run, taken a step at a time.
std::unique_ptr<Delta> concrete_delta(const Program& program, World& world);
std::unique_ptr<Delta> abstract_delta(const Program& program, const Allocator& allocator);

}  // namespace aam::reference::scheme
