// Tests an abstract domain that is written in C++, as `aam fuzz --domain` tests a command.
#pragma once

#include <concepts>
#include <limits>
#include <type_traits>

#include "aam/oracle/domains/domain.hpp"
#include "aam/oracle/domains/remarks.hpp"

namespace aam::domains {

// `Value` is the C++ integer that `of` takes. A result that it cannot hold goes unchecked.
//
// A domain is tested on whichever of these it also has:
//   Element top(), bottom();
//   Element negate(a), abs(a), bitwise_not(a);
//   Element meet(a, b), widen, narrow, add, subtract, multiply, quotient, remainder, modulo, min,
//           max, bitwise_and, bitwise_ior, bitwise_xor, arithmetic_shift;
//   std::pair<Element, Element> assume_less(a, b), assume_less_or_equal, assume_equal,
//           assume_not_equal, assume_greater_or_equal, assume_greater;
//   std::string show(a);
//   values: a string such as "s8", if they are not the integers.
template <typename D>
concept AbstractDomain = requires(D domain, typename D::Value value, const typename D::Element a) {
  requires std::numeric_limits<typename D::Value>::is_integer;
  { domain.of(value) } -> std::convertible_to<typename D::Element>;
  { domain.join(a, a) } -> std::convertible_to<typename D::Element>;
  { domain.leq(a, a) } -> std::convertible_to<bool>;
};

// An exception from the class has the symptom of a crash.
template <AbstractDomain D>
class OwnDomain final : public Domain {
 public:
  explicit OwnDomain(D domain) : domain_(std::move(domain)) {
    if constexpr (requires { domain_.values; }) {
      const auto type = ValueType::named(domain_.values);
      if (!type) throw std::invalid_argument("values should be integer, s1 to s64, or u1 to u64");
      description_.values = *type;
    }
    ValueType& type = description_.values;
    type.least = std::max<Integer>(type.least, std::numeric_limits<typename D::Value>::min());
    type.most = std::min<Integer>(type.most, std::numeric_limits<typename D::Value>::max());
    offer_each();
  }

  const Description& description() override { return description_; }

  void answer(std::span<const Request> requests, std::span<Answer> answers) override {
    for (std::size_t i = 0; i < requests.size(); ++i) {
      try {
        answers[i] = answer_to(requests[i]);
      } catch (const std::exception& error) {
        throw Misbehaviour("crash", std::string(name_of(requests[i].operation)) +
                                        " threw an exception: " + error.what());
      }
    }
  }

  std::string show(Element element) const override {
    if constexpr (requires { domain_.show(held(element)); }) return domain_.show(held(element));
    return "";
  }
  void forget_elements() override { elements_.clear(); }
  bool is_remote() const override { return false; }

 private:
  using Held = typename D::Element;
  using Caller = Answer (*)(OwnDomain&, const Request&);

  const Held& held(Element element) const { return elements_[element].value; }

  Answer keep(Held element) {
    elements_.push_back({std::move(element)});
    const auto last = static_cast<Element>(elements_.size() - 1);
    return {last, last};
  }

  Answer answer_to(const Request& request) {
    const auto& [operation, left, right, value] = request;
    switch (operation) {
      case Operation::kOf: return keep(domain_.of(static_cast<typename D::Value>(value)));
      case Operation::kJoin: return keep(domain_.join(held(left), held(right)));
      case Operation::kLeq: return domain_.leq(held(left), held(right)) ? Answer{1, 1} : Answer{};
      default: return callers_[static_cast<std::size_t>(operation)](*this, request);
    }
  }

  // `Member` calls one member of the class, and can be invoked only if the class has that.
  template <Operation kOperation, typename Member>
  void offer(Member /*member*/) {
    constexpr bool kTakesNone = kOperation == Operation::kTop || kOperation == Operation::kBottom;
    constexpr bool kTakesOne = kOperation >= Operation::kNegate && kOperation <= Operation::kNot;
    Caller& caller = callers_[static_cast<std::size_t>(kOperation)];
    if constexpr (kTakesNone && std::invocable<Member, D&>) {
      caller = [](OwnDomain& self, const Request&) { return self.keep(Member()(self.domain_)); };
    } else if constexpr (kTakesOne && std::invocable<Member, D&, const Held&>) {
      caller = [](OwnDomain& self, const Request& request) {
        return self.keep(Member()(self.domain_, self.held(request.left)));
      };
    } else if constexpr (std::invocable<Member, D&, const Held&, const Held&>) {
      caller = [](OwnDomain& self, const Request& request) {
        auto result = Member()(self.domain_, self.held(request.left), self.held(request.right));
        if constexpr (is_assume(kOperation)) {
          auto& [left, right] = result;
          return Answer{self.keep(std::move(left)).left, self.keep(std::move(right)).left};
        } else {
          return self.keep(std::move(result));
        }
      };
    }
    if (caller != nullptr) description_.offered.insert(kOperation);
  }

  void offer_each() {
#define AAM_OFFER(operation, member) \
  offer<Operation::operation>(       \
      [](auto& d, const auto&... x) -> decltype(d.member(x...)) { return d.member(x...); })
    AAM_OFFER(kTop, top);
    AAM_OFFER(kBottom, bottom);
    AAM_OFFER(kMeet, meet);
    AAM_OFFER(kWiden, widen);
    AAM_OFFER(kNarrow, narrow);
    AAM_OFFER(kAdd, add);
    AAM_OFFER(kSubtract, subtract);
    AAM_OFFER(kMultiply, multiply);
    AAM_OFFER(kQuotient, quotient);
    AAM_OFFER(kRemainder, remainder);
    AAM_OFFER(kModulo, modulo);
    AAM_OFFER(kMin, min);
    AAM_OFFER(kMax, max);
    AAM_OFFER(kAnd, bitwise_and);
    AAM_OFFER(kIor, bitwise_ior);
    AAM_OFFER(kXor, bitwise_xor);
    AAM_OFFER(kShift, arithmetic_shift);
    AAM_OFFER(kNegate, negate);
    AAM_OFFER(kAbs, abs);
    AAM_OFFER(kNot, bitwise_not);
    AAM_OFFER(kLess, assume_less);
    AAM_OFFER(kLessOrEqual, assume_less_or_equal);
    AAM_OFFER(kEqual, assume_equal);
    AAM_OFFER(kNotEqual, assume_not_equal);
    AAM_OFFER(kGreaterOrEqual, assume_greater_or_equal);
    AAM_OFFER(kGreater, assume_greater);
#undef AAM_OFFER
  }

  // An element may be a bool, of which a vector holds no real ones.
  struct Slot {
    Held value;
  };

  mutable D domain_;
  Description description_;
  Caller callers_[static_cast<std::size_t>(Operation::kGreater) + 1] = {};
  std::vector<Slot> elements_;
};

struct Settings {
  std::uint64_t rounds = 10;  // in each of which every law is put to new samples
  std::uint64_t seed = 0;
};

struct Report {
  // The first failure of each law, shrunk: what went wrong, and then the case.
  std::vector<std::string> failures;
  std::vector<Remark> remarks;  // if there is no failure
  std::uint64_t checks = 0;

  std::string text() const;
};

Report check(Domain& domain, const Settings& settings = {});

template <AbstractDomain D>
Report check(D domain, const Settings& settings = {}) {
  OwnDomain<D> own(std::move(domain));
  return check(own, settings);
}

}  // namespace aam::domains
