// The procedures that define-record-type makes (R7RS §5.5). They are primitives of one program,
// so that an analysis sees each use apart and reports an error where the procedure was called.
#include <algorithm>

#include "aam/reference/shared/primitives/rows.hpp"

namespace aam {
namespace {

using namespace types;

// A concrete record starts with the constructor of its type.
constexpr std::size_t kHeaderSlots = 1;

const Primitive::Record& type_of(Datum record) { return record.slots()[0].as_primitive().record; }

bool is_instance(const ConcreteCall& call) {
  return call[0].is(Type::kRecord) && type_of(call[0]).tag == call.self.record.tag;
}

Datum& field(const ConcreteCall& call) {
  if (!is_instance(call))
    wrong_type("a record of type " + std::string(call.self.record.name), call[0]);
  return call[0].slots()[kHeaderSlots + call.self.record.field];
}

// The booleans that may answer whether the records of the first argument are instances.
Types instance_test(AbstractCall& call) {
  return call.types_of(
      call.found(call[0], {Type::kRecord, Selector::kEveryField, call.self->record.tag}));
}

Selector field(AbstractCall& call) {
  if ((instance_test(call) & kFalse) != 0) call.fail(ErrorKind::kWrongType);
  return {Type::kRecord, call.self->record.field, call.self->record.tag};
}

Primitive with_record(Primitive::Record record, Primitive row) {
  row.record = record;
  return row;
}

}  // namespace

std::string_view record_name(Datum record) { return type_of(record).name; }

Primitive record_constructor(std::string_view name, Primitive::Record record, std::uint32_t count) {
  return with_record(
      record, {name, Signature::exactly(count),
               [](ConcreteCall& c) {
                 std::vector<Datum> slots(kHeaderSlots + c.self.record.size);
                 slots[0] = Datum::of(c.self);
                 std::ranges::copy(c.arguments, slots.begin() + kHeaderSlots);
                 return c.heap().object(Type::kRecord, slots, c.site);
               },
               [](AbstractCall& c) {
                 const Primitive::Record& type = c.self->record;
                 const Flow made = c.make({Type::kRecord, type.size, type.tag}, 0);
                 for (std::uint32_t i = 0; i < type.size; ++i) {
                   c.store(made, {Type::kRecord, i, type.tag}, i < c.count() ? c[i] : c.any(kVoid));
                 }
                 c.give(made);
               }});
}

Primitive record_predicate(std::string_view name, Primitive::Record record) {
  return with_record(
      record, {name, takes(kAny), [](ConcreteCall& c) { return Datum::boolean(is_instance(c)); },
               [](AbstractCall& c) {
                 const bool has_others = (types_at(c, 0) & ~kRecord) != 0;
                 c.give(c.any(instance_test(c) | (has_others ? kFalse : 0)));
               }});
}

Primitive record_accessor(std::string_view name, Primitive::Record record) {
  return with_record(record, {name, takes(kRecord), [](ConcreteCall& c) { return field(c); },
                              [](AbstractCall& c) { c.give(c.load(c[0], field(c))); }});
}

Primitive record_modifier(std::string_view name, Primitive::Record record) {
  return with_record(record, mutating({name, takes(kRecord, kAny),
                                       [](ConcreteCall& c) {
                                         field(c) = c[1];
                                         return Datum();
                                       },
                                       [](AbstractCall& c) {
                                         c.store(c[0], field(c), c[1]);
                                         yields<kVoid>(c);
                                       }}));
}

}  // namespace aam
