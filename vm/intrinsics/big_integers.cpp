// The inner loops of BigInteger. A magnitude is an array of 32-bit digits, the most significant first.
#include <algorithm>

#include "vm/intrinsics/array_views.h"
#include "vm/natives/native.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

using Digit = uint32_t;
using Digits = std::span<Digit>;
constexpr int kDigitBits = 32;

constinit KnownClass magnitudeClass{"[I"};

// sum += factor * digits, where both have the same length. Returns the carry.
Digit addProduct(Digits sum, Digits digits, uint64_t factor) {
  uint64_t carry = 0;
  for (size_t index = digits.size(); index-- > 0;) {
    carry += digits[index] * factor + sum[index];
    sum[index] = carry;
    carry >>= kDigitBits;
  }
  return carry;
}

// Adds a carry to the last digit, and returns what is left of it beyond the first.
Digit propagateCarry(Digits digits, uint64_t carry) {
  for (size_t index = digits.size(); carry != 0 && index-- > 0;) {
    carry += digits[index];
    digits[index] = carry;
    carry >>= kDigitBits;
  }
  return carry;
}

// rest -= factor * digits, where both have the same length. Returns the borrow.
Digit subtractProduct(Digits rest, Digits digits, uint64_t factor) {
  uint64_t borrow = 0;
  for (size_t index = digits.size(); index-- > 0;) {
    const uint64_t product = digits[index] * factor + borrow;
    borrow = (product >> kDigitBits) + (rest[index] < static_cast<Digit>(product) ? 1 : 0);
    rest[index] -= product;
  }
  return borrow;
}

// The product goes to the start of `target`, or to a new array if that is null or too short.
std::optional<Ref> multiplyMagnitudes(Ref first, int32_t firstLength, Ref second, int32_t secondLength,
                                      Ref target) {
  const auto left = sliceOf<Digit>(first, 0, firstLength);
  const auto right = sliceOf<Digit>(second, 0, secondLength);
  if (!left || !right || target == first || target == second) {
    return {};
  }
  const size_t length = left->size() + right->size();
  if (!target || static_cast<size_t>(target.length()) < length) {
    target = tryNewArray(magnitudeClass, length);
  }
  if (target) {
    const Digits product = target.elements<Digit>().first(length);
    std::ranges::fill(product, 0);
    for (size_t index = left->size(); index-- > 0;) {
      product[index] = addProduct(product.subspan(index + 1, right->size()), *right, (*left)[index]);
    }
  }
  return ifAllocated(target);
}

std::optional<Ref> squareMagnitude(Ref magnitude, int32_t length, Ref target) {
  return multiplyMagnitudes(magnitude, length, magnitude, length, target);
}

// `skipped` counts digits from the end of `target`.
std::optional<int32_t> multiplyAndAdd(Ref target, Ref source, int32_t skipped, int32_t length,
                                      int32_t factor) {
  const auto digits = sliceOf<Digit>(source, 0, length);
  const auto sum = sliceOf<Digit>(target, target ? int64_t{target.length()} - skipped - length : 0, length);
  return digits && sum ? std::optional<int32_t>(addProduct(*sum, *digits, static_cast<Digit>(factor)))
                       : std::nullopt;
}

std::optional<int32_t> multiplyAndSubtract(Ref /*self*/, Ref target, Ref source, int32_t factor,
                                           int32_t length, int32_t before) {
  const auto digits = sliceOf<Digit>(source, 0, length);
  const auto rest = sliceOf<Digit>(target, int64_t{before} + 1, length);
  return digits && rest ? std::optional<int32_t>(subtractProduct(*rest, *digits, static_cast<Digit>(factor)))
                        : std::nullopt;
}

// Montgomery reduction in place: the upper half of `number` becomes number / 2^(32 * length) modulo
// `modulus`.
std::optional<Ref> reduceMontgomery(Ref number, Ref modulusArray, int32_t length, int32_t inverse) {
  const auto modulus = sliceOf<Digit>(modulusArray, 0, length);
  if (!modulus || !number || number.length() != int64_t{length} * 2) {
    return {};
  }
  const Digits digits = number.elements<Digit>();
  const Digits upper = digits.first(length);
  Digit overflow = 0;
  for (size_t start = length; start > 0; --start) {
    const Digits window = digits.subspan(start, length);
    const Digit factor = window.back() * static_cast<Digit>(inverse);
    overflow += propagateCarry(digits.first(start), addProduct(window, *modulus, factor));
  }
  while (overflow != 0 || !std::ranges::lexicographical_compare(upper, *modulus)) {
    overflow -= subtractProduct(upper, *modulus, 1);
  }
  return number;
}

std::optional<Ref> addMagnitudes(Ref first, Ref second) {
  if (first.length() < second.length()) {
    std::swap(first, second);
  }
  const Ref result = tryNewArray(magnitudeClass, first.length());
  if (!result) {
    return {};
  }
  const Digits sum = result.elements<Digit>();
  const Digits addend = second.elements<Digit>();
  std::ranges::copy(first.elements<Digit>(), sum.begin());
  if (propagateCarry(sum.first(sum.size() - addend.size()), addProduct(sum.last(addend.size()), addend, 1)) ==
      0) {
    return result;
  }
  const Ref longer = tryNewArray(magnitudeClass, sum.size() + 1);
  if (longer) {
    longer.elements<Digit>().front() = 1;
    std::ranges::copy(sum, longer.elements<Digit>().begin() + 1);
  }
  return ifAllocated(longer);
}

// `big` is not less than `little`.
std::optional<Ref> subtractMagnitudes(Ref big, Ref little) {
  const Ref result = big.length() >= little.length() ? tryNewArray(magnitudeClass, big.length()) : Ref();
  if (result) {
    const Digits rest = result.elements<Digit>();
    std::ranges::copy(big.elements<Digit>(), rest.begin());
    bool borrows = subtractProduct(rest.last(little.length()), little.elements<Digit>(), 1) != 0;
    for (size_t index = rest.size() - little.length(); borrows && index-- > 0;) {
      borrows = rest[index]-- == 0;
    }
  }
  return ifAllocated(result);
}

// magnitude = magnitude * factor + addend, for parsing.
void scaleAndAdd(Ref magnitude, int32_t factor, int32_t addend) {
  const Digits digits = magnitude.elements<Digit>();
  uint64_t carry = static_cast<Digit>(addend);
  for (size_t index = digits.size(); index-- > 0;) {
    carry += uint64_t{digits[index]} * static_cast<Digit>(factor);
    digits[index] = carry;
    carry >>= kDigitBits;
  }
}

constinit KnownClass bigIntegerClass{"java/math/BigInteger"};
constinit InstanceField<Ref> magnitudeOfInteger{"java/math/BigInteger", "mag"};
constinit InstanceField<int32_t> signOfInteger{"java/math/BigInteger", "signum"};

// Neither factor is zero. The product has one digit more than the magnitude, or as many.
std::optional<Ref> multiplyByDigit(Ref magnitude, int32_t factor, int32_t sign) {
  Ref product = tryNewArray(magnitudeClass, magnitude.length() + size_t{1});
  if (!product) {
    return {};
  }
  const Digits digits = product.elements<Digit>();
  digits.front() = addProduct(digits.subspan(1), magnitude.elements<Digit>(), static_cast<Digit>(factor));
  if (digits.front() == 0) {
    product = tryNewArray(magnitudeClass, magnitude.length());
  }
  const Ref integer =
      product ? heap::tryAllocate(shortAddress(bigIntegerClass.get()), bigIntegerClass->instanceSize) : Ref();
  if (integer && digits.front() == 0) {
    std::ranges::copy(digits.subspan(1), product.elements<Digit>().begin());
  }
  if (integer) {
    magnitudeOfInteger.set(integer, product);
    signOfInteger.set(integer, sign);
  }
  return ifAllocated(integer);
}

// A MutableBigInteger uses a part of its array.
constexpr const char* kMutableInteger = "java/math/MutableBigInteger";
constinit InstanceField<Ref> arrayOfMutable{kMutableInteger, "value"};
constinit InstanceField<int32_t> startOfMutable{kMutableInteger, "offset"};
constinit InstanceField<int32_t> lengthOfMutable{kMutableInteger, "intLen"};

std::optional<Digits> digitsOfMutable(Ref number) {
  return sliceOf<Digit>(arrayOfMutable.get(number), startOfMutable.get(number), lengthOfMutable.get(number));
}

// Returns the remainder.
std::optional<int32_t> divideByDigit(Ref self, int32_t signedDivisor, Ref quotient) {
  const auto divisor = static_cast<Digit>(signedDivisor);
  const std::optional<Digits> dividend = digitsOfMutable(self);
  const Ref array = dividend && divisor != 0 ? tryNewArray(magnitudeClass, dividend->size()) : Ref();
  if (!array || dividend->empty()) {
    return {};
  }
  const Digits digits = array.elements<Digit>();
  uint64_t rest = 0;
  for (size_t index = 0; index < digits.size(); ++index) {
    rest = rest << kDigitBits | (*dividend)[index];
    digits[index] = rest / divisor;
    rest %= divisor;
  }
  const auto zeros = static_cast<int32_t>(std::ranges::find_if(digits, std::identity()) - digits.begin());
  arrayOfMutable.set(quotient, array);
  startOfMutable.set(quotient, zeros == array.length() ? 0 : zeros);
  lengthOfMutable.set(quotient, array.length() - zeros);
  return static_cast<int32_t>(rest);
}

// The 32 bits that start `shift` bits into a pair of digits.
Digit straddle(Digits digits, size_t index, int32_t shift) {
  return (uint64_t{digits[index]} << kDigitBits | digits[index + 1]) << shift >> kDigitBits;
}

// Both shifts may work in place, which fixes their directions.
Handled shiftDigitsLeft(Ref target, Ref source, int32_t targetStart, int32_t shift, int32_t count) {
  const auto from = sliceOf<Digit>(source, 0, int64_t{count} + 1);
  const auto to = sliceOf<Digit>(target, targetStart, count);
  if (!from || !to || shift <= 0 || shift >= kDigitBits) {
    return Handled::kNo;
  }
  for (size_t index = 0; index < to->size(); ++index) {
    (*to)[index] = straddle(*from, index, shift);
  }
  return Handled::kYes;
}

Handled shiftDigitsRight(Ref target, Ref source, int32_t targetStart, int32_t shift, int32_t count) {
  const auto from = sliceOf<Digit>(source, 0, int64_t{count} + 1);
  const auto to = sliceOf<Digit>(target, targetStart, count);
  if (!from || !to || targetStart > 1 || shift <= 0 || shift >= kDigitBits) {
    return Handled::kNo;
  }
  for (size_t index = to->size(); index-- > 0;) {
    (*to)[index] = straddle(*from, index, kDigitBits - shift);
  }
  return Handled::kYes;
}

// Keeps the length: bits that leave the first digit are lost.
Handled shiftMutableLeft(Ref self, int32_t shift) {
  const std::optional<Digits> digits = digitsOfMutable(self);
  if (!digits || digits->empty() || shift <= 0 || shift >= kDigitBits) {
    return Handled::kNo;
  }
  for (size_t index = 0; index + 1 < digits->size(); ++index) {
    (*digits)[index] = straddle(*digits, index, shift);
  }
  digits->back() <<= shift;
  return Handled::kYes;
}

NIB_NATIVES(bigIntegerIntrinsics, "java/math/BigInteger", intrinsic<multiplyMagnitudes>("implMultiplyToLen"),
            intrinsic<squareMagnitude>("implSquareToLen"), intrinsic<multiplyAndAdd>("implMulAdd"),
            intrinsic<reduceMontgomery>("montReduce"), intrinsic<addMagnitudes>("add", "([I[I)[I"),
            intrinsic<subtractMagnitudes>("subtract", "([I[I)[I"),
            intrinsic<multiplyByDigit>("multiplyByInt"), intrinsic<scaleAndAdd>("destructiveMulAdd"),
            intrinsic<shiftDigitsLeft>("shiftLeftImplWorker"),
            intrinsic<shiftDigitsRight>("shiftRightImplWorker"));

NIB_NATIVES(bigDivisionIntrinsics, kMutableInteger, intrinsic<multiplyAndSubtract>("mulsub"),
            intrinsic<divideByDigit>("divideOneWord"),
            intrinsic<shiftMutableLeft>("primitiveLeftShift", "(I)V"));

}  // namespace
}  // namespace nib
