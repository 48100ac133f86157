#include "engines/auto/matchers/bound_references.h"

#include "engines/auto/look_removal.h"
#include "engines/auto/tree_copy.h"

namespace regatta {
namespace {

Tree with_references_to(const Tree& pattern, uint8_t byte) {
  TreeBuilder builder = copy_nodes(pattern, [&](NodeId id, TreeBuilder& copy) {
    if (pattern[id].kind != Kind::back_reference) return pattern[id];
    return Node{.kind = Kind::bytes, .index = copy.intern(CharSet::of(byte, byte))};
  });
  return std::move(builder).finish(pattern.root(), pattern, Direction::forward);
}

// Adds up the fixed lengths that come before `target`. Nothing unless every match passes through it
// just once, at that distance.
std::optional<size_t> distance_to(const Tree& tree, const std::vector<Lengths>& lengths, NodeId id,
                                  NodeId target) {
  if (id == target) return 0;
  if (tree[id].kind != Kind::concat && tree[id].kind != Kind::group) return std::nullopt;
  size_t passed = 0;
  for (const NodeId child : tree.children(id)) {
    if (const auto within = distance_to(tree, lengths, child, target)) return passed + *within;
    if (lengths[child].min != lengths[child].max) break;
    passed += lengths[child].min;
  }
  return std::nullopt;
}

}  // namespace

std::optional<size_t> BoundReferences::distance_of_group(const Tree& pattern) {
  if (pattern.pattern_count() > 1 || pattern.features().foreign) return std::nullopt;
  std::vector<NodeId> references;
  for (NodeId id = 0; id < pattern.size(); ++id) {
    if (pattern[id].kind == Kind::back_reference) references.push_back(id);
  }
  if (references.empty()) return std::nullopt;
  const uint32_t number = pattern[references[0]].index;
  if (!std::ranges::all_of(references, [&](NodeId id) {
        return pattern[id].index == number && pattern[id].folding == Folding::none;
      }))
    return std::nullopt;

  std::vector<NodeId> groups;  // Some dialects let two share a number.
  for (NodeId id = 0; id < pattern.size(); ++id) {
    if (pattern[id].kind == Kind::group && pattern[id].index == number) groups.push_back(id);
  }
  if (groups.size() != 1) return std::nullopt;
  const std::vector<Lengths> lengths = match_lengths(pattern);
  const Lengths length = lengths[groups[0]];
  if (length.min != 1 || length.max != 1 || references[0] < groups[0]) return std::nullopt;
  return distance_to(pattern, lengths, pattern.root(), groups[0]);
}

std::optional<size_t> BoundReferences::distance_of_reference(const Tree& pattern) {
  const std::vector<Lengths> lengths = match_lengths(pattern);
  size_t passed = 0;
  for (NodeId item : top_level_items(pattern)) {
    const Lengths length = lengths[item];
    if (pattern[item].kind == Kind::repeat && pattern[item].min > 0) item = pattern.child(item);
    if (pattern[item].kind == Kind::back_reference) return passed;
    if (length.min != length.max) break;
    passed += length.min;
  }
  return std::nullopt;
}

BoundReferences::Binding::Binding(const Pattern& pattern, const Options& options, Guard& guard)
    : program(pattern, options), matcher(program.matcher->make_matcher(guard, program.budget)) {}

BoundReferences::BoundReferences(const AutoProgram& program, size_t distance, Guard& guard,
                                 const Budget& budget, double share)
    : program_(program), distance_(distance), guard_(guard), options_(program.options()) {
  options_.memory = budget.share(share).remaining() / bindings_.size();
  options_.disabled_accelerators.emplace_back("fixed-groups");  // Only a Search fills those in.
}

bool BoundReferences::match_at(Search& search, size_t start) {
  if (start + distance_ >= search.text.size() ||
      !program_.facts.first_bytes.contains(byte_at(search.text, start)))
    return false;
  const uint8_t byte = byte_at(search.text, start + distance_);
  std::unique_ptr<Binding>& binding = bindings_[byte];
  if (!binding) {
    const Tree bound = without_needless_looks(with_references_to(program_.tree(), byte));
    binding = std::make_unique<Binding>(std::make_shared<const Tree>(bound), options_, guard_);
  }
  own_.text = search.text;
  own_.from = start;
  own_.any = false;  // The matcher may look further, so the start has to be checked.
  ++own_.text_number;
  if (!binding->matcher->match_at(own_) || own_.match.start != start) return false;
  search.match = own_.match;
  return true;
}

}  // namespace regatta
