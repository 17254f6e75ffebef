// java.lang.String as C++ sees it.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "vm/heap/handle.h"
#include "vm/heap/roots.h"
#include "vm/support/result.h"
#include "vm/support/symbol.h"

namespace nib {

// The characters of a String, in place. Like a Ref, a view must not live across an allocation.
class StringView {
 public:
  explicit StringView(Ref string);

  bool isLatin1() const { return isLatin1_; }
  size_t size() const { return isLatin1_ ? bytes_.size() : bytes_.size() / 2; }
  std::span<const uint8_t> bytes() const { return bytes_; }
  char16_t operator[](size_t index) const {
    return isLatin1_ ? bytes_[index] : reinterpret_cast<const char16_t*>(bytes_.data())[index];
  }

 private:
  std::span<const uint8_t> bytes_;
  bool isLatin1_;
};

// From UTF-8, plain or modified. Each malformed byte becomes U+FFFD. The text must not lie in the heap.
Result<Ref> newString(std::string_view text);
Result<Ref> newString(std::u16string_view text);

// A String[].
Result<Ref> newStringArray(std::span<const std::string> texts);

// Plain UTF-8, with '?' for an unpaired surrogate.
std::string toUtf8(Ref string);

// Modified UTF-8, as symbols have it.
std::string toModifiedUtf8(Ref string);

// String.intern. The table keeps no string alive through a full collection.
Ref intern(Ref string);
Result<Ref> internedString(std::string_view text);
void visitInternedStrings(heap::RootVisitor& visit);
void visitYoungInternedStrings(heap::RootVisitor& visit);

}  // namespace nib
