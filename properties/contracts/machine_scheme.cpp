#include "aam/properties/contracts/machine_scheme.hpp"

#include <fmt/format.h>

#include <set>

#include "aam/properties/limp/generator/feature_mix.hpp"
#include "aam/reference/shared/contracts/program.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam::properties::contract_writing {
namespace {

constexpr std::string_view kSee =
    "(define see (smon 'a 'b (-> 'see (new-timeline) any/c any/c) (lambda (x) 0)))\n";
constexpr std::string_view kTry =
    "(define (try thunk) (call/cc (lambda (k) (with-exception-handler (lambda (e) (k 'error)) "
    "thunk))))\n";

// Those whose results are data. Output is no event.
const std::vector<const Primitive*>& machine_primitives() {
  static const std::vector<const Primitive*> kAll = [] {
    std::set<std::string> names;
    for (const limp::Term& literal : contracts::machine_spec().literals) {
      if (literal.is(limp::Kind::kScalar)) names.insert(literal.scalar().text);
    }
    for (const char* name : {"display", "write", "newline", "values"}) names.erase(name);
    std::vector<const Primitive*> all;
    for (const std::string& name : names) {
      const Primitive* row = name.starts_with('%') ? nullptr : find_primitive(name);
      if (row != nullptr && !transfers_control(*row) &&
          contracts::read_contract_program({"", name}).beyond_machine.empty())
        all.push_back(row);
    }
    return all;
  }();
  return kAll;
}

class OperandWriter {
 public:
  explicit OperandWriter(Random& random) : random_(random) {}

  std::vector<std::string> parts;  // of the data so far

  // The expression, and its type. Few values occur, so that searches and comparisons succeed.
  std::pair<std::string, Type> of(Types allowed, int depth) {
    using enum Type;
    std::vector<Type> possible;
    for (const Type type : {kInteger, kInteger, kInteger, kSymbol, kString, kFalse, kTrue, kNull,
                            kPair, kPair, kPair, kPair, kVector, kProcedure}) {
      const bool has_parts = type == kPair || type == kVector;
      if (contains(allowed, type) && (depth > 0 || !has_parts)) possible.push_back(type);
    }
    const Type type = possible.empty() ? kInteger : random_.pick(possible);
    return {of_type(type, depth), type};
  }

 private:
  std::string of_type(Type type, int depth) {
    switch (type) {
      case Type::kSymbol: return random_.one_of({"'a", "'b"});
      case Type::kString:
        return random_.one_of(
            {"(string-append)", "(string-append \"a\")", "(string-append \"λb\")"});
      case Type::kFalse: return "#f";
      case Type::kTrue: return "#t";
      case Type::kNull: return "'()";
      case Type::kProcedure: return random_.one_of({"car", "see"});
      case Type::kVector: return "(vector" + elements(random_.between(1, 3), depth) + ')';
      case Type::kPair:
        return random_.percent(15) ? "(cons" + elements(2, depth) + ')'
                                   : "(list" + elements(random_.between(1, 4), depth) + ')';
      default: return random_.one_of({"0", "0", "1", "1", "2", "2", "3", "-1", "-2", "7", "-7"});
    }
  }

  // All are pairs in some lists, as in a table or a tree.
  std::string elements(int count, int depth) {
    const bool has_pairs = depth > 1 && random_.percent(45);
    std::string text;
    for (; count > 0; --count) {
      const std::string element = has_pairs             ? of_type(Type::kPair, depth - 1)
                                  : random_.percent(75) ? random_.one_of({"0", "1", "2"})
                                                        : of(~types::kString, depth - 1).first;
      text += ' ' + parts.emplace_back(element);
    }
    return text;
  }

  Random& random_;
};

Types types_to_try(const Primitive& row, std::size_t position, Random& random) {
  if (row.tests != 0 && random.percent(50)) return row.tests;
  return random.percent(6) ? types::kAny : row.signature.at(position);
}

// A call, and then what it may have changed.
std::string observed_call(const Primitive& row, Random& random) {
  std::size_t count = row.signature.fewest();
  while (count < 4 && row.signature.accepts(count + 1) && random.percent(65)) ++count;
  if (random.percent(3)) count = random.below(4);
  OperandWriter operands(random);
  std::vector<std::string> values(count);
  std::string changed;
  // A key comes before the list that is searched for it, so the last operand is written first.
  for (std::size_t i = count; i-- > 0;) {
    const Types allowed = types_to_try(row, i, random);
    // Optional integers are the ends of a range, which is mostly a valid one.
    if (i >= row.signature.fewest() && allowed == types::kInteger && random.percent(70)) {
      values[i] = std::to_string(i - row.signature.fewest() + random.below(2));
      continue;
    }
    const bool is_part = allowed == types::kAny && !operands.parts.empty() && random.percent(35);
    if (is_part || (i + 1 < count && allowed == row.signature.at(i + 1) && random.percent(25))) {
      values[i] = is_part ? random.pick(operands.parts) : values[i + 1];
      continue;
    }
    const auto [text, type] =
        operands.of(allowed == types::kAny && random.percent(35) ? types::kList : allowed, 2);
    values[i] = text;
    if (i == 0 && row.changes_an_argument)
      changed = type == Type::kVector ? " (vector->list x0)" : " x0";
  }
  std::string bindings;
  std::string call = fmt::format("({}", row.name);
  for (std::size_t i = 0; i < count; ++i) {
    bindings += fmt::format("(x{} {})", i, values[i]);
    // The machine knows a string by its characters alone, so it cannot tell two copies apart.
    const bool is_string = values[i].starts_with("(string");
    const bool is_shared = i > 0 && values[i] == values[i - 1] && (is_string || random.percent(50));
    call += fmt::format(" x{}", is_shared ? i - 1 : i);
  }
  return fmt::format("(let ({}) (show (try (lambda () {}))){}))\n", bindings, call, changed);
}

enum class Form : std::uint8_t {
  kAssignment,
  kClosures,
  kContinuations,
  kExceptions,
  kRestArguments,
  kRecords,
  kRecursion,
  kWinding,
  kValues,
  kApply,
  kQuotation,
  kErrors,
  kCore,
};

class FormWriter {
 public:
  FormWriter(std::uint64_t index, Random& random)
      : mix_(index, FeatureMix<Form>::growth_at(index, random), random), random_(random) {}

  std::string program() {
    const char* record =
        mix_.has(Form::kRecords)
            ? "(define-record-type duo (duo a b) duo? (a a-of) (b b-of set-b!) (c c-of set-c!))\n"
              "(define-record-type solo (solo) solo?)\n"
            : "";
    std::string text = record;
    for (int count = 0; count < 2; ++count) text += "(see " + expr(2 + mix_.growth() / 2) + ")\n";
    return text;
  }

 private:
  // NAME is a new name. Each {} is an expression, and each {in} one in the scope of that name.
  std::string filled(std::string_view shape, int depth) {
    const std::string name = fmt::format("v{}", names_++);
    const std::size_t outer = scope_.size();
    std::string text;
    while (!shape.empty()) {
      const bool is_hole = shape.starts_with("{}") || shape.starts_with("{in}");
      if (shape.starts_with("{in}") && scope_.size() == outer) scope_.push_back(name);
      const std::size_t length = is_hole ? shape.find('}') + 1 : shape.starts_with("NAME") ? 4 : 1;
      text += is_hole ? expr(depth - 1) : length == 4 ? name : std::string(1, shape[0]);
      shape.remove_prefix(length);
    }
    scope_.resize(outer);
    return text;
  }

  std::string expr(int depth) {
    using enum Form;
    struct Shape {
      Form form;
      std::string_view text;
    };
    static constexpr Shape kShapes[] = {
        {kCore, "(cons {} {})"},
        {kCore, "(if {} {} {})"},
        {kCore, "(begin (see {}) {})"},
        {kCore, "(let ((NAME {})) (cons {in} NAME))"},
        {kAssignment, "(let ((NAME {})) (set! NAME {in}) (cons {in} NAME))"},
        {kAssignment, "(let* ((NAME {}) (get (lambda () NAME))) (set! NAME {in}) (get))"},
        {kClosures, "(((lambda (NAME) (lambda () {in})) {}))"},
        {kClosures, "((lambda (NAME other) (list other {in})) {} {})"},
        {kClosures,
         "(let ((make (lambda (NAME) (lambda () {in})))) (let* ((a (make 1)) (b (make 2))) (list "
         "(a) (b) (eq? a b))))"},
        {kRestArguments, "((lambda NAME {in}) {} {})"},
        {kRestArguments, "((lambda (first . NAME) (cons first {in})) {})"},
        {kRestArguments, "((case-lambda (() 0) ((a b c) 3) ((a . NAME) {in}) (all 'last)) {} {})"},
        {kRecursion, "(let again ((NAME 2)) (if (< NAME 1) {} (cons NAME (again (- NAME 1)))))"},
        {kRecursion, "(letrec ((get (lambda () NAME)) (NAME {})) (cons (get) {in}))"},
        {kContinuations, "(call/cc (lambda (k) (cons {} (k {}))))"},
        {kContinuations,
         "(let* ((turns (list 0)) (NAME (call/cc list))) (see {}) (if (eq? (car turns) 0) (begin "
         "(set-car! turns 1) ((car NAME) '(2))) NAME))"},
        {kWinding, "(dynamic-wind (lambda () (see 'in)) (lambda () {}) (lambda () (see 'out)))"},
        {kValues, "(call-with-values (lambda () (values {} {})) list)"},
        {kValues, "(call-with-values (lambda () {}) list)"},
        {kValues, "(call-with-values (lambda () (call/cc (lambda (k) (k {} 1)))) cons)"},
        {kValues, "(call-with-values values list)"},
        {kApply, "(apply list {} (list {} 1))"},
        {kApply, "(apply cons 0 {} '())"},
        {kApply, "(apply list (list {} 1 2 3 4))"},
        {kQuotation, "(cons '(0 (a . \"b\") #t) {})"},
        {kQuotation, "(vector-ref '#(0 (1 2)) (if {} 1 0))"},
        {kQuotation, "`(a ,{} ,@(list {} 1) . b)"},
        {kRecords,
         "(let ((r (duo {} {}))) (list (a-of r) (b-of r) (duo? r) (solo? r) (vector? r)))"},
        {kRecords,
         "(let ((r (duo 0 1))) (set-b! r {}) (set-c! r {}) (list (a-of r) (b-of r) (c-of r)))"},
        {kRecords,
         "(list (duo? {}) (equal? (duo 0 1) (duo 0 1)) (procedure? a-of) (solo? (solo)))"},
        {kExceptions, "(guard (NAME ((symbol? NAME) NAME) (else 'other)) (cons {} (raise 'up)))"},
        {kExceptions, "(guard (NAME (#t 'caught)) {})"},
        {kExceptions,
         "(with-exception-handler (lambda (NAME) 'handled) (lambda () (cons {} (raise-continuable "
         "0))))"},
        {kErrors, "(guard (NAME (#t 'caught)) (see {}) ERROR)"},
        {kErrors, "(if {} ERROR 0)"}};
    if (depth <= 0)
      return !scope_.empty() && random_.percent(70) ? random_.pick(scope_)
                                                    : random_.one_of({"0", "1", "#f", "'a", "'()"});
    Alternatives ways(mix_);
    for (const Shape& shape : kShapes)
      ways.offer(shape.form, [&] { return with_error(filled(shape.text, depth)); });
    return ways.write_one(random_);
  }

  std::string with_error(std::string text) {
    constexpr std::string_view kPlace = "ERROR";
    if (const std::size_t place = text.find(kPlace); place != std::string::npos) {
      text.replace(place, kPlace.size(),
                   random_.one_of({"(0)", "((lambda (x) x))", "((lambda () 0) 0)", "unbound",
                                   "(error \"e\" 0)", "(letrec ((a (list b)) (b 0)) a)",
                                   "(raise 0)", "(apply list 0)", "(apply list '(0 . 1))",
                                   mix_.has(Form::kRecords)
                                       ? random_.one_of({"(a-of (solo))", "(duo 0)", "(duo 0 1 2)"})
                                       : "(car 0)"}));
    }
    return text;
  }

  FeatureMix<Form> mix_;
  Random& random_;
  std::vector<std::string> scope_;
  int names_ = 0;
};

}  // namespace

std::string observed_primitives(std::uint64_t index, Random& random) {
  constexpr std::size_t kPrimitives = 3;
  constexpr int kCallsOfEach = 3;
  std::string text = fmt::format(
      "{}{}(define (show x . more) (see (cons (if (vector? x) (vector->list x) x) more)))\n", kSee,
      kTry);
  const std::vector<const Primitive*>& all = machine_primitives();
  for (std::size_t i = 0; i < kPrimitives; ++i) {
    const Primitive& row = *all[(index * kPrimitives + i) % all.size()];
    for (int count = 0; count < kCallsOfEach; ++count) text += observed_call(row, random);
  }
  return text;
}

std::string observed_forms(std::uint64_t index, Random& random) {
  return std::string(kSee) + FormWriter(index, random).program();
}

}  // namespace aam::properties::contract_writing
