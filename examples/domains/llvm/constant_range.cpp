// LLVM's ConstantRange, an interval that may wrap around: aam fuzz --domain './constant_range s8'
#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/ConstantRange.h>
#include <llvm/IR/InstrTypes.h>

#include "serve.hpp"

namespace {

using llvm::APInt;
using llvm::CmpInst;
using Range = llvm::ConstantRange;
using In = const Range&;

// LLVM gives no meaning to a shift by the width or more, and has no negative amounts.
Range shift(In a, In amount, Word word) {
  const Range defined =
      Range::getNonEmpty(APInt(word.width, 0), APInt(word.width, word.width - 1) + 1);
  const bool is_defined =
      defined.contains(amount) && (!word.is_signed || amount.isAllNonNegative());
  return is_defined ? a.shl(amount) : Range::getFull(word.width);
}

// The least number, divided by -1, is undefined in LLVM, and wraps around to itself in the
// protocol.
Range signed_quotient(In a, In b) {
  const APInt least = APInt::getSignedMinValue(a.getBitWidth());
  const bool overflows = a.contains(least) && b.contains(APInt::getAllOnes(a.getBitWidth()));
  return overflows ? a.sdiv(b).unionWith(Range(least)) : a.sdiv(b);
}

Adapter<Range> adapter_for(Word word) {
  const bool is_signed = word.is_signed;
  Adapter<Range> adapter;
  adapter.of = [](const APInt& value) { return Range(value); };
  adapter.leq = [](In a, In b) { return b.contains(a); };
  adapter.write = [=](In a) -> std::string {
    if (a.isEmptySet() || a.isFullSet()) return a.isEmptySet() ? "empty" : "full";
    return toString(a.getLower(), 10, is_signed) + ".." + toString(a.getUpper() - 1, 10, is_signed);
  };
  adapter.read = [=](llvm::StringRef text) {
    if (text == "empty" || text == "full") return Range(word.width, text == "full");
    const auto [first, last] = text.split("..");
    return Range(APInt(128, first, 10).trunc(word.width),
                 APInt(128, last, 10).trunc(word.width) + 1);
  };
  adapter.constants = {{"top", Range::getFull(word.width)},
                       {"bottom", Range::getEmpty(word.width)}};
  adapter.operations = {
      {"join", [](In a, In b) { return a.unionWith(b); }},
      {"meet", [](In a, In b) { return a.intersectWith(b); }},
      {"+", &Range::add},
      {"-", &Range::sub},
      {"*", &Range::multiply},
      {"quotient", [=](In a, In b) { return is_signed ? signed_quotient(a, b) : a.udiv(b); }},
      {"remainder", is_signed ? &Range::srem : &Range::urem},
      {"min", is_signed ? &Range::smin : &Range::umin},
      {"max", is_signed ? &Range::smax : &Range::umax},
      {"bitwise-and", &Range::binaryAnd},
      {"bitwise-ior", &Range::binaryOr},
      {"bitwise-xor", &Range::binaryXor},
      {"bitwise-not", [](In a, In) { return a.binaryNot(); }},
      {"arithmetic-shift", [=](In a, In b) { return shift(a, b, word); }}};
  if (is_signed) adapter.operations["abs"] = [](In a, In) { return a.abs(); };
  for (const auto& [name, comparison] : {std::pair("<", CmpInst::ICMP_ULT),
                                         {"<=", CmpInst::ICMP_ULE},
                                         {"=", CmpInst::ICMP_EQ},
                                         {"!=", CmpInst::ICMP_NE},
                                         {">=", CmpInst::ICMP_UGE},
                                         {">", CmpInst::ICMP_UGT}}) {
    const auto test = is_signed && CmpInst::isUnsigned(comparison)
                          ? CmpInst::getSignedPredicate(comparison)
                          : comparison;
    adapter.assumptions[std::string("assume ") + name] = [=](In a, In b) {
      return std::pair(
          a.intersectWith(Range::makeAllowedICmpRegion(test, b)),
          b.intersectWith(Range::makeAllowedICmpRegion(CmpInst::getSwappedPredicate(test), a)));
    };
  }
  return adapter;
}

}  // namespace

int main(int argc, char** argv) { return serve(argc, argv, adapter_for); }
