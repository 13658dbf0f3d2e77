#include "aam/properties/catalogue.hpp"

#include "aam/properties/contracts/topic.hpp"
#include "aam/properties/domains/topic.hpp"
#include "aam/properties/limp/topic.hpp"
#include "aam/properties/outside/analyzers.hpp"
#include "aam/properties/outside/subjects.hpp"
#include "aam/properties/scheme/topic.hpp"

namespace aam::properties {

const std::vector<Topic>& topics() {
  static const std::vector kAll = {
      scheme_topic(),  limp_topic(),      contracts_topic(),
      outside_topic(), analyzers_topic(), domains_topic(),
  };
  return kAll;
}

}  // namespace aam::properties
