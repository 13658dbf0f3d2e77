// The protocol of `aam fuzz --domain`, for a domain whose elements are two words of one width.
#pragma once

#include <llvm/ADT/APInt.h>
#include <llvm/Support/FormatVariadic.h>
#include <llvm/Support/JSON.h>

#include <functional>
#include <iostream>
#include <map>
#include <string>
#include <utility>

struct Word {
  bool is_signed;
  unsigned width;
};

template <typename Element>
struct Adapter {
  using In = const Element&;

  std::function<Element(const llvm::APInt&)> of;
  std::function<bool(In, In)> leq;
  // An element goes over the pipe as a string, which is also how aam shows it.
  std::function<std::string(In)> write;
  std::function<Element(llvm::StringRef)> read;
  std::map<std::string, Element> constants = {};
  // One that takes a single element is given it twice.
  std::map<std::string, std::function<Element(In, In)>> operations = {};
  std::map<std::string, std::function<std::pair<Element, Element>(In, In)>> assumptions = {};

  llvm::json::Value describe(Word word) const {
    llvm::json::Array names;
    for (const auto& entry : constants) names.push_back(entry.first);
    for (const auto& entry : operations) names.push_back(entry.first);
    for (const auto& entry : assumptions) names.push_back(entry.first);
    return llvm::json::Object{{"format", 1},
                              {"values", (word.is_signed ? "s" : "u") + std::to_string(word.width)},
                              {"operations", std::move(names)}};
  }

  llvm::json::Value answer(const llvm::json::Array& request, Word word) const {
    const std::string name = request[0].getAsString()->str();
    if (name == "describe") return describe(word);
    if (constants.count(name) > 0) return write(constants.at(name));
    const llvm::StringRef first = *request[1].getAsString();
    if (name == "of") return write(of(llvm::APInt(128, first, 10).trunc(word.width)));
    const Element a = read(first);
    const Element b = read(*request.back().getAsString());
    if (name == "leq") return leq(a, b);
    if (operations.count(name) > 0) return write(operations.at(name)(a, b));
    const auto [left, right] = assumptions.at(name)(a, b);
    return llvm::json::Array{write(left), write(right)};
  }
};

// The one argument of the command is the type of the values, such as s8 or u64.
template <typename Element>
int serve(int argc, char** argv, Adapter<Element> (*adapter_for)(Word)) {
  const llvm::StringRef type = argc == 2 ? argv[1] : "";
  Word word{type.startswith("s"), 0};
  if ((!word.is_signed && !type.startswith("u")) ||
      type.drop_front().getAsInteger(10, word.width) || word.width < 1 || word.width > 64) {
    std::cerr << "error: expected one argument, from s1 to s64 or from u1 to u64\n";
    return 2;
  }
  const Adapter<Element> adapter = adapter_for(word);
  std::ios::sync_with_stdio(false);
  std::cin.tie(nullptr);
  for (std::string line; std::getline(std::cin, line);) {
    const llvm::json::Value request = llvm::cantFail(llvm::json::parse(line));
    std::cout << llvm::formatv("{0}\n", adapter.answer(*request.getAsArray(), word)).str();
    // Requests come in batches, and one write will do for all the answers to a batch.
    if (std::cin.rdbuf()->in_avail() <= 0) std::cout.flush();
  }
  return 0;
}
