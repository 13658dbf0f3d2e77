// What a concrete run did, value by value.
#include <algorithm>

#include "aam/optimized/cek/cek.hpp"
#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/outside/claims.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::outside {
namespace {

class Witness final : public optimized::RunWatcher {
 public:
  Witness(const Program& program, Claims& claims)
      : program_(program), claims_(claims), looks_(program.variables().size()) {}

  void bound(VariableId id, Datum value) override {
    const Variable& variable = program_.variables()[id];
    if (++looks_[id] > kMostLooks || !variable.visible) return;
    note({Field::kBindings, variable.position, std::string(variable.name)}, value);
    note_contents(value);
  }

  void called(const ConcreteCall& call, Datum /*result*/) override {
    if (call.self.name.ends_with('!') && ++changes_ <= kMostLooks) note_contents(call[0]);
  }

  // We bind the variables of a `let` one by one. If the run left between two of them, by an error
  // or a jump, then in Scheme it bound neither.
  void forget_unfinished_lets() {
    for (Label label = 0; label < program_.size(); ++label) {
      const auto* first = program_[label].as<Let>();
      for (const Let* let = first;
           let != nullptr && program_[let->body].position == program_[label].position;) {
        let = program_[let->body].as<Let>();
        if (let == nullptr || looks_[let->variable] >= looks_[first->variable]) continue;
        const Variable& variable = program_.variables()[first->variable];
        claims_.values.erase({Field::kBindings, variable.position, std::string(variable.name)});
      }
    }
  }

 private:
  static constexpr std::size_t kMostLooks = 10'000;  // at one variable
  static constexpr std::size_t kMostParts = 64;      // of one value

  void note(const Place& place, Datum value) {
    if (value.is(Type::kValues)) return;
    oracle::ShownAtom shown = oracle::show(program_, program_.atom_of(value));
    Values& values = claims_.values[place];
    if (contains(kManyValued, value.type())) {
      if (values.size() >= kMostValuesWitnessed) return;
      shown.value = excerpt(value);
      if (shown.value->ends_with("...")) return;
      values.erase({std::string(shown.kind)});
    }
    values.insert({std::string(shown.kind), std::move(shown.value), shown.position});
  }

  void note_contents(Datum root) {
    std::vector pending = {root};
    for (std::size_t next = 0; next < std::min(pending.size(), kMostParts); ++next) {
      const Datum object = pending[next];
      if (!object.is_pair() && !object.is(Type::kVector)) continue;
      const Position made_at = program_[object.cell().site].position;
      for (std::size_t i = 0; i < std::min(object.slots().size(), kMostParts); ++i) {
        const char* of_pair = i == 0 ? "car" : "cdr";
        note({Field::kContents, made_at, object.is_pair() ? of_pair : "elements"},
             pending.emplace_back(object.slots()[i]));
      }
    }
  }

  const Program& program_;
  Claims& claims_;
  std::vector<std::size_t> looks_;  // by variable
  std::size_t changes_ = 0;
};

}  // namespace

void add_each_value(const Program& program, const Options& options, Claims& witnessed) {
  Witness witness(program, witnessed);
  watch_cek(program, options, witness);
  witness.forget_unfinished_lets();
}

}  // namespace aam::outside
