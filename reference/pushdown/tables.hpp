// Finite maps to sets, which is what Ξ, M and χ are.
#pragma once

#include <map>
#include <set>

namespace aam::reference::pushdown {

template <typename Key, typename Member>
const std::set<Member>& at(const std::map<Key, std::set<Member>>& table, const Key& key) {
  static const std::set<Member> kNone;
  const auto found = table.find(key);
  return found == table.end() ? kNone : found->second;
}

// Returns whether anything was new.
template <typename Key, typename Member>
bool join_into(std::map<Key, std::set<Member>>& table,
               const std::map<Key, std::set<Member>>& more) {
  bool grew = false;
  for (const auto& [key, members] : more) {
    for (const Member& member : members) grew |= table[key].insert(member).second;
  }
  return grew;
}

}  // namespace aam::reference::pushdown
