// The natives that look at their callers: StackWalker, Reflection.getCallerClass and the class context.
#include "vm/runtime/stack_walker.h"

#include <vector>

#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/backtrace.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"

namespace nib {
namespace {

// The modes of StackStreamFactory.
constexpr int64_t kFillClassesOnly = 0x2;
constexpr int64_t kGetCallerClass = 0x4;
constexpr int64_t kShowHiddenFrames = 0x20;
constexpr int64_t kFillLiveFrames = 0x100;

// The flags of MemberName.
constexpr int32_t kMemberIsMethod = 0x10000;
constexpr int32_t kMemberIsConstructor = 0x20000;
constexpr int32_t kMemberInvokeStatic = 6 << 24;
constexpr int32_t kMemberInvokeSpecial = 7 << 24;

constexpr const char* kAbstractWalker = "java/lang/StackStreamFactory$AbstractStackWalker";
constinit KnownClass abstractWalkerClass{kAbstractWalker};
constinit KnownClass stackWalkerClass{"java/lang/StackWalker"};
constinit KnownMethod doStackWalk{kAbstractWalker, "doStackWalk", "(JIIII)Ljava/lang/Object;"};
constinit InstanceField<Ref> memberOfFrameInfo{"java/lang/StackFrameInfo", "memberName"};
constinit InstanceField<int32_t> offsetOfFrameInfo{"java/lang/StackFrameInfo", "bci"};
constinit InstanceField<Ref> classOfFrameMember{"java/lang/invoke/MemberName", "clazz"};
constinit InstanceField<int32_t> flagsOfFrameMember{"java/lang/invoke/MemberName", "flags"};
constinit InstanceField<int64_t> targetOfFrameMember{"java/lang/invoke/MemberName", "vmTarget"};

// A walk in progress. It lives on the C stack of callStackWalk, and the library holds its address, the
// anchor, until that returns.
struct Walk {
  StackWalker frame{currentThread()};
  bool hasFrame = frame.next();

  void advance() { hasFrame = frame.next(); }
};

void describeFrame(Ref info, const StackWalker& frame) {
  const Method* method = frame.method();
  const Ref member = memberOfFrameInfo.get(info);
  classOfFrameMember.set(member, method->owner->mirror);
  flagsOfFrameMember.set(member, method->flags.bits |
                                     (method->isConstructor() ? kMemberIsConstructor : kMemberIsMethod) |
                                     (method->flags.isStatic() ? kMemberInvokeStatic : kMemberInvokeSpecial));
  targetOfFrameMember.set(member, reinterpret_cast<int64_t>(method));
  offsetOfFrameInfo.set(info, frame.bytecodeOffset());
}

// Returns the index after the last frame stored.
Result<int32_t> fetchStackFrames(Ref /*self*/, int64_t mode, int64_t anchor, int32_t batchSize, int32_t start,
                                 Ref frames) {
  Walk& walk = *reinterpret_cast<Walk*>(anchor);
  const bool findsCaller = (mode & kGetCallerClass) != 0;
  const int32_t limit = std::min(start + batchSize, frames.length());
  int32_t end = start;
  for (; walk.hasFrame && end < limit; walk.advance()) {
    const Method* method = walk.frame.method();
    if (method->isHidden && (findsCaller || (mode & kShowHiddenFrames) == 0)) {
      continue;
    }
    if (findsCaller && end == start && method->isCallerSensitive) {
      return raise(errors::kUnsupportedOperation,
                   "StackWalker::getCallerClass called from @CallerSensitive '{}' method",
                   method->externalName());
    }
    if ((mode & kFillClassesOnly) != 0) {
      frames.setElement(end++, method->owner->mirror);
    } else {
      describeFrame(frames.element(end++), walk.frame);
    }
  }
  return end;
}

bool isPartOfWalker(const Class* klass) {
  return klass == stackWalkerClass.get() || klass->isSubtypeOf(abstractWalkerClass);
}

Result<Ref> callStackWalk(const Handle& self, int64_t mode, int32_t skipped, int32_t batchSize, int32_t start,
                          Ref frames) {
  if ((mode & kFillLiveFrames) != 0) {
    return raise(errors::kUnsupportedOperation, "nib does not expose the locals and operands of frames");
  }
  Walk walk;
  while (walk.hasFrame && isPartOfWalker(walk.frame.method()->owner)) {
    walk.advance();
  }
  for (int32_t count = 0; walk.hasFrame && count < skipped; ++count) {
    walk.advance();
  }
  const auto anchor = reinterpret_cast<int64_t>(&walk);
  const int32_t end = TRY(fetchStackFrames(self, mode, anchor, batchSize, start, frames));
  return call<Ref>(doStackWalk, self, anchor, skipped, batchSize, start, end);
}

bool checkStackWalkModes() { return true; }

Status initStackTraceElement(const Handle& element, Ref info) {
  const auto* method = reinterpret_cast<const Method*>(targetOfFrameMember.get(memberOfFrameInfo.get(info)));
  return fillStackTraceElement(element, method, offsetOfFrameInfo.get(info));
}

Result<Class*> getCallerClass() {
  StackWalker frame(currentThread());
  frame.next();  // this native
  if (!frame.next() || !frame.method()->isCallerSensitive) {
    return raise(errors::kInternal, "CallerSensitive annotation expected at frame 1");
  }
  while (frame.next()) {
    if (!isCallMachinery(frame.method())) {
      return frame.method()->owner;
    }
  }
  return nullptr;
}

Result<Ref> getClassContext() {
  std::vector<Class*> classes;
  for (StackWalker frame(currentThread()); frame.next();) {
    if (!frame.method()->flags.isNative() && !isCallMachinery(frame.method())) {
      classes.push_back(frame.method()->owner);
    }
  }
  return newClassArray(classes);
}

NIB_NATIVES(abstractWalkerNatives, kAbstractWalker, native<callStackWalk>("callStackWalk"),
            native<fetchStackFrames>("fetchStackFrames", "(JJII[Ljava/lang/Object;)I"));
NIB_NATIVES(streamFactoryNatives, "java/lang/StackStreamFactory",
            native<checkStackWalkModes>("checkStackWalkModes"));
NIB_NATIVES(frameElementNatives, "java/lang/StackTraceElement",
            native<initStackTraceElement>("initStackTraceElement"));
NIB_NATIVES(callerNatives, "jdk/internal/reflect/Reflection", native<getCallerClass>("getCallerClass"));
NIB_NATIVES(securityManagerNatives, "java/lang/SecurityManager", native<getClassContext>("getClassContext"));

}  // namespace
}  // namespace nib
