// Patterns, expressions, clauses and metafunctions, written by sort so that they are seldom stuck.
#pragma once

#include <deque>
#include <string>
#include <vector>

#include "aam/properties/limp/generator/signature.hpp"

namespace aam::properties::spec_writing {

class RuleWriter {
 public:
  RuleWriter(Signature& signature, Mix& mix, Random& random)
      : signature_(signature), mix_(mix), random_(random) {}

  // Forgets the metavariables of the last rule.
  void begin_rule() { scope_.clear(); }
  // A new metavariable.
  std::string bind(const Sort& sort);
  // One that is bound, or nothing if none is.
  std::string any_name();

  // At depth 0 it matches every term of the sort.
  std::string pattern(const Sort& sort, int depth);
  std::string expr(const Sort& sort, int depth);
  // Each has a space before it. Unless they `may_fail`, they test nothing.
  std::string clauses(bool may_fail);

  // Of the metafunctions and classes that the rules have used.
  const std::string& definitions() const { return definitions_; }

 private:
  // A metavariable, or an expression that is ready to use, such as a recursive call.
  struct Value {
    Sort sort;
    std::string text;
    bool is_used = false;
    bool is_name() const { return text[0] != '('; }
  };
  struct Function {
    std::string name;
    std::vector<Sort> parameters;
    Sort result;
    bool is_recursive;
    bool is_finished = false;
  };

  std::string new_name() { return 'x' + std::to_string(names_++); }
  // Null if there is none. One that is not yet used is the likelier.
  Value* in_scope(const Sort& sort, bool must_be_name = false);
  Sort some_sort();

  std::string variant_pattern(const Form& variant, int depth);
  std::string qualified_pattern(const Sort& sort, int depth);
  std::string list_pattern(int depth);
  std::string under_ellipsis();

  std::string constant(const Sort& sort);
  std::string application(const Form& form, int depth);
  std::string allocation(const Sort& address);
  std::string within_let(const Sort& sort, int depth);
  void offer_compounds(Alternatives<Feature>& ways, const Sort& sort, int depth);
  void offer_tests(Alternatives<Feature>& ways, int depth);
  void offer_reads(Alternatives<Feature>& ways, const Sort& sort);
  std::string clause(bool may_fail);
  std::string test(int depth);
  std::string where(const Sort& sort, int pattern_depth, int depth);

  std::string call(const Sort& result, bool is_recursive, int depth);
  std::string arguments(const Function& function, std::size_t first, int depth);
  const Function& define(const Sort& result, bool is_recursive);
  std::string function_clause(const Function& function, const std::string& first, bool may_fail);
  std::string recursive_clause(const Function& function);
  std::string table_clauses(const Function& function);

  Signature& signature_;
  Mix& mix_;
  Random& random_;
  std::deque<Value> scope_;
  std::deque<Function> functions_;
  std::string definitions_;
  int names_ = 0;
  int open_functions_ = 0;  // whose clauses are being written
  int open_clauses_ = 0;
};

}  // namespace aam::properties::spec_writing
