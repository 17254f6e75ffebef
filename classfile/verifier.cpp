#include "classfile/verifier.h"

namespace nib::classfile {

// TODO: the checks are not written yet, so every class is accepted.
Status verify(const ConstantPool& /*pool*/, ClassHierarchy::Class /*self*/, ClassHierarchy& /*hierarchy*/) {
  return {};
}

}  // namespace nib::classfile
