// Asks a domain questions in batches, for code that is written as if it asked one at a time.
//
// A question that has no answer yet is queued, and gets a stand-in: kPending for an element, and
// true for `leq`. `settled` runs a function, sends what was queued, and runs it again, until one
// run has met no stand-in. So a function costs one round trip for each level of its questions,
// however many it has. Every answer is remembered, with the request that first gave each element.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <limits>
#include <vector>

#include "aam/oracle/domains/case.hpp"
#include "aam/oracle/domains/domain.hpp"

namespace aam::domains {

inline constexpr Element kPending = std::numeric_limits<Element>::max();

struct Effort {
  std::uint64_t checks = 0;  // uses of a law
  std::uint64_t requests = 0;
  std::uint64_t round_trips = 0;
};

// Whatever asks may throw Misbehaviour. The session must then be reset.
class Session {
 public:
  explicit Session(Domain& domain) : domain_(domain), is_batched_(domain.is_remote()) {}

  const Description& description() { return domain_.description(); }
  bool offers(Operation operation) { return description().offers(operation); }

  Element of(Integer value);
  Answer ask(Operation operation, Element left = 0, Element right = 0);
  Element apply(Operation operation, Element left = 0, Element right = 0) {
    return ask(operation, left, right).left;
  }
  Element join(Element left, Element right) { return apply(Operation::kJoin, left, right); }
  bool leq(Element left, Element right) { return apply(Operation::kLeq, left, right) != 0; }
  bool covers(Element element, Integer value) { return leq(of(value), element); }
  Element evaluate(const Term& term);

  // What `work` gives once it has had real answers to all of its questions.
  template <typename Work>
  auto settled(const Work& work) {
    for (const std::uint64_t before = stand_ins_;; stand_ins_ = before) {
      auto result = work();
      if (stand_ins_ == before) return result;
      send();
    }
  }

  // False only if `test` fails on real answers. A search that stopped at a stand-in would leave the
  // rest of its questions for another round trip.
  template <typename Test>
  bool may_hold(const Test& test) {
    const std::uint64_t before = stand_ins_;
    return test() || stand_ins_ != before;
  }

  Term term_of(Element element) const;
  // As the domain prints it, or else as it is built.
  std::string show(Element element) const;
  bool look_alike(Element one, Element other) const {
    return one == other || domain_.show(one) == domain_.show(other);
  }
  // The first request of those that were sent last, if any was.
  std::optional<Term> last_request() const;

  // Forgets every element. Without batches, the domain has one request at a time, so it is known
  // which of them it fails on.
  void reset(bool may_batch = true);
  std::size_t answers_held() const { return answers_.size() + elements_of_.size(); }

  Effort effort;

 private:
  struct Origin {
    Request request;
    bool is_right;
  };

  Answer& slot_of(const Request& request);
  Answer queue(const Request& request);
  void send();
  Term term_of(const Origin& origin) const;

  Domain& domain_;
  bool is_batched_;
  absl::flat_hash_map<std::uint64_t, Answer> answers_;
  absl::flat_hash_map<std::pair<std::uint64_t, std::uint64_t>, Answer> elements_of_;
  std::vector<Origin> origins_;  // by element
  std::vector<Request> queued_;
  std::vector<Answer> received_;
  std::uint64_t stand_ins_ = 0;
};

}  // namespace aam::domains
