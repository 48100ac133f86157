#include "engines/auto/kernels/literal_search.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace regatta {
namespace {

constexpr double kNegligibleRate = 1e-7;
constexpr size_t kOffsetsConsidered = 32;

struct Masked {
  uint8_t value;
  uint8_t mask;
};

Masked common_bits(const ByteSet& set) {
  const unsigned first = set.next();
  unsigned varying = 0;
  set.for_each_range([&](unsigned low, unsigned high) {
    varying |= (low ^ first) | ((1U << std::bit_width(low ^ high)) - 1);
  });
  return {static_cast<uint8_t>(first), static_cast<uint8_t>(~varying)};
}

// What a bucket's two tables let through: any of its low nibbles with any of its high ones.
ByteSet nibble_closure(const ByteSet& set) {
  std::array<uint64_t, 4> words = set.words();
  uint64_t lows = words[0] | words[1] | words[2] | words[3];
  lows = (lows | lows >> 16 | lows >> 32 | lows >> 48) & 0xFFFF;
  for (uint64_t& word : words) {
    for (unsigned shift = 0; shift < 64; shift += 16)
      word |= ((word >> shift) & 0xFFFF) != 0 ? lows << shift : 0;
  }
  return ByteSet(words);
}

}  // namespace

void split_for_tables(std::vector<Literal>& literals, const Frequencies& frequencies) {
  constexpr double kLargeShare = 0.1;
  for (size_t i = 0; i < literals.size(); ++i) {
    for (size_t offset = 0; offset < std::min(literals[i].size(), LiteralSearch::kMaxProbes);
         ++offset) {
      const ByteSet set = literals[i][offset];
      if (literals.size() >= LiteralSearch::kBuckets) return;
      const double excess = frequencies.of(nibble_closure(set) & ~set);
      if (excess <= std::min(frequencies.of(set) / 2, kLargeShare)) continue;
      const unsigned lowest = set.next() / 16 * 16;
      const ByteSet row = ByteSet::of(lowest, lowest + 15);
      literals.emplace_back(Literal(literals[i]))[offset] = set & ~row;
      literals[i][offset] = set & row;
    }
  }
}

ProbePlan::ProbePlan(const std::vector<Literal>& literals, const Frequencies& frequencies) {
  size_t width = kOffsetsConsidered;
  for (const Literal& literal : literals) width = std::min(width, literal.size());
  std::vector<double> shares;  // A row for each literal.
  for (const Literal& literal : literals) {
    double whole = 1;
    for (size_t i = 0; i < literal.size(); ++i) {
      if (i < width) shares.push_back(frequencies.of(nibble_closure(literal[i])));
      if (whole > kNegligibleRate) whole *= frequencies.of(literal[i]);
    }
    occurrence_rate += whole;
  }
  std::vector<double> joint_shares;  // Literals often agree, and then must not be counted twice.
  for (size_t offset = 0; offset < width; ++offset) {
    ByteSet bytes;
    for (const Literal& literal : literals) bytes |= nibble_closure(literal[offset]);
    joint_shares.push_back(frequencies.of(bytes));
  }
  std::vector<double> passing(literals.size(), 1);
  do {
    size_t best = 0;
    double candidate_rate = HUGE_VAL;
    for (size_t offset = 0; offset < width; ++offset) {
      double rate = 0;
      for (size_t i = 0; i < literals.size(); ++i) rate += passing[i] * shares[i * width + offset];
      rate = std::min(rate, (offsets.empty() ? 1 : candidate_rates.back()) * joint_shares[offset]);
      if (rate >= candidate_rate || std::ranges::find(offsets, offset) != offsets.end()) continue;
      candidate_rate = rate;
      best = offset;
    }
    offsets.push_back(best);
    candidate_rates.push_back(candidate_rate);
    for (size_t i = 0; i < literals.size(); ++i) passing[i] *= shares[i * width + best];
  } while (offsets.size() < std::min(width, LiteralSearch::kMaxProbes));
  occurrence_rate = std::min(occurrence_rate, candidate_rates.back());
  // A class that a mask describes badly is better served by the tables.
  const auto is_comparable = [&](size_t offset) {
    const ByteSet& set = literals[0][offset];
    return size_t{256} >> std::popcount(common_bits(set).mask) <= 2 * set.size() &&
           std::ranges::all_of(literals, [&](const Literal& one) { return one[offset] == set; });
  };
  comparable =
      static_cast<size_t>(std::ranges::find_if_not(offsets, is_comparable) - offsets.begin());
}

LiteralSearch::Entry::Entry(const Literal& literal) : sets(literal.data()), length(literal.size()) {
  std::array<uint8_t, kMasked> value_bytes{};
  std::array<uint8_t, kMasked> mask_bytes{};
  for (size_t i = 0; i < std::min(length, kMasked); ++i) {
    const auto [value, mask] = common_bits(literal[i]);
    value_bytes[i] = value;
    mask_bytes[i] = mask;
    if (literal[i].size() != size_t{256} >> std::popcount(mask)) unsettled |= 1U << i;
  }
  std::memcpy(values.data(), value_bytes.data(), kMasked);
  std::memcpy(masks.data(), mask_bytes.data(), kMasked);
}

LiteralSearch::LiteralSearch(const std::vector<Literal>& literals, const ProbePlan& plan,
                             size_t probes, const Frequencies& frequencies)
    : probe_count_(probes), compares_(probes <= plan.comparable), is_single_(literals.size() == 1) {
  for (size_t p = 0; p < probe_count_; ++p) probes_[p].offset = plan.offsets[p];
  const std::vector<size_t> buckets = choose_buckets(literals, frequencies);
  for (size_t bucket = 0; bucket < kBuckets; ++bucket) {
    for (size_t i = 0; i < literals.size(); ++i) {
      if (buckets[i] != bucket) continue;
      entries_.emplace_back(literals[i]);
      min_length_ = std::min(min_length_, literals[i].size());
      for (Probe& probe : std::span(probes_).first(probe_count_)) {
        literals[i][probe.offset].for_each([&](uint8_t byte) {
          probe.low[byte % 16] |= static_cast<uint8_t>(1U << bucket);
          probe.high[byte / 16] |= static_cast<uint8_t>(1U << bucket);
        });
      }
    }
    bucket_begins_[bucket + 1] = entries_.size();
  }
  for (size_t p = 0; p < probe_count_; ++p) {
    const ByteSet& set = literals[0][probes_[p].offset];
    const auto [value, mask] = common_bits(set);
    probes_[p].value = value & mask;
    probes_[p].mask = mask;
  }
}

// Each literal joins the bucket whose rate of candidates it raises the least.
std::vector<size_t> LiteralSearch::choose_buckets(const std::vector<Literal>& literals,
                                                  const Frequencies& frequencies) const {
  std::vector<size_t> buckets(literals.size());
  std::iota(buckets.begin(), buckets.end(), 0);
  if (literals.size() <= kBuckets) return buckets;
  std::array<std::array<ByteSet, kMaxProbes>, kBuckets> admitted;
  std::array<double, kBuckets> rates{};
  for (size_t i = 0; i < literals.size(); ++i) {
    const auto rate_with = [&](size_t bucket) {
      double rate = 1;
      for (size_t p = 0; p < probe_count_; ++p)
        rate *=
            frequencies.of(nibble_closure(admitted[bucket][p] | literals[i][probes_[p].offset]));
      return rate;
    };
    std::array<double, kBuckets> rises{};
    for (size_t bucket = 0; bucket < kBuckets; ++bucket)
      rises[bucket] = rate_with(bucket) - rates[bucket];
    const size_t best = buckets[i] =
        static_cast<size_t>(std::ranges::min_element(rises) - rises.begin());
    rates[best] += rises[best];
    for (size_t p = 0; p < probe_count_; ++p) admitted[best][p] |= literals[i][probes_[p].offset];
  }
  return buckets;
}

}  // namespace regatta
