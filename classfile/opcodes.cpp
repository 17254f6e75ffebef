#include "classfile/opcodes.h"

namespace nib::classfile {
namespace {

uint64_t wideLength(Bytes code, uint32_t offset) {
  if (offset + 1 >= code.size()) {
    return 0;
  }
  const auto modified = static_cast<Opcode>(code[offset + 1]);
  if (modified == Opcode::kIinc) {
    return 6;
  }
  const bool namesLocal = isBetween(modified, Opcode::kIload, Opcode::kAload) ||
                          isBetween(modified, Opcode::kIstore, Opcode::kAstore) || modified == Opcode::kRet;
  return namesLocal ? 4 : 0;
}

uint64_t switchLength(Bytes code, uint32_t offset) {
  const bool isDense = static_cast<Opcode>(code[offset]) == Opcode::kTableswitch;
  const uint32_t operands = (offset + 4) & ~3U;
  const uint32_t cases = operands + (isDense ? 12 : 8);
  if (cases > code.size()) {
    return 0;
  }
  const int64_t second = readS4(&code[operands + 4]);
  const int64_t count = isDense ? readS4(&code[operands + 8]) - second + 1 : second;
  if (count < (isDense ? 1 : 0)) {
    return 0;
  }
  return cases - offset + count * (isDense ? 4 : 8);
}

}  // namespace

uint32_t instructionLength(Bytes code, uint32_t offset) {
  if (code[offset] >= kOpcodeCount) {
    return 0;
  }
  const auto opcode = static_cast<Opcode>(code[offset]);
  uint64_t length = static_cast<uint8_t>(infoOf(opcode).length);
  if (infoOf(opcode).length == kVaries) {
    length = opcode == Opcode::kWide ? wideLength(code, offset) : switchLength(code, offset);
  }
  return length <= code.size() - offset ? static_cast<uint32_t>(length) : 0;
}

}  // namespace nib::classfile
