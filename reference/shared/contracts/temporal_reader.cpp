// The written form of temporal contracts and traces.
#include <set>

#include "aam/reference/shared/contracts/temporal_term.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::contracts {
namespace {

using limp::expect_parts;
using limp::keyword_of;
using limp::refuse;
using Names = std::set<std::string>;

constexpr std::uint64_t kLargestContract = 4'000;

std::optional<Data> atom_in(const Syntax& form) {
  if (keyword_of(form) == "void" && form.items.size() == 1) return Data{.text = "(void)"};
  const bool is_quoted = keyword_of(form) == "quote" && form.items.size() == 2;
  if (!is_quoted && (form.is_list() || form.is_identifier())) return std::nullopt;
  const Syntax& datum = is_quoted ? form[1] : form;
  if (datum.is_proper_list() && datum.items.empty()) return Data{.text = "'()"};
  return atom_of(limp::scalar_of(datum));
}

Data::Kind event_kind(const Syntax& form) {
  if (keyword_of(form) == "ret") expect_parts(form, 2);
  if (form.items.size() < 2) refuse(form, "expected (call function argument ...)");
  return keyword_of(form) == "ret" ? Data::Kind::kReturn : Data::Kind::kCall;
}

bool is_event(const Syntax& form) {
  return keyword_of(form) == "call" || keyword_of(form) == "ret";
}

class ContractReader {
 public:
  explicit ContractReader(std::vector<LabelUse>* uses) : uses_(uses) {}

  Contract contract(const Syntax& form, const Names& scope) {
    using enum Contract::Form;
    const std::string_view keyword = keyword_of(form);
    if (form.is_identifier() && form.name() == "...") return Contract::everything();
    if (keyword == "seq") return sequence(form.from(1), scope);
    if (keyword == "not" || keyword == "star") {
      expect_parts(form, 1);
      return {keyword == "not" ? kNot : kStar, {contract(form[1], scope)}};
    }
    if (keyword == "or" || keyword == "and") {
      Contract whole{keyword == "or" ? kUnion : kIntersection};
      for (const Syntax* part : form.from(1)) whole.parts.push_back(contract(*part, scope));
      return whole;
    }
    Names bound;
    if (keyword != "bind") return {kAction, {}, action(form, scope, bound)};
    if (form.items.size() < 2) refuse(form, "expected (bind action contract ...)");
    Pattern first = action(form[1], scope, bound);
    bound.insert(scope.begin(), scope.end());
    return {kBind, {sequence(form.from(2), bound)}, std::move(first)};
  }

 private:
  Contract sequence(Forms forms, const Names& scope) {
    if (forms.size() < 2) return forms.empty() ? Contract() : contract(*forms[0], scope);
    Contract whole{Contract::Form::kSequence};
    whole.parts.push_back(contract(*forms[0], scope));
    whole.parts.push_back(sequence(forms.subspan(1), scope));
    return whole;
  }

  Pattern action(const Syntax& form, const Names& scope, Names& bound) {
    if (form.is_identifier() && form.name() == "_") return {};
    if (keyword_of(form) == "!") {
      expect_parts(form, 1);
      Names dropped;
      return {Pattern::Form::kNot, {}, {}, {action(form[1], scope, dropped)}};
    }
    if (!is_event(form))
      refuse(form, "expected call, ret, !, _, ..., seq, or, and, not, star or bind");
    Pattern whole = constructed(event_kind(form), form, scope, bound);
    if (uses_ != nullptr && keyword_of(form) == "call" &&
        whole.parts[0].form == Pattern::Form::kLabel)
      uses_->push_back({form[1].name(), form.position, static_cast<int>(form.items.size()) - 2});
    return whole;
  }

  Pattern constructed(Data::Kind kind, const Syntax& form, const Names& scope, Names& bound) {
    Pattern whole{Pattern::Form::kConstructed, {}, {kind}};
    for (const Syntax* part : form.from(1)) whole.parts.push_back(pattern(*part, scope, bound));
    return whole;
  }

  Pattern pattern(const Syntax& form, const Names& scope, Names& bound) {
    using enum Pattern::Form;
    if (form.is_identifier()) return named(form, scope, bound);
    if (const auto atom = atom_in(form)) return {kValue, {}, *atom};
    const std::string_view keyword = keyword_of(form);
    if (keyword != "cons" && keyword != "!" && keyword != "none")
      refuse(form, "expected a constant, a name, ?name, _, (none), (cons p p) or (! p)");
    if (keyword == "cons") {
      expect_parts(form, 2);
      return constructed(Data::Kind::kCons, form, scope, bound);
    }
    expect_parts(form, keyword == "!" ? 1 : 0);
    Names dropped;
    return keyword == "!" ? Pattern{kNot, {}, {}, {pattern(form[1], scope, dropped)}}
                          : Pattern{kNone};
  }

  Pattern named(const Syntax& form, const Names& scope, Names& bound) {
    using enum Pattern::Form;
    const std::string& name = form.name();
    if (name == "_") return {};
    if (name == "...") refuse(form, "... stands for events; write one _ for each argument");
    if (name.starts_with('?')) {
      if (!bound.insert(name.substr(1)).second) refuse(form, "this action binds {} twice", name);
      return {kBinder, name.substr(1)};
    }
    if (scope.contains(name)) return {kVariable, name};
    if (uses_ != nullptr) uses_->push_back({name, form.position});
    return {kLabel, name};
  }

  std::vector<LabelUse>* uses_;
};

}  // namespace

Contract read_contract(const Syntax& form, std::vector<LabelUse>* uses) {
  if (form.size > kLargestContract)
    refuse(form, "a temporal contract may have up to {} parts", kLargestContract);
  return ContractReader(uses).contract(form, {});
}

Data read_data(const Syntax& form) {
  if (const auto atom = atom_in(form)) return *atom;
  if (keyword_of(form) == "fn") {
    if (form.items.size() != 3) expect_parts(form, 1);
    if (!form[1].atom.is_fixnum()) refuse(form[1], "expected the number of the function");
    return {Data::Kind::kFunction, form.items.size() == 3 ? limp::name_at(form[2]) : "",
            static_cast<std::uint64_t>(form[1].atom.as_fixnum())};
  }
  if (keyword_of(form) != "cons" && !is_event(form))
    refuse(form, "expected a constant, (fn number label), (cons a b), (call ...) or (ret ...)");
  if (!is_event(form)) expect_parts(form, 2);
  Data whole{is_event(form) ? event_kind(form) : Data::Kind::kCons};
  for (const Syntax* part : form.from(1)) whole.parts.push_back(read_data(*part));
  return whole;
}

Contract read_contract(const std::string& text) {
  return read_sample({"<contract>", "(contract " + text + "\n)"}).contract;
}

Sample read_sample(const Source& source) {
  Sample sample;
  limp::with_forms(source, [&](Forms forms) {
    if (forms.empty() || keyword_of(*forms[0]) != "contract")
      throw SyntaxError(forms.empty() ? Position() : forms[0]->position, "expected (contract T)");
    expect_parts(*forms[0], 1);
    sample.contract = read_contract((*forms[0])[1]);
    for (const Syntax* form : forms.subspan(1)) {
      if (keyword_of(*form) != "trace") refuse(*form, "expected (trace event ...)");
      Trace& trace = sample.traces.emplace_back();
      for (const Syntax* event : form->from(1)) {
        if (!is_event(*event)) refuse(*event, "expected (call ...) or (ret ...)");
        trace.push_back(read_data(*event));
      }
    }
  });
  return sample;
}

}  // namespace aam::contracts
