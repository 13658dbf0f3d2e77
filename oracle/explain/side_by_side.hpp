// What two machines did, up to where they part: their steps, their facts, or the lines they
// printed.
#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace aam::oracle {

struct SideBySide {
  static constexpr std::size_t kMostRows = 9;

  struct Row {
    std::string place;
    std::string left;
    std::string right;
  };

  std::string left = {};
  std::string right = {};
  std::vector<Row> rows = {};  // they part at the last

  // Only the latest are kept.
  void add(Row row) {
    if (rows.size() == kMostRows) rows.erase(rows.begin());
    rows.push_back(std::move(row));
  }
};

}  // namespace aam::oracle
