// Copies a tree node for node, with some nodes changed. It takes O(tree).
#pragma once

#include "engines/syntax/tree_builder.h"

namespace regatta {

// `node_for(id, builder)` gives each node of the copy, which keeps its children. Nodes and sets
// keep their numbers, so the caller can add more before it finishes the tree.
template <class NodeFor>
TreeBuilder copy_nodes(const Tree& tree, const NodeFor& node_for) {
  TreeBuilder builder;
  for (const CharSet& set : tree.sets()) builder.intern(set);
  for (NodeId id = 0; id < tree.size(); ++id) builder.add(node_for(id, builder), tree.children(id));
  return builder;
}

}  // namespace regatta
