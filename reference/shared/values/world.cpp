#include "aam/reference/shared/values/world.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/source.hpp"

namespace aam {
namespace {

[[noreturn]] void cannot_open(const std::string& name, std::string_view why) {
  throw SchemeError(ErrorKind::kInputOutput, fmt::format("cannot open \"{}\": {}", name, why));
}

}  // namespace

Datum World::open_port(Type direction, Port port) {
  const Datum handle = heap.allocate(direction, 1);
  *handle.cell().payload<std::uint64_t>() = ports_opened_;
  LengthyWork::spend(sizeof port + port.text->size());
  port_bytes_ += sizeof port + port.text->size();
  ports_.emplace(ports_opened_++, std::move(port));
  return handle;
}

std::filesystem::path World::real_path(const std::string& name) const {
  constexpr unsigned kWorkOfSystemCalls = 10'000;
  LengthyWork::spend(kWorkOfSystemCalls);
  if (!host_.files) return name;
  std::error_code error;
  const auto folder = std::filesystem::canonical(*host_.files, error);
  auto path = error ? folder : std::filesystem::weakly_canonical(folder / name, error);
  if (error) cannot_open(name, error.message());
  if (std::ranges::mismatch(folder, path).in1 != folder.end()) {
    cannot_open(name, "it is outside the --files folder");
  }
  return path;
}

Datum World::open_input_file(const std::string& name, bool is_binary) {
  Port port;
  port.is_binary = is_binary;
  if (const auto written = written_files_.find(name); written != written_files_.end()) {
    if (!written->second) cannot_open(name, "no such file");
    *port.text = *written->second;
    return open_port(Type::kInputPort, std::move(port));
  }
  if (!host_.files) cannot_open(name, "a program can read only from the folder given by --files");
  const std::filesystem::path path = real_path(name);
  if (std::error_code error; !is_regular_file(path, error)) cannot_open(name, "no such file");
  try {
    std::error_code error;
    if (is_binary && file_size(path, error) > kMaxFileBytes) cannot_open(name, "it is too large");
    std::ifstream raw(path, std::ios::binary);
    *port.text =
        is_binary ? std::string(std::istreambuf_iterator<char>(raw), {}) : load_source(path).text;
  } catch (const InputError& error) {
    cannot_open(name, error.cause);
  }
  return open_port(Type::kInputPort, std::move(port));
}

Datum World::open_output_file(const std::string& name) {
  Port port;
  if (host_.allow_write) {
    const auto file = std::make_shared<std::ofstream>(real_path(name), std::ios::binary);
    if (!*file) cannot_open(name, std::generic_category().message(errno));
    port.sink = [file, name, text = port.text](std::string_view more) {
      *text += more;
      if (!(*file << more << std::flush)) {
        throw SchemeError(ErrorKind::kInputOutput, fmt::format("cannot write \"{}\"", name));
      }
    };
  }
  written_files_[name] = port.text;
  return open_port(Type::kOutputPort, std::move(port));
}

Datum& World::current_port(Type direction) {
  const bool is_input = direction == Type::kInputPort;
  Datum& current = current_ports_[is_input ? 0 : 1];
  if (current.is(direction)) return current;
  Port console;
  console.is_console = true;
  if (is_input) {
    *console.text = host_.input;
    console.refill = host_.more_input;
  } else {
    console.text = output_;
    console.sink = host_.output;
  }
  return current = open_port(direction, std::move(console));
}

Datum& World::current_error_port() {
  Datum& current = current_ports_[2];
  if (current.is(Type::kOutputPort)) return current;
  Port console;
  console.is_console = true;
  console.sink = host_.error_output ? host_.error_output : [](std::string_view /*text*/) {};
  return current = open_port(Type::kOutputPort, std::move(console));
}

bool World::file_exists(const std::string& name) const {
  if (const auto written = written_files_.find(name); written != written_files_.end())
    return written->second != nullptr;
  try {
    std::error_code error;
    return host_.files && exists(real_path(name), error);
  } catch (const SchemeError&) {
    return false;
  }
}

void World::delete_file(const std::string& name) {
  if (!file_exists(name)) cannot_open(name, "no such file");
  if (std::error_code error; host_.allow_write && !remove(real_path(name), error))
    cannot_open(name, error.message());
  written_files_[name] = nullptr;
}

double World::seconds() {
  return host_.clock ? host_.clock() : static_cast<double>(++looks_at_the_clock_) / 1000;
}

std::uint64_t World::random_bits() { return mix(host_.seed, numbers_drawn_++); }

void World::release_ports_unless(const std::function<bool(std::uint64_t)>& is_live) {
  port_bytes_ = 0;
  std::erase_if(ports_, [&](const auto& entry) { return !is_live(entry.first); });
}

}  // namespace aam
