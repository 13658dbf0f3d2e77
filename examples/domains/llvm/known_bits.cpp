// LLVM's KnownBits: aam fuzz --domain './known_bits u8'. An element is written as in "01??".
#include <llvm/Support/KnownBits.h>

#include "serve.hpp"

namespace {

using llvm::APInt;
using Bits = llvm::KnownBits;
using In = const Bits&;

// LLVM gives no meaning to a shift by the width or more, and has no negative amounts.
Bits shift(In a, In amount, Word word) {
  const bool is_defined =
      amount.getMaxValue().ult(word.width) && (!word.is_signed || amount.isNonNegative());
  return is_defined ? Bits::shl(a, amount) : Bits(word.width);
}

// LLVM's functions take no element that is empty, so the domain has no bottom and no meet.
Adapter<Bits> adapter_for(Word word) {
  Adapter<Bits> adapter;
  adapter.of = Bits::makeConstant;
  adapter.leq = [](In a, In b) { return b.Zero.isSubsetOf(a.Zero) && b.One.isSubsetOf(a.One); };
  adapter.write = [](In a) {
    std::string text;
    for (unsigned bit = a.getBitWidth(); bit-- > 0;)
      text += a.Zero[bit] ? (a.One[bit] ? '!' : '0') : (a.One[bit] ? '1' : '?');
    return text;
  };
  adapter.read = [=](llvm::StringRef text) {
    Bits bits(word.width);
    for (unsigned bit = 0; bit < word.width; ++bit) {
      const char known = text[word.width - 1 - bit];
      bits.Zero.setBitVal(bit, known == '0' || known == '!');
      bits.One.setBitVal(bit, known == '1' || known == '!');
    }
    return bits;
  };
  adapter.constants = {{"top", Bits(word.width)}};
  adapter.operations = {
      {"join", Bits::commonBits},
      {"widen", Bits::commonBits},
      {"+", [](In a, In b) { return Bits::computeForAddSub(true, false, a, b); }},
      {"-", [](In a, In b) { return Bits::computeForAddSub(false, false, a, b); }},
      {"*", [](In a, In b) { return Bits::mul(a, b); }},
      {"remainder", word.is_signed ? Bits::srem : Bits::urem},
      {"min", word.is_signed ? Bits::smin : Bits::umin},
      {"max", word.is_signed ? Bits::smax : Bits::umax},
      {"bitwise-and", [](In a, In b) { return a & b; }},
      {"bitwise-ior", [](In a, In b) { return a | b; }},
      {"bitwise-xor", [](In a, In b) { return a ^ b; }},
      {"arithmetic-shift", [=](In a, In b) { return shift(a, b, word); }}};
  if (word.is_signed) adapter.operations["abs"] = [](In a, In) { return a.abs(); };
  if (!word.is_signed) adapter.operations["quotient"] = Bits::udiv;
  return adapter;
}

}  // namespace

int main(int argc, char** argv) { return serve(argc, argv, adapter_for); }
