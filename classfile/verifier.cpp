#include "classfile/verifier.h"

#include "classfile/verification/method.h"

namespace nib::classfile {
namespace {

constexpr uint16_t kFirstVersionWithStackMaps = 50;

Verdict verifyMethods(const ClassFile& file, ClassHierarchy::Class self, ClassHierarchy& hierarchy,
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
  return verdict;
}

// Takes every class for an interface, so that verified code passes again with nothing loaded.
class LenientHierarchy final : public ClassHierarchy {
 public:
  explicit LenientHierarchy(std::string_view name) : name_(name) {}

  Class load(std::string_view /*name*/) override { return this; }
  std::string_view nameOf(Class /*klass*/) override { return name_; }
  bool isInterface(Class /*klass*/) override { return true; }
  Class superclassOf(Class /*klass*/) override { return nullptr; }
  bool isProtectedInOtherPackage(Class /*klass*/, std::string_view /*name*/,
                                 std::string_view /*descriptor*/) override {
    return false;
  }

 private:
  std::string_view name_;
};

}  // namespace

Status verify(const ConstantPool& pool, ClassHierarchy::Class self, ClassHierarchy& hierarchy) {
  const ClassFile file = describe(pool);
  if (file.majorVersion >= kFirstVersionWithStackMaps) {
    const Verdict verdict = verifyMethods(file, self, hierarchy, checkTypesByStackMaps);
    // JVMS 4.10 allows a second chance in the first such version, whose tools often spoiled the stack maps.
    if (!verdict.failed() || verdict.isFinal() || file.majorVersion > kFirstVersionWithStackMaps) {
      return verdict.status();
    }
  }
  return verifyMethods(file, self, hierarchy, checkTypesByInference).status();
}

std::vector<SubroutineExit> findSubroutineExits(const ConstantPool& pool, const Code& code) {
  const ClassFile file = describe(pool);
  const auto member = std::ranges::find_if(file.methods, [&](const Member& candidate) {
    const std::optional<Bytes> body = candidate.attributes.find(pool, "Code");
    return body && Code::decode(*body).bytecode.data() == code.bytecode.data();
  });
  LenientHierarchy hierarchy(file.name);
  Verdict verdict(file.name);
  TypeSystem types(file, &hierarchy, hierarchy, verdict);
  MethodUnderTest method{file, pool, *member, code, types, verdict};
  checkStaticConstraints(method);
  return inferSubroutineExits(method);
}

}  // namespace nib::classfile
