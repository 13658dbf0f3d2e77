// Every format that aam reads is made of brackets, and most changes to single bytes only unbalance
// them. This gives libFuzzer moves on whole forms as well.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <string>
#include <string_view>
#include <vector>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t room);

namespace {

std::string_view as_text(const std::uint8_t* data, std::size_t size) {
  return {reinterpret_cast<const char*>(data), size};
}

// A word or a bracketed form, or the whole text.
std::string_view some_form(std::string_view text, std::minstd_rand& random) {
  std::vector<std::string_view> forms = {text};
  std::vector<std::size_t> open;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t end = std::min(text.find_first_of("([{)]}, \n", at), text.size());
    if (end > at) {
      forms.push_back(text.substr(at, end - at));
      at = end - 1;
    } else if (text[at] == '(' || text[at] == '[' || text[at] == '{') {
      open.push_back(at);
    } else if ((text[at] == ')' || text[at] == ']' || text[at] == '}') && !open.empty()) {
      forms.push_back(text.substr(open.back(), at + 1 - open.back()));
      open.pop_back();
    }
  }
  return forms[random() % forms.size()];
}

// Deletes a form of `host`, or puts a form of `donor` in its place or beside it.
std::size_t graft(std::string_view host, std::string_view donor, std::uint8_t* out,
                  std::size_t room, std::minstd_rand& random) {
  const std::string_view place = some_form(host, random);
  const auto move = random() % 4;
  std::string scion(move == 0 ? "" : some_form(donor, random));
  if (move == 1) scion.append(" ").append(place);
  std::string text(host);
  text.replace(static_cast<std::size_t>(place.data() - host.data()), place.size(), scion);
  text.resize(std::min(text.size(), room));
  std::ranges::copy(text, out);
  return text.size();
}

}  // namespace

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t room, unsigned seed) {
  std::minstd_rand random(seed);
  if (random() % 3 != 0) return LLVMFuzzerMutate(data, size, room);
  return graft(as_text(data, size), as_text(data, size), data, room, random);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* host, std::size_t host_size,
                                                 const std::uint8_t* donor, std::size_t donor_size,
                                                 std::uint8_t* out, std::size_t room,
                                                 unsigned seed) {
  std::minstd_rand random(seed);
  return graft(as_text(host, host_size), as_text(donor, donor_size), out, room, random);
}
