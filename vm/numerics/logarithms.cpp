// Logarithms. The argument becomes 2^power * (1 + f), with 1 + f between sqrt(2)/2 and sqrt(2); then
// log(1 + f) is an odd series in s = f / (2 + f).
#include <array>
#include <tuple>

#include "vm/numerics/doubles.h"
#include "vm/numerics/strict_math.h"

namespace nib::strict {
namespace {

constexpr std::array kLogSeries{6.666666666666735130e-01, 3.999999999940941908e-01, 2.857142874366239149e-01,
                                2.222219843214978396e-01, 1.818357216161805012e-01, 1.531383769920937332e-01,
                                1.479819860511658591e-01};
constexpr Extended kDecimalLogOfTwo{3.01029995663611771306e-01, 3.69423907715893078616e-13};
constexpr double kDecimalLogOfE = 4.34294481903251816668e-01;

// x = mantissa * 2^power, with the mantissa from 1 up to 2.
struct Normalized {
  double mantissa;
  int32_t power;

  void halve() {
    mantissa /= 2;
    ++power;
  }
};

Normalized normalize(double x) {
  const int32_t boost = x < std::numeric_limits<double>::min() ? 54 : 0;
  const double normal = x * scaled(1, boost);
  return {scaled(normal, -exponentOf(normal)), exponentOf(normal) - boost};
}

bool hasFiniteLogarithm(double x) { return x > 0 && x < kInfinity; }
double boundaryLogarithm(double x) { return x == 0 ? -kInfinity : x > 0 ? x : invalidResult(x); }

// power * log(2) + f - shortfall + extra, where `extra` includes the tail of power * log(2).
double assembleLogarithm(int32_t power, double f, double shortfall, double extra) {
  return power == 0 ? f - shortfall : power * kLogOfTwo.head - ((shortfall - extra) - f);
}

// The same, where the shortfall is f*f/2 - rest.
double assembleWithHalfSquare(int32_t power, double f, double s, double series, double extra) {
  const double halfSquare = 0.5 * f * f;
  const double rest = s * (halfSquare + series);
  return power == 0 ? f - (halfSquare - rest) : power * kLogOfTwo.head - ((halfSquare - (rest + extra)) - f);
}

double log1pBySeries(int32_t power, double f, double extra) {
  const double s = f / (2 + f);
  const double square = s * s;
  const double series =
      square * std::apply([=](auto... terms) { return polynomial(square, terms...); }, kLogSeries);
  return assembleWithHalfSquare(power, f, s, series, extra);
}

}  // namespace

double log(double x) {
  if (!hasFiniteLogarithm(x)) {
    return boundaryLogarithm(x);
  }
  Normalized reduced = normalize(x);
  const int32_t fraction = highWord(reduced.mantissa) & kFractionMask;
  if (fraction >= 0x6a09c) {
    reduced.halve();
  }
  const double f = reduced.mantissa - 1;
  const double extra = reduced.power * kLogOfTwo.tail;
  if (((fraction + 2) & kFractionMask) < 3) {  // f is within about 2^-20 of 0
    return assembleLogarithm(reduced.power, f, f * f * (0.5 - 0.33333333333333333 * f), extra);
  }
  const double s = f / (2 + f);
  const double square = s * s;
  const double fourth = square * square;
  const double series =
      square * polynomial(fourth, kLogSeries[0], kLogSeries[2], kLogSeries[4], kLogSeries[6]) +
      fourth * polynomial(fourth, kLogSeries[1], kLogSeries[3], kLogSeries[5]);
  const bool isNearRootOfTwo = fraction >= 0x6147a && fraction <= 0x6b851;
  return isNearRootOfTwo ? assembleWithHalfSquare(reduced.power, f, s, series, extra)
                         : assembleLogarithm(reduced.power, f, s * (f - series), extra);
}

double log10(double x) {
  if (!hasFiniteLogarithm(x)) {
    return boundaryLogarithm(x);
  }
  Normalized reduced = normalize(x);
  if (reduced.power < 0) {
    reduced.halve();
  }
  return (reduced.power * kDecimalLogOfTwo.tail + kDecimalLogOfE * log(reduced.mantissa)) +
         reduced.power * kDecimalLogOfTwo.head;
}

double log1p(double x) {
  if (!hasFiniteLogarithm(1 + x)) {
    return boundaryLogarithm(1 + x);
  }
  if (std::fabs(x) < 0x1p-29) {
    return std::fabs(x) < 0x1p-54 ? x : x - x * x * 0.5;
  }
  const bool needsNoScaling = x > 0 ? highWord(x) < 0x3fda827a : magnitudeWord(x) <= 0x3fd2bec3;
  if (needsNoScaling) {
    return log1pBySeries(0, x, 0);
  }

  // The relative error of rounding 1 + x is added back.
  const bool absorbsOne = x >= 0x1p53;
  const double sum = absorbsOne ? x : 1 + x;
  Normalized reduced = normalize(sum);
  const double error = absorbsOne ? 0 : (reduced.power > 0 ? 1 - (sum - x) : x - (sum - 1)) / sum;
  const int32_t fraction = highWord(reduced.mantissa) & kFractionMask;
  if (fraction >= 0x6a09e) {
    reduced.halve();
  }
  const double f = reduced.mantissa - 1;
  const double extra = reduced.power * kLogOfTwo.tail + error;
  if (fraction == 0 || fraction > kFractionMask - 3) {
    return assembleLogarithm(reduced.power, f, 0.5 * f * f * (1 - 0.66666666666666666 * f), extra);
  }
  return log1pBySeries(reduced.power, f, extra);
}

}  // namespace nib::strict
