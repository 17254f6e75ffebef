// Calls, and inlining. An inlined method's variables are the registers where its arguments already are.
// Nothing is ever taken back: a guess about the receiver is checked by a guard in front of the inlined code.
#include "classfile/descriptors.h"
#include "vm/heap/unloading.h"
#include "vm/interpreter/mode.h"
#include "vm/interpreter/quickening.h"
#include "vm/natives/native.h"
#include "vm/translator/scope.h"

namespace nib::translator {
namespace {

// In bytes of bytecode.
constexpr size_t kLargestTrivialMethod = 12;
constexpr size_t kLargestInlinedMethod = 64;
constexpr size_t kInliningBudget = 800;

constexpr size_t kDeepestInlining = 6;
constexpr uint32_t kLastInlinedRegister = 200;  // keeps the frame small enough to need no CheckStack

bool isCallOfKind(Operation call, Operation first) { return call >= first && call <= first + kManyArguments; }

// Methods of Math and StrictMath that are single operations.
struct MathOperation {
  std::string_view name;
  std::string_view descriptor;
  Operation operation;
};

constexpr std::array kMathOperations{MathOperation{"sqrt", "(D)D", Operation::kSquareRoot},
                                     MathOperation{"abs", "(D)D", Operation::kDoubleAbsolute},
                                     MathOperation{"abs", "(I)I", Operation::kIntAbsolute},
                                     MathOperation{"min", "(II)I", Operation::kIntMinimum},
                                     MathOperation{"max", "(II)I", Operation::kIntMaximum}};

const MathOperation* mathOperationFor(Operation call, const Instruction& operands) {
  if (!isCallOfKind(call, Operation::kCallStatic0) && !isCallOfKind(call, Operation::kCallIntrinsic0)) {
    return nullptr;
  }
  const Method* method = fromShortAddress<Method>(operands.constant);
  if (method->owner->name != "java/lang/Math" && method->owner->name != "java/lang/StrictMath") {
    return nullptr;
  }
  for (const MathOperation& math : kMathOperations) {
    if (method->name == math.name && method->descriptor == math.descriptor) {
      return &math;
    }
  }
  return nullptr;
}

// A call of a handle may be linked to a static method, which would find a null receiver too late.
bool isCallOfHandle(const classfile::ConstantPool& pool, uint16_t index) {
  const classfile::MemberRef method = pool.memberRef(index);
  const std::string_view named = pool.className(method.classIndex);
  return named == "java/lang/invoke/VarHandle" ||
         (named == "java/lang/invoke/MethodHandle" && method.name != "invokeBasic");
}

}  // namespace

struct Scope::Inlinee {
  Method* method = nullptr;
  Operation guard = Operation::kNullCheck;
  uint32_t expected = 0;
};

void Scope::translateCall(Opcode opcode) {
  const std::string_view descriptor = descriptorAt(method_, bytecode_, offset_);
  const bool hasReceiver = opcode != Opcode::kInvokestatic && opcode != Opcode::kInvokedynamic;
  const uint32_t base = state_.top() - classfile::parameterSlots(descriptor) - (hasReceiver ? 1 : 0);
  const char returnType = classfile::basicType(classfile::returnType(descriptor));
  if (opcode == Opcode::kInvokevirtual && !state_.isNonNull(base) &&
      isCallOfHandle(method_->owner->pool, poolIndexAt(bytecode_, offset_))) {
    const uint16_t receiver = state_.read(base);
    state_.emit(Operation::kNullCheck).operands.first = receiver;
  }
  Instruction operands{};
  const Operation operation = bindOrResolve(operands);
  if (const MathOperation* math = mathOperationFor(operation, operands)) {
    if (classfile::parameterCount(descriptor) == 1) {
      translateUnary(math->operation, base, returnType);
    } else {
      translateBinary(math->operation, returnType, base, base + 1);
    }
  } else if (!translation_.optimizes() || !inlineCall(operation, operands, base)) {
    emitCall(operation, operands, base, returnType);
  }
  lastValueType_ = returnType;
}

void Scope::emitCall(Operation operation, const Instruction& operands, uint32_t base, char returnType) {
  std::vector<uint16_t>& arguments = translation_.assembly.arguments;
  const uint32_t top = state_.top();
  if (isCallOfKind(operation, Operation::kCallSpecial0) && state_.isNonNull(base)) {
    operation = Operation::kCallStatic0 + std::min<size_t>(top - base, kManyArguments);
  }
  for (uint32_t slot = base; slot < top; ++slot) {
    arguments.push_back(state_.read(slot));
  }
  if (isObservedAccess(method_, bytecode_, offset_)) {
    state_.emit(Operation::kObserve);
  }
  state_.popTo(base);  // The callee's frame keeps the arguments alive.
  Emitted& call = state_.emit(operation);
  call.operands = operands;
  call.operands.third = top + kFrameHeaderSlots;
  call.argumentCount = top - base;
  call.firstArgument = arguments.size() - call.argumentCount;
  state_.popAndPushResult(base, returnType);
}

Scope::Inlinee Scope::chooseInlinee(Operation call, const Instruction& operands) const {
  if (isCallOfKind(call, Operation::kCallStatic0) || isCallOfKind(call, Operation::kCallSpecial0)) {
    return {fromShortAddress<Method>(operands.constant)};
  }
  if (isCallOfKind(call, Operation::kCallInterface0)) {
    const auto* site = fromShortAddress<CallSite>(operands.constant);
    return {site->misses == 0 ? fromShortAddress<Method>(site->target) : nullptr, Operation::kGuardClass,
            site->receiverClass};
  }
  if (isCallOfKind(call, Operation::kCallVirtual0) && operands.constant <= UINT16_MAX) {
    auto* resolved = fromShortAddress<Method>(method_->owner->resolved[poolIndexAt(bytecode_, offset_)]);
    const bool isAbstract = resolved->flags.isAbstract();
    if (resolved->overrideCount == (isAbstract ? 1 : 0)) {
      Method* only = isAbstract ? resolved->soleOverride : resolved;
      return {only, Operation::kGuardMethod, shortAddress(only)};
    }
  }
  return {};
}

bool Scope::isWorthInlining(Method* callee) const {
  // A method that has been translated has run, has verified bytecode, and is not replaced by a native.
  if (callee == nullptr || callee->code == nullptr || callee->intrinsic != 0 ||
      callee->flags.isSynchronized() || heap::isUnloaded(callee->owner->loader)) {
    return false;
  }
  size_t depth = 0;
  size_t recursions = 0;
  for (const Scope* scope = this; scope != nullptr; scope = scope->caller_) {
    ++depth;
    recursions += scope->method_ == callee ? 1 : 0;
  }
  const classfile::Code code = callee->bytecode();
  if (depth > kDeepestInlining || recursions > 1 || code.handlerCount > 0 ||
      state_.top() + code.maxLocals + code.maxStack > kLastInlinedRegister ||
      translation_.assembly.inlinedCalls.size() + 1 >= UINT16_MAX) {
    return false;
  }
  return code.bytecode.size() <= kLargestTrivialMethod ||
         (code.bytecode.size() <= kLargestInlinedMethod && translation_.inlinedBytes < kInliningBudget);
}

bool Scope::inlineCall(Operation call, const Instruction& operands, uint32_t base) {
  const Inlinee inlinee = chooseInlinee(call, operands);
  if (!interpreterMode().inlines || !isWorthInlining(inlinee.method) ||
      isObservedAccess(method_, bytecode_, offset_)) {
    return false;
  }
  // Resolving may collect, and the last receiver of a guarded call may be gone.
  const Handle keptLoaded = inlinee.method->owner->mirror;
  Flow flow(inlinee.method);
  if (flow.hasLoops() || flow.hasSubroutines()) {
    return false;
  }
  Assembly& assembly = translation_.assembly;
  translation_.inlinedBytes += flow.bytecode().size();
  const Position callPosition = state_.position;
  const char returnType = inlinee.method->returnType;

  const bool isGuarded = inlinee.guard != Operation::kNullCheck;
  const Label ordinaryCall = isGuarded ? assembly.newLabels(1) : kNowhere;
  if (isGuarded || (!inlinee.method->flags.isStatic() && !state_.isNonNull(base))) {
    const uint16_t receiver = state_.read(base);
    Instruction& check = state_.emitJump(inlinee.guard, ordinaryCall).operands;
    check.first = receiver;
    check.result = operands.constant;
    check.setImmediate(inlinee.expected);
    state_.markNonNull(base);
  }
  std::vector<Operand> arguments;
  for (uint32_t slot = base; slot < state_.top(); ++slot) {
    arguments.push_back(state_[slot]);
  }

  Scope scope(translation_, inlinee.method, flow, base, this);
  assembly.inlinedCalls.push_back({inlinee.method, index_, static_cast<uint16_t>(offset_)});
  scope.index_ = assembly.inlinedCalls.size();
  if (flow.storesToArguments()) {
    state_.sendHome(base);
  } else {
    scope.fixedArguments_ = arguments;
  }
  const bool endsInReturn = classfile::opcodeAt(flow.bytecode(), flow.block(0).end - 1) != Opcode::kAthrow;
  const uint32_t firstMarkable = state_.firstMarkable;
  if (isGuarded || flow.order().size() > 1 || !endsInReturn) {
    scope.returnLabel_ = assembly.newLabels(1);
    state_.firstMarkable = base;
  }
  scope.translateBlocks();
  state_.firstMarkable = firstMarkable;
  state_.position = callPosition;
  if (scope.returnLabel_ == kNowhere) {
    return true;
  }

  if (isGuarded) {
    state_.popTo(base);
    for (const Operand& argument : arguments) {
      state_.push(argument);
    }
    const size_t firstCold = assembly.code.size();
    state_.bind(ordinaryCall);
    emitCall(call, operands, base, returnType);
    scope.resultWriters_.push_back(assembly.code.size() - 1);
    state_.emitJump(Operation::kGoto, scope.returnLabel_);
    for (Emitted& emitted : std::span(assembly.code).subspan(firstCold)) {
      emitted.isCold = true;
    }
  }
  state_.bind(scope.returnLabel_);
  state_.popTo(base);
  if (returnType != 'V') {
    state_.push(Operand::atHome(returnType == 'L'), returnType);
    state_.writers = scope.canRedirectResult_ ? scope.resultWriters_ : std::vector<uint32_t>();
  }
  return true;
}

// Leaves the result where the first argument was.
void Scope::returnToCaller() {
  const char type = method_->returnType;
  const uint32_t size = classfile::slotCount(type);
  const Operand value = size > 0 ? state_[state_.top() - size] : Operand();
  const bool outlivesScope =
      value.isConstant() || (value.kind == Operand::Kind::kAlias && value.source < base_);
  if (size == 0) {
    state_.popTo(base_);
    state_.writers.clear();
  } else if (returnLabel_ == kNowhere && outlivesScope) {
    state_.popTo(base_);
    state_.push(value, type);
    state_.writers.clear();
  } else {
    state_.replaceWithTop(base_, type);
    canRedirectResult_ = canRedirectResult_ && !state_.writers.empty();
    resultWriters_.insert(resultWriters_.end(), state_.writers.begin(), state_.writers.end());
  }
  if (returnLabel_ != kNowhere) {
    state_.emitJump(Operation::kGoto, returnLabel_);
  }
}

}  // namespace nib::translator
