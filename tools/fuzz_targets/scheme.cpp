// A Scheme file: decoding, the reader, the expander and the linker.
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"
#include "aam/tools/fuzz_targets/target.hpp"

namespace aam::fuzzing {
namespace {

std::string as_written(const Source& source) {
  SyntaxPool pool;
  Heap heap;
  std::string text;
  for (const Syntax* form : Reader(source.text, pool, heap).read_file())
    text += write(to_datum(*form, heap, 0)) + '\n';
  return text;
}

}  // namespace

void try_input(const Source& source) {
  parse(source);
  const std::string once = as_written(source);
  require(as_written(decode_source("written", once)) == once, "what is written reads back");
}

}  // namespace aam::fuzzing
