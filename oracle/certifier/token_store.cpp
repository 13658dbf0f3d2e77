#include "aam/oracle/certifier/token_store.hpp"

#include <utility>

namespace aam::oracle::certifier {

Members TokenStore::just(const Value& real) {
  const auto [entry, is_new] = singletons_.try_emplace(real);
  if (!is_new) return entry->second;
  Numbered& numbered = values_.emplace_back(Numbered{entry->first, atom_of(program, real), {}});
  if (const auto* object = std::get_if<reference::scheme::Object>(&real)) {
    for (const Address& field : object->fields) numbered.fields.push_back(values_at(field));
  }
  return entry->second = sets.members.new_member(numbered.atom.type);
}

std::uint32_t TokenStore::number(const Kont& real) {
  const auto [entry, is_new] = kont_numbers_.try_emplace(real);
  if (!is_new) return entry->second;
  konts_.push_back(&entry->first);
  return entry->second = static_cast<std::uint32_t>(konts_.size() - 1);
}

void TokenStore::put(const Value& value, SetId set) {
  if (const auto token = Token::in(value)) return sets.include(token->set, set, token->kept);
  sets.add(set, just(value));
}

void TokenStore::put(const Kont& kont, SetId set) {
  const auto token = Token::in(kont);
  const KontPart part{token.has_value(), token ? token->set : number(kont)};
  if (!kont_parts_.emplace(set, part.is_set, part.id).second) return;
  kont_sets_[set].parts.push_back(part);
  for (const KontWatcher* watcher : kont_sets_[set].watchers)
    sets.later([watcher, part] { (*watcher)(part); });
}

SetId TokenStore::new_kont_set() {
  kont_sets_.emplace_back();
  return static_cast<SetId>(kont_sets_.size() - 1);
}

void TokenStore::watch_konts(SetId set, KontWatcher watcher) {
  const KontWatcher* kept = &kont_watchers_.emplace_back(std::move(watcher));
  kont_sets_[set].watchers.push_back(kept);
  for (const KontPart part : kont_sets_[set].parts) sets.later([kept, part] { (*kept)(part); });
}

}  // namespace aam::oracle::certifier
