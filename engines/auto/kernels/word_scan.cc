// The vector loop of a Dictionary. Highway compiles this file once for each instruction set.
#include "engines/auto/kernels/word_scan.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/auto/kernels/word_scan.cc"
#include <hwy/foreach_target.h>  // Must come before highway.h.

#include "engines/auto/kernels/windows-inl.h"

HWY_BEFORE_NAMESPACE();
namespace regatta::HWY_NAMESPACE {
namespace {

// Stage one of a Dictionary, by trigrams. It reads up to four bytes past an offset.
struct PassesTrigrams {
  const uint32_t* entries;
  int shift;

  HWY_INLINE bool operator()(const uint8_t* at) const {
    const auto trigram = static_cast<uint32_t>(Dictionary::load(at)) & Dictionary::kTrigramBits;
    const uint32_t entry = entries[(trigram * Dictionary::kMultiplier) >> shift];
    return (entry >> (16 + at[3] % 8) & entry >> (24 + at[4] % 8) & 1) != 0;
  }

  template <class Tag>
  HWY_INLINE auto operator()(Tag tag, const uint8_t* at) const {
    const hn::Repartition<uint32_t, Tag> wide;
    // The middle two bytes of a lane hold its two answers.
    const auto first = hn::And(hn::ShiftRight<8>(sample(tag, at)), hn::Set(wide, 0x0000FFFF));
    const auto second = hn::And(hn::ShiftLeft<8>(sample(tag, at + 2)), hn::Set(wide, 0xFFFF0000));
    return hn::MaskFromVec(hn::BitCast(tag, hn::Or(first, second)));
  }

  // A 32-bit lane takes the trigram after its first byte. Its low half is all ones if a word may
  // begin at that first byte, and its high half if one may begin at the trigram.
  template <class Tag>
  HWY_INLINE auto sample(Tag tag, const uint8_t* at) const {
    const hn::Repartition<uint16_t, Tag> halves;
    const hn::Repartition<uint32_t, Tag> wide;
    const hn::Repartition<int32_t, Tag> index;
    const auto near = hn::BitCast(wide, hn::LoadU(tag, at));
    const auto far = hn::BitCast(wide, hn::LoadU(tag, at + 2));
    const auto trigram = hn::And(hn::ShiftRight<8>(near), hn::Set(wide, Dictionary::kTrigramBits));
    const auto slot =
        hn::ShiftRightSame(hn::Mul(trigram, hn::Set(wide, Dictionary::kMultiplier)), shift);
    const auto entry = hn::GatherIndex(wide, entries, hn::BitCast(index, slot));
    const auto neighbours =
        hn::Or(hn::Or(hn::And(near, hn::Set(wide, 0x00000007)),
                      hn::And(hn::ShiftRight<8>(far), hn::Set(wide, 0x00000700))),
               hn::And(far, hn::Set(wide, 0x07070000)));
    const auto absent =
        hn::AndNot(hn::BitCast(tag, entry), look_up(tag, kBits, hn::BitCast(tag, neighbours)));
    return hn::BitCast(
        wide, hn::VecFromMask(halves, hn::Eq(hn::BitCast(halves, absent), hn::Zero(halves))));
  }
};

// The same by WordBuckets. It reads up to five bytes past an offset.
template <size_t kGroups>
struct PassesBuckets {
  // A copy cannot alias the results, so its tables can stay in registers.
  explicit PassesBuckets(std::span<const WordBuckets::Group> all) {
    std::copy_n(all.begin(), kGroups, groups.begin());
  }

  HWY_INLINE bool operator()(const uint8_t* at) const {
    return std::ranges::any_of(groups, [&](const WordBuckets::Group& group) {
      unsigned buckets = 0xFF;
      for (size_t i = 0; i < WordBuckets::kProbes; ++i) buckets &= group[i][at[i] % 16];
      return buckets != 0;
    });
  }

  template <class Tag>
  HWY_INLINE auto operator()(Tag tag, const uint8_t* at) const {
    auto found = hn::Zero(tag);
#pragma GCC unroll 4
    for (const WordBuckets::Group& group : groups) {
      auto buckets = hn::Set(tag, 0xFF);
#pragma GCC unroll 8
      for (size_t i = 0; i < WordBuckets::kProbes; ++i) {
        const auto nibbles = hn::And(hn::LoadU(tag, at + i), hn::Set(tag, 0x0F));
        buckets = hn::And(buckets, look_up(tag, group[i], nibbles));
      }
      found = hn::Or(found, buckets);
    }
    return hn::Ne(found, hn::Zero(tag));
  }

  alignas(16) std::array<WordBuckets::Group, kGroups> groups;
};

// What a dictionary's first stage lets through, in successive windows.
struct WordCandidates {
  static constexpr size_t kReach = kWindow + WordPrefix::kLongest;

  std::array<const uint8_t*, kMostWordWindows> places;
  std::array<uint64_t, kMostWordWindows> bits;
  std::array<uint8_t, 256> queue;  // A ring of the windows that have any.
  uint8_t queued;
  std::array<uint8_t, 2 * kReach> padded_end;  // Stands in for the end of the text.
};

// With nullptr for a test, the start bytes alone decide.
template <class Test>
HWY_NOINLINE void find_word_candidates(const Test test, bool asks_starts, const StartBytes& starts,
                                       std::string_view text, size_t from, size_t windows,
                                       WordCandidates& found) {
  const uint8_t* place = bytes_of(text) + from;
  bool padded = false;
  uint8_t queued = 0;
  for (size_t i = 0; i < windows; ++i, place += kWindow) {
    const size_t at = from + i * kWindow;
    if (HWY_UNLIKELY(text.size() - at < WordCandidates::kReach && !padded)) {
      padded = asks_starts = true;  // That also drops the offsets beyond the text.
      found.padded_end.fill(0);
      std::memcpy(found.padded_end.data(), place, text.size() - at);
      place = found.padded_end.data();
    }
    uint64_t bits = ~uint64_t{0};
    if constexpr (!std::is_null_pointer_v<Test>) bits = window_at(test, place, 0, kWindow);
    if (asks_starts) bits &= start_bytes_at(starts, text, at);
    found.places[i] = place;
    found.bits[i] = bits;
    found.queue[queued] = static_cast<uint8_t>(i);
    queued += bits != 0 ? 1 : 0;
  }
  found.queued = queued;
}

}  // namespace

MarkedWords mark_words(const Dictionary& dictionary, const StartBytes& starts,
                       std::string_view text, size_t from, std::span<uint64_t> marks) {
  WordCandidates found;
  const auto first_stage = [&](const auto& test, bool asks_starts) {
    find_word_candidates(test, asks_starts, starts, text, from, marks.size(), found);
  };
  const std::span<const WordBuckets::Group> groups = dictionary.bucket_groups();
  if (dictionary.first_stage() == Dictionary::FirstStage::start_bytes)
    first_stage(nullptr, true);
  else if (dictionary.first_stage() == Dictionary::FirstStage::trigrams)
    first_stage(PassesTrigrams{dictionary.entries(), dictionary.entry_shift()},
                !starts.follows_anything);
  else if (groups.size() == 1)
    first_stage(PassesBuckets<1>(groups), false);
  else if (groups.size() == 2)
    first_stage(PassesBuckets<2>(groups), false);
  else if (groups.size() == 3)
    first_stage(PassesBuckets<3>(groups), false);
  else
    first_stage(PassesBuckets<WordBuckets::kMostGroups>(groups), false);

  // The windows take turns, one candidate a turn, so no branch depends on how many each has.
  std::ranges::fill(marks, 0);
  MarkedWords marked;
  for (uint8_t head = 0, tail = found.queued; head != tail; ++head, ++marked.looked_up) {
    const uint8_t i = found.queue[head];
    const size_t bit = lowest_bit(found.bits[i]);
    const auto passes = uint64_t{dictionary.may_begin(Dictionary::load(found.places[i] + bit))};
    marks[i] |= passes << bit;
    marked.windows |= passes << i;
    found.bits[i] &= found.bits[i] - 1;
    found.queue[tail] = i;
    tail += found.bits[i] != 0 ? 1 : 0;
  }
  return marked;
}

}  // namespace regatta::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace regatta {

HWY_EXPORT(mark_words);
MarkedWords mark_words(const Dictionary& dictionary, const StartBytes& starts,
                       std::string_view text, size_t from, std::span<uint64_t> marks) {
  return HWY_DYNAMIC_DISPATCH(mark_words)(dictionary, starts, text, from, marks);
}

}  // namespace regatta
#endif
