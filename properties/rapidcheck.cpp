#include "aam/properties/rapidcheck.hpp"

#include "aam/properties/scheme/generator/programs.hpp"
#include "aam/properties/scheme/shrinking.hpp"

namespace aam::gen {

rc::Gen<std::string> program(Language language) {
  return [language](const rc::Random& source, int size) {
    properties::Random random(source);
    const int most = std::max(4, size);
    return properties::shrinkable(random_program(
        properties::Dialect::of(language), random.between(std::max(4, most / 3), most), random));
  };
}

rc::Gen<Allocator> finite_allocator() {
  return [](const rc::Random& source, int /*size*/) {
    properties::Random random(source);
    const Allocator plainest = Allocator::kcfa(0);
    const std::array all{plainest,
                         Allocator::kcfa(1),
                         Allocator::kcfa(2),
                         Allocator::mcfa(1),
                         Allocator::single(),
                         Allocator::hash(static_cast<std::uint32_t>(random.between(8, 64)),
                                         random.below(1U << 16U))};
    const Allocator chosen = random.pick(all);
    return chosen == plainest
               ? rc::shrinkable::just(chosen)
               : rc::shrinkable::just(chosen, rc::seq::just(rc::shrinkable::just(plainest)));
  };
}

}  // namespace aam::gen
