// Everything that concrete primitives can touch: data, ports, files and the random generator.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/values/heap.hpp"

namespace aam {

struct ConcreteCall;

// What the caller of a machine lets a program see. By default, nothing.
struct Host {
  std::string input;  // standard input
  // If set, appends more standard input once `input` is used up. False at the end.
  std::function<bool(std::string&)> more_input;
  // If set, receives standard output as it is printed. Otherwise the outcome has it.
  std::function<void(std::string_view)> output;
  std::optional<std::filesystem::path> files;  // the only folder that may be read
  bool allow_write = false;                    // otherwise written files stay in memory
  std::uint64_t seed = 0;
  std::function<void(std::string_view)> error_output = {};  // otherwise it is dropped
  std::function<double()> clock = {};  // in seconds; otherwise each look is a millisecond later
  std::vector<std::string> command_line = {"aam"};
  std::map<std::string, std::string> environment = {};
  std::function<Datum(ConcreteCall&)> monitor = {};  // of a program with contracts
};

struct Port {
  // What there is to read, or what has been written.
  std::shared_ptr<std::string> text = std::make_shared<std::string>();
  std::size_t offset = 0;
  std::function<bool(std::string&)> refill;
  std::function<void(std::string_view)> sink;  // takes output in place of `text`
  bool is_console = false;
  bool is_open = true;
  bool is_binary = false;
  bool folds_case = false;  // since `read` met #!fold-case
};

// Members throw SchemeError when a file cannot be opened.
class World {
 public:
  World(const Host& host, std::size_t memory_limit) : heap(memory_limit), host_(host) {}

  Datum open_port(Type direction, Port port);
  Datum open_input_file(const std::string& name, bool is_binary = false);
  bool file_exists(const std::string& name) const;
  void delete_file(const std::string& name);
  Datum open_output_file(const std::string& name);
  Port& port(Datum handle) { return ports_.at(port_number(handle)); }
  Datum& current_port(Type direction);
  Datum& current_error_port();
  const Host& host() const { return host_; }
  double seconds();
  std::string take_output() { return std::move(*output_); }
  std::uint64_t random_bits();

  // For a collector: how much there is, the world's own pointers into the heap, and the release of
  // dead ports.
  std::size_t bytes_in_use() const { return heap.bytes_in_use() + port_bytes_; }
  std::span<Datum> roots() { return current_ports_; }
  static std::uint64_t port_number(Datum handle) { return *handle.cell().payload<std::uint64_t>(); }
  void release_ports_unless(const std::function<bool(std::uint64_t)>& is_live);

  // Makes a collection come sooner, as if so much had been allocated.
  void press(std::size_t bytes) { port_bytes_ += bytes; }

  Heap heap;
  // For a monitor. A collector moves these, makes the dead ones undefined, and counts its turns.
  std::vector<Datum> weakly_held;
  std::uint64_t collections = 0;
  std::optional<Label> last_call;  // of a procedure that is not a primitive
  // The error that a machine has just handed to a handler.
  struct Caught {
    ErrorKind kind = ErrorKind::kRaised;
    const Primitive* primitive = nullptr;  // the one that raised it
    std::string message;
  } caught;
  // What `eval` has read and must keep, and the macros that it has defined.
  std::vector<std::shared_ptr<const void>> evaluated;
  std::string evaluated_macros;

 private:
  std::filesystem::path real_path(const std::string& name) const;

  const Host& host_;
  std::uint64_t numbers_drawn_ = 0;
  std::unordered_map<std::uint64_t, Port> ports_;
  std::uint64_t ports_opened_ = 0;
  std::size_t port_bytes_ = 0;  // of those opened since the last release
  Datum current_ports_[3];      // input, output and error; opened on first use
  std::uint64_t looks_at_the_clock_ = 0;
  std::shared_ptr<std::string> output_ = std::make_shared<std::string>();
  std::map<std::string, std::shared_ptr<std::string>> written_files_;  // null once deleted
};

}  // namespace aam
