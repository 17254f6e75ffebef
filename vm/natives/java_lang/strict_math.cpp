#include "vm/numerics/strict_math.h"

#include <cmath>

#include "vm/natives/native.h"

namespace nib {
namespace {

// IEEE 754 fixes the results of these two, so the C library's serve.
double squareRoot(double x) { return std::sqrt(x); }

double ieeeRemainder(double dividend, double divisor) {
  const double remainder = std::remainder(dividend, divisor);
  return remainder == 0 ? std::copysign(0.0, dividend) : remainder;
}

NIB_NATIVES(strictMathNatives, "java/lang/StrictMath", intrinsic<strict::sin>("sin"),
            intrinsic<strict::cos>("cos"), intrinsic<strict::tan>("tan"), intrinsic<strict::asin>("asin"),
            intrinsic<strict::acos>("acos"), intrinsic<strict::atan>("atan"),
            intrinsic<strict::atan2>("atan2"), intrinsic<strict::exp>("exp"),
            intrinsic<strict::expm1>("expm1"), intrinsic<strict::sinh>("sinh"),
            intrinsic<strict::cosh>("cosh"), intrinsic<strict::tanh>("tanh"), intrinsic<strict::log>("log"),
            intrinsic<strict::log10>("log10"), intrinsic<strict::log1p>("log1p"),
            intrinsic<squareRoot>("sqrt"), intrinsic<ieeeRemainder>("IEEEremainder"));

}  // namespace
}  // namespace nib
