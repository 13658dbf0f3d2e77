// Abstract Δ for the certifier. The rules take Δ as a parameter, and this one answers a call with a
// token. It then runs the primitive's meaning on the real sets, as often as those grow.
#pragma once

#include <memory>

#include "aam/oracle/certifier/token_store.hpp"
#include "aam/reference/scheme/delta.hpp"

namespace aam::oracle::certifier {

class TokenDelta final : public reference::scheme::Delta {
 public:
  using Context = reference::scheme::Context;
  using Effects = reference::scheme::Effects;
  using Store = reference::scheme::Store;

  // `reach` is given each error and each call that a primitive makes.
  TokenDelta(TokenStore& store, const Allocator& allocator, Budget& budget,
             std::function<void(const Context&)> reach)
      : store_(store),
        allocator_(allocator),
        budget_(budget),
        reach_(std::move(reach)),
        plain_(reference::scheme::abstract_delta(store.program, allocator)) {}

  std::optional<Address> meta;  // of the state that is being stepped

  Value constant(Datum datum) override { return plain_->constant(datum); }
  Value closure(Label lambda, const reference::Env& env) override {
    return plain_->closure(lambda, env);
  }
  Value continuation(Label site, const Address& konts) override {
    return plain_->continuation(site, konts);
  }
  std::optional<Datum> datum_of(const Value& value) override { return plain_->datum_of(value); }
  Effects literal(Label label, const Store& store) override;
  Effects apply(const Primitive& primitive, const reference::scheme::Apply& call,
                const Store& store) override;

  // Runs again the calls whose arguments have grown. False if there are none.
  bool rerun_stale();
  // Runs again every call that has read a field.
  void rerun_readers();

 private:
  class OneRun;
  struct Call {
    const Primitive* primitive;
    reference::scheme::Apply state;
    std::optional<Address> meta = {};
    std::vector<SetId> arguments = {};
    SetId results = 0;
    bool is_stale = false;
    bool reads_fields = false;
    std::uint32_t errors = 0;  // a bit for each kind that it has raised
  };

  void run(Call& call);

  TokenStore& store_;
  const Allocator& allocator_;
  Budget& budget_;
  std::function<void(const Context&)> reach_;
  std::unique_ptr<Delta> plain_;
  std::deque<Call> calls_;
  std::vector<Call*> stale_;
  std::vector<Call*> readers_;
  // What a selector gave of some objects, since the calls were last run again.
  absl::flat_hash_map<std::tuple<Type, std::uint32_t, std::uint32_t, Members>, Members> loaded_;
  absl::flat_hash_map<Types, Members> any_of_;
};

}  // namespace aam::oracle::certifier
