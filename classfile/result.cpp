#include "classfile/result.h"

namespace nib::classfile {

const char* Error::exceptionClass() const {
  switch (kind) {
    case ErrorKind::kClassFormatError:
      return "java/lang/ClassFormatError";
    case ErrorKind::kUnsupportedClassVersionError:
      return "java/lang/UnsupportedClassVersionError";
    case ErrorKind::kVerifyError:
      return "java/lang/VerifyError";
    case ErrorKind::kLinkageError:
      return "java/lang/LinkageError";
    case ErrorKind::kNoClassDefFoundError:
    case ErrorKind::kNotFound:
    case ErrorKind::kIoError:
    case ErrorKind::kPendingException:
      break;
  }
  return "java/lang/NoClassDefFoundError";
}

}  // namespace nib::classfile
