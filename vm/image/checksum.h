// A fast 64-bit hash that notices damage. It is no defence against forgery.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

namespace nib::image {

inline uint64_t checksum(std::string_view bytes, uint64_t seed = 0) {
  // Each step is a bijection of its lane, so no change to a single word goes unnoticed. Eight lanes keep the
  // multiplier busy.
  constexpr size_t kLanes = 8;
  using Block = std::array<uint64_t, kLanes>;
  const auto mix = [](uint64_t lane, uint64_t word) {
    return std::rotl((lane ^ word) * 0x9e37'79b9'7f4a'7c15, 29);
  };
  Block lanes{seed, bytes.size()};
  const auto absorb = [&](const char* block) {
#pragma GCC unroll 8
    for (size_t index = 0; index < kLanes; ++index) {
      uint64_t word = 0;
      std::memcpy(&word, block + index * sizeof word, sizeof word);
      lanes[index] = mix(lanes[index], word);
    }
  };
  for (; bytes.size() >= sizeof(Block); bytes.remove_prefix(sizeof(Block))) {
    absorb(bytes.data());
  }
  std::array<char, sizeof(Block)> rest{};
  bytes.copy(rest.data(), rest.size());
  absorb(rest.data());
  uint64_t sum = 0;
  for (const uint64_t lane : lanes) {
    sum = mix(sum, lane);
  }
  return sum;
}

}  // namespace nib::image
