// The components of states, interned. A state of any machine here is a few numbers.
#pragma once

#include <absl/container/inlined_vector.h>

#include <span>
#include <vector>

#include "aam/optimized/support/copied_variables.hpp"
#include "aam/optimized/support/key.hpp"
#include "aam/optimized/support/times.hpp"
#include "aam/optimized/support/value_table.hpp"

namespace aam::optimized {

using AddressId = std::uint32_t;
using EnvId = std::uint32_t;
using KontId = std::uint32_t;
using MomentId = std::uint32_t;
using ListId = std::uint32_t;
using StateId = std::uint32_t;
using Addresses = absl::InlinedVector<AddressId, 6>;

inline constexpr EnvId kEmptyEnv = 0;
inline constexpr KontId kHalt = 0;
inline constexpr ListId kEmptyList = kNone;

// The time, the permissions that are denied, and where the exception handler is.
struct Moment {
  TimeId time = kFirstTime;
  Permissions denied = 0;
  AddressId handler = kNone;
};

// `expr` waits for its part number `index`. With no expression this is halt, or for a pushdown
// machine the return to the context `tail`.
struct Kont {
  Label expr = kNone;
  std::uint32_t index = 0;
  EnvId env = kEmptyEnv;
  ListId operands = kEmptyList;
  AddressId tail = kNone;
  MomentId moment = 0;
  bool operator==(const Kont&) const = default;
};

// A pushdown state keeps operands and local continuations in itself. Such an "address" is the id of
// a set in SharedStores::sets, with this bit.
inline constexpr AddressId kImmediate = AddressId{1} << 31U;

// A state without its store.
struct Control {
  enum class Kind : std::uint8_t {
    kEval,      // `subject` is the environment
    kContinue,  // `subject` is the value
    kDelayed,   // co with addr(subject), of which only the types `extra` count
    kApply,     // `subject` is the callee and `extra` the arguments
    kApplyIndirect,
    kApplyRepeating,
    kAnswer,  // `subject` is the value
    kFault,   // `subject` is the kind and `extra` the primitive
  };

  static Control of(Kind kind, Label label, KontId kont, MomentId moment, std::uint32_t subject,
                    std::uint32_t extra = 0) {
    return {(label << 8U) | number(kind), kont, moment, subject, extra};
  }
  Kind kind() const { return static_cast<Kind>(head & 0xFFU); }
  Label label() const { return head >> 8U; }
  bool is_apply() const { return kind() >= Kind::kApply && kind() <= Kind::kApplyRepeating; }
  bool operator==(const Control&) const = default;

  std::uint32_t head = 0;
  KontId kont = kHalt;
  MomentId moment = 0;
  std::uint32_t subject = 0;
  std::uint32_t extra = 0;
  std::uint32_t meta = kNone;  // the innermost reset
};

class StateSpace {
 public:
  StateSpace(const Program& of, const Allocator& alloc);

  const Program& program;
  const Allocator allocator;
  CopiedVariables copied;
  ValueTable values;
  Interner<Kont, KeyHash> konts;
  Interner<Control, KeyHash> controls;

  Moment moment(MomentId id) const {
    return id == 0 ? Moment{} : std::make_from_tuple<Moment>(moments_[id]);
  }
  MomentId moment_id(Moment now) {
    return now.time == 0 && now.denied == 0 && now.handler == kNone
               ? 0
               : moments_.id_of({now.time, now.denied, now.handler});
  }
  MomentId tick(Label site, MomentId id) {
    Moment now = moment(id);
    now.time = times_.tick(site, now.time);
    return moment_id(now);
  }
  Times::Sites sites_of(TimeId time) const { return times_.sites_of(time); }

  AddressId alloc(Slot slot, MomentId now) {
    if (allocator.is_fresh()) return fresh_addresses_++;
    if (preallocated_ == 0 || slot.role > Slot::Role::kOperand)
      return intern(slot, moment(now).time);
    // §3.4.5: under 0CFA these addresses are known beforehand.
    if (slot.role == Slot::Role::kVariable) return slot.owner;
    return number(program.variables().size()) + 2 * slot.owner +
           (slot.role == Slot::Role::kOperand ? 1 : 0);
  }
  // No address is this high.
  AddressId address_count() const { return preallocated_ + fresh_addresses_ + addresses_.size(); }
  // The continuation address of P4F.
  AddressId address_of_state(Label expr, EnvId env, MomentId now);
  std::pair<Slot, TimeId> describe(AddressId address) const;

  // Allocates for variables that are bound together. The span must outlive this object.
  EnvId extend(EnvId env, std::span<const VariableId> variables, MomentId now);
  // The same variables, all at the time `now`.
  EnvId flatten(EnvId env, MomentId now);
  AddressId lookup(EnvId env, VariableId variable);
  // By variable.
  std::vector<std::pair<VariableId, AddressId>> bindings(EnvId env);

  ListId append(ListId list, AddressId last) { return lists_.id_of({list, last}); }
  ListId list_of(std::span<const AddressId> addresses);
  Addresses items(ListId list) const;

 private:
  // The variables bound together with `first`, at a time or from a fresh address up.
  struct Scope {
    EnvId parent;
    VariableId first;
    std::uint32_t stamp;
    bool operator==(const Scope&) const = default;
    template <typename Hash>
    friend Hash AbslHashValue(Hash hash, const Scope& scope) {
      return Hash::combine(std::move(hash), scope.parent, scope.first, scope.stamp);
    }
  };
  struct Binder {
    std::span<const VariableId> group;
    std::uint32_t index = 0;
  };

  AddressId intern(Slot slot, TimeId time);
  TimeId stamp_of(VariableId first, MomentId now) const;

  Times times_;
  Interner<std::tuple<TimeId, Permissions, AddressId>> moments_;
  AddressId preallocated_;
  AddressId fresh_addresses_ = 0;
  Interner<Key, KeyHash> addresses_;
  Interner<Scope> scopes_;
  std::vector<Binder> binders_;  // by variable, once it has been bound
  Interner<std::pair<ListId, AddressId>> lists_;
};

}  // namespace aam::optimized
