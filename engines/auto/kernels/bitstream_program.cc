#include "engines/auto/kernels/bitstream_program.h"

#include <algorithm>
#include <bit>

#include "engines/syntax/analysis.h"
#include "engines/syntax/lower.h"

namespace regatta {
namespace {

constexpr size_t kMaxNodes = 256;
constexpr size_t kMaxStreams = 96;
constexpr size_t kMaxVisits = 512;
constexpr uint32_t kMaxWidth = 32;

using Stream = BitstreamProgram::Stream;
using Operation = BitstreamProgram::Operation;
using Step = BitstreamProgram::Step;

// A place in the pattern: where the rest can match from, and how to walk it.
struct Place {
  Stream marks;
  BitstreamProgram::Link link;
};

bool is_greedy_loop(const Node& node) {
  return node.kind == Kind::repeat && node.greedy && node.min <= 1 && node.max == kUnbounded;
}

class Planner {
 public:
  Planner(const Tree& pattern, const Tree& lowered, std::span<const Subpattern> looks,
          bool wants_groups)
      : pattern_(pattern), tree_(&lowered), looks_(looks), wants_groups_(wants_groups) {}

  std::optional<BitstreamProgram> run() && {
    plan_.needs_ascii = pattern_.has_unicode_word_boundary() ||
                        (pattern_.unicode() && pattern_[pattern_.root()].nullable);
    const Place start = before(tree().root(), accept(0));
    if (refused_) return std::nullopt;
    plan_.starts = start.marks;
    plan_.first_step = start.link;
    for (const auto& [bytes, stream] : classes_) {
      if (plan_.needs_ascii && bytes.next() > kMaxAscii) return std::nullopt;
    }
    for (const auto& [bytes, stream] : classes_) {
      const unsigned low = bytes.next();
      const unsigned past = (~bytes).next(low);
      plan_.classes.push_back({ByteTable(bytes), stream,
                               !bytes.empty() && past - low == bytes.size(),
                               static_cast<uint8_t>(low), static_cast<uint8_t>(past - 1)});
    }
    return std::move(plan_);
  }

 private:
  const Tree& tree() const { return *tree_; }

  Place before(NodeId id, Place rest) {
    refused_ = refused_ || ++visits_ > kMaxVisits;
    if (refused_) return rest;
    const Node& node = tree()[id];
    const std::span<const NodeId> children = tree().children(id);
    switch (node.kind) {
      case Kind::empty:
        return rest;
      case Kind::accept:
        return accept(node.index);
      case Kind::bytes:
      case Kind::chars:
        return before_copies(class_of(id), 1, rest);
      case Kind::assertion:
        return {before_assertion(node.assertion, rest.marks), rest.link};
      case Kind::look:
        return {before_look(looks_[node.index], rest.marks), rest.link};
      case Kind::group:
        return save(2 * node.index - 2, before(children[0], save(2 * node.index - 1, rest)));
      case Kind::concat:
        for (size_t i = children.size(); i-- > 0;) rest = before(children[i], rest);
        return rest;
      case Kind::alternate: {
        Place later = before(children.back(), rest);
        for (size_t i = children.size() - 1; i-- > 0;)
          later = choose(before(children[i], rest), later);
        return later;
      }
      case Kind::repeat: {
        const Kind body = tree()[children[0]].kind;
        // (x+)+ is x+, and (x+)* is x*.
        if (is_greedy_loop(node) && is_greedy_loop(tree()[children[0]]) &&
            tree()[children[0]].min == 1) {
          const NodeId member = tree().child(children[0]);
          if (tree()[member].kind == Kind::bytes) return before_run(node, class_of(member), rest);
        }
        return body == Kind::bytes || body == Kind::chars
                   ? before_run(node, class_of(children[0]), rest)
                   : before_written_out(node, children[0], rest);
      }
      default:
        refused_ = true;
        return rest;
    }
  }

  Place before_written_out(const Node& repeat, NodeId body, Place rest) {
    refused_ = refused_ || repeat.max == kUnbounded;
    Place place = rest;
    for (uint32_t copy = repeat.max; copy > 0 && !refused_; --copy) {
      place = before(body, place);
      if (copy > repeat.min) place = repeat.greedy ? choose(place, rest) : choose(rest, place);
    }
    return place;
  }

  Place before_run(const Node& repeat, Stream members, Place rest) {
    if (repeat.min == repeat.max) return before_copies(members, repeat.min, rest);
    const uint32_t spare = repeat.max - repeat.min;
    Place place = rest;
    place.link = add({repeat.greedy ? Step::Kind::greedy : Step::Kind::lazy, rest.marks, members,
                      spare, rest.link});
    if (rest.marks == BitstreamProgram::kEverywhere)
      return before_copies(members, repeat.min, place);
    if (repeat.max != kUnbounded) {
      place.marks = before_up_to(members, spare, rest.marks);
      return before_copies(members, repeat.min, place);
    }
    const bool plus = repeat.min > 0;
    place.marks = add(plus ? Operation::Kind::plus : Operation::Kind::star, rest.marks, members);
    place.link.skip = plus ? 1 : 0;
    return before_copies(members, repeat.min - place.link.skip, place);
  }

  // Counts go by powers of two, so a long repeat is not written out.
  Place before_copies(Stream members, uint32_t count, Place place) {
    while (count > 0 && !refused_) {
      const uint32_t width = std::bit_floor(std::min(count, kMaxWidth));
      const Stream run = run_of(members, width);
      place.marks = place.marks == BitstreamProgram::kEverywhere
                        ? run
                        : add(Operation::Kind::once, place.marks, run, width);
      place.link.skip += static_cast<uint16_t>(width);
      count -= width;
    }
    return place;
  }

  // Optional runs of 1, 2, 4... members. Each is at most one more than the sum of those before it,
  // so every count up to `most` can be made.
  Stream before_up_to(Stream members, uint32_t most, Stream marks) {
    for (uint32_t covered = 0; covered < most && !refused_;) {
      const uint32_t width = std::bit_floor(std::min({covered + 1, most - covered, kMaxWidth}));
      marks = add(Operation::Kind::maybe, marks, run_of(members, width), width);
      covered += width;
    }
    return marks;
  }

  Stream run_of(Stream members, uint32_t width) {
    if (width == 1) return members;
    const Stream half = run_of(members, width / 2);
    return add(Operation::Kind::once, half, half, width / 2);
  }

  Stream before_assertion(Assertion assertion, Stream marks) {
    Stream looked_at = BitstreamProgram::kEverywhere;
    if (assertion != Assertion::text_start && assertion != Assertion::text_end) {
      const bool lines = assertion == Assertion::line_start || assertion == Assertion::line_end;
      ByteSet bytes;
      for (uint8_t byte = 0; byte <= kMaxAscii; ++byte) {
        if (side_of(byte) == (lines ? Side::newline : Side::word)) bytes.add(byte, byte);
      }
      looked_at = class_of(bytes);
    }
    return add(Operation::Kind::assertion, marks, looked_at, 1, assertion);
  }

  Stream before_look(const Subpattern& look, Stream marks) {
    refused_ = refused_ || (wants_groups_ && look.sets_groups());
    if (!look.decided_by_one_byte()) {
      const Stream found = where_body_matches(look);
      return add(look.negated ? Operation::Kind::unless : Operation::Kind::where, marks, found);
    }
    ByteSet bytes;
    for (unsigned byte = 0; byte <= kMaxByte; ++byte) {
      if (look.holds[byte]) bytes.add(byte, byte);
    }
    const bool ahead = look.direction == Direction::forward;
    return add(Operation::Kind::assertion, marks, class_of(bytes), 1,
               ahead ? Assertion::line_end : Assertion::line_start, look.holds[kTextEdge]);
  }

  Stream where_body_matches(const Subpattern& look) {
    refused_ = refused_ || look.height > 0 || pattern_.size() > kMaxNodes;
    if (refused_) return BitstreamProgram::kEverywhere;
    const Tree body =
        lower(pattern_, {.share_prefixes = false, .merge_bytes = true, .root = look.body});
    const Tree* const outer = std::exchange(tree_, &body);
    const Stream found =
        look.direction == Direction::forward ? where_body_begins() : where_it_ends(body.root());
    tree_ = outer;
    return found;
  }

  Stream where_body_begins() {
    plan_.reach_ahead = std::max(plan_.reach_ahead, match_lengths(tree())[tree().root()].max);
    for (const CharSet& set : tree().sets())
      set.to_bytes().for_each([&](uint8_t byte) { plan_.read_ahead.add(byte); });
    return before(tree().root(), {BitstreamProgram::kEverywhere, {}}).marks;
  }

  Stream where_it_ends(NodeId id) {
    if (tree()[id].kind == Kind::alternate) {
      Stream any = where_it_ends(tree().child(id));
      for (const NodeId branch : tree().children(id).subspan(1))
        any = add(Operation::Kind::either, any, where_it_ends(branch));
      return any;
    }
    const size_t width = fixed_width(id);
    refused_ = refused_ || width > kMaxWidth;
    if (refused_) return BitstreamProgram::kEverywhere;
    const Stream begins = before(id, {BitstreamProgram::kEverywhere, {}}).marks;
    plan_.reach_back = std::max(plan_.reach_back, width);
    return width == 0 ? begins
                      : add(Operation::Kind::after, begins, begins, static_cast<uint32_t>(width));
  }

  // In ASCII text. It is kInfinite if matches differ in length.
  size_t fixed_width(NodeId id) const {
    const Node& node = tree()[id];
    if (node.kind == Kind::bytes || node.kind == Kind::chars) return 1;
    size_t width = 0;
    for (const NodeId child : tree().children(id)) {
      const size_t own = fixed_width(child);
      if (node.kind == Kind::alternate && child != tree().child(id) && own != width)
        return kInfinite;
      width = node.kind == Kind::alternate ? own : saturating_add(width, own);
    }
    if (node.kind != Kind::repeat) return width;
    return node.min == node.max ? saturating_multiply(width, node.min) : kInfinite;
  }

  Place choose(Place preferred, Place other) {
    const bool always = preferred.marks == BitstreamProgram::kEverywhere ||
                        other.marks == BitstreamProgram::kEverywhere;
    const Stream marks = always ? BitstreamProgram::kEverywhere
                                : add(Operation::Kind::either, preferred.marks, other.marks);
    if (preferred.link == other.link) return {marks, other.link};
    return {marks, add({.kind = Step::Kind::choice,
                        .marks = preferred.marks,
                        .next = preferred.link,
                        .other = other.link})};
  }

  Place save(uint32_t slot, Place rest) {
    return {rest.marks, add({.kind = Step::Kind::save, .number = slot, .next = rest.link})};
  }

  Place accept(PatternId pattern) {
    const auto groups = static_cast<uint32_t>(tree().group_names(pattern).size());
    return {BitstreamProgram::kEverywhere,
            add({.kind = Step::Kind::accept, .number = pattern, .groups = groups})};
  }

  Stream class_of(NodeId id) {
    const ByteSet bytes = tree().set(id).to_bytes();
    if (tree()[id].kind == Kind::bytes) return class_of(bytes);
    plan_.needs_ascii = true;
    return class_of(bytes & ByteSet::of(0, kMaxAscii));
  }

  Stream class_of(const ByteSet& bytes) {
    const auto known = std::ranges::find(classes_, bytes, &std::pair<ByteSet, Stream>::first);
    return known != classes_.end() ? known->second
                                   : classes_.emplace_back(bytes, new_stream()).second;
  }

  // One that has been made before is shared.
  Stream add(Operation::Kind kind, Stream rest, Stream members, uint32_t width = 1,
             Assertion assertion = {}, bool holds_at_edge = true) {
    for (const Operation& made : plan_.operations) {
      if (made.kind == kind && made.rest == rest && made.members == members &&
          made.width == width && made.assertion == assertion && made.holds_at_edge == holds_at_edge)
        return made.out;
    }
    plan_.operations.push_back(
        {kind, new_stream(), rest, members, static_cast<uint8_t>(width), assertion, holds_at_edge});
    return plan_.operations.back().out;
  }

  BitstreamProgram::Link add(const Step& step) {
    plan_.steps.push_back(step);
    return {static_cast<uint16_t>(plan_.steps.size() - 1)};
  }

  Stream new_stream() {
    refused_ = refused_ || plan_.stream_count == kMaxStreams;
    return static_cast<Stream>(plan_.stream_count++);
  }

  const Tree& pattern_;
  const Tree* tree_;  // The lowered pattern, or the look-around's body that is being compiled.
  std::span<const Subpattern> looks_;
  bool wants_groups_;
  BitstreamProgram plan_;
  std::vector<std::pair<ByteSet, Stream>> classes_;
  size_t visits_ = 0;
  bool refused_ = false;
};

}  // namespace

std::optional<BitstreamProgram> BitstreamProgram::of(const Tree& pattern, const Tree& lowered,
                                                     std::span<const Subpattern> looks,
                                                     bool wants_groups) {
  if (lowered.size() > kMaxNodes) return std::nullopt;
  return Planner(pattern, lowered, looks, wants_groups).run();
}

double BitstreamProgram::cost_of_block() const {
  return 10 + static_cast<double>(operations.size() + 3 * classes.size());
}

double BitstreamProgram::cost_of_byte() const {
  const auto tables =
      static_cast<size_t>(std::ranges::count(classes, false, &MarkedClass::is_range));
  return 0.01 * static_cast<double>(2 + operations.size() + classes.size() + tables);
}

}  // namespace regatta
