// Judging, shrinking and replaying one input of a property.
#pragma once

#include <rapidcheck/Gen.h>
#include <functional>
#include <optional>
#include <string>

#include "aam/properties/engine/case_file.hpp"

namespace aam::properties {

// The symptom of a check that ended with an exception.
inline constexpr char kThrew[] = "exception";

// The property's verdict on the text of a program or a specification. Throws InputError.
Judged judge_text(const Property& property, const Allocator& allocator, const std::string& text,
                  const oracle::Budgets& budgets, const Host& host = {});

// The inputs of a property, with their shrinks, for use in a RapidCheck test of your own.
rc::Gen<std::string> inputs_of(const Property& property, const Case& wanted);

// Shrinks a program on which the property has failed, keeping to the symptom of that failure.
Counterexample minimized(const Property& property, const Allocator& allocator,
                         const std::string& program, const Judged& failure,
                         const oracle::Budgets& budgets, const Host& host = {},
                         const std::function<bool()>& is_interrupted = {});

// The same for a case that a Vigil has caught. Each attempt is made in a copy of the process.
Counterexample minimized_apart(Counterexample lost, const oracle::Budgets& budgets,
                               const std::function<bool()>& must_stop);

// What the work comes to, unless it throws. A limit is then inconclusive, and what only a bug in
// aam can throw is a failure. The errors of the system and of usage are thrown on.
std::optional<oracle::Verdict> mishap_in(const std::function<void()>& work);

// A saved case, tried in a copy of the process: a failure, if it crashes or hangs there. Otherwise
// a recipe in `source` gives way to its input. Call this before any thread starts. Throws
// InputError.
std::optional<oracle::Verdict> fatal_verdict(Source& source, const oracle::Budgets& budgets);

}  // namespace aam::properties
