// The global store as growing sets, and the same store as the reference's rules are shown it: with
// one token at each address, which stands for all that is there.
#pragma once

#include <map>
#include <optional>

#include "aam/oracle/certifier/growing_sets.hpp"
#include "aam/reference/scheme/state.hpp"

namespace aam::oracle::certifier {

using reference::Address;
using reference::scheme::Kont;
using reference::scheme::Value;

// Stands for the members of a set, or for those of them that have these types.
struct Token {
  SetId set;
  Types kept = types::kAny;

  // No real object is a summary without a field, and no real frame has this label.
  Value as_value() const {
    const auto type = static_cast<Type>(std::countr_zero(kept));
    return reference::scheme::Object{set, {type, 0, kept, /*is_summary=*/true}, {}};
  }
  Kont as_kont() const { return reference::scheme::Frame{kMaxLabel, set, {}, {}, {}, {}}; }

  static std::optional<Token> in(const Value& value) {
    const auto* object = std::get_if<reference::scheme::Object>(&value);
    if (object == nullptr || !object->shape.is_summary || !object->fields.empty()) return {};
    return Token{object->site, object->shape.tag};
  }
  static std::optional<Token> in(const Kont& kont) {
    if (!kont || kont->expr != kMaxLabel) return {};
    return Token{static_cast<SetId>(kont->index)};
  }
};

class TokenStore {
 public:
  TokenStore(const Program& of, Budget& budget) : program(of), sets(budget) {}

  const Program& program;
  GrowingSets sets;
  reference::scheme::Store tokens;

  SetId values_at(const Address& address) {
    const auto [entry, is_new] = value_sets_.try_emplace(address);
    if (is_new) tokens.join(address, std::set{Token{entry->second = sets.new_set()}.as_value()});
    return entry->second;
  }
  SetId konts_at(const Address& address) {
    const auto [entry, is_new] = kont_sets_.try_emplace(address);
    if (is_new) tokens.join(address, std::set{Token{entry->second = sets.new_set()}.as_kont()});
    return entry->second;
  }

  Member number(const Value& real) {
    const auto [entry, is_new] = value_numbers_.try_emplace(real);
    if (!is_new) return entry->second;
    Numbered& numbered = values_.emplace_back(Numbered{entry->first, atom_of(program, real), {}});
    if (const auto* object = std::get_if<reference::scheme::Object>(&real)) {
      for (const Address& field : object->fields) numbered.fields.push_back(values_at(field));
    }
    return entry->second = sets.new_value(numbered.atom.type);
  }
  Member number(const Kont& real) {
    const auto [entry, is_new] = kont_numbers_.try_emplace(real, konts_.size());
    if (is_new) konts_.push_back(&entry->first);
    return entry->second;
  }

  struct Numbered {
    const Value& value;
    Atom atom;
    std::vector<SetId> fields;
  };
  const Numbered& value(Member member) const { return values_[member]; }
  const Kont& kont(Member member) const { return *konts_[member]; }

  // The set gets a value or a continuation, or all that a token stands for.
  void put(const auto& storable, SetId set) {
    if (const auto token = Token::in(storable)) return sets.include(token->set, set, token->kept);
    sets.add(set, Members::of(number(storable)));
  }

 private:
  std::map<Address, SetId> value_sets_;
  std::map<Address, SetId> kont_sets_;
  std::map<Value, Member> value_numbers_;
  std::map<Kont, Member> kont_numbers_;
  std::deque<Numbered> values_;
  std::vector<const Kont*> konts_;
};

}  // namespace aam::oracle::certifier
