// Δ over interned values, concrete or abstract as the allocator is.
#pragma once

#include <absl/functional/function_ref.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "aam/optimized/ladder/state_space.hpp"
#include "aam/reference/shared/machine/run.hpp"
#include "aam/reference/shared/values/world.hpp"

namespace aam::optimized {

// All that may come of a literal or of applying a primitive. The machine makes the writes.
struct Effects {
  struct TailCall {
    IdSet callees;
    std::vector<IdSet> operands;
    bool repeats = false;
  };

  IdSet values;
  std::uint32_t errors = 0;  // a bit for each ErrorKind
  std::vector<std::pair<AddressId, IdSet>> writes = {};
  std::optional<AddressId> captured = {};  // where the call's continuation is to be stored
  std::vector<TailCall> tail_calls = {};
};

class Delta {
 public:
  using Read = absl::FunctionRef<const IdSet&(AddressId)>;
  struct Call {
    Label site;
    MomentId now;
    std::span<const AddressId> arguments;
    bool repeats = false;
  };

  virtual ~Delta() = default;

  // A scalar or a primitive.
  virtual ValueId constant(const Literal& literal) = 0;
  // A closure or a continuation.
  virtual ValueId procedure(Label site, std::uint32_t payload) = 0;
  virtual Effects quoted(Label label) = 0;
  virtual Effects apply(const Primitive& primitive, const Call& call, Read read) = 0;

  // Only a concrete Δ has these: a value itself, and the message of the last error.
  virtual std::optional<Datum> datum_of(ValueId /*value*/) const { return std::nullopt; }
  std::string message;
  // A handler is about to be called for that error.
  virtual void note_caught(Failure /*failure*/) {}
  // Only an abstract one has these: an object's fields, and those of quoted data and of handlers,
  // which are never garbage.
  std::span<const AddressId> fields_of(const Value& object) const {
    return std::span(fields_).subspan(object.payload, object.shape.size);
  }
  IdSet permanent;

 protected:
  std::vector<AddressId> fields_;
};

std::unique_ptr<Delta> concrete_delta(StateSpace& space, World& world);
std::unique_ptr<Delta> abstract_delta(StateSpace& space);

}  // namespace aam::optimized
