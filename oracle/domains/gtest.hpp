// EXPECT_TRUE(aam::domains::keeps_its_laws(MyDomain()));
#pragma once

#include <gtest/gtest.h>

#include "aam/oracle/domains/own_domain.hpp"

namespace aam::domains {

// The message has each failure, shrunk, or else the remarks.
template <AbstractDomain D>
testing::AssertionResult keeps_its_laws(D domain, const Settings& settings = {}) {
  const Report report = check(std::move(domain), settings);
  return testing::AssertionResult(report.failures.empty()) << '\n' << report.text();
}

}  // namespace aam::domains
