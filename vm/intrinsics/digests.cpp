// The block functions of MD5 (RFC 1321), SHA-1 and SHA-2 (FIPS 180-4), and of GCM's hash.
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "vm/intrinsics/array_views.h"
#include "vm/natives/native.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

constexpr size_t kBlockWords = 16;

// The message schedule, with the block in its first words; nothing if the block is out of bounds.
template <class Word, size_t kLength>
std::optional<std::array<Word, kLength>> readBlock(Ref buffer, int32_t start, std::endian order) {
  const auto bytes = sliceOf<const uint8_t>(buffer, start, kBlockWords * sizeof(Word));
  if (!bytes) {
    return {};
  }
  std::array<Word, kLength> words{};
  std::memcpy(words.data(), bytes->data(), bytes->size());
  for (size_t index = 0; order == std::endian::big && index < kBlockWords; ++index) {
    words[index] = withBytesReversed(words[index]);
  }
  return words;
}

// Runs rounds(variables) on a copy of the state, and adds the outcome to the state.
template <class Word, size_t kLength, class Rounds>
Handled advanceState(Ref stateArray, Rounds rounds) {
  const std::span<Word> state = stateArray.elements<Word>();
  std::array<Word, kLength> variables{};
  std::copy_n(state.begin(), kLength, variables.begin());
  rounds(variables);
  std::ranges::transform(variables, state, state.begin(), std::plus());
  return Handled::kYes;
}

template <class Word>
Word choose(Word selector, Word ifSet, Word ifClear) {
  return ifClear ^ (selector & (ifSet ^ ifClear));
}

template <class Word>
Word majority(Word first, Word second, Word third) {
  return choose<Word>(first ^ second, third, first);
}

constinit InstanceField<Ref> stateOfMd5{"sun/security/provider/MD5", "state"};

constexpr size_t kMd5Steps = 64;

// The first 32 bits of the sines of 1 to 64.
const std::array<uint32_t, kMd5Steps>& md5Constants() {
  static constinit std::array<uint32_t, kMd5Steps> table{};
  for (size_t step = 0; table.back() == 0; ++step) {
    table[step] = static_cast<uint32_t>(std::ldexp(std::abs(std::sin(static_cast<double>(step + 1))), 32));
  }
  return table;
}

Handled compressMd5(Ref self, Ref buffer, int32_t start) {
  constexpr std::array kRotations{7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21};
  constexpr std::array kFirstWords{0, 1, 5, 0};
  constexpr std::array kWordStrides{1, 5, 3, 7};
  const std::array<uint32_t, kMd5Steps>& sines = md5Constants();
  const auto words = readBlock<uint32_t, kBlockWords>(buffer, start, std::endian::little);
  if (!words) {
    return Handled::kNo;
  }
  return advanceState<uint32_t, 4>(stateOfMd5.get(self), [&](auto& variables) {
#pragma GCC unroll 64
    for (size_t step = 0; step < kMd5Steps; ++step) {
      const auto [a, b, c, d] = variables;
      const size_t round = step / kBlockWords;
      const std::array mixes{choose(b, c, d), choose(d, b, c), b ^ c ^ d, c ^ (b | ~d)};
      const uint32_t word = (*words)[(kFirstWords[round] + kWordStrides[round] * step) % kBlockWords];
      variables = {d, b + std::rotl(a + mixes[round] + sines[step] + word, kRotations[round * 4 + step % 4]),
                   b, c};
    }
  });
}

constinit InstanceField<Ref> stateOfSha1{"sun/security/provider/SHA", "state"};

Handled compressSha1(Ref self, Ref buffer, int32_t start) {
  constexpr size_t kSteps = 80;
  constexpr std::array<uint32_t, 4> kConstants{0x5A827999, 0x6ED9EBA1, 0x8F1BBCDC, 0xCA62C1D6};
  auto block = readBlock<uint32_t, kSteps>(buffer, start, std::endian::big);
  if (!block) {
    return Handled::kNo;
  }
  auto& words = *block;
  return advanceState<uint32_t, 5>(stateOfSha1.get(self), [&](auto& variables) {
#pragma GCC unroll 80
    for (size_t step = 0; step < kSteps; ++step) {
      if (step >= kBlockWords) {
        words[step] = std::rotl(words[step - 3] ^ words[step - 8] ^ words[step - 14] ^ words[step - 16], 1);
      }
      const auto [a, b, c, d, e] = variables;
      const size_t round = step / (kSteps / 4);
      const uint32_t mix = round == 0 ? choose(b, c, d) : round == 2 ? majority(b, c, d) : b ^ c ^ d;
      variables = {std::rotl(a, 5) + mix + e + kConstants[round] + words[step], a, std::rotl(b, 30), c, d};
    }
  });
}

// The two sizes of SHA-2 differ in their words, their rotations and their constants, which the library holds.
struct Sha256 {
  using Word = uint32_t;
  static constexpr size_t kSteps = 64;
  static constexpr std::array<std::array<int, 3>, 4> kSigmas{
      {{2, 13, 22}, {6, 11, 25}, {7, 18, 3}, {17, 19, 10}}};
  static inline constinit InstanceField<Ref> state{"sun/security/provider/SHA2", "state"};
  static inline constinit StaticField<Ref> constants{"sun/security/provider/SHA2", "ROUND_CONSTS"};
};

struct Sha512 {
  using Word = uint64_t;
  static constexpr size_t kSteps = 80;
  static constexpr std::array<std::array<int, 3>, 4> kSigmas{
      {{28, 34, 39}, {14, 18, 41}, {1, 8, 7}, {19, 61, 6}}};
  static inline constinit InstanceField<Ref> state{"sun/security/provider/SHA5", "state"};
  static inline constinit StaticField<Ref> constants{"sun/security/provider/SHA5", "ROUND_CONSTS"};
};

// The two capital sigmas, then the two small ones, whose last rotation is a shift.
template <class Size, size_t kWhich>
typename Size::Word sigma(typename Size::Word word) {
  constexpr std::array kBy = Size::kSigmas[kWhich];
  return std::rotr(word, kBy[0]) ^ std::rotr(word, kBy[1]) ^
         (kWhich < 2 ? std::rotr(word, kBy[2]) : word >> kBy[2]);
}

template <class Size>
Handled compressSha2(Ref self, Ref buffer, int32_t start) {
  using Word = typename Size::Word;
  auto block = readBlock<Word, Size::kSteps>(buffer, start, std::endian::big);
  if (!block) {
    return Handled::kNo;
  }
  auto& words = *block;
  for (size_t step = kBlockWords; step < Size::kSteps; ++step) {
    words[step] = sigma<Size, 3>(words[step - 2]) + words[step - 7] + sigma<Size, 2>(words[step - 15]) +
                  words[step - 16];
  }
  const Ref constants = Size::constants.get();
  return advanceState<Word, 8>(Size::state.get(self), [&](auto& variables) {
    for (size_t step = 0; step < Size::kSteps; ++step) {
      const auto [a, b, c, d, e, f, g, h] = variables;
      const Word sum =
          h + sigma<Size, 1>(e) + choose(e, f, g) + constants.elements<Word>()[step] + words[step];
      variables = {sum + sigma<Size, 0>(a) + majority(a, b, c), a, b, c, d + sum, e, f, g};
    }
  });
}

// The product in GF(2^128) of NIST SP 800-38D, 6.3, left in the first factor. No branch depends on the data.
void multiplyInGaloisField(Ref firstArray, Ref secondArray) {
  using Block = unsigned __int128;
  constexpr Block kReduction = Block{0xE1} << 120;
  const std::span<uint64_t> first = firstArray.elements<uint64_t>().first(2);
  const std::span<uint64_t> second = secondArray.elements<uint64_t>();
  Block power = Block{second[0]} << 64 | second[1];
  Block product = 0;
  for (const uint64_t word : first) {
    for (int bit = 63; bit >= 0; --bit) {
      product ^= power & -Block{word >> bit & 1};
      power = power >> 1 ^ (kReduction & -(power & 1));
    }
  }
  first[0] = product >> 64;
  first[1] = product;
}

NIB_NATIVES(galoisHashIntrinsics, "com/sun/crypto/provider/GHASH",
            intrinsic<multiplyInGaloisField>("blockMult", "([J[J)V"));
NIB_NATIVES(md5Intrinsics, "sun/security/provider/MD5", intrinsic<compressMd5>("implCompress0"));
NIB_NATIVES(sha1Intrinsics, "sun/security/provider/SHA", intrinsic<compressSha1>("implCompress0"));
NIB_NATIVES(sha256Intrinsics, "sun/security/provider/SHA2", intrinsic<compressSha2<Sha256>>("implCompress0"));
NIB_NATIVES(sha512Intrinsics, "sun/security/provider/SHA5", intrinsic<compressSha2<Sha512>>("implCompress0"));

}  // namespace
}  // namespace nib
