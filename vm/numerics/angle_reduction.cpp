#include "vm/numerics/angle_reduction.h"

#include <algorithm>
#include <array>

namespace nib::strict {
namespace {

// Each head is the next 33 bits of pi/2, and its tail is all that follows.
constexpr std::array<Extended, 3> kHalfPiStages{{{1.57079632673412561417e+00, 6.07710050650619224932e-11},
                                                 {6.07710050630396597660e-11, 2.02226624879595063154e-21},
                                                 {2.02226624871116645580e-21, 8.47842766036889956997e-32}}};
constexpr double kTwoOverPi = 6.36619772367581382433e-01;

// Long numbers have digits of 24 bits, whose products are exact in a double.
constexpr int kDigitBits = 24;
constexpr int32_t kDigitMask = (1 << kDigitBits) - 1;
constexpr double kRadix = 0x1p24;
constexpr int kMostDigits = 20;
constexpr int kGuardDigits = 4;

constexpr std::array<int32_t, 66> kTwoOverPiDigits{
    0xA2F983, 0x6E4E44, 0x1529FC, 0x2757D1, 0xF534DD, 0xC0DB62, 0x95993C, 0x439041, 0xFE5163, 0xABDEBB,
    0xC561B7, 0x246E3A, 0x424DD2, 0xE00649, 0x2EEA09, 0xD1921C, 0xFE1DEB, 0x1CB129, 0xA73EE8, 0x8235F5,
    0x2EBB44, 0x84E99C, 0x7026B4, 0x5F7E41, 0x3991D6, 0x398353, 0x39F49C, 0x845F8B, 0xBDF928, 0x3B1FF8,
    0x97FFDE, 0x05980F, 0xEF2F11, 0x8B5A0A, 0x6D1F6D, 0x367ECF, 0x27CB09, 0xB74F46, 0x3F669E, 0x5FEA2D,
    0x7527BA, 0xC7EBE5, 0xF17B3D, 0x0739F7, 0x8A5292, 0xEA6BFB, 0x5FB11F, 0x8D5D08, 0x560330, 0x46FC7B,
    0x6BABF0, 0xCFBC20, 0x9AF436, 0x1DA9E3, 0x91615E, 0xE61B08, 0x659985, 0x5F14A0, 0x68408D, 0xFFD880,
    0x4D7327, 0x310606, 0x1556CA, 0x73A8C9, 0x60E27B, 0xC08C6B};

// The terms of pi/2, 24 bits each.
constexpr std::array<double, kGuardDigits + 1> kHalfPiTerms{
    1.57079625129699707031e+00, 7.54978941586159635335e-08, 5.39030252995776476554e-15,
    3.28200341580791294123e-22, 1.27065575308067607349e-29};

Extended difference(double minuend, double subtrahend) {
  const double head = minuend - subtrahend;
  return {head, (minuend - head) - subtrahend};
}

ReducedAngle reduceSecondOctants(double angle) {
  const double partial = angle - kHalfPiStages[0].head;
  const bool cancels = highWord(angle) == highWord(kHalfPiStages[0].head);
  return {1, cancels ? difference(partial - kHalfPiStages[1].head, kHalfPiStages[1].tail)
                     : difference(partial, kHalfPiStages[0].tail)};
}

// Cody and Waite's method: subtract more of pi/2 for as long as too many leading bits cancel.
ReducedAngle reduceMedium(double angle) {
  constexpr std::array<int32_t, 2> kTolerableLoss{16, 49};
  const auto quadrants =
      static_cast<unsigned>(angle * kTwoOverPi + 0.5);  // NOLINT(bugprone-incorrect-roundings)
  const double count = quadrants;
  double partial = angle - count * kHalfPiStages[0].head;
  double correction = count * kHalfPiStages[0].tail;
  const bool cannotCancel = quadrants < 32 && highWord(angle) != highWord(count * kHalfPiStages[0].head);
  for (size_t stage = 1; stage < kHalfPiStages.size() && !cannotCancel; ++stage) {
    if (exponentOf(angle) - exponentOf(partial - correction) <= kTolerableLoss[stage - 1]) {
      break;
    }
    const Extended next = difference(partial, count * kHalfPiStages[stage].head);
    partial = next.head;
    correction = count * kHalfPiStages[stage].tail - next.tail;
  }
  return {quadrants, difference(partial, correction)};
}

// The fraction of angle * 2/pi, as its distance from the nearest whole number of quadrants.
struct Turns {
  unsigned quadrants = 0;
  bool isNegative = false;
  int scale = 0;                                 // digits[0] counts units of 2^scale
  std::array<int32_t, kMostDigits> digits = {};  // the most significant first
  int count = 0;

  int leadingZeros() const {
    int zeros = 0;
    while (zeros < count && digits[zeros] == 0) {
      ++zeros;
    }
    return zeros;
  }
};

// Payne and Hanek's method: the leading digits of 2/pi add only whole turns, and are skipped.
Turns multiplyByTwoOverPi(double angle, int columns) {
  const int exponent = exponentOf(angle) - (kDigitBits - 1);
  std::array<int64_t, 3> factor{};
  double rest = scaled(angle, -exponent);
  for (int64_t& digit : factor) {
    digit = static_cast<int64_t>(rest);
    rest = (rest - static_cast<double>(digit)) * kRadix;
  }

  const int skipped = std::max(0, (exponent - 3) / kDigitBits);
  Turns turns{.scale = exponent - kDigitBits * (skipped + 1), .count = columns + 1};
  int64_t sum = 0;
  for (int column = columns; column >= 0; --column) {
    sum >>= kDigitBits;
    for (int position = 0; position < std::ssize(factor) && position <= skipped + column; ++position) {
      sum += factor[position] * kTwoOverPiDigits[skipped + column - position];
    }
    turns.digits[column] = static_cast<int32_t>(sum & kDigitMask);
  }

  // The binary point lies in digits[0] or, with a scale that is not negative, at the start of digits[1].
  const int top = turns.scale >= 0 ? 1 : 0;
  const int fractionBits = top * kDigitBits - turns.scale;
  if (top == 1) {
    sum = (sum & kDigitMask) << kDigitBits | turns.digits[1];
    turns.digits[0] = 0;
  }
  const int64_t one = int64_t{1} << fractionBits;
  turns.quadrants = static_cast<unsigned>(sum >> fractionBits);
  turns.isNegative = (sum & (one / 2)) != 0;
  if (turns.isNegative) {
    ++turns.quadrants;
    int32_t borrow = 0;
    for (int column = columns; column > top; --column) {
      const int32_t negated = -turns.digits[column] - borrow;
      borrow = negated < 0 ? 1 : 0;
      turns.digits[column] = negated & kDigitMask;
    }
    sum = -sum - borrow;
  }
  turns.digits[top] = static_cast<int32_t>(sum & (one - 1));
  return turns;
}

ReducedAngle reduceLarge(double angle) {
  // Near a multiple of pi/2 the leading digits cancel, and each one lost takes another column.
  Turns turns = multiplyByTwoOverPi(angle, kGuardDigits);
  while (turns.count <= turns.leadingZeros() + kGuardDigits) {
    turns = multiplyByTwoOverPi(angle, turns.leadingZeros() + kGuardDigits);
  }
  if (turns.digits[0] > kDigitMask) {
    std::shift_right(turns.digits.begin(), turns.digits.end(), 1);
    turns.digits[0] = turns.digits[1] >> kDigitBits;
    turns.digits[1] &= kDigitMask;
    turns.scale += kDigitBits;
    ++turns.count;
  }

  // Multiply by pi/2, and add the columns from the smallest up.
  const int first = turns.leadingZeros();
  std::array<double, kMostDigits> columns{};
  for (int column = first; column < turns.count; ++column) {
    for (int term = 0; term < std::ssize(kHalfPiTerms) && term <= column; ++term) {
      const int position = column - term;
      columns[column] +=
          kHalfPiTerms[term] * std::ldexp(turns.digits[position], turns.scale - kDigitBits * position);
    }
  }
  double head = 0;
  for (int column = turns.count - 1; column >= first; --column) {
    head += columns[column];
  }
  double tail = columns[first] - head;
  for (int column = first + 1; column < turns.count; ++column) {
    tail += columns[column];
  }
  return {turns.quadrants, turns.isNegative ? Extended{-head, -tail} : Extended{head, tail}};
}

}  // namespace

ReducedAngle reduceAngle(double angle) {
  constexpr int32_t kThreeQuartersOfPi = 0x4002d97c;
  constexpr int32_t kLargestMedium = 0x413921fb;  // 2^19 * pi
  const double magnitude = std::fabs(angle);
  const ReducedAngle reduced = highWord(magnitude) < kThreeQuartersOfPi ? reduceSecondOctants(magnitude)
                               : highWord(magnitude) <= kLargestMedium  ? reduceMedium(magnitude)
                                                                        : reduceLarge(magnitude);
  if (angle < 0) {
    return {-reduced.quadrant % 4, {-reduced.rest.head, -reduced.rest.tail}};
  }
  return {reduced.quadrant % 4, reduced.rest};
}

}  // namespace nib::strict
