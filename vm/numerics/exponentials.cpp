// The exponential, and the hyperbolic functions that are built on it.
#include "vm/numerics/doubles.h"
#include "vm/numerics/strict_math.h"

namespace nib::strict {
namespace {

constexpr double kLargestExponent = 7.09782712893383973096e+02;
constexpr double kSmallestExponent = -7.45133219101941108420e+02;
constexpr double kLargestHyperbolic = fromWords(0x408633ce, 0x8fb9f87d);

// High words of multiples of log(2).
constexpr int32_t kHalfLogOfTwo = 0x3fd62e42;
constexpr int32_t kThreeHalvesLogOfTwo = 0x3ff0a2b2;

// Beyond this, exp(-x) is nothing beside exp(x).
constexpr double kOneSidedFrom = 22;

// x = power * log(2) + (high - low)
struct ReducedExponent {
  int32_t power;
  double high;
  double low;
};

ReducedExponent reduceExponent(double x) {
  if (magnitudeWord(x) <= kHalfLogOfTwo) {
    return {0, x, 0};
  }
  const auto power = static_cast<int32_t>(magnitudeWord(x) < kThreeHalvesLogOfTwo
                                              ? std::copysign(1.0, x)
                                              : 1.44269504088896338700e+00 * x + std::copysign(0.5, x));
  return {power, x - power * kLogOfTwo.head, power * kLogOfTwo.tail};
}

// exp(x) / 2 for a large x, without overflowing too early.
double halfOfExp(double x) {
  if (highWord(x) < highWord(kLargestExponent)) {
    return 0.5 * exp(x);
  }
  const double root = exp(0.5 * x);
  return x <= kLargestHyperbolic ? 0.5 * root * root : kInfinity;
}

}  // namespace

double exp(double x) {
  if (!(x <= kLargestExponent)) {
    return std::isnan(x) ? x : kInfinity;
  }
  if (x < kSmallestExponent) {
    return 0;
  }
  if (std::fabs(x) < 0x1p-28) {
    return 1 + x;
  }
  const auto [power, high, low] = reduceExponent(x);
  const double rest = high - low;
  const double square = rest * rest;
  const double correction =
      rest - square * polynomial(square, 1.66666666666666019037e-01, -2.77777777770155933842e-03,
                                 6.61375632143793436117e-05, -1.65339022054652515390e-06,
                                 4.13813679705723846039e-08);
  if (power == 0) {
    return 1 - (rest * correction / (correction - 2) - rest);
  }
  const double mantissa = 1 - ((low - rest * correction / (2 - correction)) - high);
  return power >= -1021 ? scaled(mantissa, power) : scaled(mantissa, power + 1000) * 0x1p-1000;
}

double expm1(double x) {
  constexpr int32_t kAllBitsLost = 0x4043687a;  // 56 log(2)
  if (!(x <= kLargestExponent)) {
    return std::isnan(x) ? x : kInfinity;
  }
  if (x < 0 && magnitudeWord(x) >= kAllBitsLost) {
    return -1;
  }
  if (std::fabs(x) < 0x1p-54) {
    return x;
  }
  const auto [power, high, low] = reduceExponent(x);
  const double rest = high - low;
  const double half = 0.5 * rest;
  const double halfSquare = rest * half;
  const double series =
      polynomial(halfSquare, 1.0, -3.33333333333331316428e-02, 1.58730158725481460165e-03,
                 -7.93650757867487942473e-05, 4.00821782732936239552e-06, -2.01099218183624371326e-07);
  const double helper = 3 - series * half;
  const double ratio = halfSquare * ((series - helper) / (6 - rest * helper));
  if (power == 0) {
    return rest - (rest * ratio - halfSquare);
  }

  // expm1(rest) = rest - shortfall. Where the final 1 is subtracted depends on which bits would cancel.
  const double lost = (high - rest) - low;
  const double shortfall = rest * (ratio - lost) - lost - halfSquare;
  if (power == -1) {
    return 0.5 * (rest - shortfall) - 0.5;
  }
  if (power == 1) {
    return rest < -0.25 ? -2 * (shortfall - (rest + 0.5)) : 1 + 2 * (rest - shortfall);
  }
  if (power < 0 || power > 56) {
    return scaled(1 - (shortfall - rest), power) - 1;
  }
  const double unit = scaled(1, -power);
  return scaled(power < 20 ? (1 - unit) - (shortfall - rest) : (rest - (shortfall + unit)) + 1, power);
}

double sinh(double x) {
  const double magnitude = std::fabs(x);
  if (std::isnan(x) || magnitude < 0x1p-28) {
    return x;
  }
  if (magnitude >= kOneSidedFrom) {
    return std::copysign(halfOfExp(magnitude), x);
  }
  const double growth = expm1(magnitude);
  return std::copysign(0.5, x) *
         (magnitude < 1 ? 2 * growth - growth * growth / (growth + 1) : growth + growth / (growth + 1));
}

double cosh(double x) {
  const double magnitude = std::fabs(x);
  if (std::isnan(x)) {
    return x;
  }
  if (highWord(magnitude) <= kHalfLogOfTwo) {
    const double growth = expm1(magnitude);
    return 1 + growth * growth / (2 * (1 + growth));
  }
  if (magnitude >= kOneSidedFrom) {
    return halfOfExp(magnitude);
  }
  const double exponential = exp(magnitude);
  return 0.5 * exponential + 0.5 / exponential;
}

double tanh(double x) {
  const double magnitude = std::fabs(x);
  if (std::isnan(x) || magnitude < 0x1p-55) {
    return x;
  }
  if (magnitude >= 1) {
    return std::copysign(magnitude < kOneSidedFrom ? 1 - 2 / (expm1(2 * magnitude) + 2) : 1, x);
  }
  const double decay = expm1(-2 * magnitude);
  return std::copysign(-decay / (decay + 2), x);
}

}  // namespace nib::strict
