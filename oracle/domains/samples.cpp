#include "aam/oracle/domains/samples.hpp"

#include <algorithm>
#include <map>
#include <random>

namespace aam::domains {
namespace {

using enum Operation;
using Integers = std::vector<Integer>;
using Elements = std::vector<Element>;

constexpr unsigned kWidestExhausted = 4;
constexpr unsigned kWidestEnumerated = 8;
constexpr unsigned kEdgeBits[] = {31, 32, 53, 63, 64};

// Those that the type has, each once, nearest to zero first.
Integers tidied(Integers values, const ValueType& type) {
  std::erase_if(values, [&](Integer value) { return !type.has(value); });
  std::ranges::sort(values, {}, [](Integer value) { return std::pair(magnitude(value), -value); });
  values.erase(std::ranges::unique(values).begin(), values.end());
  return values;
}

Integers from_to(Integer least, Integer most, const ValueType& type) {
  Integers all;
  for (Integer value = least; value <= most; ++value) all.push_back(value);
  return tidied(all, type);
}

// Samples that differ in which of the probes they cover. Since a bug may lie in how an element is
// written, such as an empty interval that is not bottom, two may cover the same ones.
class Pool {
 public:
  Pool(Session& session, const Integers& probes, std::size_t most)
      : session_(session), probes_(tidied(probes, session.description().values)), most_(most) {}

  Samples samples;

  // Adds what `make` gives, and says whether any was new.
  template <typename Make>
  bool add(const Make& make) {
    constexpr std::size_t kMostAlike = 2;
    const std::size_t before = samples.size();
    for (Sample& sample : session_.settled([&] { return probed(make()); })) {
      Elements& alike = by_values_[sample.values];
      const auto is_same = [&](Element old) { return session_.look_alike(old, sample.element); };
      if (samples.size() == most_ || alike.size() == kMostAlike ||
          std::ranges::any_of(alike, is_same))
        continue;
      alike.push_back(sample.element);
      samples.push_back(std::move(sample));
    }
    return samples.size() > before;
  }

  void add_points(const Integers& values) {
    add([&] {
      Elements made;
      for (const Integer value : values) made.push_back(session_.of(value));
      for (const Operation constant : {kBottom, kTop}) {
        if (session_.offers(constant)) made.push_back(session_.apply(constant));
      }
      return made;
    });
  }

  // Elements that no join of values makes: the empty ones, and those with no bound on one side.
  void add_open_and_empty(const Integers& values, bool may_widen) {
    add([&] {
      Elements made;
      const auto try_out = [&](Operation operation, Element left, Element right) {
        if (session_.offers(operation)) made.push_back(session_.apply(operation, left, right));
      };
      for (const Integer value : values) {
        const Element point = session_.of(value);
        for (const Integer other : {std::ranges::min(values), std::ranges::max(values)}) {
          try_out(kMeet, point, session_.of(other));
          if (may_widen) try_out(kWiden, point, session_.join(point, session_.of(other)));
        }
        if (!session_.offers(kTop)) continue;
        for (const Operation assume : {kLess, kLessOrEqual, kNotEqual, kGreaterOrEqual, kGreater})
          try_out(assume, session_.apply(kTop), point);
      }
      return made;
    });
  }

  void close_under_join(const Integers& values) {
    for (std::size_t done = 0; done < samples.size() && samples.size() < most_;) {
      const std::size_t first = std::exchange(done, samples.size());
      add([&] {
        Elements made;
        for (const Sample& sample : std::span(samples).subspan(first)) {
          for (const Integer value : values)
            made.push_back(session_.join(sample.element, session_.of(value)));
        }
        return made;
      });
    }
  }

 private:
  Samples probed(const Elements& elements) {
    Samples all;
    for (const Element element : elements) {
      Sample& sample = all.emplace_back(Sample{element, {}});
      if (element == kPending) continue;
      std::ranges::copy_if(probes_, std::back_inserter(sample.values),
                           [&](Integer probe) { return session_.covers(element, probe); });
    }
    return all;
  }

  Session& session_;
  Integers probes_;
  std::size_t most_;
  std::map<Integers, Elements> by_values_;
};

Samples small_samples(Session& session, bool may_widen) {
  const ValueType& type = session.description().values;
  const Integers values = small_values(type);
  Integers probes = {std::ranges::min(values) - 1, std::ranges::max(values) + 1, -100, 100};
  probes.insert(probes.end(), values.begin(), values.end());
  // Four bits have 256 intervals that may wrap.
  Pool pool(session, probes, type.width == kWidestExhausted ? 300 : 100);
  pool.add_points(values);
  pool.add_open_and_empty(values, may_widen);
  pool.close_under_join(values);
  // So that the first failure is a small one.
  std::ranges::stable_sort(pool.samples, {}, [](const Sample& one) { return one.values.size(); });
  return std::move(pool.samples);
}

// Keeps the extremes, where an interval goes wrong, and a few values between them.
void thin_out(Samples& samples, std::size_t most_between, std::mt19937_64& random) {
  for (Sample& sample : samples) {
    Integers& values = sample.values;
    while (values.size() > most_between + 2) {
      const auto chosen = values.begin() + static_cast<std::ptrdiff_t>(random() % values.size());
      const auto [least, most] = std::ranges::minmax_element(values);
      if (chosen != least && chosen != most) values.erase(chosen);
    }
  }
}

// The values on their own, and each of the `ends` joined with zero.
Samples points_and_spans(Session& session, const Integers& values, const Integers& ends) {
  const ValueType& type = session.description().values;
  Pool pool(session, values, SIZE_MAX);
  pool.add_points(tidied(values, type));
  pool.add([&] {
    Elements made;
    for (const Integer end : tidied(ends, type))
      made.push_back(session.join(session.of(0), session.of(end)));
    return made;
  });
  return std::move(pool.samples);
}

Samples edge_samples(Session& session, std::mt19937_64& random) {
  const ValueType& type = session.description().values;
  Integers ends;
  for (const unsigned bits : kEdgeBits)
    ends.insert(ends.end(), {Integer{1} << bits, -(Integer{1} << bits)});
  if (type.most < kLargest) ends.insert(ends.end(), {type.least, type.most, type.most / 2});
  Integers values = from_to(-2, 2, type);
  for (const Integer end : ends) values.insert(values.end(), {end - 1, end, end + 1});
  Samples samples = points_and_spans(session, values, ends);
  thin_out(samples, 1, random);
  return samples;
}

// The values of one round are mostly of one sort, so that their ranges overlap.
Integers drawn_values(const ValueType& type, std::mt19937_64& random) {
  constexpr std::size_t kCount = 7;
  const auto within = [&](std::uint64_t reach) {
    return Integer{random() % (2 * reach + 1)} - reach;
  };
  const auto power = [&] {
    const auto bits = type.width == 0 && random() % 2 == 0
                          ? kEdgeBits[random() % std::size(kEdgeBits)]
                          : random() % ((type.width == 0 ? 64 : type.width) + 1);
    return (random() % 2 == 0 ? 1 : -1) * (Integer{1} << bits);
  };
  const Integer centre = power();
  const auto draw = [&](std::uint64_t sort) -> Integer {
    switch (sort % 5) {
      case 0: return within(16);
      case 1: return within(300);
      case 2: return power() + within(1);
      case 3: return centre + within(4);
      default: return within(static_cast<std::uint64_t>(magnitude(power()) / 4));
    }
  };
  const std::uint64_t usual = random();
  Integers values;
  while (values.size() < kCount) {
    const Integer value = type.wrapped(draw(random() % 2 == 0 ? usual : random()));
    if (type.has(value)) values.push_back(value);
  }
  return values;
}

// A few results of the domain's other operations, and values that those should cover.
std::vector<Term> drawn_terms(Session& session, Integers& probes, std::mt19937_64& random) {
  constexpr int kJoins = 12;
  constexpr int kOthers = 8;
  const Integers values = probes;
  std::vector<std::pair<Term, Integer>> made;
  for (const Integer value : values) made.emplace_back(Term::of(value), value);
  std::vector<Operation> others = {kJoin};
  for (const Operation operation : session.description().offered) {
    if (arity(operation) > 0 && operation != kShift) others.push_back(operation);
  }
  for (int count = 0; count < kJoins + kOthers; ++count) {
    const Operation operation = count < kJoins ? kJoin : others[random() % others.size()];
    const std::size_t choices = count < kJoins * 2 / 3 ? values.size() : made.size();
    const auto [left, x] = made[random() % choices];
    const auto [right, y] = made[random() % choices];
    Term term{.operation = operation, .parts = {left, right}};
    term.parts.resize(arity(operation));
    term.is_right = is_assume(operation) && random() % 2 == 0;
    const Integer result = result_of(operation, x, y, session.description().values).value_or(x);
    probes.insert(probes.end(), {result, x / 2 + y / 2});
    made.emplace_back(std::move(term), result);
  }
  std::vector<Term> terms;
  for (auto& entry : made) terms.push_back(std::move(entry.first));
  return terms;
}

Samples drawn_samples(Session& session, std::mt19937_64& random) {
  const ValueType& type = session.description().values;
  const Integers values = drawn_values(type, random);
  Integers probes = values;
  const std::vector<Term> terms = drawn_terms(session, probes, random);
  probes.insert(probes.end(), {-1, 0, 1});
  for (const Integer value : values) probes.insert(probes.end(), {value - 1, value + 1});
  Pool pool(session, probes, SIZE_MAX);
  pool.add_points(values);
  pool.add([&] {
    Elements made;
    for (const Term& term : terms) made.push_back(session.evaluate(term));
    return made;
  });
  pool.add_open_and_empty({values[0], values[1]}, /*may_widen=*/true);
  thin_out(pool.samples, 2, random);
  return std::move(pool.samples);
}

}  // namespace

std::vector<Integer> small_values(const ValueType& type) {
  if (type.width > 0 && type.width <= kWidestExhausted) return from_to(type.least, type.most, type);
  return type.least < 0 ? from_to(-4, 4, type) : from_to(0, 8, type);
}

Samples samples_of_round(Session& session, std::uint64_t round, std::uint64_t seed) {
  const ValueType& type = session.description().values;
  std::mt19937_64 random(seed);
  if (round == 0) return small_samples(session, /*may_widen=*/true);
  if (round == 1) return edge_samples(session, random);
  if (round == 3 && type.width > kWidestExhausted && type.width <= kWidestEnumerated)
    return points_and_spans(session, from_to(type.least, type.most, type), {});
  return drawn_samples(session, random);
}

Samples shift_amounts(Session& session, std::uint64_t round) {
  if (round == 0) return small_samples(session, /*may_widen=*/false);
  const Integer width = session.description().values.width;
  const Integer other = round * 7 % 66;
  Integers amounts = {0, 1, 2, 31, 32, 33, 53, 63, 64, width - 1, width, width + 1, other};
  for (const Integer amount : Integers(amounts)) amounts.push_back(-amount);
  Samples samples = points_and_spans(session, amounts, {other, -other});
  std::mt19937_64 random(round);
  thin_out(samples, 2, random);
  return samples;
}

}  // namespace aam::domains
