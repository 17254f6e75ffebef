#include "vm/natives/java_lang_reflect/members.h"

#include <vector>

#include "classfile/descriptors.h"
#include "vm/classes/linking.h"
#include "vm/classes/resolution.h"
#include "vm/natives/java_lang_reflect/attributes.h"
#include "vm/natives/native.h"
#include "vm/runtime/arrays.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

// The flags that JVMS 4.5 and 4.6 define.
constexpr int32_t kFieldModifiers = 0x50df;
constexpr int32_t kMethodModifiers = 0x1dff;

// The fields that Field, Method and Constructor each declare for themselves.
struct MemberLayout {
  constexpr explicit MemberLayout(const char* type)
      : klass(type),
        owner(type, "clazz"),
        slot(type, "slot"),
        name(type, "name"),
        modifiers(type, "modifiers"),
        signature(type, "signature"),
        annotations(type, "annotations"),
        parameterTypes(type, "parameterTypes"),
        exceptionTypes(type, "exceptionTypes"),
        parameterAnnotations(type, "parameterAnnotations") {}

  KnownClass klass;
  InstanceField<Ref> owner;
  InstanceField<int32_t> slot;
  InstanceField<Ref> name;  // not in Constructor
  InstanceField<int32_t> modifiers;
  InstanceField<Ref> signature;
  InstanceField<Ref> annotations;
  InstanceField<Ref> parameterTypes;  // these three are not in Field
  InstanceField<Ref> exceptionTypes;
  InstanceField<Ref> parameterAnnotations;
};

NIB_IMAGE_STATE MemberLayout fieldLayout{"java/lang/reflect/Field"};
NIB_IMAGE_STATE MemberLayout methodLayout{"java/lang/reflect/Method"};
NIB_IMAGE_STATE MemberLayout constructorLayout{"java/lang/reflect/Constructor"};
constinit InstanceField<Ref> typeOfField{"java/lang/reflect/Field", "type"};
constinit InstanceField<bool> isTrustedFinalOfField{"java/lang/reflect/Field", "trustedFinal"};
constinit InstanceField<Ref> returnTypeOfMethod{"java/lang/reflect/Method", "returnType"};
constinit InstanceField<Ref> annotationDefaultOfMethod{"java/lang/reflect/Method", "annotationDefault"};

constexpr const char* kParameter = "java/lang/reflect/Parameter";
constinit KnownClass parameterClass{kParameter};
constinit InstanceField<Ref> nameOfParameter{kParameter, "name"};
constinit InstanceField<int32_t> modifiersOfParameter{kParameter, "modifiers"};
constinit InstanceField<Ref> executableOfParameter{kParameter, "executable"};
constinit InstanceField<int32_t> indexOfParameter{kParameter, "index"};

constexpr const char* kComponent = "java/lang/reflect/RecordComponent";
constinit KnownClass componentClass{kComponent};
constinit InstanceField<Ref> ownerOfComponent{kComponent, "clazz"};
constinit InstanceField<Ref> nameOfComponent{kComponent, "name"};
constinit InstanceField<Ref> typeOfComponent{kComponent, "type"};
constinit InstanceField<Ref> accessorOfComponent{kComponent, "accessor"};
constinit InstanceField<Ref> signatureOfComponent{kComponent, "signature"};
constinit InstanceField<Ref> annotationsOfComponent{kComponent, "annotations"};
constinit InstanceField<Ref> typeAnnotationsOfComponent{kComponent, "typeAnnotations"};

// The handle is read only after the value has been made.
Status store(const Handle& object, InstanceField<Ref>& field, Result<Ref> made) {
  const Ref value = TRY(made);
  field.set(object, value);
  return {};
}

Result<Ref> newUnconstructed(Class* klass) {
  TRY(initialize(klass));
  return heap::newInstance(klass);
}

Result<Ref> mirrorOfType(const Class* from, std::string_view descriptor) {
  return TRY(requireType(from->loader, descriptor))->mirror;
}

MemberLayout& layoutOfExecutable(Ref executable) {
  return executable.klass() == methodLayout.klass.get() ? methodLayout : constructorLayout;
}

template <class Member>
Result<Ref> newMember(MemberLayout& layout, const Member* member, ptrdiff_t slot, int32_t knownModifiers) {
  const Class* owner = member->owner;
  const Handle object = TRY(newUnconstructed(layout.klass));
  layout.owner.set(object, owner->mirror);
  layout.slot.set(object, static_cast<int32_t>(slot));
  layout.modifiers.set(object, member->flags.bits & knownModifiers);
  TRY(store(object, layout.signature, genericSignature(owner, member->attributes)));
  TRY(store(object, layout.annotations, attributeBytes(owner, member->attributes, kAnnotations)));
  return *object;
}

Result<Ref> parameterTypes(const Method* method) {
  std::vector<Class*> types;
  for (const std::string_view type : classfile::Parameters(method->descriptor)) {
    types.push_back(TRY(requireType(method->owner->loader, type)));
  }
  return newClassArray(types);
}

Result<Ref> exceptionTypes(const Method* method) {
  std::vector<Class*> types;
  for (const uint16_t index : listedIndexes(method->owner, method->attributes, "Exceptions")) {
    types.push_back(TRY(resolveClass(method->owner, index)));
  }
  return newClassArray(types);
}

Result<Ref> getDeclaredFields(Class* self, bool publicOnly) {
  TRY(link(self));
  std::vector<Field*> fields;
  for (Field& field : self->fields) {
    if (!publicOnly || field.flags.isPublic()) {
      fields.push_back(&field);
    }
  }
  return newArrayOf(fieldLayout.klass, fields, reflectField);
}

template <bool kConstructors>
Result<Ref> getDeclaredExecutables(Class* self, bool publicOnly) {
  TRY(link(self));
  std::vector<Method*> methods;
  for (Method& method : self->methods) {
    if (method.isConstructor() == kConstructors && !method.isClassInitializer() &&
        (!publicOnly || method.flags.isPublic())) {
      methods.push_back(&method);
    }
  }
  return newArrayOf((kConstructors ? constructorLayout : methodLayout).klass, methods, reflectMethod);
}

Result<Ref> reflectComponent(Class* record, const classfile::RecordComponent& component) {
  const std::string_view name = record->pool.utf8(component.nameIndex);
  const std::string_view type = record->pool.utf8(component.descriptorIndex);
  const Handle object = TRY(newUnconstructed(componentClass));
  ownerOfComponent.set(object, record->mirror);
  TRY(store(object, nameOfComponent, internedString(name)));
  TRY(store(object, typeOfComponent, mirrorOfType(record, type)));
  if (Method* accessor =
          record->declaredMethod(Symbol::intern(name), Symbol::intern(fmt::format("(){}", type)))) {
    TRY(store(object, accessorOfComponent, reflectMethod(accessor)));
  }
  TRY(store(object, signatureOfComponent, genericSignature(record, component.attributes)));
  TRY(store(object, annotationsOfComponent, attributeBytes(record, component.attributes, kAnnotations)));
  TRY(store(object, typeAnnotationsOfComponent,
            attributeBytes(record, component.attributes, kTypeAnnotations)));
  return *object;
}

Result<Ref> getRecordComponents(Class* self) {
  if (!isRecord(self)) {
    return Ref();
  }
  return newArrayOf(componentClass, classfile::recordComponents(self->pool, self->attributes),
                    [self](const classfile::RecordComponent& each) { return reflectComponent(self, each); });
}

bool isRecordClass(Class* self) { return isRecord(self); }

// JVMS 4.7.24. The library turns the IllegalArgumentException into a MalformedParametersException.
Result<Ref> getParameters(const Handle& executable) {
  const Method* method = methodOfExecutable(executable);
  const classfile::ConstantPool& pool = method->owner->pool;
  const auto body = method->attributes.find(pool, "MethodParameters");
  if (!body) {
    return Ref();
  }
  classfile::Reader reader(*body);
  const Handle parameters = TRY(heap::newArray(arrayClassOf(parameterClass), reader.u1()));
  for (int32_t index = 0; index < parameters->length(); ++index) {
    const Handle parameter = TRY(newUnconstructed(parameterClass));
    if (const uint16_t nameIndex = reader.u2(); nameIndex != 0) {
      TRY(checkPoolEntry(pool, nameIndex, classfile::Tag::kUtf8));
      TRY(store(parameter, nameOfParameter, newString(pool.utf8(nameIndex))));
    }
    modifiersOfParameter.set(parameter, reader.u2());
    executableOfParameter.set(parameter, executable);
    indexOfParameter.set(parameter, index);
    parameters->setElement(index, parameter);
  }
  return *parameters;
}

template <auto kMemberOf>
Result<Ref> getTypeAnnotationBytes(Ref reflected) {
  const auto* member = kMemberOf(reflected);
  return attributeBytes(member->owner, member->attributes, kTypeAnnotations);
}

NIB_NATIVES(classMemberNatives, "java/lang/Class", native<getDeclaredFields>("getDeclaredFields0"),
            native<getDeclaredExecutables<false>>("getDeclaredMethods0"),
            native<getDeclaredExecutables<true>>("getDeclaredConstructors0"),
            native<getRecordComponents>("getRecordComponents0"), native<isRecordClass>("isRecord0"));
NIB_NATIVES(executableNatives, "java/lang/reflect/Executable", native<getParameters>("getParameters0"),
            native<getTypeAnnotationBytes<methodOfExecutable>>("getTypeAnnotationBytes0"));
NIB_NATIVES(fieldNatives, "java/lang/reflect/Field",
            native<getTypeAnnotationBytes<fieldOfReflected>>("getTypeAnnotationBytes0"));

}  // namespace

bool isRecord(const Class* klass) {
  return klass->flags.isFinal() && klass->super != nullptr && klass->super->name == "java/lang/Record" &&
         klass->attributes.find(klass->pool, "Record");
}

Method* methodOfExecutable(Ref executable) {
  MemberLayout& layout = layoutOfExecutable(executable);
  return &classOfMirror(layout.owner.get(executable))->methods[layout.slot.get(executable)];
}

Ref parameterTypesOf(Ref executable) { return layoutOfExecutable(executable).parameterTypes.get(executable); }

Field* fieldOfReflected(Ref field) {
  return &classOfMirror(fieldLayout.owner.get(field))->fields[fieldLayout.slot.get(field)];
}

Result<Ref> reflectMethod(Method* method) {
  const Class* owner = method->owner;
  MemberLayout& layout = method->isConstructor() ? constructorLayout : methodLayout;
  const Handle object = TRY(newMember(layout, method, method - owner->methods.data(), kMethodModifiers));
  TRY(store(object, layout.parameterTypes, parameterTypes(method)));
  if (!method->isConstructor()) {
    TRY(store(object, layout.name, internedString(method->name)));
    TRY(store(object, returnTypeOfMethod, mirrorOfType(owner, classfile::returnType(method->descriptor))));
    TRY(store(object, annotationDefaultOfMethod,
              attributeBytes(owner, method->attributes, "AnnotationDefault")));
  }
  TRY(store(object, layout.exceptionTypes, exceptionTypes(method)));
  TRY(store(object, layout.parameterAnnotations,
            attributeBytes(owner, method->attributes, "RuntimeVisibleParameterAnnotations")));
  return *object;
}

Result<Ref> reflectField(Field* field) {
  const Class* owner = field->owner;
  const Handle object = TRY(newMember(fieldLayout, field, field - owner->fields.data(), kFieldModifiers));
  TRY(store(object, fieldLayout.name, internedString(field->name)));
  TRY(store(object, typeOfField, mirrorOfType(owner, field->descriptor)));
  isTrustedFinalOfField.set(
      object, field->flags.isFinal() && (field->flags.isStatic() || owner->isHidden || isRecord(owner)));
  return *object;
}

}  // namespace nib
