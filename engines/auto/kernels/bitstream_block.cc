#include "engines/auto/kernels/bitstream_block.h"

#include <algorithm>

namespace regatta {
namespace {

using Word = uint64_t;

// The streams of one operation.
struct Operands {
  Word* __restrict out;
  const Word* __restrict rest;
  const Word* __restrict members;
  size_t words;
};

// `keep` is all ones if the members are optional.
inline void advance(Operands streams, unsigned width, Word keep) {
  const auto [out, rest, members, words] = streams;
  const Word* const lower = rest - 1;
  for (size_t i = 0; i < words; ++i)
    out[i] = ((rest[i] << width | lower[i] >> (64 - width)) & members[i]) | (rest[i] & keep);
}

// Adding a marker to a run of ones flips every bit from there to the end of the run.
inline void cross_runs(Operands streams, Word keep) {
  const auto [out, rest, members, words] = streams;
  const Word* const lower = rest - 1;
  Word carry = 0;
  for (size_t i = 0; i < words; ++i) {
    const Word entered = (rest[i] << 1 | lower[i] >> 63) & members[i];
    const Word sum = entered + members[i];
    out[i] = ((((sum + carry) ^ members[i]) | entered) & members[i]) | (rest[i] & keep);
    carry = Word{sum < entered} | (carry & Word{sum == ~Word{0}});
  }
}

inline void keep_where_it_holds(Operands streams, Assertion assertion) {
  const auto [out, rest, members, words] = streams;
  const auto each = [](Operands same, auto holds) {
    for (size_t i = 0; i < same.words; ++i) {
      const Word before = same.members[i] >> 1 | same.members[i + 1] << 63;
      same.out[i] = same.rest[i] & holds(before, same.members[i]);
    }
  };
  switch (assertion) {
    case Assertion::line_start:
      return each(streams, [](Word before, Word) { return before; });
    case Assertion::line_end:
      return each(streams, [](Word, Word after) { return after; });
    case Assertion::word_boundary:
      return each(streams, [](Word before, Word after) { return before ^ after; });
    case Assertion::not_word_boundary:
      return each(streams, [](Word before, Word after) { return ~(before ^ after); });
    default:
      std::fill_n(out, words, 0);
  }
}

// Those of the bits from 0 to `count` - 1 that are in word `index`.
inline Word bits_below(size_t count, size_t index) {
  const size_t own = count - std::min(count, 64 * index);
  return own < 64 ? (Word{1} << own) - 1 : ~Word{0};
}

// Nothing ends fewer than `width` bytes after the start of the block.
inline void delay(Operands streams, unsigned width, size_t length) {
  const auto [out, rest, members, words] = streams;
  for (size_t i = 0; i + 1 < words; ++i)
    out[i] = members[i] >> width | members[i + 1] << (64 - width);
  out[words - 1] = members[words - 1] >> width;
  const size_t count = length + 1 - std::min<size_t>(length + 1, width);
  for (size_t i = count / 64; i < words; ++i) out[i] &= bits_below(count, i);
}

// Below the floor the answer is not known, so it is taken to be yes.
inline void filter(Operands streams, Word flip, size_t floor) {
  const auto [out, rest, members, words] = streams;
  for (size_t i = 0; i < words; ++i) out[i] = rest[i] & (members[i] ^ flip);
  for (size_t i = 0; 64 * i < floor; ++i) out[i] |= rest[i] & bits_below(floor, i);
}

inline void settle_bit(Operands streams, size_t bit, bool holds) {
  const Word mask = Word{1} << bit % 64;
  Word& out = streams.out[bit / 64];
  out = (out & ~mask) | (holds ? streams.rest[bit / 64] & mask : 0);
}

}  // namespace

void BitstreamBlock::mark(std::string_view text, size_t begin, size_t end) {
  const size_t words = (end - begin + 1) / 64 + 1;
  stride_ = words + 1;
  floor_ = end < text.size() ? 1 : 0;
  if (floor_ > 0 && plan_.reach_ahead > 0) {
    const size_t reach = std::min(plan_.reach_ahead, end - begin);
    floor_ += simd_.count_trailing_members(plan_.read_ahead, text.substr(end - reach, reach));
  }
  simd_.mark_classes_backwards(plan_.classes, text, end, words, bits_.data() + 1, stride_);
  // Lines are short, and there the loops would cost more than the work.
  if (words == 1) {
    run_operations<1>(end - begin, begin == 0);
  } else if (words == 2) {
    run_operations<2>(end - begin, begin == 0);
  } else {
    run_operations<0>(end - begin, begin == 0);
  }
}

template <size_t kWords>
void BitstreamBlock::run_operations(size_t length, bool begins_text) {
  using enum BitstreamProgram::Operation::Kind;
  const size_t words = kWords != 0 ? kWords : stride_ - 1;
  const bool open = floor_ > 0;
  const Word beyond = open ? ~Word{0} : 0;
  Word* const base = bits_.data() + 1;
  const auto stream = [&](Stream index) { return base + index * (words + 1); };

  base[-1] = beyond;
  std::fill_n(base, words, ~Word{0});
  for (const MarkedClass& marked : plan_.classes) {
    Word* const members = stream(marked.stream);
    members[-1] = beyond;
    members[0] = (members[0] & ~Word{1}) | (beyond & 1);
  }
  for (const BitstreamProgram::Operation& operation : plan_.operations) {
    const Operands streams{stream(operation.out), stream(operation.rest), stream(operation.members),
                           words};
    streams.out[-1] = beyond;
    switch (operation.kind) {
      case once:
        advance(streams, operation.width, 0);
        break;
      case maybe:
        advance(streams, operation.width, ~Word{0});
        break;
      case plus:
        cross_runs(streams, 0);
        break;
      case star:
        cross_runs(streams, ~Word{0});
        break;
      case either:
        for (size_t i = 0; i < words; ++i) streams.out[i] = streams.rest[i] | streams.members[i];
        break;
      case after:
        delay(streams, operation.width, length);
        break;
      case where:
      case unless:
        filter(streams, operation.kind == unless ? ~Word{0} : 0, floor_);
        break;
      case assertion: {
        const Assertion which = operation.assertion;
        keep_where_it_holds(streams, which);
        if (begins_text && (which == Assertion::text_start || which == Assertion::line_start))
          settle_bit(streams, length, operation.holds_at_edge);
        if (open || which == Assertion::text_end || which == Assertion::line_end)
          settle_bit(streams, 0, open || operation.holds_at_edge);
      }
    }
  }
}

}  // namespace regatta
