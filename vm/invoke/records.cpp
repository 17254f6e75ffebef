// The equals, hashCode and toString of records, with the results and the order of calls of ObjectMethods.
#include <algorithm>

#include "vm/classes/loader.h"
#include "vm/invoke/conversions.h"
#include "vm/invoke/shortcuts.h"
#include "vm/invoke/string_joining.h"
#include "vm/runtime/call.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

using classfile::Opcode;
using classfile::Tag;

constexpr size_t kFirstGetter = 2;  // after the record's class and the names
constexpr int32_t kHashMultiplier = 31;

constinit KnownMethod objectsEquals{"java/util/Objects", "equals", "(Ljava/lang/Object;Ljava/lang/Object;)Z"};
constinit KnownMethod objectsHashCode{"java/util/Objects", "hashCode", "(Ljava/lang/Object;)I"};
constinit KnownMethod objectsToString{"java/util/Objects", "toString",
                                      "(Ljava/lang/Object;)Ljava/lang/String;"};
constinit KnownMethod compareFloats{"java/lang/Float", "compare", "(FF)I"};
constinit KnownMethod compareDoubles{"java/lang/Double", "compare", "(DD)I"};
constinit KnownMethod getSimpleName{"java/lang/Class", "getSimpleName", "()Ljava/lang/String;"};

// Takes two values from the stack, and branches if they differ.
size_t branchIfDifferent(MethodWriter& code, char type) {
  switch (type) {
    case 'L':
      code.invoke(objectsEquals);
      return code.branch(Opcode::kIfeq);
    case 'F':
    case 'D':
      code.invoke(type == 'F' ? compareFloats : compareDoubles);
      return code.branch(Opcode::kIfne);
    case 'J':
      code.emit(Opcode::kLcmp);
      return code.branch(Opcode::kIfne);
    default:
      return code.branch(Opcode::kIfIcmpne);
  }
}

void writeEquals(MethodWriter& code, Class* record, std::vector<Field*> fields) {
  code.loadParameters();
  const size_t whenSame = code.branch(Opcode::kIfAcmpeq);
  code.loadParameter(1);
  code.emit(Opcode::kInstanceof, record);
  std::vector whenDifferent{code.branch(Opcode::kIfeq)};
  std::ranges::reverse(fields);
  for (Field* field : fields) {
    code.loadParameter(0);
    code.getField(field);
    code.loadParameter(1);
    code.getField(field);
    whenDifferent.push_back(branchIfDifferent(code, field->type));
  }
  code.land(whenSame);
  code.emit(Opcode::kIconst1);
  code.returnResult();
  for (const size_t branch : whenDifferent) {
    code.land(branch);
  }
  code.emit(Opcode::kIconst0);
}

// Replaces the value on top of the stack with its hash. An int, or a smaller number, is its own.
void emitHash(MethodWriter& code, char type) {
  if (type == 'L') {
    code.invoke(objectsHashCode);
  } else if (std::string_view("ZJFD").find(type) != std::string_view::npos) {
    Class* primitive = primitiveClass(type);
    const Symbol descriptor = Symbol::intern(Signature{{primitive}, primitiveClass('I')}.descriptor());
    code.invoke(wrapperOf(primitive)->declaredMethod(Symbol::intern("hashCode"), descriptor));
  }
}

void writeHashCode(MethodWriter& code, std::span<Field* const> fields) {
  if (fields.empty()) {
    code.emit(Opcode::kIconst0);
  }
  for (size_t position = 0; position < fields.size(); ++position) {
    if (position > 0) {
      code.pushInt(kHashMultiplier);
      code.emit(Opcode::kImul);
    }
    code.loadParameter(0);
    code.getField(fields[position]);
    emitHash(code, fields[position]->type);
    if (position > 0) {
      code.emit(Opcode::kIadd);
    }
  }
}

Status writeToString(ClassWriter& writer, MethodWriter& code, Class* record, std::span<Field* const> fields) {
  std::vector<std::string> texts{toModifiedUtf8(TRY(call<Ref>(getSimpleName, record->mirror))) + '['};
  for (const Field* field : fields) {
    texts.back() += (texts.size() > 1 ? ", " : "") + std::string(field->name) + '=';
    texts.emplace_back();
  }
  texts.back() += ']';
  JoinWriter join(writer, code, texts);
  for (Field* field : fields) {
    code.loadParameter(0);
    code.getField(field);
    const bool isString = field->descriptor == "Ljava/lang/String;";
    join.add(field->type != 'L' ? primitiveClass(field->type)
             : isString         ? known::stringClass
                                : known::objectClass,
             objectsToString);
  }
  join.finish();
  return {};
}

// The fields that the getters read, if the arguments are those that javac gives for `site.from`.
Result<std::optional<std::vector<Field*>>> recordFields(const DynamicSite& site) {
  using Answer = std::optional<std::vector<Field*>>;
  Class* from = site.from;
  if (!site.hasArgument(0, Tag::kClass) || !site.hasArgument(1, Tag::kString) ||
      site.arguments.size() > kMostJoinedSlots / 2 || TRY(resolveClass(from, site.arguments[0])) != from) {
    return Answer();
  }
  std::vector<Field*> fields;
  std::string names;
  for (size_t position = kFirstGetter; position < site.arguments.size(); ++position) {
    if (!site.hasArgument(position, Tag::kMethodHandle)) {
      return Answer();
    }
    const classfile::MethodHandleRef getter = from->pool.methodHandle(site.arguments[position]);
    if (getter.kind != classfile::HandleKind::kGetField) {
      return Answer();
    }
    Field* field = TRY(resolveField(from, getter.memberIndex));
    if (field->owner != from || field->flags.isStatic()) {
      return Answer();
    }
    names += (fields.empty() ? "" : ";") + std::string(field->name);
    fields.push_back(field);
  }
  return names == from->pool.string(site.arguments[1]) ? Answer(fields) : Answer();
}

}  // namespace

Result<Method*> linkRecordMethod(const DynamicSite& site) {
  Class* record = site.from;
  const std::optional<std::vector<Field*>> fields = TRY(recordFields(site));
  if (!fields) {
    return nullptr;
  }
  ClassWriter writer(record, "$$Record");
  MethodWriter& code = writer.addMethod(classfile::kAccStatic, site.name, site.signature);
  if (site.name == "equals" &&
      site.signature == Signature{{record, known::objectClass}, primitiveClass('Z')}) {
    writeEquals(code, record, *fields);
  } else if (site.name == "hashCode" && site.signature == Signature{{record}, primitiveClass('I')}) {
    writeHashCode(code, *fields);
  } else if (site.name == "toString" && site.signature == Signature{{record}, known::stringClass}) {
    TRY(writeToString(writer, code, record, *fields));
  } else {
    return nullptr;
  }
  code.returnResult();
  return TRY(writer.define())->methods.data();
}

}  // namespace nib
