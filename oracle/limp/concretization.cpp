#include "aam/oracle/limp/concretization.hpp"

#include "aam/reference/shared/base/error.hpp"

namespace aam::limp {
namespace {

// Makes each possible sequence of choices in turn.
class ChoiceCounter {
 public:
  std::size_t choose(std::size_t count) {
    if (place_ == digits_.size()) digits_.emplace_back(0, count);
    return digits_[place_++].first;
  }
  bool advance() {
    place_ = 0;
    while (!digits_.empty() && ++digits_.back().first == digits_.back().second) digits_.pop_back();
    return !digits_.empty();
  }

 private:
  std::vector<std::pair<std::size_t, std::size_t>> digits_;
  std::size_t place_ = 0;
};

class Concretizer {
 public:
  Concretizer(const State& state, const Externals& externals, ChoiceCounter& odometer)
      : abstract_(state.store), externals_(externals), odometer_(odometer) {
    made.state.term = term(state.term);
    made.state.time = Term(Kind::kLabel, made.abstraction.size());
  }

  Concretization made;

 private:
  Term member(const Term& term) {
    return term.is(Kind::kChoice) ? term.parts()[odometer_.choose(term.parts().size())] : term;
  }

  // One of the cells that there are already, or a new one.
  Term cell(const Term& address) {
    const Cell& held = abstract_.at(address);
    std::vector<Term>& cells = cells_[address];
    const std::size_t index =
        odometer_.choose(std::min<std::size_t>(cells.size() + 1, held.is_used ? 2 : 1));
    if (index < cells.size()) return cells[index];
    Term place = cells.emplace_back(Kind::kLabel, made.abstraction.size());
    made.abstraction.emplace(place, address);
    const Term chosen = member(held.contents);
    if (!held.is_used) made.chosen.emplace(address, chosen);
    const Term contents = term(chosen);
    made.state.store[place] = {contents};
    return place;
  }

  Term term(const Term& abstract) {
    if (abstract.is(Kind::kChoice)) return term(member(abstract));
    if (abstract.is(Kind::kDelay)) return made.state.store.at(cell(abstract.address())).contents;
    if (abstract.has_address())
      return {abstract.kind(), abstract.head(), {cell(abstract.address())}};
    if (abstract.is(Kind::kScalar)) {
      if (!abstract.scalar().is_any) return abstract;
      if (const Scalar& range = abstract.scalar(); range != Scalar::any(range.external)) {
        const std::int64_t first = range.low != INT64_MIN ? range.low : range.high - 1;
        const std::int64_t last = range.high != INT64_MAX ? range.high : range.low + 1;
        return Term(Scalar::integer(odometer_.choose(2) == 0 ? first : last));
      }
      const auto& samples = externals_.types[abstract.scalar().external].samples;
      if (samples.empty()) throw LimitReached("an external has no samples");
      return Term(samples[odometer_.choose(std::min<std::size_t>(samples.size(), 2))]);
    }
    std::vector<Term> parts;
    for (const Term& part : abstract.parts()) parts.push_back(term(part));
    return {abstract.kind(), abstract.head(), parts};
  }

  const Store& abstract_;
  const Externals& externals_;
  ChoiceCounter& odometer_;
  std::map<Term, std::vector<Term>> cells_;
};

}  // namespace

std::vector<Concretization> concretize(const State& state, const Externals& externals) {
  constexpr std::size_t kMost = 2'000;
  std::vector<Concretization> all;
  ChoiceCounter odometer;
  do {
    if (all.size() == kMost) throw LimitReached("more than 2,000 concretizations");
    all.push_back(Concretizer(state, externals, odometer).made);
  } while (odometer.advance());
  return all;
}

}  // namespace aam::limp
