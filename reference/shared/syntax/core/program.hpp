// A program in the core language, with everything that its expressions refer to.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "aam/reference/shared/syntax/core/expr.hpp"
#include "aam/reference/shared/values/heap.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam {

// Expressions nest no deeper than this, so a pass over them may recurse within with_deep_stack.
inline constexpr std::size_t kMaxExprDepth = 50'000;
inline constexpr Label kMaxExprs = 6'000'000;
static_assert(kMaxExprs < kMaxLabel);

struct Warning {
  Position position;
  std::string message;
};

class Program {
 public:
  explicit Program(Source source) : source_(std::move(source)) {}

  const Source& source() const { return source_; }
  Label root() const { return root_; }
  Label size() const { return static_cast<Label>(exprs_.size()); }
  const Expr& operator[](Label label) const { return exprs_[label]; }
  template <typename Kind>
  const Kind& get(Label label) const {
    return std::get<Kind>(exprs_[label].form);
  }
  std::span<const Variable> variables() const { return variables_; }
  std::span<const Warning> warnings() const { return warnings_; }

  // The numbers, characters, symbols and strings of the text, each once.
  std::span<const Datum> constants() const { return constants_; }
  const Primitive& primitive(PrimitiveId id) const;
  PrimitiveId primitive_count() const;
  // The most precise atom that covers a value.
  Atom atom_of(Datum value) const;
  // The one value that an atom stands for, if it is a scalar and there is only one.
  std::optional<Datum> constant_of(Atom atom) const;

  // No procedure, primitives included, has more parameters.
  std::size_t longest_parameter_list() const { return longest_parameter_list_; }
  bool opens_ports() const { return opens_ports_; }
  // Whether it has marks, shift or reset.
  bool inspects_stack() const { return has_marks_ || has_prompts_; }
  bool has_marks() const { return has_marks_; }
  bool has_prompts() const { return has_prompts_; }
  bool has_handlers() const { return has_handlers_; }
  // The other files that it has imported, included or loaded, each after those that it needs.
  struct Part {
    const Source* source;
    std::string included_as;  // empty for a library
  };
  std::vector<Part> parts;

  // For whoever builds the program.
  Label add(Expr expr);
  VariableId add(Variable variable);
  const Primitive& add(Primitive record_procedure);
  void add(Warning warning) { warnings_.push_back(std::move(warning)); }
  // The datum must be in `heap()`. Its scalars become constants.
  Literal literal(Datum datum);
  Heap& heap() { return heap_; }
  Expr& edit(Label label) { return exprs_[label]; }
  Variable& edit_variable(VariableId variable) { return variables_[variable]; }
  void set_root(Label label) { root_ = label; }
  void replace(Label label, Expr::Form form);

 private:
  struct ConstantHash {
    std::size_t operator()(Datum scalar) const;
  };
  struct ConstantEqual {
    bool operator()(Datum left, Datum right) const;
  };

  Datum intern(Datum scalar);

  Source source_;
  Label root_ = 0;
  std::vector<Expr> exprs_;
  std::vector<Variable> variables_;
  std::vector<Warning> warnings_;
  Heap heap_;
  std::vector<Datum> constants_;
  std::unordered_map<Datum, std::uint32_t, ConstantHash, ConstantEqual> constant_ids_;
  std::deque<Primitive> record_procedures_;
  std::size_t longest_parameter_list_ = Signature::kMaxPositions;
  bool opens_ports_ = false;
  bool has_marks_ = false;
  bool has_prompts_ = false;
  bool has_handlers_ = false;
};

// A run's own copy of a quoted datum, which the program may change.
Datum copy_literal(Datum literal, Heap& heap);

}  // namespace aam
