// The library's view of a constant pool, through which it parses annotations. The object's constantPoolOop is
// the class's mirror, and each native gets it as its first argument.
#include <algorithm>

#include <string>

#include "vm/classes/loader.h"
#include "vm/classes/resolution.h"
#include "vm/natives/java_lang_reflect/attributes.h"
#include "vm/natives/java_lang_reflect/members.h"
#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

using classfile::Tag;

constexpr const char* kConstantPool = "jdk/internal/reflect/ConstantPool";
constinit KnownMethod newConstantPool{kConstantPool, "<init>", "()V"};
constinit InstanceField<Ref> mirrorOfConstantPool{kConstantPool, "constantPoolOop"};

Result<Ref> getConstantPool(Class* klass) {
  if (klass->shape != Shape::kInstance) {
    return Ref();
  }
  const Ref pool = TRY(construct(newConstantPool));
  mirrorOfConstantPool.set(pool, klass->mirror);
  return pool;
}

// Accepts an entry with any of the tags.
Status checkEntry(const Class* klass, int32_t index, std::initializer_list<Tag> tags) {
  const bool matches = std::ranges::any_of(tags, [&](Tag tag) { return klass->pool.has(index, tag); });
  return matches ? Status() : checkPoolEntry(klass->pool, index, *tags.begin());
}

Status checkMemberEntry(const Class* klass, int32_t index) {
  return checkEntry(klass, index, {Tag::kFieldRef, Tag::kMethodRef, Tag::kInterfaceMethodRef});
}

int32_t getSize(Ref /*self*/, Class* klass) { return static_cast<int32_t>(klass->pool.count()); }

Result<int8_t> getTagAt(Ref /*self*/, Class* klass, int32_t index) {
  const bool isInside = static_cast<uint32_t>(index) < klass->pool.count();
  const Tag tag = isInside ? klass->pool.tag(index) : Tag::kUnusable;
  TRY(checkPoolEntry(klass->pool, index, tag));
  return static_cast<int8_t>(tag);
}

template <class T, Tag kTag, T (classfile::ConstantPool::*kRead)(uint32_t) const>
Result<T> getNumberAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkEntry(klass, index, {kTag}));
  return (klass->pool.*kRead)(index);
}

Result<Ref> getStringAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkEntry(klass, index, {Tag::kString}));
  return resolveString(klass, index);
}

Result<Ref> getUtf8At(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkEntry(klass, index, {Tag::kUtf8}));
  return newString(klass->pool.utf8(index));
}

bool isEntryLoaded(const Class* klass, uint16_t classIndex) {
  return findLoadedClass(klass->loader, Symbol::intern(klass->pool.className(classIndex))) != nullptr;
}

template <bool kMayLoad>
Result<Class*> getClassAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkEntry(klass, index, {Tag::kClass}));
  return kMayLoad || isEntryLoaded(klass, index) ? resolveClass(klass, index) : nullptr;
}

template <bool kMayLoad>
Result<Ref> getMethodAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkEntry(klass, index, {Tag::kMethodRef, Tag::kInterfaceMethodRef}));
  if (!kMayLoad && !isEntryLoaded(klass, klass->pool.firstIndex(index))) {
    return Ref();
  }
  return reflectMethod(TRY(resolveMethod(klass, index)));
}

template <bool kMayLoad>
Result<Ref> getFieldAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkEntry(klass, index, {Tag::kFieldRef}));
  if (!kMayLoad && !isEntryLoaded(klass, klass->pool.firstIndex(index))) {
    return Ref();
  }
  return reflectField(TRY(resolveField(klass, index)));
}

Result<int32_t> getClassRefIndexAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkMemberEntry(klass, index));
  return klass->pool.firstIndex(index);
}

Result<int32_t> getNameAndTypeRefIndexAt(Ref /*self*/, Class* klass, int32_t index) {
  if (!klass->pool.has(index, Tag::kInvokeDynamic)) {
    TRY(checkMemberEntry(klass, index));
  }
  return klass->pool.secondIndex(index);
}

Result<Ref> getMemberRefInfoAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkMemberEntry(klass, index));
  const classfile::MemberRef member = klass->pool.memberRef(index);
  return newStringArray(std::array{std::string(klass->pool.className(member.classIndex)),
                                   std::string(member.name), std::string(member.descriptor)});
}

Result<Ref> getNameAndTypeRefInfoAt(Ref /*self*/, Class* klass, int32_t index) {
  TRY(checkEntry(klass, index, {Tag::kNameAndType}));
  const classfile::NameAndType entry = klass->pool.nameAndType(index);
  return newStringArray(std::array{std::string(entry.name), std::string(entry.descriptor)});
}

NIB_NATIVES(classPoolNatives, "java/lang/Class", native<getConstantPool>("getConstantPool"));
NIB_NATIVES(constantPoolNatives, kConstantPool, native<getSize>("getSize0"), native<getTagAt>("getTagAt0"),
            native<getNumberAt<int32_t, Tag::kInteger, &classfile::ConstantPool::intValue>>("getIntAt0"),
            native<getNumberAt<int64_t, Tag::kLong, &classfile::ConstantPool::longValue>>("getLongAt0"),
            native<getNumberAt<float, Tag::kFloat, &classfile::ConstantPool::floatValue>>("getFloatAt0"),
            native<getNumberAt<double, Tag::kDouble, &classfile::ConstantPool::doubleValue>>("getDoubleAt0"),
            native<getStringAt>("getStringAt0"), native<getUtf8At>("getUTF8At0"),
            native<getClassAt<true>>("getClassAt0"), native<getClassAt<false>>("getClassAtIfLoaded0"),
            native<getMethodAt<true>>("getMethodAt0"), native<getMethodAt<false>>("getMethodAtIfLoaded0"),
            native<getFieldAt<true>>("getFieldAt0"), native<getFieldAt<false>>("getFieldAtIfLoaded0"),
            native<getClassRefIndexAt>("getClassRefIndexAt0"),
            native<getNameAndTypeRefIndexAt>("getNameAndTypeRefIndexAt0"),
            native<getMemberRefInfoAt>("getMemberRefInfoAt0"),
            native<getNameAndTypeRefInfoAt>("getNameAndTypeRefInfoAt0"));

}  // namespace
}  // namespace nib
