// Verification by type inference (JVMS 4.10.2): the states of all paths are merged where they meet, until
// nothing changes.
//
// A subroutine (JVMS 4.10.2.5) is analysed once for all its callers. Each state lists the subroutines that it
// is within on every path, with the locals written since each was entered. After a ret, those locals have the
// subroutine's types and all others the caller's.
#include <map>
#include <set>

#include "classfile/verification/type_machine.h"

namespace nib::classfile {
namespace {

struct ActiveSubroutine {
  uint32_t entry;
  std::vector<bool> written = {};  // by local; those beyond the end were not

  bool wrote(size_t local) const { return local < written.size() && written[local]; }

  // Whether that is news.
  bool noteWrite(size_t local) {
    if (wrote(local)) {
      return false;
    }
    written.resize(std::max(written.size(), local + 1));
    written[local] = true;
    return true;
  }

  bool noteWritesOf(const ActiveSubroutine& other) {
    bool changed = false;
    for (size_t local = other.written.size(); local > 0; --local) {
      changed = (other.written[local - 1] && noteWrite(local - 1)) || changed;
    }
    return changed;
  }
};

using ActiveSubroutines = std::vector<ActiveSubroutine>;

const ActiveSubroutine* findActive(const ActiveSubroutines& active, uint32_t entry) {
  const auto found = std::ranges::find(active, entry, &ActiveSubroutine::entry);
  return found == active.end() ? nullptr : &*found;
}

// An uninitialized object does not survive a jsr or a ret, since its copies could not all be found.
void forgetUninitialized(TypeState& state) {
  const auto isUninitialized = [](Type type) { return type.kind() == Type::Kind::kUninitialized; };
  std::ranges::replace_if(state.locals, isUninitialized, kTopType);
  std::ranges::replace_if(state.stack, isUninitialized, kTopType);
}

class TypeInferrer {
 public:
  explicit TypeInferrer(const MethodUnderTest& method)
      : method_(method),
        code_(method.code.bytecode),
        verdict_(method.verdict),
        machine_(method),
        state_(machine_.state()) {}

  void run() {
    method_.types.letArraysPassForInterfaces();
    flowTo(0);
    // Sweeping through the code in order takes few passes over what compilers emit.
    for (uint32_t offset = 0; !pending_.empty() && !verdict_.failed();) {
      const auto next = pending_.lower_bound(offset);
      offset = next == pending_.end() ? *pending_.begin() : *next;
      pending_.erase(offset);
      runBlock(offset++);
    }
  }

  std::vector<SubroutineExit> exits() const {
    std::vector<SubroutineExit> found;
    for (const auto& [entry, subroutine] : subroutines_) {
      if (subroutine.exit) {
        found.push_back({*subroutine.exit, entry});
      }
    }
    return found;
  }

 private:
  struct BlockEntry {
    TypeState state;
    ActiveSubroutines active;
  };

  // The offsets of the jsr instructions and of the one ret that have been reached.
  struct Subroutine {
    std::set<uint32_t> calls;
    std::optional<uint32_t> exit;
  };

  // A jsr or a ret is a block by itself, so that the states before both are at hand for a return.
  bool startsBlock(uint32_t offset) const {
    const Opcode opcode = method_.opcode(offset);
    return (method_.marks[offset] & kIsJumpTarget) != 0 || isSubroutineCall(opcode) || opcode == Opcode::kRet;
  }

  void runBlock(uint32_t offset) {
    resumeFrom(entries_[offset]);
    while (verdict_.spend(kStepsPerInstruction)) {
      const Opcode opcode = method_.opcode(offset);
      machine_.step(offset, [&] { flowToHandlers(offset); });
      noteWrites();
      if (verdict_.failed()) {
        return;
      }
      if (isSubroutineCall(opcode)) {
        return enterSubroutine(offset);
      }
      if (opcode == Opcode::kRet) {
        return leaveSubroutine(offset);
      }
      method_.forEachTarget(offset, [&](uint32_t target) { flowTo(target); });
      if (!fallsThrough(opcode)) {
        return;
      }
      offset += instructionLength(code_, offset);
      if (offset == code_.size() || startsBlock(offset)) {
        return flowTo(offset);
      }
    }
  }

  void resumeFrom(const BlockEntry& entry) {
    state_ = entry.state;
    active_ = entry.active;
    verdict_.spend(currentSize());
    machine_.restart();
  }

  void noteWrites() {
    for (const uint32_t local : machine_.written()) {
      for (ActiveSubroutine& subroutine : active_) {
        subroutine.noteWrite(local);
      }
      verdict_.spend(active_.size());
    }
  }

  void flowToHandlers(uint32_t offset) {
    noteWrites();
    method_.forEachHandler(offset, [&](const ExceptionHandler& handler) {
      if (method_.code.maxStack == 0) {
        return verdict_.reject("Operand stack overflow", "There is no room for the exception of a handler");
      }
      const Type caught[] = {method_.caughtType(handler)};
      flowTo(handler.target, caught);
    });
  }

  void enterSubroutine(uint32_t call) {
    const uint32_t entry = branchTarget(code_, call);
    if (findActive(active_, entry) != nullptr) {
      return verdict_.reject("Recursive call to jsr entry");
    }
    active_.push_back({entry});
    forgetUninitialized(state_);
    flowTo(entry);
    Subroutine& subroutine = subroutines_[entry];
    subroutine.calls.insert(call);
    if (subroutine.exit) {
      flowBack(*subroutine.exit, call);
    }
  }

  void leaveSubroutine(uint32_t exit) {
    Subroutine& subroutine = subroutines_[state_.local(localIndex(code_, exit)).payload()];
    if (subroutine.exit.value_or(exit) != exit) {
      return verdict_.reject("Multiple returns to single jsr");
    }
    subroutine.exit = exit;
    for (auto call = subroutine.calls.begin(); call != subroutine.calls.end() && !verdict_.failed(); ++call) {
      flowBack(exit, *call);
    }
  }

  // From a ret to the instruction after a jsr.
  void flowBack(uint32_t exit, uint32_t call) {
    verdict_.moveTo(exit);
    const BlockEntry& atExit = entries_[exit];
    const ActiveSubroutine* finished = findActive(atExit.active, branchTarget(code_, call));
    if (finished == nullptr) {
      return verdict_.reject("Illegal return from subroutine");
    }
    resumeFrom(entries_[call]);
    state_.stack = atExit.state.stack;
    state_.thisIsUninitialized = state_.thisIsUninitialized && atExit.state.thisIsUninitialized;
    state_.locals.resize(std::max(state_.locals.size(), finished->written.size()));
    for (size_t local = 0; local < finished->written.size(); ++local) {
      if (finished->wrote(local)) {
        state_.locals[local] = atExit.state.local(local);
      }
    }
    forgetUninitialized(state_);
    for (ActiveSubroutine& outer : active_) {
      outer.noteWritesOf(*finished);
    }
    flowTo(call + instructionLength(code_, call));
  }

  // A measure of the current state, for both the time to merge it and the words to keep it.
  size_t currentSize() const {
    constexpr size_t kOverhead = 32;
    return kOverhead + state_.locals.size() + state_.stack.size() +
           active_.size() * (kOverhead + active_.size() + method_.code.maxLocals);
  }

  void flowTo(uint32_t target) { flowTo(target, state_.stack); }

  void flowTo(uint32_t target, std::span<const Type> stack) {
    if (target == code_.size()) {
      return verdict_.reject("Control flow falls through code end");
    }
    const auto known = entries_.find(target);
    if (known == entries_.end()) {
      if (verdict_.store(currentSize())) {
        entries_[target] = {{state_.locals, {stack.begin(), stack.end()}, state_.thisIsUninitialized},
                            active_};
        pending_.insert(target);
      }
      return;
    }
    BlockEntry& entry = known->second;
    if (!verdict_.spend(currentSize())) {
      return;
    }
    bool changed = mergeStack(entry.state.stack, stack, target);
    changed = mergeLocals(entry.state) || changed;
    changed = mergeSubroutines(entry.active) || changed;
    if (changed) {
      pending_.insert(target);
    }
  }

  bool mergeSlot(Type& into, Type arriving) {
    const Type before = std::exchange(into, method_.types.merge(into, arriving));
    return into != before;
  }

  bool mergeStack(std::vector<Type>& into, std::span<const Type> arriving, uint32_t target) {
    if (into.size() != arriving.size()) {
      verdict_.reject("Inconsistent stack height", "Paths reach ", target, " with ", arriving.size(), " and ",
                      into.size(), " slots");
      return false;
    }
    bool changed = false;
    for (size_t slot = 0; slot < into.size(); ++slot) {
      const Type before = into[slot];
      changed = mergeSlot(into[slot], arriving[slot]) || changed;
      if (into[slot] == kTopType && before != arriving[slot]) {
        verdict_.reject("Mismatched stack types", "Paths reach ", target, " with ",
                        method_.types.describe(before), " and ", method_.types.describe(arriving[slot]));
      }
    }
    return changed;
  }

  bool mergeLocals(TypeState& into) {
    bool changed = state_.thisIsUninitialized && !std::exchange(into.thisIsUninitialized, true);
    if (into.locals.size() > state_.locals.size()) {
      into.locals.resize(state_.locals.size());
      changed = true;
    }
    for (size_t local = 0; local < into.locals.size(); ++local) {
      changed = (into.locals[local] != state_.locals[local] &&
                 mergeSlot(into.locals[local], state_.locals[local])) ||
                changed;
    }
    return changed;
  }

  bool mergeSubroutines(ActiveSubroutines& into) {
    bool changed = std::erase_if(into, [&](const auto& known) {
                     return findActive(active_, known.entry) == nullptr;
                   }) > 0;
    for (ActiveSubroutine& known : into) {
      changed = known.noteWritesOf(*findActive(active_, known.entry)) || changed;
    }
    return changed;
  }

  static constexpr size_t kStepsPerInstruction = 8;

  const MethodUnderTest& method_;
  Bytes code_;
  Verdict& verdict_;
  TypeMachine machine_;
  TypeState& state_;
  ActiveSubroutines active_;
  std::map<uint32_t, BlockEntry> entries_;
  std::map<uint32_t, Subroutine> subroutines_;
  std::set<uint32_t> pending_;
};

}  // namespace

void checkTypesByInference(const MethodUnderTest& method) { TypeInferrer(method).run(); }

std::vector<SubroutineExit> inferSubroutineExits(const MethodUnderTest& method) {
  TypeInferrer inferrer(method);
  inferrer.run();
  return inferrer.exits();
}

}  // namespace nib::classfile
