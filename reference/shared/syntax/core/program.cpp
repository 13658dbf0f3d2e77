#include "aam/reference/shared/syntax/core/program.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/reference/shared/base/mix.hpp"

namespace aam {
namespace {

constexpr Types kConstantTypes = types::kNumber | types::kChar | types::kSymbol | types::kString;

// Calls `visit` on `root` and on each field under it, parents first. It may replace the field.
template <typename Visit>
void for_each_field(Datum& root, const Visit& visit) {
  for (std::vector<Datum*> pending = {&root}; !pending.empty();) {
    Datum& field = *pending.back();
    pending.pop_back();
    visit(field);
    if (!contains(types::kObject, field.type())) continue;
    for (std::size_t i = field.slots().size(); i-- > 0;) pending.push_back(&field.slots()[i]);
  }
}

}  // namespace

std::size_t Program::ConstantHash::operator()(Datum scalar) const {
  if (!scalar.is_cell()) return mix(scalar.bits());
  if (scalar.is(Type::kString)) return std::hash<std::u32string_view>{}(text_of(scalar));
  if (scalar.is(Type::kRatio)) return mix((*this)(scalar.slots()[0]), (*this)(scalar.slots()[1]));
  return mix(*scalar.cell().payload<std::uint64_t>());
}

bool Program::ConstantEqual::operator()(Datum left, Datum right) const {
  if (left.is(Type::kString) && right.is(Type::kString)) return text_of(left) == text_of(right);
  return eqv(left, right);
}

const Primitive& Program::primitive(PrimitiveId id) const {
  const auto table = primitives();
  return id < table.size() ? table[id] : record_procedures_[id - table.size()];
}

PrimitiveId Program::primitive_count() const {
  return static_cast<PrimitiveId>(primitives().size() + record_procedures_.size());
}

Atom Program::atom_of(Datum value) const {
  const Type type = value.type();
  if (value.is_primitive()) return {type, Atom::Origin::kPrimitive, value.as_primitive().id};
  if (!contains(types::kScalar, type)) return Atom::made_at(type, value.cell().site);
  if (contains(kConstantTypes, type) && (type != Type::kString || value.cell().literal)) {
    if (const auto found = constant_ids_.find(value); found != constant_ids_.end()) {
      return {type, Atom::Origin::kConstant, found->second};
    }
  }
  return Atom::any(type);
}

std::optional<Datum> Program::constant_of(Atom atom) const {
  if (atom.origin == Atom::Origin::kConstant) return constants_[atom.id];
  if (contains(types::kSingleton, atom.type)) return Datum::only_value_of(atom.type);
  return std::nullopt;
}

Label Program::add(Expr expr) {
  if (size() == kMaxExprs) {
    throw SyntaxError(expr.position,
                      fmt::format("the program expands to more than {} expressions", kMaxExprs));
  }
  exprs_.push_back({Unbound{}, expr.position, expr.visible});
  replace(size() - 1, std::move(expr.form));
  return size() - 1;
}

void Program::replace(Label label, Expr::Form form) {
  if (const auto* lambda = std::get_if<Lambda>(&form)) {
    for (const Clause& clause : lambda->clauses) {
      longest_parameter_list_ = std::max(longest_parameter_list_, clause.parameters.size());
    }
  } else if (auto* literal = std::get_if<Literal>(&form)) {
    if (literal->value.is_primitive()) {
      const Primitive& named = literal->value.as_primitive();
      opens_ports_ |= named.opens_a_port;
      if (named.signature.accepts(5) && !named.signature.accepts(6))
        longest_parameter_list_ = std::max<std::size_t>(longest_parameter_list_, 5);
    } else if (contains(types::kObject, literal->atom.type)) {
      literal->atom.id = label;
      for_each_field(literal->value, [&](Datum part) {
        if (contains(types::kObject, part.type())) part.cell().site = label & kMaxLabel;
      });
    }
  }
  exprs_[label].form = std::move(form);
  const Expr& made = exprs_[label];
  has_handlers_ |= made.as<Handle>() != nullptr && made.as<Handle>()->handler;
  has_marks_ |= made.as<Mark>() != nullptr || made.as<Test>() != nullptr;
  has_prompts_ |= made.as<Reset>() != nullptr || made.as<Shift>() != nullptr;
}

VariableId Program::add(Variable variable) {
  variables_.push_back(variable);
  return static_cast<VariableId>(variables_.size() - 1);
}

const Primitive& Program::add(Primitive record_procedure) {
  record_procedure.id = primitive_count();
  longest_parameter_list_ = std::max(longest_parameter_list_, record_procedure.signature.fewest());
  return record_procedures_.emplace_back(record_procedure);
}

Datum Program::intern(Datum scalar) {
  if (scalar.is(Type::kBytevector)) scalar.cell().literal = true;
  if (!contains(kConstantTypes, scalar.type())) return scalar;
  const auto [entry, is_new] = constant_ids_.emplace(scalar, constants_.size());
  if (is_new) {
    constants_.push_back(scalar);
    if (scalar.is_cell()) scalar.cell().literal = true;
    if (scalar.is(Type::kRatio)) {
      for (const Datum part : scalar.slots()) {
        if (part.is_cell()) part.cell().literal = true;
      }
    }
  }
  return entry->first;
}

Literal Program::literal(Datum datum) {
  if (contains(types::kObject, datum.type())) {
    for_each_field(datum, [this](Datum& part) { part = intern(part); });
  } else {
    datum = intern(datum);
  }
  return {datum, atom_of(datum)};
}

Datum copy_literal(Datum literal, Heap& heap) {
  if (!contains(types::kObject, literal.type())) return literal;
  for_each_field(literal, [&](Datum& part) {
    if (contains(types::kObject, part.type())) {
      part = heap.object(part.type(), part.slots(), part.cell().site);
    }
  });
  return literal;
}

}  // namespace aam
