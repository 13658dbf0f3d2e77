// The facts of ref-whole-space, for programs of any size, from the reference's own step function.
//
// Idea. The reference is slow because it steps each state, with each of its values and
// continuations, in every pass. But its rules only move a continuation or a value from place to
// place, look at no more than a value's type, unless they apply it, and read only addresses that
// the state names. So each expression, frame and call is stepped once, with tokens in place of its
// continuations and values. Where the step leaves a token is an inclusion between two sets, and
// that one step stands for those of all their members.
//
// Invariant. Nothing is in a set unless a step put it there, from what was there before, so the
// result is least. It ends only when everything has been stepped and every inclusion holds, so the
// result is closed. An analysis with the same facts therefore covers every run, and has no fact
// that the reference lacks.
//
// It uses nothing from optimized/. The property certifier-matches-whole-space tests what it assumes
// of the rules.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::oracle::certifier {

// certifier and certifier-p4f.
std::vector<Machine> machines();

}  // namespace aam::oracle::certifier
