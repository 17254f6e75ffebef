// The one way to raise a Java exception: `return raise(errors::kIllegalArgument, "bad size {}", size);`
#pragma once

#include <fmt/core.h>

#include "vm/heap/ref.h"
#include "vm/support/result.h"

namespace nib {

// A Throwable class that the boot loader can load.
struct ErrorType {
  const char* name;
};

// Makes the exception pending in the current thread.
Thrown raise(Ref exception);

// With no message.
Thrown raise(ErrorType type);

// The message is UTF-8, plain or modified.
Thrown raiseFormatted(ErrorType type, fmt::string_view format, fmt::format_args arguments);

template <class... Arguments>
Thrown raise(ErrorType type, fmt::format_string<const Arguments&...> format, const Arguments&... arguments) {
  return raiseFormatted(type, format, fmt::make_format_args(arguments...));
}

// A new exception with the same class, message and cause, and the present stack trace.
Thrown raiseCopyOf(Ref exception);

// Gives the pending exception a cause.
Thrown withCause(Ref cause);

// "Java heap space". Without `canAllocate`, the error is one that was made at boot and has no stack trace.
Thrown raiseOutOfMemory(bool canAllocate);
bool isRaisingOutOfMemory();
Thrown raiseStackOverflow();
Status preallocateErrors();

// After a failed Result: the exception, a test of its class, and the way to catch it.
Ref pendingException();
bool isPending(ErrorType type);
Ref catchException();

namespace errors {

inline constexpr ErrorType kAbstractMethod{"java/lang/AbstractMethodError"};
inline constexpr ErrorType kArithmetic{"java/lang/ArithmeticException"};
inline constexpr ErrorType kArrayIndexOutOfBounds{"java/lang/ArrayIndexOutOfBoundsException"};
inline constexpr ErrorType kArrayStore{"java/lang/ArrayStoreException"};
inline constexpr ErrorType kClassCast{"java/lang/ClassCastException"};
inline constexpr ErrorType kClassCircularity{"java/lang/ClassCircularityError"};
inline constexpr ErrorType kClassFormat{"java/lang/ClassFormatError"};
inline constexpr ErrorType kClassNotFound{"java/lang/ClassNotFoundException"};
inline constexpr ErrorType kCloneNotSupported{"java/lang/CloneNotSupportedException"};
inline constexpr ErrorType kError{"java/lang/Error"};
inline constexpr ErrorType kIllegalAccess{"java/lang/IllegalAccessError"};
inline constexpr ErrorType kIllegalArgument{"java/lang/IllegalArgumentException"};
inline constexpr ErrorType kIllegalMonitorState{"java/lang/IllegalMonitorStateException"};
inline constexpr ErrorType kIllegalState{"java/lang/IllegalStateException"};
inline constexpr ErrorType kIncompatibleClassChange{"java/lang/IncompatibleClassChangeError"};
inline constexpr ErrorType kIndexOutOfBounds{"java/lang/IndexOutOfBoundsException"};
inline constexpr ErrorType kInstantiation{"java/lang/InstantiationError"};
inline constexpr ErrorType kInternal{"java/lang/InternalError"};
inline constexpr ErrorType kInterrupted{"java/lang/InterruptedException"};
inline constexpr ErrorType kIo{"java/io/IOException"};
inline constexpr ErrorType kLinkage{"java/lang/LinkageError"};
inline constexpr ErrorType kNegativeArraySize{"java/lang/NegativeArraySizeException"};
inline constexpr ErrorType kNoClassDefFound{"java/lang/NoClassDefFoundError"};
inline constexpr ErrorType kNoSuchField{"java/lang/NoSuchFieldError"};
inline constexpr ErrorType kNoSuchMethod{"java/lang/NoSuchMethodError"};
inline constexpr ErrorType kNullPointer{"java/lang/NullPointerException"};
inline constexpr ErrorType kOutOfMemory{"java/lang/OutOfMemoryError"};
inline constexpr ErrorType kSecurity{"java/lang/SecurityException"};
inline constexpr ErrorType kStackOverflow{"java/lang/StackOverflowError"};
inline constexpr ErrorType kUnsatisfiedLink{"java/lang/UnsatisfiedLinkError"};
inline constexpr ErrorType kUnsupportedClassVersion{"java/lang/UnsupportedClassVersionError"};
inline constexpr ErrorType kUnsupportedOperation{"java/lang/UnsupportedOperationException"};
inline constexpr ErrorType kVerify{"java/lang/VerifyError"};

}  // namespace errors
}  // namespace nib
