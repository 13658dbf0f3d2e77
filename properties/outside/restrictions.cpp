#include "aam/properties/outside/restrictions.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/outside/strict/probed_run.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

// Finds the most arguments of any call, and the most expressions that wait for a value at once.
class ExtentWatcher final : public optimized::RunWatcher {
 public:
  explicit ExtentWatcher(const oracle::Subject& subject) {
    Program program = parse(subject.program.source());
    first_ = static_cast<VariableId>(program.variables().size());
    for (Label label = 0, size = program.size(); label < size; ++label) {
      if (const auto* call = program[label].as<Call>())
        arguments = std::max(arguments, call->parts.size() - 1);
      // (let* ((entry #f) (exit e)) exit)
      outside::replace_children(program, label, [&](Label child, bool is_tail) {
        if (is_tail) return child;
        const auto add = [&](Expr::Form form) { return program.add(Expr{std::move(form), {}}); };
        const VariableId entry = program.add(Variable{});
        const VariableId exit = program.add(Variable{});
        return add(Let{entry, add(program.literal(Datum::boolean(false))),
                       add(Let{exit, child, add(Reference{exit})})});
      });
    }
    const Allocator fresh = Allocator::fresh();
    watch_cek(program,
              subject.options(fresh, subject.budgets.for_run(Machine::Pace::kOptimized, fresh)),
              *this);
  }

  void bound(VariableId variable, Datum /*value*/) override {
    if (variable < first_) return;
    if ((variable - first_) % 2 == 0) {
      waiting_.push_back(variable);
      depth = std::max(depth, waiting_.size());
      return;
    }
    // A continuation may have left those above it.
    const auto entry = std::find(waiting_.rbegin(), waiting_.rend(), variable - 1);
    if (entry != waiting_.rend()) waiting_.erase(entry.base() - 1, waiting_.end());
  }
  void called(const ConcreteCall& call, Datum /*result*/) override {
    if (call.tail_call) arguments = std::max(arguments, call.tail_call->arguments.size());
  }

  std::size_t arguments = 0;
  std::size_t depth = 0;

 private:
  VariableId first_ = 0;
  std::vector<VariableId> waiting_;
};

std::size_t nesting_of(const Sexp& form) {
  std::size_t deepest = 0;
  for (const Sexp& item : form.items) deepest = std::max(deepest, nesting_of(item) + 1);
  return deepest;
}

std::string with_arguments(std::size_t count) {
  std::string names;
  std::string zeros;
  for (std::size_t i = 0; i < count; ++i) {
    names += fmt::format(" x{}", i);
    zeros += " 0";
  }
  return fmt::format(
      "(define (f{0}) x0)\n(write (f{1}))\n(write (apply f '({1})))\n(write (apply + '({1})))",
      names, zeros);
}

std::string with_recursion(std::size_t depth) {
  return fmt::format("(define (f n) (if (= n 0) 0 (- (f (- n 1)) 1)))\n(write (f {}))", depth);
}

std::string with_nesting(std::size_t depth) {
  std::string text = "(define (f x) x)\n(write ";
  for (std::size_t i = 0; i < depth; ++i) text += "(f ";
  return text + '0' + std::string(depth + 1, ')');
}

struct Dimension {
  const char* limit;
  std::size_t least;  // below which no limit is sought
  std::string (*plainest)(std::size_t);
};

constexpr std::array<Dimension, 3> kDimensions = {{{"a call of {} arguments", 16, with_arguments},
                                                   {"recursion {} deep", 100, with_recursion},
                                                   {"brackets nested {} deep", 30, with_nesting}}};

std::string sentence_for(const Dimension& dimension, std::size_t size) {
  return "the tool has a limit of its own, which is no bug: it cannot take " +
         fmt::format(fmt::runtime(dimension.limit), size);
}

}  // namespace

std::optional<std::string> Restrictions::met_by(const Portable& program,
                                                const oracle::Verdict& failure,
                                                const outside::Tool& tool,
                                                const Vocabulary& vocabulary) {
  if (failure.symptom == outside::kHang || failure.symptom == outside::kFlood) return std::nullopt;
  const ExtentWatcher extent(program.printer());
  // The frames of the plainest recursion are small, so it has more of them.
  const std::array sizes = {extent.arguments, 2 * extent.depth,
                            nesting_of(read_sexp(program.text))};
  const std::scoped_lock lock(mutex_);
  for (std::size_t i = 0; i < kDimensions.size(); ++i) {
    // A wrong answer is a bug, however large the program. Only a refusal is a limit.
    const auto takes = [&](std::size_t size) {
      const std::string text =
          fmt::format("{}\n(write '{})\n", kDimensions[i].plainest(size), kEndOfProgram);
      return tool.afresh()
                 .run(vocabulary.preface_to(text) + text + "(newline)\n")
                 .out.find(kEndOfProgram) != std::string::npos;
    };
    Known& known = known_[i];
    if (sizes[i] < kDimensions[i].least || sizes[i] <= known.works_at) continue;
    if (known.fails_at.value_or(SIZE_MAX) > sizes[i]) {
      if (takes(sizes[i]) || !takes(1)) {
        known.works_at = sizes[i];
        continue;
      }
      known.fails_at = sizes[i];
    }
    return sentence_for(kDimensions[i], *known.fails_at);
  }
  return std::nullopt;
}

std::vector<std::string> Restrictions::remarks() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> all;
  for (std::size_t i = 0; i < kDimensions.size(); ++i) {
    if (known_[i].fails_at) all.push_back(sentence_for(kDimensions[i], *known_[i].fails_at));
  }
  return all;
}

}  // namespace aam::properties
