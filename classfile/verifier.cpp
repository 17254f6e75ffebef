#include "classfile/verifier.h"

#include "classfile/verification/method.h"

namespace nib::classfile {
namespace {

constexpr uint16_t kFirstVersionWithStackMaps = 50;

Status verifyMethods(const ClassFile& file, ClassHierarchy::Class self, ClassHierarchy& hierarchy,
                     void (*checkTypes)(const MethodUnderTest&)) {
  const ConstantPool pool = file.pool();
  Verdict verdict(hierarchy.nameOf(self));
  TypeSystem types(file, self, hierarchy, verdict);
  for (const Member& member : file.methods) {
    const std::optional<Bytes> body = member.attributes.find(pool, "Code");
    if (!body || verdict.failed()) {
      continue;
    }
    MethodUnderTest method{file, pool, member, Code::decode(*body), types, verdict};
    verdict.enterMethod(member, method.code.bytecode);
    checkStaticConstraints(method);
    if (!verdict.failed()) {
      checkTypes(method);
    }
  }
  return verdict.status();
}

}  // namespace

Status verify(const ConstantPool& pool, ClassHierarchy::Class self, ClassHierarchy& hierarchy) {
  const ClassFile file = describe(pool);
  if (file.majorVersion >= kFirstVersionWithStackMaps) {
    Status status = verifyMethods(file, self, hierarchy, checkTypesByStackMaps);
    // JVMS 4.10 allows a second chance in the first such version, whose tools often spoiled the stack maps.
    if (status || file.majorVersion > kFirstVersionWithStackMaps ||
        status.error().kind == ErrorKind::kPendingException) {
      return status;
    }
  }
  return verifyMethods(file, self, hierarchy, checkTypesByInference);
}

}  // namespace nib::classfile
