// What the vector loops share: tests of offsets, and the ways to apply one to a text.
//
// A Test says something of one offset, and has a second form that says it of a vector of offsets.
// The loops are written once, over any Test.

// Highway includes this once for each instruction set, and flips HWY_TARGET_TOGGLE in between.
#if defined(REGATTA_WINDOWS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef REGATTA_WINDOWS_INL_H
#undef REGATTA_WINDOWS_INL_H
#else
#define REGATTA_WINDOWS_INL_H
#endif

#include <hwy/highway.h>

#include "engines/auto/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace regatta::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// In bytes. Below the narrowest, offsets are tested one at a time.
inline constexpr size_t kNarrowest = 16;
inline constexpr size_t kWidest = HWY_TARGET == HWY_SCALAR ? 1 : HWY_MIN(kWindow, HWY_MAX_BYTES);

alignas(16) inline constexpr NibbleTable kBits = {1, 2, 4, 8, 16, 32, 64, 128,
                                                  1, 2, 4, 8, 16, 32, 64, 128};

HWY_INLINE const uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const uint8_t*>(text.data());
}
HWY_INLINE uint64_t low_bits(size_t count) {
  return count < kWindow ? (uint64_t{1} << count) - 1 : ~uint64_t{0};
}

template <class Tag, class Mask>
HWY_INLINE uint64_t bits_of(Tag tag, Mask mask) {
  uint64_t bits = 0;
  hn::StoreMaskBits(tag, mask, reinterpret_cast<uint8_t*>(&bits));
  return bits;
}

template <class Tag, class Vector>
HWY_INLINE Vector look_up(Tag tag, const NibbleTable& table, Vector nibbles) {
  return hn::TableLookupBytes(hn::LoadDup128(tag, table.data()), nibbles);
}

template <class Tag, class Vector>
HWY_INLINE auto is_member(Tag tag, const ByteTable& set, Vector bytes) {
  // An index with its top bit set looks up 0, so each byte reads just one of the halves.
  const auto index = hn::And(bytes, hn::Set(tag, 0x8F));
  const auto entry =
      hn::Or(hn::TableLookupBytesOr0(hn::LoadDup128(tag, set.halves[0].data()), index),
             hn::TableLookupBytesOr0(hn::LoadDup128(tag, set.halves[1].data()),
                                     hn::Xor(index, hn::Set(tag, 0x80))));
  return hn::TestBit(entry, look_up(tag, kBits, hn::ShiftRight<4>(bytes)));
}

struct Members {
  const ByteTable& set;

  HWY_INLINE bool operator()(const uint8_t* at) const { return set.contains(*at); }
  template <class Tag>
  HWY_INLINE auto operator()(Tag tag, const uint8_t* at) const {
    return is_member(tag, set, hn::LoadU(tag, at));
  }
};

template <bool kMembers>
struct AmongFew {
  const ScannedSet& set;

  HWY_INLINE bool operator()(const uint8_t* at) const { return set.table.contains(*at); }
  template <class Tag>
  HWY_INLINE auto operator()(Tag tag, const uint8_t* at) const {
    const auto bytes = hn::LoadU(tag, at);
    const auto listed = look_up(tag, set.few, hn::And(bytes, hn::Set(tag, 0x0F)));
    return kMembers ? hn::Eq(listed, bytes) : hn::Ne(listed, bytes);
  }
};

// The test's bits for the 64 offsets from `at`, which is below `end`. None from `end` on is tested.
template <size_t kWidth = kWidest, class Test>
HWY_INLINE uint64_t window_at(const Test& test, const uint8_t* data, size_t at, size_t end) {
  uint64_t bits = 0;
  if constexpr (kWidth < kNarrowest) {
    for (size_t i = HWY_MIN(end - at, kWindow); i-- > 0;)
      bits = 2 * bits + uint64_t{test(data + at + i)};
  } else {
    const hn::CappedTag<uint8_t, kWidth> tag;
    const size_t lanes = hn::Lanes(tag);
    if (HWY_UNLIKELY(end < lanes)) return window_at<kWidth / 2>(test, data, at, end);
    // The vectors slide back together, or where the text is shorter than a window, one by one.
    const size_t first = HWY_MIN(at, end - HWY_MIN(end, kWindow));
    constexpr size_t kCovered = kWidth == kWidest ? kWindow : 2 * kWidth;
    for (size_t i = 0; i < kCovered; i += lanes) {
      const size_t place = HWY_MIN(first + i, end - lanes);
      bits |= bits_of(tag, test(tag, data + place)) << (place - first);
    }
    bits >>= at - first;
  }
  return bits;
}

// The same, for a loop over a long text, where the branch is predictable and saves the sliding.
template <class Test>
HWY_INLINE uint64_t window_in_long_text(const Test& test, std::string_view text, size_t at) {
  return HWY_LIKELY(at + kWindow <= text.size()) ? window_at(test, bytes_of(text) + at, 0, kWindow)
                                                 : window_at(test, bytes_of(text), at, text.size());
}

// Whether the test fails at the 128 offsets from `at`, or with `kClamp`, at those below `end`.
// The masks are joined as they are, since turning each into bits is slow before AVX-512.
template <bool kClamp, class Tag, class Test>
HWY_INLINE bool none_in_block(Tag tag, const Test& test, const uint8_t* data, size_t at,
                              size_t end) {
  const size_t last = kClamp ? end - hn::Lanes(tag) : SIZE_MAX;
  auto found = test(tag, data + HWY_MIN(at, last));
#pragma GCC unroll 8
  for (size_t i = hn::Lanes(tag); i < 2 * kWindow; i += hn::Lanes(tag))
    found = hn::Or(found, test(tag, data + HWY_MIN(at + i, last)));
  return hn::AllFalse(tag, found);
}

// A line of up to 128 bytes is one block, so no branch depends on its length. In a long text, the
// loads at `aligned_offset` are kept from straddling cache lines.
template <class Test>
HWY_INLINE Window first_window(const Test& test, const uint8_t* data, size_t at, size_t end,
                               size_t aligned_offset) {
  constexpr size_t kBlock = 2 * kWindow;
  constexpr size_t kLongText = 1024;
  if constexpr (kWidest >= kNarrowest) {
    const hn::CappedTag<uint8_t, kWidest> tag;
    if (end - at >= kLongText) {
      if (const uint64_t bits = window_at(test, data + at, 0, kWindow); bits != 0)
        return {at, bits};
      at += kWindow - reinterpret_cast<uintptr_t>(data + at + aligned_offset) % kWindow;
      while (at + kBlock < end && none_in_block<false>(tag, test, data, at, end)) at += kBlock;
      if (at + kBlock < end) {  // No branch asks which half of the block it was.
        const uint64_t first = window_at(test, data + at, 0, kWindow);
        const uint64_t second = window_at(test, data + at + kWindow, 0, kWindow);
        const uint64_t if_second = first == 0 ? ~uint64_t{0} : 0;
        return {at + (kWindow & if_second), first | (second & if_second)};
      }
    } else if (end >= hn::Lanes(tag)) {
      while (at < end && none_in_block<true>(tag, test, data, at, end)) at += kBlock;
    }
  }
  for (; at < end; at += kWindow) {
    if (const uint64_t bits = window_at(test, data, at, end); bits != 0) return {at, bits};
  }
  return {end, 0};
}

HWY_INLINE uint64_t members_at(const ScannedSet& set, std::string_view text, size_t at) {
  if (set.form == ScannedSet::Form::few_members)
    return window_in_long_text(AmongFew<true>{set}, text, at);
  return window_in_long_text(Members{set.table}, text, at);
}

HWY_INLINE uint64_t start_bytes_at(const StartBytes& starts, std::string_view text, size_t at) {
  const uint64_t first = members_at(starts.first, text, at);
  if (starts.follows_anything) return first;
  const bool may_follow = at == 0 || starts.preceding.table.contains(bytes_of(text)[at - 1]);
  return first & (members_at(starts.preceding, text, at) << 1 | uint64_t{may_follow});
}

}  // namespace regatta::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
