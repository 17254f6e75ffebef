// The names of lock classes and source lines, each kept once and known by a small number.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>

#include "vm/heap/ref.h"
#include "vm/threads/java_thread.h"

namespace nib::reports {

using Label = uint32_t;

// Its text is empty.
inline constexpr Label kNoLabel = 0;

class Labels {
 public:
  Labels() { intern(""); }

  // "java.util.Vector", or "java.util.Vector.class" for the Class object that static methods lock.
  Label classOfLock(Ref object);

  // Where the current thread is, as a stack trace has it: "java.util.Vector.add(Vector.java:794)".
  Label currentLine();

  // The same for its newest frame outside the class library, if that is not far down.
  Label currentLineInProgram();

  const std::string& operator[](Label label) const { return texts_[label]; }
  const std::deque<std::string>& all() const { return texts_; }

 private:
  Label intern(std::string_view modifiedUtf8);
  Label lineOf(const Method& method, uint16_t bytecodeOffset);

  std::deque<std::string> texts_;
  std::unordered_map<std::string_view, Label> byText_;

  // What has been looked up before. Metadata is never freed, so its addresses make lasting keys.
  std::unordered_map<uint32_t, Label> byClass_;
  std::unordered_map<uint32_t, Label> byInstruction_;
  std::unordered_map<uint64_t, Label> byBytecode_;
};

}  // namespace nib::reports
