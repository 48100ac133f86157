#include "engines/auto/matchers/open_counts.h"

#include "engines/auto/tree_copy.h"
#include "engines/syntax/analysis.h"

namespace regatta {
namespace {

constexpr uint32_t kFewestOptionalCopies = 24;

bool is_large_count(const Tree& tree, NodeId id, uint32_t fewest_optional_copies) {
  const Node& node = tree[id];
  return node.kind == Kind::repeat && node.max != kUnbounded &&
         node.max - node.min >= fewest_optional_copies && !tree[tree.child(id)].nullable;
}

}  // namespace

std::optional<OpenCounts> OpenCounts::of(const Tree& lowered, bool every_count) {
  OpenCounts counts{every_count ? 1 : kFewestOptionalCopies, SIZE_MAX};
  for (NodeId id = 0; id < lowered.size(); ++id) {
    if (is_large_count(lowered, id, counts.fewest_optional_copies))
      counts.reach = std::min<size_t>(counts.reach, lowered[id].max);
  }
  // An empty round of a loop ends at a state that it has met before. Copies of a state are not that
  // state, so there the two trees prefer different paths.
  if (counts.reach == SIZE_MAX || has_nullable_loop(lowered)) return std::nullopt;
  return counts;
}

Tree OpenCounts::opened(const Tree& lowered) const {
  TreeBuilder builder = copy_nodes(lowered, [&](NodeId id, TreeBuilder&) {
    Node node = lowered[id];
    if (is_large_count(lowered, id, fewest_optional_copies)) node.max = kUnbounded;
    return node;
  });
  return std::move(builder).finish(lowered.root(), lowered, Direction::forward);
}

}  // namespace regatta
