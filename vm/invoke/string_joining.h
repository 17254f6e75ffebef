// The last step of a concatenation: one native call that measures the parts, allocates once and copies.
#pragma once

#include "vm/invoke/class_writer.h"

namespace nib {

inline constexpr size_t kMostJoinedSlots = 200;

// Emits code that joins values with the constant texts before, between and after them:
//
//   JoinWriter join(writer, code, texts);
//   for each value: push it; join.add(its type, stringifier);
//   join.finish();
class JoinWriter {
 public:
  // The texts are in modified UTF-8; there is one more than there are values.
  JoinWriter(ClassWriter& owner, MethodWriter& code, std::span<const std::string> texts);

  // `stringifier` turns an Object into a String.
  void add(Class* type, Method* stringifier);
  void finish();

 private:
  ClassWriter& owner_;
  MethodWriter& code_;
  struct JoinRecipe* recipe_;
  Signature signature_;
};

}  // namespace nib
