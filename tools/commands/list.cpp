#include <fmt/core.h>

#include "aam/properties/catalogue.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

struct ListOptions : OutputOptions {
  std::string topic;

  void declare(const OptionList& add) {
    add.option("WHAT", "", topic, "").required().one_of({"machines", "properties", "allocators"});
    add_json(add);
  }
};

using reports::Json;

constexpr std::pair<std::string_view, std::string_view> kAllocators[] = {
    {"fresh", "every address is new: the concrete semantics"},
    {"0cfa", "one address for each variable and each place in the text"},
    {"1cfa", "one for each of those and the latest call site"},
    {"2cfa", "the same with the latest two call sites; and so on up to 16cfa"},
    {"m1", "m-CFA: 1cfa with flat closures, which takes polynomial time"},
    {"m2", "the same with the latest two calls; and so on up to m16"},
    {"single", "one address for everything"},
    {"hash:CELLS:SEED", "so many addresses, shared out arbitrarily"},
};

Json items_of(const std::string& topic) {
  Json items = Json::array();
  if (topic == "machines") {
    for (const Machine& machine : oracle::machines()) {
      items.push_back({{"name", machine.name},
                       {"description", machine.description},
                       {"language", name_of(machine.language)}});
    }
  } else if (topic == "properties") {
    for (const properties::Property& property : properties::catalogue()) {
      Json allocators = Json::array();
      for (const Allocator& allocator : property.allocators) allocators.push_back(allocator.name());
      items.push_back({{"name", property.name},
                       {"description", property.claim},
                       {"source", property.source},
                       {"allocators", allocators}});
    }
  } else {
    for (const auto& [name, description] : kAllocators)
      items.push_back({{"name", name}, {"description", description}});
  }
  return items;
}

Exit list_command(const ListOptions& arguments, const Console& console) {
  const Json items = items_of(arguments.topic);
  if (arguments.json) {
    reports::print_json(console.out, {{"items", items}});
    return Exit::kDone;
  }
  std::size_t width = 0;
  for (const Json& item : items) width = std::max(width, item.value("name", "").size());
  for (const Json& item : items) {
    const std::string source = item.contains("source") ? " (" + item.value("source", "") + ")" : "";
    console.out << fmt::format("{:<{}}  {}{}\n", item.value("name", ""), width,
                               item.value("description", ""), source);
  }
  return Exit::kDone;
}

}  // namespace

Subcommand list_subcommand() {
  return {"list", list_command, "List the machines, properties or allocators", R"(
  aam list machines)"};
}

}  // namespace aam::cli
