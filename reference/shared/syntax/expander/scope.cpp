#include "aam/reference/shared/syntax/expander/scope.hpp"

namespace aam {

Scope::Scope(const Scope& parent, std::int64_t& work_left)
    : parent_(parent.meanings_.empty() ? parent.parent_ : &parent),
      depth_(parent_->depth_ + 1),
      is_sealed_(parent.is_sealed_),
      work_left_(&work_left) {
  constexpr std::size_t kScopesBetweenMemories = 32;
  if (depth_ % kScopesBetweenMemories == 0)
    remembered_ = std::make_unique<decltype(remembered_)::element_type>();
}

const Meaning* Scope::find_here(const Syntax& identifier) const {
  const auto found = meanings_.find(identity(identifier));
  return found == meanings_.end() ? nullptr : &found->second;
}

const Meaning* Scope::find(const Syntax& identifier) const {
  const Meaning* meaning = nullptr;
  const Scope* learner = nullptr;
  for (const Scope* scope = this; scope != nullptr; scope = scope->parent_) {
    if (work_left_ != nullptr) --*work_left_;
    meaning = scope->find_here(identifier);
    if (meaning != nullptr) break;
    if (!scope->remembered_) continue;
    const auto known = scope->remembered_->find(identity(identifier));
    if (known != scope->remembered_->end()) {
      meaning = known->second;
      break;
    }
    if (learner == nullptr) learner = scope;
  }
  if (learner != nullptr) learner->remembered_->emplace(identity(identifier), meaning);
  return meaning;
}

Meaning Scope::lookup(const Syntax& written) const {
  const Scope* scope = this;
  for (const Syntax* identifier = &written;; identifier = identifier->renaming->original) {
    if (const Meaning* meaning = scope->find(*identifier)) return *meaning;
    if (identifier->renaming == nullptr) return Free{identifier->atom, scope->is_sealed_};
    scope = identifier->renaming->scope;
  }
}

}  // namespace aam
