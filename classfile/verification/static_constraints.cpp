// What can be checked in each instruction alone, whether it is reachable or not (JVMS 4.9.1).
#include "classfile/descriptors.h"
#include "classfile/verification/method.h"

namespace nib::classfile {
namespace {

class StaticChecker {
 public:
  explicit StaticChecker(MethodUnderTest& method)
      : method_(method),
        pool_(method.pool),
        code_(method.code.bytecode),
        verdict_(method.verdict),
        version_(method.file.majorVersion) {}

  void run() {
    method_.marks.assign(code_.size(), 0);
    std::vector<uint32_t> jumps;
    for (uint32_t offset = 0; offset < code_.size() && !verdict_.failed();) {
      verdict_.moveTo(offset);
      const uint32_t length = instructionLength(code_, offset);
      if (length == 0) {
        verdict_.reject("Bad instruction", "It is unknown, malformed or cut off");
        return;
      }
      method_.marks[offset] = kStartsInstruction;
      if (isBranch(method_.opcode(offset)) || isSwitch(method_.opcode(offset))) {
        jumps.push_back(offset);
      }
      checkOperands(offset);
      offset += length;
    }
    for (const uint32_t offset : jumps) {
      checkTargets(offset);
    }
    checkHandlers();
    checkVariableRanges();
  }

 private:
  void checkOperands(uint32_t offset) {
    const Opcode opcode = method_.opcode(offset);
    switch (opcode) {
      case Opcode::kLdc:
        return checkConstant(code_[offset + 1], 1);
      case Opcode::kLdcW:
      case Opcode::kLdc2W:
        return checkConstant(method_.indexOperand(offset), infoOf(opcode).pushes);
      case Opcode::kIinc:
      case Opcode::kRet:
        return checkLocal(offset, 'I');
      case Opcode::kTableswitch:
      case Opcode::kLookupswitch:
        return checkSwitch(offset);
      case Opcode::kGetstatic:
      case Opcode::kPutstatic:
      case Opcode::kGetfield:
      case Opcode::kPutfield:
        return checkFieldAccess(opcode, method_.indexOperand(offset));
      case Opcode::kInvokevirtual:
      case Opcode::kInvokespecial:
      case Opcode::kInvokestatic:
      case Opcode::kInvokeinterface:
      case Opcode::kInvokedynamic:
        return checkCall(opcode, offset);
      case Opcode::kNew:
      case Opcode::kAnewarray:
      case Opcode::kMultianewarray:
      case Opcode::kCheckcast:
      case Opcode::kInstanceof:
        return checkClassOperand(opcode, offset);
      case Opcode::kNewarray:
        return require(newarrayElementType(code_[offset + 1]) != '\0', "Illegal newarray instruction");
      default:
        if (const char type = opcode < Opcode::kIstore ? loadedType(opcode) : storedType(opcode);
            type != '\0') {
          checkLocal(offset, type);
        }
    }
  }

  void require(bool holds, std::string_view problem) {
    if (!holds) {
      verdict_.reject(problem);
    }
  }

  bool requireConstant(bool holds, uint32_t index) {
    if (!holds) {
      verdict_.reject(concatenate(index > 0 && index < pool_.count() ? "Illegal type at constant pool entry "
                                                                     : "Illegal constant pool index ",
                                  index, " in class ", withDots(method_.file.name)));
    }
    return holds;
  }

  void checkLocal(uint32_t offset, char type) {
    const uint32_t index = localIndex(code_, offset);
    if (index + slotCount(type) > method_.code.maxLocals) {
      verdict_.reject("Local variable table overflow", "Local index ", index, " is invalid");
    }
  }

  // The slots that ldc would push for a constant; 0 if it cannot be loaded.
  uint32_t slotsOfConstant(uint32_t index) const {
    switch (index < pool_.count() ? pool_.tag(index) : Tag::kUnusable) {
      case Tag::kInteger:
      case Tag::kFloat:
      case Tag::kString:
      case Tag::kMethodHandle:
      case Tag::kMethodType:
        return 1;
      case Tag::kLong:
      case Tag::kDouble:
        return 2;
      case Tag::kClass:
        return version_ >= 49 ? 1 : 0;
      case Tag::kDynamic:
        return slotCount(pool_.dynamic(index).descriptor[0]);
      default:
        return 0;
    }
  }

  void checkConstant(uint32_t index, uint32_t slots) {
    requireConstant(slotsOfConstant(index) == slots, index);
  }

  void checkSwitch(uint32_t offset) {
    for (uint32_t padding = offset + 1; padding % 4 != 0 && version_ < 51; ++padding) {
      require(code_[padding] == 0, "Nonzero padding byte in lookupswitch or tableswitch");
    }
    const SwitchTable table(code_, offset);
    for (uint32_t position = 1; position < table.size(); ++position) {
      require(table.key(position - 1) < table.key(position), "Bad lookupswitch instruction");
    }
  }

  void checkFieldAccess(Opcode opcode, uint16_t index) {
    if (requireConstant(pool_.has(index, Tag::kFieldRef), index) && opcode >= Opcode::kGetfield) {
      require(!pool_.className(pool_.firstIndex(index)).starts_with('['), "Expecting reference to class");
    }
  }

  bool canCall(Opcode opcode, uint16_t index) const {
    switch (opcode) {
      case Opcode::kInvokevirtual:
        return pool_.has(index, Tag::kMethodRef);
      case Opcode::kInvokeinterface:
        return pool_.has(index, Tag::kInterfaceMethodRef);
      case Opcode::kInvokedynamic:
        return pool_.has(index, Tag::kInvokeDynamic);
      default:
        return pool_.has(index, Tag::kMethodRef) ||
               (version_ >= 52 && pool_.has(index, Tag::kInterfaceMethodRef));
    }
  }

  void checkCall(Opcode opcode, uint32_t offset) {
    const uint16_t index = method_.indexOperand(offset);
    if (!requireConstant(canCall(opcode, index), index)) {
      return;
    }
    const auto [name, descriptor] = pool_.nameAndType(pool_.secondIndex(index));
    require(name[0] != '<' || (opcode == Opcode::kInvokespecial && name == "<init>"),
            "Illegal call to internal method");
    if (opcode == Opcode::kInvokeinterface && verdict_.spend(descriptor.size())) {
      require(code_[offset + 3] == parameterSlots(descriptor) + 1,
              "Inconsistent args count operand in invokeinterface");
      require(code_[offset + 4] == 0, "Fourth operand byte of invokeinterface must be zero");
    } else if (opcode == Opcode::kInvokedynamic) {
      require(readU2(&code_[offset + 3]) == 0,
              "Third and fourth operand bytes of invokedynamic must be zero");
    }
  }

  void checkClassOperand(Opcode opcode, uint32_t offset) {
    const uint16_t index = method_.indexOperand(offset);
    if (!requireConstant(pool_.has(index, Tag::kClass), index)) {
      return;
    }
    const size_t dimensions = pool_.className(index).find_first_not_of('[');
    if (opcode == Opcode::kNew) {
      require(dimensions == 0, "Illegal new instruction");
    } else if (opcode == Opcode::kAnewarray) {
      require(dimensions < kMostDimensions,
              "Illegal anewarray instruction, array has more than 255 dimensions");
    } else if (opcode == Opcode::kMultianewarray) {
      const uint8_t given = code_[offset + 3];
      require(given > 0 && given <= dimensions, "Illegal dimension in multianewarray instruction");
    }
  }

  void checkTargets(uint32_t offset) {
    verdict_.moveTo(offset);
    method_.forEachTarget(offset, [&](uint32_t target) {
      if (method_.startsInstruction(target)) {
        method_.marks[target] |= kIsJumpTarget;
      } else {
        verdict_.reject("Illegal target of jump or branch", "No instruction starts at ",
                        static_cast<int32_t>(target));
      }
    });
  }

  bool isRange(uint32_t start, uint32_t end) const {
    return method_.startsInstruction(start) && (end == code_.size() || method_.startsInstruction(end));
  }

  void checkHandlers() {
    for (size_t position = 0; position < method_.code.handlerCount && !verdict_.failed(); ++position) {
      const ExceptionHandler handler = method_.code.handler(position);
      verdict_.moveTo(handler.target);
      if (!isRange(handler.start, handler.end)) {
        verdict_.fail(ErrorKind::kClassFormatError, "Illegal exception table range");
      } else if (!method_.startsInstruction(handler.target)) {
        verdict_.fail(ErrorKind::kClassFormatError, "Illegal exception table handler");
      } else if (!method_.types.isAssignable(method_.caughtType(handler),
                                             method_.types.named("java/lang/Throwable"))) {
        verdict_.reject(
            concatenate("Catch type is not a subclass of Throwable in exception handler ", handler.target));
      }
      method_.marks[handler.start] |= kStartsTryBlock;
      method_.marks[handler.target] |= kIsJumpTarget;
    }
  }

  // JVMS 4.7.13. HotSpot lets this pass in the classes that it can verify by inference.
  void checkVariableRanges() {
    for (const Attribute attribute : method_.code.attributes) {
      if (version_ < 51 || pool_.utf8(attribute.nameIndex) != "LocalVariableTable") {
        continue;
      }
      for (const uint8_t* entry = attribute.bytes.data() + 2; entry < attribute.end(); entry += 10) {
        const uint32_t start = readU2(entry);
        if (!isRange(start, start + readU2(entry + 2))) {
          verdict_.moveTo(start);
          verdict_.fail(ErrorKind::kClassFormatError, "Illegal local variable table range");
        }
      }
    }
  }

  MethodUnderTest& method_;
  const ConstantPool& pool_;
  Bytes code_;
  Verdict& verdict_;
  uint16_t version_;
};

}  // namespace

void checkStaticConstraints(MethodUnderTest& method) { StaticChecker(method).run(); }

}  // namespace nib::classfile
