// Makes an input from an earlier one, by one small change or a few.
//
// Declarations refer to each other by names, and agree in their parts. So a change mostly takes its
// names and its terms from the input itself. What it cannot tell it leaves unknown, for the solver.
#pragma once

#include "aam/properties/limp/search/unknowns.hpp"

namespace aam::properties {

class Variation {
 public:
  Variation(limp::direct::Terms& terms, Sampler& sampler, Unknowns& unknowns, Random& random)
      : terms_(terms), spec_(terms.spec), sampler_(sampler), unknowns_(unknowns), random_(random) {}

  // It may borrow from `other`, which is of the same sort.
  Ref varied(Ref whole, Ref other, std::uint32_t sort);

 private:
  using Filter = absl::FunctionRef<bool(const Subterm&)>;

  // The number of a part. Half of the time each sort is as likely as any other, since a program has
  // few declarations and many expressions.
  std::optional<std::size_t> some_part(std::span<const Subterm> parts, Filter is_wanted);
  Ref changed_once(Ref other);
  // Each of these may give null.
  Ref changed(const Subterm& part, Ref other);
  Ref grown(const Subterm& part);
  Ref around(const Subterm& part);
  Ref shared(const Subterm& part);
  Ref borrowed(std::span<const Subterm> parts, std::uint32_t sort);

  Ref hole(std::uint32_t sort);
  Ref name(std::uint32_t sort);
  // What a binder's field holds if it binds just this name.
  Ref named(Ref name, std::uint32_t sort, std::span<const limp::Binder::Step> path);
  Ref element(std::uint32_t sort);
  // The same but for a part or two.
  Ref like(Ref term, std::uint32_t sort);
  // A variant with its names chosen and its lists short.
  Ref outline(std::uint32_t sort, int depth);

  // A binding form with this body, in which the name stands for the term.
  Ref binding(const limp::Binder& binder, Ref name, Ref term, const Subterm& body);

  bool is_collection(Ref term) const;
  bool is_of_names(std::uint32_t sort) const;

  limp::direct::Terms& terms_;
  const limp::Spec& spec_;
  Sampler& sampler_;
  Unknowns& unknowns_;
  Random& random_;
  std::vector<Subterm> parts_;  // of the input at hand
};

}  // namespace aam::properties
