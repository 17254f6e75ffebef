#include "vm/runtime/null_pointer_message.h"

#include "classfile/descriptors.h"
#include "classfile/opcodes.h"
#include "vm/runtime/operand_sources.h"

namespace nib {
namespace {

using classfile::Opcode;

// How many fields and elements of a chain such as a.b[0].c are named.
constexpr int kLongestAccessPath = 5;

// In the order of the array loads and of the array stores.
constexpr std::array<std::string_view, 8> kArrayKinds{"int",    "long",         "float", "double",
                                                      "object", "byte/boolean", "char",  "short"};

// What an instruction does with a reference, which lies `depth` slots below the top of the stack.
struct Dereference {
  std::string action;
  size_t depth;
};

std::string withoutJavaLang(const std::string& name) {
  const bool isFamiliar = name.starts_with("java.lang.Object") || name.starts_with("java.lang.String");
  return isFamiliar ? name.substr(name.rfind('.') + 1) : name;
}

bool isNamedCall(Opcode opcode) {
  return isBetween(opcode, Opcode::kInvokevirtual, Opcode::kInvokeinterface);
}

class NullPointerDescriber {
 public:
  NullPointerDescriber(const Method* method, uint32_t offset)
      : method_(method), code_(method->bytecode()), failedAt_(offset) {}

  std::string message() const {
    const std::optional<Dereference> failed = dereference();
    if (!failed) {
      return {};
    }
    const OperandSources sources(method_, failedAt_);
    const std::optional<uint32_t> source = sources.sourceOf(failedAt_, failed->depth);
    const std::string text = expression(sources, failedAt_, failed->depth, kLongestAccessPath);
    if (!source || text.empty()) {
      return fmt::format("Cannot {}", failed->action);
    }
    return fmt::format("Cannot {} because {}\"{}\" is null", failed->action,
                       isNamedCall(opcodeAt(*source)) ? "the return value of " : "", text);
  }

 private:
  Opcode opcodeAt(uint32_t offset) const { return classfile::opcodeAt(code_.bytecode, offset); }

  classfile::MemberRef memberAt(uint32_t offset) const {
    return method_->owner->pool.memberRef(classfile::readU2(&code_.bytecode[offset + 1]));
  }

  std::string qualifiedNameAt(uint32_t offset) const {
    const classfile::MemberRef member = memberAt(offset);
    const std::string owner = dottedName(method_->owner->pool.className(member.classIndex));
    const bool isFamiliar = owner == "java.lang.Object" || owner == "java.lang.String";
    return fmt::format("{}.{}", isFamiliar ? withoutJavaLang(owner) : owner, member.name);
  }

  std::string callAt(uint32_t offset) const {
    std::string parameters;
    for (const std::string_view type : classfile::Parameters(memberAt(offset).descriptor)) {
      parameters += (parameters.empty() ? "" : ", ") + withoutJavaLang(externalTypeName(type));
    }
    return fmt::format("{}({})", qualifiedNameAt(offset), parameters);
  }

  std::optional<Dereference> dereference() const {
    const Opcode opcode = opcodeAt(failedAt_);
    if (isBetween(opcode, Opcode::kIaload, Opcode::kSaload)) {
      return {{fmt::format("load from {} array", kArrayKinds[opcode - Opcode::kIaload]), 1}};
    }
    if (isBetween(opcode, Opcode::kIastore, Opcode::kSastore)) {
      return {{fmt::format("store to {} array", kArrayKinds[opcode - Opcode::kIastore]),
               static_cast<size_t>(infoOf(opcode).pops - 1)}};
    }
    if (isNamedCall(opcode) && opcode != Opcode::kInvokestatic && memberAt(failedAt_).name != "<init>") {
      return {{fmt::format("invoke \"{}\"", callAt(failedAt_)),
               classfile::parameterSlots(memberAt(failedAt_).descriptor)}};
    }
    switch (opcode) {
      case Opcode::kArraylength:
        return {{"read the array length", 0}};
      case Opcode::kAthrow:
        return {{"throw exception", 0}};
      case Opcode::kMonitorenter:
        return {{"enter synchronized block", 0}};
      case Opcode::kMonitorexit:
        return {{"exit synchronized block", 0}};
      case Opcode::kGetfield:
        return {{fmt::format("read field \"{}\"", memberAt(failedAt_).name), 0}};
      case Opcode::kPutfield:
        return {{fmt::format("assign field \"{}\"", memberAt(failedAt_).name),
                 classfile::slotCount(memberAt(failedAt_).descriptor[0])}};
      default:
        return {};
    }
  }

  std::string localName(uint32_t loadOffset, bool isOverwritten) const {
    const uint32_t local = classfile::localIndex(code_.bytecode, loadOffset);
    if (const std::string_view name = code_.localName(method_->owner->pool, local, loadOffset);
        !name.empty()) {
      return std::string(name);
    }
    if (!isOverwritten && local < method_->argumentSlots) {
      uint32_t end = method_->flags.isStatic() ? 0 : 1;
      uint32_t number = 0;
      for (const std::string_view type : classfile::Parameters(method_->descriptor)) {
        if (local >= end) {
          end += classfile::slotCount(type[0]);
          ++number;
        }
      }
      return number == 0 ? "this" : fmt::format("<parameter{}>", number);
    }
    return fmt::format("<local{}>", local);
  }

  // Source text for an operand of the instruction at `user`, or nothing if there is no short one.
  std::string expression(const OperandSources& sources, uint32_t user, size_t depth, int pathLeft) const {
    const std::optional<uint32_t> source = sources.sourceOf(user, depth);
    if (!source || pathLeft == 0 || --stepsLeft_ < 0) {
      return {};
    }
    const Opcode opcode = opcodeAt(*source);
    if (opcode == Opcode::kIload || opcode == Opcode::kAload ||
        isBetween(opcode, Opcode::kIload0, Opcode::kIload3) ||
        isBetween(opcode, Opcode::kAload0, Opcode::kAload3)) {
      return localName(*source, sources.isOverwritten(user, classfile::localIndex(code_.bytecode, *source)));
    }
    if (isBetween(opcode, Opcode::kIconstM1, Opcode::kIconst5)) {
      return std::to_string(static_cast<int32_t>(opcode - Opcode::kIconstM1) - 1);
    }
    switch (opcode) {
      case Opcode::kAconstNull:
        return "null";
      case Opcode::kBipush:
        return std::to_string(static_cast<int8_t>(code_.bytecode[*source + 1]));
      case Opcode::kSipush:
        return std::to_string(classfile::readS2(&code_.bytecode[*source + 1]));
      case Opcode::kIaload:
      case Opcode::kAaload: {
        const std::string array = expression(sources, *source, 1, pathLeft - 1);
        const std::string index = expression(sources, *source, 0, pathLeft);
        return fmt::format("{}[{}]", array.empty() ? "<array>" : array, index.empty() ? "..." : index);
      }
      case Opcode::kGetstatic:
        return qualifiedNameAt(*source);
      case Opcode::kGetfield: {
        const std::string object = expression(sources, *source, 0, pathLeft - 1);
        return fmt::format("{}{}{}", object, object.empty() ? "" : ".", memberAt(*source).name);
      }
      default:
        return isNamedCall(opcode) ? callAt(*source) : std::string();
    }
  }

  const Method* method_;
  classfile::Code code_;
  uint32_t failedAt_;
  mutable int stepsLeft_ = 100;  // Indexes may nest without end, and the C++ stack is small.
};

}  // namespace

std::string describeNullPointer(const Method* method, uint32_t bytecodeOffset) {
  return method->flags.isNative() ? std::string() : NullPointerDescriber(method, bytecodeOffset).message();
}

}  // namespace nib
