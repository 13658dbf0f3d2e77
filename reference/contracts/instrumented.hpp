// What a program with contracts does, by a plain Scheme run: the forms of Figure 40 are defined as
// wrappers that write down each event. It shares nothing with contracts.limp, which it judges.
#pragma once

#include <string>
#include <vector>

namespace aam::contracts {

// The program, after those definitions. It prints these, and ends at the first structural blame:
//
//   (attach TIMELINE CONTRACT)   (event TIMELINE PARTY EVENT)   (blame PARTY)
//
// Once `flips` are used up, (flip) is #f.
std::string instrumented(const std::string& program, const std::vector<bool>& flips);

}  // namespace aam::contracts
