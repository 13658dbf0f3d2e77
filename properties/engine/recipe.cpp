#include "aam/properties/engine/recipe.hpp"

#include <fmt/format.h>
#include <charconv>
#include <sstream>

namespace aam::properties {

namespace {

constexpr std::string_view kRecipeStart = ";; recipe ";
constexpr std::string_view kRecipeFormat = "1";
constexpr std::string_view kQuotedLine = ";;|";

std::string as_comment(std::string_view key, const std::string& text) {
  std::string comment = fmt::format(";; {}:\n", key);
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    comment += fmt::format("{}{}\n", kQuotedLine, line);
  return comment;
}

// A recipe as it is read, with the texts that its case points into.
struct StoredRecipe {
  // False if the line makes no sense.
  bool take(const std::string& line) {
    if (line.starts_with(kQuotedLine)) {
      if (quoted != nullptr) *quoted += line.substr(kQuotedLine.size()) + '\n';
      return quoted != nullptr;
    }
    std::string key;
    std::string value;
    std::istringstream(line) >> key >> key >> value;
    const auto read = [&](auto& number) {
      const char* end = value.data() + value.size();
      return !value.empty() && std::from_chars(value.data(), end, number).ptr == end;
    };
    if (key == "recipe") return value == kRecipeFormat;
    if (key == "seed:") return read(recipe.seed);
    if (key == "index:") return read(recipe.wanted.index);
    if (key == "size:")
      return read(recipe.wanted.nodes.emplace()) && *recipe.wanted.nodes <= 10'000;
    if (key == "program:") quoted = &corpus.emplace_back();
    if (key == "specification:") quoted = &specs.emplace_back();
    if (key == "sized-for:") {
      const auto allocator = Allocator::parse(value);
      recipe.wanted.allocator = allocator.value_or(Allocator::fresh());
      return allocator.has_value();
    }
    if (key == "choices:") {
      std::istringstream numbers(line.substr(line.find(':') + 1));
      recipe.choices.emplace();
      for (unsigned byte = 0; numbers >> byte;) *recipe.choices += static_cast<char>(byte);
    }
    return true;
  }

  Recipe recipe;
  std::vector<std::string> corpus;
  std::vector<std::string> specs;
  std::string* quoted = nullptr;
};

}  // namespace

std::pair<std::string, std::optional<Judged>> Recipe::follow(const Property& property,
                                                             const oracle::Budgets& budgets) {
  const rc::Random source(seed);
  if (property.search) {
    Random random(source);
    auto [text, verdict, searched] = property.search(random, wanted, budgets);
    choices.reset();
    return {std::move(text),
            Judged{std::move(verdict), {.fired = {}, .searched = std::move(searched)}}};
  }
  Random random = choices ? Random(*choices, source) : Random(source);
  std::string text = property.inputs.write(random, wanted);
  if (choices) choices = random.choices();
  return {std::move(text), std::nullopt};
}

std::string Recipe::text() const {
  std::string text =
      fmt::format("{}{}\n;; seed: {}\n;; index: {}\n;; sized-for: {}\n", kRecipeStart,
                  kRecipeFormat, seed, wanted.index, wanted.allocator.name());
  if (wanted.nodes) text += fmt::format(";; size: {}\n", *wanted.nodes);
  if (choices)
    text +=
        fmt::format(";; choices: {}\n",
                    fmt::join(std::vector<unsigned char>(choices->begin(), choices->end()), " "));
  for (const std::string& program : wanted.corpus) text += as_comment("program", program);
  for (const std::string& spec : wanted.specs) text += as_comment("specification", spec);
  return text;
}

bool has_recipe(std::string_view text) {
  for (; text.starts_with(';');
       text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1)) {
    if (text.starts_with(kRecipeStart)) return true;
  }
  return false;
}

std::optional<std::string> input_from_recipe(const Property& property, const Source& source,
                                             const oracle::Budgets& budgets) {
  if (!has_recipe(source.text)) return std::nullopt;
  StoredRecipe stored;
  std::istringstream lines(source.text);
  std::uint32_t number = 0;
  for (std::string line; std::getline(lines, line) && line.starts_with(';');) {
    ++number;
    if (!stored.take(line))
      throw InputError(source, {number, 1}, "this aam cannot read this line of the recipe");
  }
  if (!property.search && !property.inputs.write)
    throw InputError(source, {}, property.name + " has no generator to follow this recipe");
  stored.recipe.wanted.corpus = stored.corpus;
  stored.recipe.wanted.specs = stored.specs;
  return stored.recipe.follow(property, budgets).first;
}

}  // namespace aam::properties
