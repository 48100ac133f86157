// Finds the next place where one of a few literals occurs, a vector of bytes at a time.
//
// A few probes, at the offsets where the literals' bytes are rarest, pick out candidates, which are
// then compared in full. Where the literals agree, a probe is a masked comparison. Otherwise it
// looks each byte's two nibbles up in 16-byte tables of bucket bits, as Hyperscan's Teddy does.
#pragma once

#include <cstring>

#include "engines/auto/kernels/simd.h"
#include "engines/auto/literals.h"
#include "engines/auto/rarity.h"

namespace regatta {

// A bucket's tables pass each low nibble of a class with each high one, so for [#@] they pass a
// space. While buckets are free, this splits such a literal by the high nibble.
void split_for_tables(std::vector<Literal>& literals, const Frequencies& frequencies);

// Where to probe a set of literals, with guesses at the share of offsets that will pass the probes,
// and that will hold a literal.
struct ProbePlan {
  ProbePlan(const std::vector<Literal>& literals, const Frequencies& frequencies);

  std::vector<size_t> offsets;          // The most telling first.
  std::vector<double> candidate_rates;  // With one probe, with two, and so on.
  size_t comparable = 0;                // With up to this many probes, no table is needed.
  double occurrence_rate = 0;
};

class LiteralSearch {
 public:
  static constexpr size_t kMaxProbes = 6;
  static constexpr size_t kBuckets = 8;

  struct Probe {
    alignas(16) NibbleTable low{};
    alignas(16) NibbleTable high{};
    size_t offset = 0;
    uint8_t value = 0;  // These two are for a comparison.
    uint8_t mask = 0;
  };
  using Probes = std::array<Probe, kMaxProbes>;

  // `literals` must outlive this object.
  LiteralSearch(const std::vector<Literal>& literals, const ProbePlan& plan, size_t probes,
                const Frequencies& frequencies);

  const Probes& probes() const { return probes_; }
  size_t probe_count() const { return probe_count_; }
  bool compares() const { return compares_; }
  size_t min_length() const { return min_length_; }

  static unsigned buckets_at(const Probes& probes, size_t count, const uint8_t* place) {
    unsigned buckets = 0xFF;
    for (size_t i = 0; i < count; ++i) {
      const uint8_t byte = place[probes[i].offset];
      buckets &= static_cast<unsigned>(probes[i].low[byte % 16] & probes[i].high[byte / 16]);
    }
    return buckets;
  }

  // That of a literal which begins at this offset, or 0.
  size_t length_at(std::string_view text, size_t at) const {
    const auto* place = reinterpret_cast<const uint8_t*>(text.data()) + at;
    const size_t room = text.size() - at;
    if (is_single_) return entries_[0].occurs(place, room) ? entries_[0].length : 0;
    for (unsigned buckets = buckets_at(probes_, probe_count_, place); buckets != 0;
         buckets &= buckets - 1) {
      const auto bucket = static_cast<size_t>(std::countr_zero(buckets));
      for (size_t i = bucket_begins_[bucket]; i < bucket_begins_[bucket + 1]; ++i) {
        if (entries_[i].occurs(place, room)) return entries_[i].length;
      }
    }
    return 0;
  }

 private:
  // Its first bytes are also kept as the bits that are the same for every member of each set, so
  // that they can be compared eight at a time.
  struct Entry {
    static constexpr size_t kWords = 3;
    static constexpr size_t kMasked = 8 * kWords;

    explicit Entry(const Literal& literal);

    bool occurs(const uint8_t* place, size_t room) const {
      size_t compared = 0;
      if (room >= kMasked) [[likely]] {
        std::array<uint64_t, kWords> words{};
        std::memcpy(words.data(), place, kMasked);
        uint64_t different = 0;
        for (size_t i = 0; i < kWords; ++i) different |= (words[i] ^ values[i]) & masks[i];
        if (different != 0) return false;
        for (uint32_t rest = unsettled; rest != 0; rest &= rest - 1) {
          if (!sets[lowest_bit(rest)].contains(place[lowest_bit(rest)])) return false;
        }
        compared = std::min(length, kMasked);
      }
      if (room < length) return false;
      while (compared < length && sets[compared].contains(place[compared])) ++compared;
      return compared == length;
    }

    std::array<uint64_t, kWords> values{};
    std::array<uint64_t, kWords> masks{};
    const ByteSet* sets;
    size_t length;
    uint32_t unsettled = 0;  // A bit for each set whose mask also passes other bytes.
  };

  std::vector<size_t> choose_buckets(const std::vector<Literal>& literals,
                                     const Frequencies& frequencies) const;

  Probes probes_;
  size_t probe_count_;
  std::vector<Entry> entries_;  // By bucket.
  std::array<size_t, kBuckets + 1> bucket_begins_{};
  size_t min_length_ = SIZE_MAX;
  bool compares_;
  bool is_single_;
};

}  // namespace regatta
