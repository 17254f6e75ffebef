// The inverse sine, cosine and tangent.
#include "vm/numerics/doubles.h"
#include "vm/numerics/strict_math.h"

namespace nib::strict {
namespace {

constexpr Extended kHalfPi{1.57079632679489655800e+00, 6.12323399573676603587e-17};
constexpr Extended kPi{2 * kHalfPi.head, 2 * kHalfPi.tail};

// (asin(x) - x) / x as a rational function of x*x, for |x| up to 0.5.
double arcsineExcess(double square) {
  const double numerator =
      square * polynomial(square, 1.66666666666666657415e-01, -3.25565818622400915405e-01,
                          2.01212532134862925881e-01, -4.00555345006794114027e-02, 7.91534994289814532176e-04,
                          3.47933107596021167570e-05);
  return numerator / polynomial(square, 1.0, -2.40339491173441421878e+00, 2.02094576023350569471e+00,
                                -6.88283971605453293030e-01, 7.70381505559019352791e-02);
}

Extended preciseRoot(double square, double root) {
  const double head = withoutLowWord(root);
  return {head, (square - head * head) / (root + head)};
}

// (x - atan(x)) / x, for |x| below 7/16.
double arctangentShortfall(double x) {
  const double square = x * x;
  const double fourth = square * square;
  return square * polynomial(fourth, 3.33333333333329318027e-01, 1.42857142725034663711e-01,
                             9.09088713343650656196e-02, 6.66107313738753120669e-02,
                             4.97687799461593236017e-02, 1.62858201153657823623e-02) +
         fourth * polynomial(fourth, -1.99999999998764832476e-01, -1.11111104054623557880e-01,
                             -7.69187620504482999495e-02, -5.83357013379057348645e-02,
                             -3.65315727442169155270e-02);
}

// base + atan(x)
double addArctangent(Extended base, double x) {
  return base.head - ((x * arctangentShortfall(x) - base.tail) - x);
}

// From 7/16 on, start from the arctangent of 0.5, 1, 1.5 or infinity.
double largeArctangent(double x) {
  if (x < 11.0 / 16) {
    return addArctangent({4.63647609000806093515e-01, 2.26987774529616870924e-17}, (2 * x - 1) / (2 + x));
  }
  if (x < 19.0 / 16) {
    return addArctangent({kHalfPi.head / 2, kHalfPi.tail / 2}, (x - 1) / (x + 1));
  }
  if (x < 39.0 / 16) {
    return addArctangent({9.82793723247329054082e-01, 1.39033110312309984516e-17}, (x - 1.5) / (1 + 1.5 * x));
  }
  return x < 0x1p66 ? addArctangent(kHalfPi, -1 / x) : kHalfPi.head;
}

// atan2 for a y that is not negative.
double upperArctangent(double y, double x) {
  const bool isLeft = std::signbit(x);
  if (y == 0 || (std::isinf(x) && !std::isinf(y))) {
    return isLeft ? kPi.head : 0;
  }
  if (std::isinf(x)) {
    return (isLeft ? 3 : 1) * (kHalfPi.head / 2);
  }
  if (x == 0 || std::isinf(y)) {
    return kHalfPi.head;
  }
  constexpr int32_t kNegligibleRatio = 60;
  const int32_t ratioExponent = (magnitudeWord(y) - magnitudeWord(x)) >> kExponentShift;
  const double angle = ratioExponent > kNegligibleRatio              ? kHalfPi.head
                       : isLeft && ratioExponent < -kNegligibleRatio ? 0
                                                                     : atan(std::fabs(y / x));
  return isLeft ? kPi.head - (angle - kPi.tail) : angle;
}

}  // namespace

double asin(double x) {
  const double magnitude = std::fabs(x);
  if (!(magnitude < 1)) {
    return magnitude == 1 ? x * kHalfPi.head : invalidResult(x);
  }
  if (magnitude < 0.5) {
    return magnitude < 0x1p-27 ? x : x + x * arcsineExcess(x * x);
  }
  // asin(x) = pi/2 - 2 asin(sqrt((1 - x) / 2))
  const double square = (1 - magnitude) * 0.5;
  const double root = std::sqrt(square);
  const double excess = arcsineExcess(square);
  if (highWord(magnitude) >= highWord(0.975)) {
    return std::copysign(kHalfPi.head - (2 * (root + root * excess) - kHalfPi.tail), x);
  }
  const Extended precise = preciseRoot(square, root);
  const double small = 2 * root * excess - (kHalfPi.tail - 2 * precise.tail);
  return std::copysign(kHalfPi.head / 2 - (small - (kHalfPi.head / 2 - 2 * precise.head)), x);
}

double acos(double x) {
  const double magnitude = std::fabs(x);
  if (!(magnitude < 1)) {
    return x == 1 ? 0 : x == -1 ? kPi.head : invalidResult(x);
  }
  if (magnitude < 0.5) {
    return kHalfPi.head - (x - (kHalfPi.tail - x * arcsineExcess(x * x)));
  }
  const double square = (1 - magnitude) * 0.5;
  const double root = std::sqrt(square);
  const double excess = arcsineExcess(square) * root;
  if (x < 0) {
    return kPi.head - 2 * (root + (excess - kHalfPi.tail));
  }
  const Extended precise = preciseRoot(square, root);
  return 2 * (precise.head + (excess + precise.tail));
}

double atan(double x) {
  const double magnitude = std::fabs(x);
  if (std::isnan(x) || magnitude < 0x1p-29) {
    return x;
  }
  return magnitude < 7.0 / 16 ? x - x * arctangentShortfall(x) : std::copysign(largeArctangent(magnitude), x);
}

double atan2(double y, double x) {
  if (std::isnan(x) || std::isnan(y)) {
    return x + y;
  }
  return x == 1 ? atan(y) : std::copysign(upperArctangent(std::fabs(y), x), y);
}

}  // namespace nib::strict
