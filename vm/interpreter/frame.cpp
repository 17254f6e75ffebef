#include "vm/interpreter/frame.h"

#include <algorithm>

#include "classfile/descriptors.h"
#include "vm/heap/roots.h"
#include "vm/interpreter/code.h"
#include "vm/support/metadata.h"

namespace nib {
namespace {

// Neighbouring instructions mostly have the same map.
constinit const uint32_t* lastLargeMap = nullptr;

void visitArguments(const Method* method, Slot* registers, heap::RootVisitor& visit) {
  if (!method->flags.isStatic()) {
    visit(registers++->ref());
  }
  for (const std::string_view type : classfile::Parameters(method->descriptor)) {
    if (classfile::basicType(type) == 'L') {
      visit(registers->ref());
    }
    registers += classfile::slotCount(type[0]);
  }
}

}  // namespace

ReferenceMap ReferenceMap::of(std::span<const uint32_t> words) {
  while (words.size() > 1 && words.back() == 0) {
    words = words.first(words.size() - 1);
  }
  ReferenceMap map;
  map.bits_ = words[0];
  if (words.size() > 1 || (words[0] & kOutOfLine) != 0) {
    if (lastLargeMap == nullptr || !std::ranges::equal(words, std::span(lastLargeMap + 1, *lastLargeMap))) {
      const std::span<uint32_t> stored = metadata::makeArray<uint32_t>(words.size() + 1);
      stored[0] = words.size();
      std::ranges::copy(words, stored.begin() + 1);
      lastLargeMap = stored.data();
    }
    map.bits_ = shortAddress(lastLargeMap) | kOutOfLine;
  }
  return map;
}

Slot* Frame::end() const {
  if (method() == nullptr) {
    return registers + 1;
  }
  return registers + (resumeAt == nullptr ? method()->argumentSlots
                                          : codeContaining(method(), resumeAt - 1)->registerCount);
}

void visitFrames(Frame top, heap::RootVisitor& visit) {
  for (Frame frame = top; frame.registers != nullptr; frame = frame.caller()) {
    const Method* method = frame.method();
    if (method != nullptr && frame.resumeAt == nullptr) {
      visitArguments(method, frame.registers, visit);
    } else if (method != nullptr) {
      const Position& position = codeContaining(method, frame.resumeAt - 1)->positionOf(frame.resumeAt - 1);
      position.references.forEachRegister([&](size_t index) { visit(frame.registers[index].ref()); });
    }
  }
}

}  // namespace nib
