#include "engines/syntax/atomic_removal.h"

#include <algorithm>
#include <array>

#include "engines/syntax/analysis.h"
#include "engines/syntax/tree_builder.h"

namespace regatta {
namespace {

constexpr NodeId kNoFollower = UINT32_MAX;
// The pattern or an atomic group ends here, so nothing can make the node give anything back.
constexpr NodeId kNothingFollows = UINT32_MAX - 1;

constexpr size_t kMostNodesInBody = 128;  // For a test that walks the follower once for each.

bool is_set_node(const Node& node) { return node.kind == Kind::bytes || node.kind == Kind::chars; }

class AtomicGroupRemoval {
 public:
  AtomicGroupRemoval(const Tree& tree, bool for_searching)
      : old_(tree), for_searching_(for_searching) {}

  Tree run() && {
    const NodeId root = copy(old_.root(), for_searching_ ? kNothingFollows : kNoFollower, false);
    return std::move(builder_).finish(root, old_, Direction::forward);
  }

 private:
  // `follower` is what must match straight after the node, in the direction of matching.
  NodeId copy(NodeId id, NodeId follower, bool backward) {
    Node node = old_[id];
    if (node.kind == Kind::atomic) {
      if (const std::optional<NodeId> plain = without_atomic(old_.child(id), follower, backward)) {
        return *plain;
      }
    }
    if (node.kind == Kind::atomic) follower = for_searching_ ? kNothingFollows : kNoFollower;
    if (node.kind == Kind::look) backward = node.behind;
    if (is_set_node(node)) node.index = builder_.intern(old_.set(id));
    const bool passes_on = node.kind == Kind::concat || node.kind == Kind::alternate ||
                           node.kind == Kind::group || node.kind == Kind::atomic ||
                           (for_searching_ && node.kind == Kind::repeat && node.max == 1);
    const std::span<const NodeId> old_children = old_.children(id);
    std::vector<NodeId> children;
    for (size_t i = 0; i < old_children.size(); ++i) {
      const size_t next = backward ? i - 1 : i + 1;
      const bool has_sibling = node.kind == Kind::concat && next < old_children.size();
      children.push_back(copy(old_children[i],
                              has_sibling ? old_children[next]
                              : passes_on ? follower
                                          : kNoFollower,
                              backward));
    }
    return builder_.add(node, children);
  }

  std::optional<NodeId> without_atomic(NodeId body, NodeId follower, bool backward) {
    if (follower == kNothingFollows) return copy(body, kNothingFollows, backward);
    if (for_searching_ && !backward && has_exclusive_branches(body)) {
      std::vector<NodeId> branches;
      for (const NodeId branch : old_.children(body)) {
        const std::optional<NodeId> plain = without_atomic(branch, follower, backward);
        branches.push_back(
            plain ? *plain
                  : builder_.add({.kind = Kind::atomic}, copy(branch, kNothingFollows, backward)));
      }
      return builder_.add_list(Kind::alternate, branches);
    }
    if (for_searching_ && !backward && has_one_path(body)) return copy(body, kNoFollower, backward);
    // A body of fixed width can end in only one place. It must stay atomic if a back-reference
    // could see its groups change, or if it is empty, since loops treat an empty round specially.
    const Lengths width = widths_.of(old_, body);
    if (width.min == width.max && width.min > 0 && !old_.features().back_references &&
        !mixes_bytes_with_characters(body)) {
      return copy(body, kNoFollower, backward);
    }
    // Any other match of such a body is shorter, and stops before a character of the body.
    if (for_searching_ && !backward && follower != kNoFollower &&
        node_count(body) <= kMostNodesInBody && prefers_longest(body, {}) &&
        begins_apart_from_all(follower, body)) {
      return copy(body, kNoFollower, backward);
    }
    const Node& loop = old_[body];
    if (for_searching_ && !backward && follower != kNoFollower && loop.kind == Kind::repeat &&
        loop.greedy && has_one_end(old_.child(body)) && cannot_begin(follower, old_.child(body))) {
      return copy(body, kNoFollower, backward);
    }
    if (loop.kind != Kind::repeat || !loop.greedy || !is_set_node(old_[old_.child(body)])) {
      return std::nullopt;
    }
    if (loop.min == loop.max) return copy(body, kNoFollower, backward);
    const NodeId member = old_.child(body);
    if (follower != kNoFollower && begins_apart(follower, member, backward)) {
      return copy(body, kNoFollower, backward);
    }
    const auto repeat = [&](uint32_t min, uint32_t max) {
      return builder_.add({.kind = Kind::repeat, .min = min, .max = max},
                          copy(member, kNoFollower, backward));
    };
    const bool bounded = loop.max != kUnbounded;
    std::array parts = {repeat(loop.min, bounded ? loop.max - 1 : kUnbounded),
                        builder_.add({.kind = Kind::look, .behind = backward, .negated = true},
                                     copy(member, kNoFollower, backward))};
    if (backward) std::swap(parts[0], parts[1]);
    const NodeId exhausted = builder_.add_list(Kind::concat, parts);
    if (!bounded) return exhausted;
    return builder_.add_list(Kind::alternate, std::array{repeat(loop.max, loop.max), exhausted});
  }

  // Whether the next character settles every choice in the node, and reading on is preferred to
  // stopping. Its first match is then its longest. `follow` is what may come next inside the body.
  bool prefers_longest(NodeId id, const CharSet& follow) const {
    const Node& node = old_[id];
    const std::span<const NodeId> children = old_.children(id);
    CharSet later = node.kind == Kind::alternate && !node.nullable ? CharSet() : follow;
    switch (node.kind) {
      case Kind::empty:
      case Kind::bytes:
      case Kind::chars:
        return !is_raw_byte(id);
      case Kind::group:
      case Kind::concat:
        for (size_t i = children.size(); i-- > 0;) {
          if (!prefers_longest(children[i], later)) return false;
          later =
              old_[children[i]].nullable ? later | first_of(children[i]) : first_of(children[i]);
        }
        return true;
      case Kind::alternate:
        for (size_t i = children.size(); i-- > 0;) {
          const CharSet first = first_of(children[i]);
          if ((old_[children[i]].nullable && i + 1 < children.size()) || !(first & later).empty() ||
              !prefers_longest(children[i], follow))
            return false;
          later = later | first;
        }
        return true;
      case Kind::repeat:
        return node.greedy && !old_[children[0]].nullable && (first_of(id) & follow).empty() &&
               prefers_longest(children[0], node.max > 1 ? follow | first_of(id) : follow);
      default:
        return false;
    }
  }

  size_t node_count(NodeId id) const {
    size_t count = 1;
    for (const NodeId child : old_.children(id)) count += node_count(child);
    return count;
  }

  CharSet first_of(NodeId id) const {
    if (is_set_node(old_[id])) return old_.set(id);
    CharSet first;
    for (const NodeId child : old_.children(id)) {
      first = first | first_of(child);
      if (old_[id].kind == Kind::concat && !old_[child].nullable) break;
    }
    return first;
  }

  // Whether `follower` cannot begin with any character that the node can read.
  bool begins_apart_from_all(NodeId follower, NodeId id) const {
    if (is_set_node(old_[id])) return begins_apart(follower, id, false);
    return std::ranges::all_of(
        old_.children(id), [&](NodeId child) { return begins_apart_from_all(follower, child); });
  }

  // Whether it is a row of sets, and of repeated sets that the next item cannot take from.
  bool has_one_path(NodeId id) const {
    const std::span<const NodeId> items = old_.children(id);
    if (old_[id].kind != Kind::concat || mixes_bytes_with_characters(id)) return false;
    for (size_t i = 0; i < items.size(); ++i) {
      if (is_set_node(old_[items[i]])) continue;
      if (old_[items[i]].kind != Kind::repeat || i + 1 == items.size()) return false;
      const NodeId member = old_.child(items[i]);
      if (!is_set_node(old_[member]) || !begins_apart(items[i + 1], member, false)) return false;
    }
    return is_set_node(old_[items.back()]);
  }

  // Whether it is a short alternation whose branches all begin differently.
  bool has_exclusive_branches(NodeId id) const {
    constexpr size_t kMostBranches = 8;
    const std::span<const NodeId> branches = old_.children(id);
    if (old_[id].kind != Kind::alternate || branches.size() > kMostBranches) return false;
    for (size_t i = 0; i < branches.size(); ++i) {
      const NodeId front = front_of(branches[i]);
      const auto apart = [&](NodeId other) { return begins_apart(other, front, false); };
      if (!is_set_node(old_[front]) || !std::ranges::all_of(branches.first(i), apart)) return false;
    }
    return true;
  }

  // The first item that every match goes through.
  NodeId front_of(NodeId id) const {
    while (old_[id].kind == Kind::concat || old_[id].kind == Kind::atomic ||
           (old_[id].kind == Kind::repeat && old_[id].min > 0))
      id = old_.child(id);
    return id;
  }

  // Whether it can match in only one way from any offset, as [^"\\]++|\\. can.
  bool has_one_end(NodeId id) const {
    if (is_set_node(old_[id]) || old_[id].kind == Kind::atomic || has_one_path(id)) return true;
    return has_exclusive_branches(id) && std::ranges::all_of(old_.children(id), [&](NodeId branch) {
             return has_one_end(branch);
           });
  }

  // Whether `follower` can never begin where a match of the node does.
  bool cannot_begin(NodeId follower, NodeId id) const {
    const NodeId front = front_of(id);
    if (is_set_node(old_[front])) return begins_apart(follower, front, false);
    return old_[front].kind == Kind::alternate &&
           std::ranges::all_of(old_.children(front),
                               [&](NodeId branch) { return cannot_begin(follower, branch); });
  }

  bool is_raw_byte(NodeId id) const {
    return old_.unicode() && old_[id].kind == Kind::bytes && !old_.set(id).is_ascii();
  }

  bool mixes_bytes_with_characters(NodeId id) const {
    return is_raw_byte(id) || std::ranges::any_of(old_.children(id), [&](NodeId child) {
             return mixes_bytes_with_characters(child);
           });
  }

  // Whether every match of the node begins with something that `member` does not match.
  bool begins_apart(NodeId id, NodeId member, bool backward) const {
    const std::span<const NodeId> children = old_.children(id);
    const auto apart = [&](NodeId child) { return begins_apart(child, member, backward); };
    switch (old_[id].kind) {
      case Kind::bytes:
      case Kind::chars:
        return !is_raw_byte(id) && !is_raw_byte(member) &&
               (old_.set(id) & old_.set(member)).empty();
      case Kind::concat:
      case Kind::group:
      case Kind::atomic:
        return apart(backward ? children.back() : children.front());
      case Kind::alternate:
        return std::ranges::all_of(children, apart);
      case Kind::repeat:
        return old_[id].min > 0 && apart(children[0]);
      default:
        return false;
    }
  }

  const Tree& old_;
  bool for_searching_;
  TreeBuilder builder_;
  CharacterWidths widths_;
};

}  // namespace

Tree without_needless_atomic_groups(const Tree& tree, bool for_searching) {
  return AtomicGroupRemoval(tree, for_searching).run();
}

}  // namespace regatta
