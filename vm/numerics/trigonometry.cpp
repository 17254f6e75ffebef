// Sine, cosine and tangent: reduce the angle, then evaluate a minimax polynomial.
#include "vm/numerics/angle_reduction.h"
#include "vm/numerics/strict_math.h"

namespace nib::strict {
namespace {

constexpr Extended kQuarterPi{7.85398163397448278999e-01, 3.06161699786838301793e-17};
constexpr double kSineCubic = -1.66666666666666324348e-01;

bool needsNoReduction(double angle) { return magnitudeWord(angle) <= highWord(kQuarterPi.head); }

double sineHigherTerms(double square) {
  return polynomial(square, 8.33333333332248946124e-03, -1.98412698298579493134e-04,
                    2.75573137070700676789e-06, -2.50507602534068634195e-08, 1.58969099521155010221e-10);
}

double smallSine(double x) {
  if (std::fabs(x) < 0x1p-27) {
    return x;
  }
  const double square = x * x;
  return x + square * x * (kSineCubic + square * sineHigherTerms(square));
}

double smallSine(Extended angle) {
  const auto [x, tail] = angle;
  if (std::fabs(x) < 0x1p-27) {
    return x;
  }
  const double square = x * x;
  const double cube = square * x;
  return x - ((square * (0.5 * tail - cube * sineHigherTerms(square)) - tail) - cube * kSineCubic);
}

double smallCosine(Extended angle) {
  const auto [x, tail] = angle;
  if (std::fabs(x) < 0x1p-27) {
    return 1;
  }
  const double square = x * x;
  const double higherTerms =
      square * polynomial(square, 4.16666666666666019037e-02, -1.38888888888741095749e-03,
                          2.48015872894767294178e-05, -2.75573143513906633035e-07, 2.08757232129817482790e-09,
                          -1.13596475577881948265e-11);

  // For a larger angle, about x/4 is taken exactly from both 1 and x*x/2, which shrinks the rounding error.
  const int32_t magnitude = magnitudeWord(x);
  const double shift = magnitude < highWord(0.3)       ? 0
                       : magnitude > highWord(0.78125) ? 0.28125
                                                       : fromWords(magnitude, 0) / 4;
  return (1 - shift) - ((0.5 * square - shift) - (square * higherTerms - x * tail));
}

// -1 / (head + tail), to less than one unit in the last place.
double negatedReciprocal(double head, double tail) {
  const double sum = head + tail;
  const double sumHead = withoutLowWord(sum);
  const double sumTail = tail - (sumHead - head);
  const double estimate = -1 / sum;
  const double estimateHead = withoutLowWord(estimate);
  return estimateHead + estimate * ((1 + estimateHead * sumHead) + estimateHead * sumTail);
}

// The tangent of the angle, or with `isTurned` that of the angle plus pi/2.
double smallTangent(Extended angle, bool isTurned) {
  auto [x, tail] = angle;
  if (std::fabs(x) < 0x1p-28) {
    return isTurned ? negatedReciprocal(x, tail) : x;
  }
  // From about 0.6744 on, the polynomial is applied to the distance from pi/4.
  const bool isMirrored = magnitudeWord(x) >= 0x3fe59428;
  const double sign = std::copysign(1.0, x);
  if (isMirrored) {
    x = (kQuarterPi.head - sign * x) + (kQuarterPi.tail - sign * tail);
    tail = 0;
  }
  const double square = x * x;
  const double fourth = square * square;
  const double cube = square * x;
  const double evenTerms =
      polynomial(fourth, 1.33333333333201242699e-01, 2.18694882948595424599e-02, 3.59207910759131235356e-03,
                 5.88041240820264096874e-04, 7.81794442939557092300e-05, -1.85586374855275456654e-05);
  const double oddTerms = square * polynomial(fourth, 5.39682539762260521377e-02, 8.86323982359930005737e-03,
                                              1.45620945432529025516e-03, 2.46463134818469906812e-04,
                                              7.14072491382608190305e-05, 2.59073051863633712884e-05);
  const double excess =
      tail + square * (cube * (evenTerms + oddTerms) + tail) + 3.33333333333334091986e-01 * cube;
  const double tangent = x + excess;
  if (isMirrored) {
    const double unit = isTurned ? -1 : 1;
    return sign * (unit - 2 * (x - (tangent * tangent / (tangent + unit) - excess)));
  }
  return isTurned ? negatedReciprocal(x, excess) : tangent;
}

// The sine of the angle plus some quarter turns.
double turnedSine(double angle, unsigned quarterTurns) {
  if (!std::isfinite(angle)) {
    return invalidResult(angle);
  }
  const ReducedAngle reduced = reduceAngle(angle);
  const unsigned quadrant = (reduced.quadrant + quarterTurns) % 4;
  const double magnitude = quadrant % 2 == 0 ? smallSine(reduced.rest) : smallCosine(reduced.rest);
  return quadrant < 2 ? magnitude : -magnitude;
}

}  // namespace

double sin(double x) { return needsNoReduction(x) ? smallSine(x) : turnedSine(x, 0); }
double cos(double x) { return needsNoReduction(x) ? smallCosine({x, 0}) : turnedSine(x, 1); }

double tan(double x) {
  if (needsNoReduction(x)) {
    return smallTangent({x, 0}, false);
  }
  if (!std::isfinite(x)) {
    return invalidResult(x);
  }
  const ReducedAngle reduced = reduceAngle(x);
  return smallTangent(reduced.rest, reduced.quadrant % 2 != 0);
}

}  // namespace nib::strict
