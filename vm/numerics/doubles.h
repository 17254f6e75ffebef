// Taking doubles apart. Ranges are told apart by the high word: the sign, the exponent and 20 bits of
// fraction.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace nib::strict {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// As an invalid operation makes it on x86-64, with the sign bit set.
inline constexpr double kNotANumber = -std::numeric_limits<double>::quiet_NaN();

inline constexpr int kExponentShift = 20;
inline constexpr int32_t kExponentBias = 1023;
inline constexpr int32_t kFractionMask = (1 << kExponentShift) - 1;

// A value as the sum of a rounded part and what the rounding lost.
struct Extended {
  double head;
  double tail;
};

// The head has trailing zeros, so that its product with an exponent is exact.
inline constexpr Extended kLogOfTwo{6.93147180369123816490e-01, 1.90821492927058770002e-10};

constexpr int32_t highWord(double x) { return static_cast<int32_t>(std::bit_cast<uint64_t>(x) >> 32); }
constexpr uint32_t lowWord(double x) { return static_cast<uint32_t>(std::bit_cast<uint64_t>(x)); }
constexpr int32_t magnitudeWord(double x) { return highWord(x) & std::numeric_limits<int32_t>::max(); }
constexpr int32_t exponentOf(double x) { return (magnitudeWord(x) >> kExponentShift) - kExponentBias; }

constexpr double fromWords(int32_t high, uint32_t low) {
  return std::bit_cast<double>(uint64_t{static_cast<uint32_t>(high)} << 32 | low);
}
constexpr double withHighWord(double x, int32_t high) { return fromWords(high, lowWord(x)); }
constexpr double withoutLowWord(double x) { return fromWords(highWord(x), 0); }

// A NaN argument passes through.
inline double invalidResult(double argument) { return std::isnan(argument) ? argument : kNotANumber; }

// x times 2^power, where the result is a normal number.
constexpr double scaled(double x, int32_t power) {
  return withHighWord(x, highWord(x) + power * (1 << kExponentShift));
}

// first + x * (second + x * (...))
template <class... Rest>
constexpr double polynomial([[maybe_unused]] double x, double first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return first;
  } else {
    return first + x * polynomial(x, rest...);
  }
}

}  // namespace nib::strict
