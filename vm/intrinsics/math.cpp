// java.lang.Math, and decimal text for doubles.
#include <charconv>
#include <cmath>

#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

// HotSpot on x86-64 does not use StrictMath for these, but routines that nearly always round correctly. So
// does the C library, except in log10. Infinities and NaN, where C and Java have different rules, are
// declined.
template <double (*kFunction)(double)>
std::optional<double> ifFinite(double value) {
  const double result = kFunction(value);
  return std::isfinite(result) ? std::optional(result) : std::nullopt;
}

double roundedLog10(double value) { return static_cast<double>(std::log10(static_cast<long double>(value))); }

std::optional<double> power(double base, double exponent) {
  const double result = exponent == 2 ? base * base : std::pow(base, exponent);
  return std::isfinite(exponent) && std::isfinite(result) ? std::optional(result) : std::nullopt;
}

double squareRoot(double value) { return std::sqrt(value); }
double roundDown(double value) { return std::floor(value); }
double roundUpward(double value) { return std::ceil(value); }
double roundToEven(double value) { return std::rint(value); }

// Ties go up. The difference from the floor is exact where it matters, as a sum with 0.5 would not be.
std::optional<int64_t> roundToLong(double value) {
  const double floor = std::floor(value);
  if (!(std::abs(value) < 0x1p62)) {
    return {};
  }
  return static_cast<int64_t>(floor) + (value - floor >= 0.5 ? 1 : 0);
}

template <class T>
T fusedMultiplyAdd(T first, T second, T addend) {
  return std::fma(first, second, addend);
}

// Zeros of either sign and NaN compare as neither less nor greater, and need the library's care.
template <class T, bool kIsMinimum>
std::optional<T> extremeOf(T first, T second) {
  if (first < second || second < first) {
    return (first < second) == kIsMinimum ? first : second;
  }
  return {};
}

template <class T>
std::optional<T> floorModulus(T dividend, T divisor) {
  if (divisor <= 0) {
    return {};
  }
  const T remainder = dividend % divisor;
  return remainder < 0 ? remainder + divisor : remainder;
}

int64_t multiplyHigh(int64_t first, int64_t second) {
  return static_cast<int64_t>(static_cast<__int128>(first) * second >> 64);
}

// In the range that it prints without an exponent, the library finds the shortest digits. Beyond, not always.
std::optional<Ref> doubleToString(double value) {
  if (!(std::abs(value) >= 1e-3 && std::abs(value) < 1e7)) {
    return {};
  }
  std::array<char, 32> buffer{};
  char* end = std::to_chars(buffer.begin(), buffer.end(), value, std::chars_format::fixed).ptr;
  if (std::find(buffer.begin(), end, '.') == end) {
    end = std::copy_n(".0", 2, end);
  }
  return ifAllocated(tryCopyString(Text(std::string_view(buffer.data(), end))));
}

// Both round correctly. Any form but the plain decimal one is declined.
std::optional<double> parseDouble(Ref string) {
  if (!string || !Text(string).isLatin1()) {
    return {};
  }
  const std::string_view text = Text(string).asLatin1View();
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc() && end == text.end() && std::isfinite(value) ? std::optional(value)
                                                                           : std::nullopt;
}

NIB_NATIVES(mathIntrinsics, "java/lang/Math", intrinsic<ifFinite<sin>>("sin"),
            intrinsic<ifFinite<cos>>("cos"), intrinsic<ifFinite<tan>>("tan"), intrinsic<ifFinite<exp>>("exp"),
            intrinsic<ifFinite<log>>("log"), intrinsic<ifFinite<roundedLog10>>("log10"),
            intrinsic<power>("pow"), intrinsic<squareRoot>("sqrt"), intrinsic<roundDown>("floor"),
            intrinsic<roundUpward>("ceil"), intrinsic<roundToEven>("rint"),
            intrinsic<roundToLong>("round", "(D)J"), intrinsic<fusedMultiplyAdd<double>>("fma", "(DDD)D"),
            intrinsic<fusedMultiplyAdd<float>>("fma", "(FFF)F"),
            intrinsic<extremeOf<double, true>>("min", "(DD)D"),
            intrinsic<extremeOf<double, false>>("max", "(DD)D"),
            intrinsic<floorModulus<int32_t>>("floorMod", "(II)I"),
            intrinsic<floorModulus<int64_t>>("floorMod", "(JJ)J"), intrinsic<multiplyHigh>("multiplyHigh"));

NIB_NATIVES(doubleTextIntrinsics, "java/lang/Double",
            intrinsic<doubleToString>("toString", "(D)Ljava/lang/String;"),
            intrinsic<parseDouble>("parseDouble"));

}  // namespace
}  // namespace nib
