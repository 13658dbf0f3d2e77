// Judges of chapter 7. Each may throw LimitReached.
#pragma once

#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"
#include "aam/reference/contracts/semantics.hpp"
#include "aam/reference/shared/contracts/program.hpp"

namespace aam::contracts {

// Of a contract and one trace. What is wrong, if anything.
using Objection = std::optional<std::string>;
using TraceJudge = Objection (*)(const Denotation&, const Contract&, Denotation::Events);

// Puts each prefix of each of the sample's traces to the judge, with the contract and each closed
// part of it.
oracle::Verdict judge_sample(TraceJudge judge, const Sample& sample, const oracle::Budgets& budgets,
                             oracle::Exercised& exercised);

Objection is_prefix_closed(const Denotation& in, const Contract& contract,
                           Denotation::Events trace);
Objection full_is_partial(const Denotation& in, const Contract& contract, Denotation::Events trace);
Objection derivative_is_correct(const Denotation& in, const Contract& contract,
                                Denotation::Events trace);
Objection nullability_is_correct(const Denotation& in, const Contract& contract,
                                 Denotation::Events trace);
Objection derivatives_decide(const Denotation& in, const Contract& contract,
                             Denotation::Events trace);
Objection double_negation_sees_one_event(const Denotation& in, const Contract& contract,
                                         Denotation::Events trace);
Objection triple_negation_sees_one_event(const Denotation& in, const Contract& contract,
                                         Denotation::Events trace);
Objection four_negations_are_two(const Denotation& in, const Contract& contract,
                                 Denotation::Events trace);
Objection monitor_matches_derivatives(const Denotation& in, const Contract& contract,
                                      Denotation::Events trace);
Objection simplification_keeps_meaning(const Denotation& in, const Contract& contract,
                                       Denotation::Events trace);

// Of a program, under every sequence of flips.
oracle::Verdict blames_exactly(const ContractProgram& program, const Allocator& allocator,
                               const oracle::Budgets& budgets, oracle::Exercised& exercised);
oracle::Verdict verified_is_never_blamed(const ContractProgram& program, const Allocator& allocator,
                                         const oracle::Budgets& budgets,
                                         oracle::Exercised& exercised);

// Under fresh allocation the verifier is exact: it blames only where a real run is blamed.
oracle::Verdict unblamed_is_verified(const ContractProgram& program, const Allocator& allocator,
                                     const oracle::Budgets& budgets, oracle::Exercised& exercised);
// The verdict of `aam contracts --verify`, against the runs of the machine.
oracle::Verdict decision_is_true(const ContractProgram& program, const Allocator& allocator,
                                 const oracle::Budgets& budgets, oracle::Exercised& exercised);
// A program with this comment is verified, under some finite allocator.
inline constexpr std::string_view kMustVerify = ";; No blame is possible.";
oracle::Verdict safe_is_verified(const ContractProgram& program, const Allocator& allocator,
                                 const oracle::Budgets& budgets, oracle::Exercised& exercised);

}  // namespace aam::contracts
