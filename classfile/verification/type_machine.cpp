#include "classfile/verification/type_machine.h"

#include "classfile/descriptors.h"

namespace nib::classfile {

TypeMachine::TypeMachine(const MethodUnderTest& method)
    : method_(method),
      types_(method.types),
      verdict_(method.verdict),
      returnType_(types_.ofDescriptor(returnType(method.member.descriptor))) {
  constexpr size_t kUsualSlots = 16;
  state_.locals.reserve(kUsualSlots);
  state_.stack.reserve(kUsualSlots);
  if ((method.member.flags & kAccStatic) == 0) {
    state_.thisIsUninitialized = method.member.name == "<init>" && types_.self() != kObjectType;
    state_.locals.push_back(state_.thisIsUninitialized ? kUninitializedThisType : types_.self());
  }
  for (const std::string_view parameter : Parameters(method.member.descriptor)) {
    if (state_.locals.emplace_back(types_.ofDescriptor(parameter)).isWide()) {
      state_.locals.push_back(kSecondHalfType);
    }
  }
}

void TypeMachine::execute(uint32_t offset) {
  const Bytes code = method_.code.bytecode;
  const Opcode opcode = method_.opcode(offset);
  switch (opcode) {
    case Opcode::kNop:
    case Opcode::kGoto:
    case Opcode::kGotoW:
      return;
    case Opcode::kAconstNull:
      return push(kNullType);
    case Opcode::kLdc:
      return push(typeOfConstant(code[offset + 1]));
    case Opcode::kLdcW:
    case Opcode::kLdc2W:
      return push(typeOfConstant(method_.indexOperand(offset)));
    case Opcode::kAaload: {
      pop(kIntType);
      const Type array = popArray('L');
      return push(array.isReferenceArray() ? array.component() : kNullType);
    }
    case Opcode::kAastore:
      pop(kObjectType);
      pop(kIntType);
      popArray('L');
      return;
    case Opcode::kIinc:
      if (const Type type = state_.local(localIndex(code, offset)); type != kIntType) {
        verdict_.reject("Bad local variable type", "Type ", types_.describe(type),
                        " is not assignable to integer");
      }
      return;
    case Opcode::kIfAcmpeq:
    case Opcode::kIfAcmpne:
      popReference();
      [[fallthrough]];
    case Opcode::kIfnull:
    case Opcode::kIfnonnull:
    case Opcode::kMonitorenter:
    case Opcode::kMonitorexit:
      popReference();
      return;
    case Opcode::kJsr:
    case Opcode::kJsrW:
      return push(Type(Type::Kind::kReturnAddress, branchTarget(code, offset)));
    case Opcode::kRet:
      if (state_.local(localIndex(code, offset)).kind() != Type::Kind::kReturnAddress) {
        verdict_.reject("Bad local variable type", "It does not hold a return address");
      }
      return;
    case Opcode::kTableswitch:
    case Opcode::kLookupswitch:
      return apply("I", 'V');
    case Opcode::kGetstatic:
    case Opcode::kPutstatic:
    case Opcode::kGetfield:
    case Opcode::kPutfield:
      return accessField(opcode, method_.indexOperand(offset));
    case Opcode::kInvokevirtual:
    case Opcode::kInvokespecial:
    case Opcode::kInvokestatic:
    case Opcode::kInvokeinterface:
    case Opcode::kInvokedynamic:
      return invoke(opcode, method_.indexOperand(offset));
    case Opcode::kNew:
      // An object from an earlier pass must not be initialized along with this one.
      replaceEverywhere(Type(Type::Kind::kUninitialized, offset), kTopType);
      return push(Type(Type::Kind::kUninitialized, offset));
    case Opcode::kNewarray:
      pop(kIntType);
      return push(Type::reference(newarrayElementType(code[offset + 1]), 1));
    case Opcode::kAnewarray:
      pop(kIntType);
      return push(types_.classAt(method_.indexOperand(offset)).arrayOf());
    case Opcode::kMultianewarray:
      for (uint32_t left = code[offset + 3]; left > 0 && verdict_.spend(1); --left) {
        pop(kIntType);
      }
      return push(types_.classAt(method_.indexOperand(offset)));
    case Opcode::kArraylength:
      if (const Type array = popSlot(); !array.isArray() && array != kNullType) {
        rejectOperand(array, "an array");
      }
      return push(kIntType);
    case Opcode::kAthrow:
      pop(types_.named("java/lang/Throwable"));
      return;
    case Opcode::kCheckcast:
      pop(kObjectType);
      return push(types_.classAt(method_.indexOperand(offset)));
    case Opcode::kInstanceof:
      pop(kObjectType);
      return push(kIntType);
    default:
      return executeFamily(opcode, offset);
  }
}

// The instructions that come in runs, one for each type. They are taken in the order of their numbers.
void TypeMachine::executeFamily(Opcode opcode, uint32_t offset) {
  constexpr std::string_view kElements = "IJFDLBCS";
  if (opcode <= Opcode::kSipush) {
    apply("", "IIIIIIIJJFFFDDII"[opcode - Opcode::kIconstM1]);
  } else if (opcode <= Opcode::kAload3) {
    load(localIndex(method_.code.bytecode, offset), loadedType(opcode));
  } else if (opcode <= Opcode::kSaload) {
    const char element = kElements[opcode - Opcode::kIaload];
    pop(kIntType);
    popArray(element);
    push(Type::primitive(element));
  } else if (opcode <= Opcode::kAstore3) {
    store(localIndex(method_.code.bytecode, offset), storedType(opcode));
  } else if (opcode <= Opcode::kSastore) {
    const char element = kElements[opcode - Opcode::kIastore];
    pop(Type::primitive(element));
    pop(kIntType);
    popArray(element);
  } else if (opcode <= Opcode::kSwap) {
    shuffle(opcode);
  } else if (opcode <= Opcode::kDcmpg) {
    executeArithmetic(opcode);
  } else if (opcode <= Opcode::kIfIcmple) {
    apply(opcode <= Opcode::kIfle ? "I" : "II", 'V');
  } else {
    returnValue(opcode);
  }
}

void TypeMachine::executeArithmetic(Opcode opcode) {
  constexpr std::string_view kPairs[] = {"II", "JJ", "FF", "DD"};
  if (opcode <= Opcode::kDneg) {
    const std::string_view pair = kPairs[(opcode - Opcode::kIadd) % 4];
    apply(opcode < Opcode::kIneg ? pair : pair.substr(1), pair[0]);
  } else if (opcode <= Opcode::kLushr) {
    const std::string_view operands = (opcode - Opcode::kIshl) % 2 == 0 ? "II" : "JI";
    apply(operands, operands[0]);
  } else if (opcode <= Opcode::kLxor) {
    const std::string_view pair = kPairs[(opcode - Opcode::kIand) % 2];
    apply(pair, pair[0]);
  } else if (opcode <= Opcode::kI2s) {
    const uint32_t conversion = opcode - Opcode::kI2l;
    apply({&"IIIJJJFFFDDDIII"[conversion], 1}, "JFDIFDIJDIJFIII"[conversion]);
  } else {
    apply(kPairs[(opcode - Opcode::kLcmp + 3) / 2], 'I');  // lcmp, then two each for float and double
  }
}

void TypeMachine::push(Type type) {
  pushSlot(type);
  if (type.isWide()) {
    pushSlot(kSecondHalfType);
  }
}

void TypeMachine::pushSlot(Type type) {
  if (state_.stack.size() >= method_.code.maxStack) {
    verdict_.reject("Operand stack overflow", "Exceeded max stack size.");
  }
  state_.stack.push_back(type);
}

Type TypeMachine::popSlot() {
  if (state_.stack.empty()) {
    verdict_.reject("Operand stack underflow", "Attempt to pop empty stack.");
    return kTopType;
  }
  const Type type = state_.stack.back();
  state_.stack.pop_back();
  return type;
}

Type TypeMachine::pop(Type expected) {
  Type found = popSlot();
  if (expected.isWide() && found == kSecondHalfType) {
    found = popSlot();
  }
  if (!types_.isAssignable(found, expected)) {
    rejectOperand(found, types_.describe(expected));
  }
  return found;
}

Type TypeMachine::popReference() {
  const Type found = popSlot();
  if (!found.isAnyReference()) {
    rejectOperand(found, "reference type");
  }
  return found;
}

// 'L' stands for any reference, and 'B' for booleans too.
Type TypeMachine::popArray(char element) {
  const Type found = popSlot();
  const Type expected = element == 'L' ? kObjectType.arrayOf() : Type::reference(element, 1);
  if (!types_.isAssignable(found, expected) && (element != 'B' || found != Type::reference('Z', 1))) {
    rejectOperand(found, types_.describe(expected));
  }
  return found;
}

void TypeMachine::apply(std::string_view operands, char result) {
  for (; !operands.empty(); operands.remove_suffix(1)) {
    pop(Type::primitive(operands.back()));
  }
  if (result != 'V') {
    push(Type::primitive(result));
  }
}

// Each of these works on the topmost one or two slots, and some on a second group beneath them. No group
// may begin in the middle of a long or a double.
void TypeMachine::shuffle(Opcode opcode) {
  std::vector<Type>& stack = state_.stack;
  const size_t taken = static_cast<uint8_t>(infoOf(opcode).pops);
  const size_t upper = opcode == Opcode::kPop2 || isBetween(opcode, Opcode::kDup2, Opcode::kDup2X2) ? 2 : 1;
  if (stack.size() < taken) {
    return verdict_.reject("Operand stack underflow", "Attempt to pop empty stack.");
  }
  const size_t base = stack.size() - taken;
  const size_t upperBase = stack.size() - upper;
  if (stack[base] == kSecondHalfType || stack[upperBase] == kSecondHalfType) {
    return rejectOperand(kSecondHalfType, "category1 type");
  }
  if (std::ranges::count(std::span(stack).last(taken), kTopType) > 0) {
    return rejectOperand(kTopType, "category1 type");
  }
  if (opcode <= Opcode::kPop2) {
    stack.resize(base);
  } else if (opcode == Opcode::kSwap) {
    std::swap(stack[base], stack[upperBase]);
  } else {
    for (size_t slot = 0; slot < upper; ++slot) {
      pushSlot(stack[upperBase + slot]);
    }
    const std::span<Type> moved = std::span(stack).subspan(base);
    std::rotate(moved.begin(), moved.last(upper).begin(), moved.end());
  }
}

void TypeMachine::rejectOperand(Type found, std::string_view expected) {
  verdict_.reject("Bad type on operand stack", "Type ", types_.describe(found), " is not assignable to ",
                  expected);
}

void TypeMachine::load(uint32_t index, char letter) {
  const Type found = state_.local(index);
  const bool fits = letter == 'L' ? found.isAnyReference() : found == Type::primitive(letter);
  if (!fits || (found.isWide() && state_.local(index + 1) != kSecondHalfType)) {
    return verdict_.reject("Bad local variable type", "Type ", types_.describe(fits ? kTopType : found),
                           " (locals[", index, "]) is not assignable to ",
                           letter == 'L' ? "reference type" : types_.describe(Type::primitive(letter)));
  }
  push(found);
}

void TypeMachine::store(uint32_t index, char letter) {
  const Type type = letter == 'L' ? popSlot() : pop(Type::primitive(letter));
  if (letter == 'L' && !type.isAnyReference() && type.kind() != Type::Kind::kReturnAddress) {
    return rejectOperand(type, "reference type");
  }
  setLocal(index, type);
  if (type.isWide()) {
    setLocal(index + 1, kSecondHalfType);
  }
}

void TypeMachine::setLocal(uint32_t index, Type type) {
  if (index >= state_.locals.size()) {
    verdict_.spend(index - state_.locals.size());
    state_.locals.resize(index + 1);
  }
  state_.locals[index] = type;
  written_.push_back(index);
}

void TypeMachine::replaceEverywhere(Type old, Type replacement) {
  verdict_.spend(state_.locals.size() + state_.stack.size());
  std::ranges::replace(state_.stack, old, replacement);
  for (uint32_t index = 0; index < state_.locals.size(); ++index) {
    if (state_.locals[index] == old) {
      setLocal(index, replacement);
    }
  }
}

Type TypeMachine::typeOfConstant(uint32_t index) {
  const ConstantPool& pool = method_.pool;
  switch (pool.tag(index)) {
    case Tag::kString:
      return types_.named("java/lang/String");
    case Tag::kClass:
      return types_.named("java/lang/Class");
    case Tag::kMethodHandle:
      return types_.named("java/lang/invoke/MethodHandle");
    case Tag::kMethodType:
      return types_.named("java/lang/invoke/MethodType");
    case Tag::kDynamic:
      return types_.signatureAt(pool.secondIndex(pool.secondIndex(index))).result;
    default:
      return Type::primitive("IFJD"[static_cast<int>(pool.tag(index)) - static_cast<int>(Tag::kInteger)]);
  }
}

void TypeMachine::returnValue(Opcode opcode) {
  if (opcode == Opcode::kReturn) {
    if (returnType_ != kTopType) {
      verdict_.reject("Method expects a return value");
    } else if (state_.thisIsUninitialized) {
      verdict_.reject("Constructor must call super() or this() before return");
    }
    return;
  }
  const Type found =
      opcode == Opcode::kAreturn ? popReference() : pop(Type::primitive("IJFD"[opcode - Opcode::kIreturn]));
  if (returnType_ == kTopType) {
    verdict_.reject("Method does not expect a return value");
  } else if (!types_.isAssignable(found, returnType_)) {
    verdict_.reject("Bad return type", "Type ", types_.describe(found), " is not assignable to ",
                    types_.describe(returnType_));
  }
}

void TypeMachine::accessField(Opcode opcode, uint16_t index) {
  const ConstantPool& pool = method_.pool;
  const Type type = types_.signatureAt(pool.secondIndex(pool.secondIndex(index))).result;
  const bool writes = opcode == Opcode::kPutstatic || opcode == Opcode::kPutfield;
  if (writes) {
    pop(type);
  }
  if (opcode >= Opcode::kGetfield) {
    const MemberRef field = pool.memberRef(index);
    const Type owner = types_.classAt(field.classIndex);
    // A constructor may set its class's own fields before it calls super().
    if (writes && !state_.stack.empty() && state_.stack.back() == kUninitializedThisType &&
        owner == types_.self() && declaresField(field)) {
      popSlot();
    } else {
      checkProtected(opcode, owner, field, pop(owner));
    }
  }
  if (!writes) {
    push(type);
  }
}

bool TypeMachine::declaresField(const MemberRef& field) {
  return std::ranges::any_of(method_.file.fields, [&](const Member& declared) {
    return verdict_.spend(1 + field.name.size() / 16) && declared.name == field.name &&
           declared.descriptor == field.descriptor;
  });
}

void TypeMachine::invoke(Opcode opcode, uint16_t index) {
  const ConstantPool& pool = method_.pool;
  const auto [parameters, result] = types_.signatureAt(pool.secondIndex(pool.secondIndex(index)));
  verdict_.spend(parameters.size());
  for (size_t position = parameters.size(); position > 0 && !verdict_.failed(); --position) {
    pop(parameters[position - 1]);
  }
  if (opcode != Opcode::kInvokestatic && opcode != Opcode::kInvokedynamic) {
    const MemberRef callee = pool.memberRef(index);
    const Type owner = types_.classAt(callee.classIndex);
    if (callee.name[0] == '<') {
      construct(owner, callee);
    } else if (opcode == Opcode::kInvokespecial) {
      checkSpecialOwner(owner, index);
      pop(types_.self());
    } else if (opcode == Opcode::kInvokevirtual) {
      checkProtected(opcode, owner, callee, pop(owner));
    } else {
      pop(owner);
    }
  }
  if (result != kTopType) {
    push(result);
  }
}

// JVMS 4.9.2: invokespecial names this class, a superclass or a direct superinterface.
void TypeMachine::checkSpecialOwner(Type owner, uint16_t index) {
  const ClassFile& file = method_.file;
  const std::string_view name = method_.pool.className(method_.pool.firstIndex(index));
  verdict_.spend(file.interfaces.size());
  if (owner == types_.self() || name == file.superName || std::ranges::count(file.interfaces, name) > 0) {
    return;
  }
  if (!types_.isAssignable(types_.self(), owner)) {
    verdict_.reject("Bad invokespecial instruction: current class isn't assignable to reference class.");
  } else if (method_.pool.tag(index) == Tag::kInterfaceMethodRef) {
    verdict_.reject(
        "Bad invokespecial instruction: interface method reference is in an indirect superinterface.");
  }
}

void TypeMachine::construct(Type owner, const MemberRef& constructor) {
  const Type receiver = popReference();
  if (receiver == kUninitializedThisType) {
    if (owner != types_.self() && method_.pool.className(constructor.classIndex) != method_.file.superName) {
      return verdict_.reject("Bad <init> method call", types_.describe(owner),
                             " is neither this class nor its superclass");
    }
    replaceEverywhere(receiver, types_.self());
    state_.thisIsUninitialized = false;
  } else if (receiver.kind() == Type::Kind::kUninitialized) {
    const Type made = types_.classAt(method_.indexOperand(receiver.payload()));
    if (made != owner) {
      return verdict_.reject("Call to wrong <init> method", "Type ", types_.describe(owner), " is not ",
                             types_.describe(made));
    }
    if (!types_.passesProtectedCheck(owner, constructor, made)) {
      return verdict_.reject("Bad access to protected <init> method");
    }
    replaceEverywhere(receiver, made);
  } else {
    verdict_.reject("Bad operand type when invoking <init>", "Type ", types_.describe(receiver),
                    " is not uninitialized");
  }
}

void TypeMachine::checkProtected(Opcode opcode, Type owner, const MemberRef& member, Type receiver) {
  if (!verdict_.failed() && !types_.passesProtectedCheck(owner, member, receiver)) {
    verdict_.reject(concatenate("Bad access to protected data in ", infoOf(opcode).name), "Type ",
                    types_.describe(receiver), " is not assignable to ", types_.describe(types_.self()));
  }
}

}  // namespace nib::classfile
