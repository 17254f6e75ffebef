#include "vm/invoke/conversions.h"

#include "vm/classes/loader.h"
#include "vm/runtime/boxing.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

using classfile::Opcode;

constexpr std::string_view kWrappedTypes = "ZBCSIJFD";
constinit std::array wrapperClasses{KnownClass("java/lang/Boolean"),   KnownClass("java/lang/Byte"),
                                    KnownClass("java/lang/Character"), KnownClass("java/lang/Short"),
                                    KnownClass("java/lang/Integer"),   KnownClass("java/lang/Long"),
                                    KnownClass("java/lang/Float"),     KnownClass("java/lang/Double")};
constinit KnownClass numberClass{"java/lang/Number"};

// The type that a class wraps, or 0.
char typeWrappedBy(const Class* klass) {
  for (size_t position = 0; position < wrapperClasses.size(); ++position) {
    if (wrapperClasses.at(position) == klass) {
      return kWrappedTypes[position];
    }
  }
  return 0;
}

bool canWiden(char from, char to) {
  Slot anyValue{};
  return widen(anyValue, from, to);
}

bool isNumeric(char type) { return type != 'Z' && type != 'C'; }

void emitWidening(MethodWriter& code, char from, char to) {
  if (from == to) {
    return;
  }
  if (to == 'J') {
    code.emit(Opcode::kI2l);
  } else if (to == 'F') {
    code.emit(from == 'J' ? Opcode::kL2f : Opcode::kI2f);
  } else if (to == 'D') {
    code.emit(from == 'J' ? Opcode::kL2d : from == 'F' ? Opcode::kF2d : Opcode::kI2d);
  }
}

void emitCast(MethodWriter& code, const Class* from, Class* to) {
  if (from != to && to != known::objectClass) {
    code.emit(Opcode::kCheckcast, to);
  }
}

void emitBoxing(MethodWriter& code, Class* from) {
  Class* wrapper = wrapperOf(from);
  code.invoke(wrapper->declaredMethod(Symbol::intern("valueOf"),
                                      Symbol::intern(Signature{{from}, wrapper}.descriptor())));
}

// A number of any class yields any numeric type; a Character yields a char, which may then be widened.
void emitUnboxing(MethodWriter& code, Class* from, Class* to) {
  const char wrapped = typeWrappedBy(from);
  Class* holder = wrapped != 0 ? from : isNumeric(to->primitiveType) ? numberClass.get() : wrapperOf(to);
  Class* yielded = wrapped == 'C' ? primitiveClass('C') : to;
  emitCast(code, from, holder);
  code.invoke(MemberUse::kInvokeVirtual, holder,
              holder->declaredMethod(Symbol::intern(std::string(yielded->name) + "Value"),
                                     Symbol::intern(Signature{{}, yielded}.descriptor())));
  emitWidening(code, yielded->primitiveType, to->primitiveType);
}

}  // namespace

Class* wrapperOf(const Class* primitive) {
  return wrapperClasses.at(kWrappedTypes.find(primitive->primitiveType));
}

bool isAdaptableArgument(const Class* from, const Class* to) {
  if (to->isPrimitive()) {
    const char held = from->isPrimitive() ? from->primitiveType : typeWrappedBy(from);
    return held != 0 && canWiden(held, to->primitiveType);
  }
  return (from->isPrimitive() ? wrapperOf(from) : from)->isSubtypeOf(to);
}

// A reference that is no wrapper is checked only when it is returned.
bool isAdaptableResult(const Class* from, const Class* to) {
  if (to->primitiveType == 'V' || from->primitiveType == 'V') {
    return to->primitiveType == 'V';
  }
  return (!from->isPrimitive() && (!to->isPrimitive() || typeWrappedBy(from) == 0)) ||
         isAdaptableArgument(from, to);
}

void emitConversion(MethodWriter& code, Class* from, Class* to) {
  if (to->primitiveType == 'V') {
    return;  // A return discards what is on the stack.
  }
  if (from->isPrimitive() && to->isPrimitive()) {
    emitWidening(code, from->primitiveType, to->primitiveType);
  } else if (from->isPrimitive()) {
    emitBoxing(code, from);
  } else if (to->isPrimitive()) {
    emitUnboxing(code, from, to);
  } else {
    emitCast(code, from, to);
  }
}

}  // namespace nib
