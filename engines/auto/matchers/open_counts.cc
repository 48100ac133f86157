#include "engines/auto/matchers/open_counts.h"

#include "engines/syntax/tree_builder.h"

namespace regatta {
namespace {

bool is_large_count(const Tree& tree, NodeId id) {
  constexpr uint32_t kFewestOptionalCopies = 24;
  const Node& node = tree[id];
  return node.kind == Kind::repeat && node.max != kUnbounded &&
         node.max - node.min >= kFewestOptionalCopies && !tree[tree.child(id)].nullable;
}

}  // namespace

std::optional<size_t> reach_of_open_counts(const Tree& lowered) {
  std::optional<size_t> reach;
  for (NodeId id = 0; id < lowered.size(); ++id) {
    if (is_large_count(lowered, id))
      reach = std::min<size_t>(reach.value_or(SIZE_MAX), lowered[id].max);
  }
  return reach;
}

Tree with_open_counts(const Tree& lowered) {
  TreeBuilder builder;
  for (const CharSet& set : lowered.sets()) builder.intern(set);
  for (NodeId id = 0; id < lowered.size(); ++id) {
    Node node = lowered[id];
    if (is_large_count(lowered, id)) node.max = kUnbounded;
    builder.add(node, lowered.children(id));
  }
  return std::move(builder).finish(lowered.root(), lowered, Direction::forward);
}

}  // namespace regatta
