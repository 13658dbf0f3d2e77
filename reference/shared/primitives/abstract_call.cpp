#include "aam/reference/shared/primitives/abstract_call.hpp"

#include <algorithm>

#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {
namespace {

// The pairs of a list past this many are merged into one.
constexpr std::size_t kMaxListParts = 16;
// A quoted datum with more pairs and vectors than this is merged into one of each.
constexpr std::size_t kMaxLiteralParts = 32;

bool is_compound(Datum datum) { return contains(types::kObject, datum.type()); }

std::vector<Datum> parts_of(Datum datum) {
  std::vector<Datum> parts = {datum};
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::ranges::copy_if(parts[i].slots(), std::back_inserter(parts), is_compound);
  }
  return parts;
}

}  // namespace

void AbstractCall::run() {
  if (!self->signature.accepts(count())) return fail(ErrorKind::kWrongArity);
  bool can_proceed = true;
  for (std::size_t i = 0; i < count(); ++i) {
    const Types given = types_of(arguments[i]);
    if ((given & ~self->signature.at(i)) != 0) fail(ErrorKind::kWrongType);
    can_proceed = can_proceed && (given & self->signature.at(i)) != 0;
  }
  if (can_proceed) self->abstract(*this);
}

Flow make_list(AbstractCall& call, std::span<const Flow> elements, bool last_repeats, Flow tail) {
  for (std::size_t i = elements.size(); i-- > 0;) {
    const Flow pair = call.make(kPairShape, static_cast<std::uint16_t>(std::min(i, kMaxListParts)));
    call.store(pair, kCar, elements[i]);
    call.store(pair, kCdr, tail);
    if (last_repeats && i + 1 == elements.size()) call.store(pair, kCdr, pair);
    tail = pair;
  }
  return tail;
}

Flow make_literal(AbstractCall& call, Datum datum) {
  const std::vector<Datum> parts = parts_of(datum);
  const bool is_merged = parts.size() > kMaxLiteralParts;
  std::vector<Flow> objects;
  for (const Datum part : parts) {
    const Shape shape = part.is_pair() ? kPairShape : vector_shape(part.slots().size(), is_merged);
    objects.push_back(call.make(shape, static_cast<std::uint16_t>(is_merged ? 0 : objects.size())));
  }
  std::size_t next_part = 1;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    std::uint32_t field = 0;
    for (const Datum child : parts[i].slots()) {
      call.store(
          objects[i], {parts[i].type(), field++},
          is_compound(child) ? objects[next_part++] : call.just(call.program.atom_of(child)));
    }
  }
  return objects[0];
}

}  // namespace aam
