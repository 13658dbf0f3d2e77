// Abstract domains that are commands. An input is one use of a law (oracle/domains/case.hpp).
#pragma once

#include <mutex>

#include "aam/oracle/domains/protocol.hpp"
#include "aam/oracle/domains/tester.hpp"
#include "aam/properties/core/registry.hpp"

namespace aam::properties {

// The one process of a domain, which all jobs share.
class DomainTests {
 public:
  explicit DomainTests(outside::Tool command) : domain_(std::move(command)) {}

  // It refers to this object.
  Property property();
  std::vector<domains::Remark> remarks();

 private:
  std::mutex mutex_;
  domains::CommandDomain domain_;
  domains::Tester tester_{domain_};
};

// The property with no domain, for the catalogue.
Topic domains_topic();

}  // namespace aam::properties
