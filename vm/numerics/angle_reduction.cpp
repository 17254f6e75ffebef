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
    0xA2F983, 0x6E4E44, 0x1529FC, 0x2757D1, 0xF534DD, 0xC0DB62, 0x956299, 0x3C4390, 0x41FE51, 0x63ABDE, 0xBBC561,
    0xB7246E, 0x3A424D, 0xD2E006, 0x492EEA, 0x09D192, 0x1CFE1D, 0xEB1CB1, 0x29A73E, 0xE88235, 0xF52EBB, 0x4484E9,
    0x9C7026, 0xB45F7E, 0x413991, 0xD63983, 0x5339F4, 0x9C845F, 0x8BBDF9, 0x283B1F, 0xF897FF, 0xDE0598, 0x0FEF2F,
    0x118B5A, 0x0A6D1F, 0x6D367E, 0xCF27CB, 0x09B74F, 0x463F66, 0x9E5FEA, 0x2D7527, 0xBAC7EB, 0xE5F17B, 0x3D0739,
    0xF78A52, 0x92EA6B, 0xFB5FB1, 0x1F8D5D, 0x085603, 0x3046FC, 0x7B6BAB, 0xF0CFBC, 0x209AF4, 0x361DA9, 0xE39161,
    0x5EE61B, 0x086599, 0x855F14, 0xA06840, 0x8DFFD8, 0x804D73, 0x273106, 0x061556, 0xCA73A8, 0xC960E2, 0x7BC08C};

// The terms of pi/2, 24 bits each.
constexpr std::array<double, kGuardDigits + 1> kHalfPiTerms{1.57079625129699707031e+00, 7.54978941586159635335e-08,
                                                            5.39030252995776476554e-15, 3.28200341580791294123e-22,
                                                            1.27065575308067607349e-29};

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
  const auto quadrants = static_cast<unsigned>(angle * kTwoOverPi + 0.5);  // NOLINT(bugprone-incorrect-roundings)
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
  int scale = 0;                                // digits[0] counts units of 2^scale
  std::array<int32_t, kMostDigits> digits = {};  // the most significant first
  int count = 0;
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

bool hasLeadingZeros(const Turns& turns) {
  const auto* end = turns.digits.begin() + turns.count - kGuardDigits + 1;
  return std::all_of(turns.digits.begin(), end, [](int32_t digit) { return digit == 0; });
}

ReducedAngle reduceLarge(double angle) {
  // Near a multiple of pi/2 the leading digits cancel, and each one lost takes another column.
  Turns turns = multiplyByTwoOverPi(angle, kGuardDigits);
  while (hasLeadingZeros(turns)) {
    turns = multiplyByTwoOverPi(angle, turns.count);
  }
  while (turns.digits[turns.count - 1] == 0 && turns.digits[0] == 0) {
    --turns.count;
  }

  // Multiply by pi/2, and add the columns from the smallest up.
  const int first = turns.digits[0] == 0 ? 1 : 0;
  std::array<double, kMostDigits> columns{};
  for (int column = first; column < turns.count; ++column) {
    for (int term = 0; term < std::ssize(kHalfPiTerms) && term <= column; ++term) {
      const int position = column - term;
      columns[column] += kHalfPiTerms[term] * std::ldexp(turns.digits[position], turns.scale - kDigitBits * position);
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
