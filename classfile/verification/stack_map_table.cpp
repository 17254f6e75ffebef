#include "classfile/verification/stack_map_table.h"

namespace nib::classfile {
namespace {

// The first frame type of each range.
enum FrameType : uint8_t {
  kSameLocalsOneItem = 64,
  kReservedFrame = 128,
  kSameLocalsOneItemExtended = 247,
  kSameFrameExtended = 251,  // chop frames come before it and append frames after
  kFullFrame = 255,
};

enum ItemTag : uint8_t { kObjectItem = 7, kUninitializedItem = 8 };

// The items whose tags come before those.
constexpr Type kSimpleItems[] = {kTopType,
                                 kIntType,
                                 Type::primitive('F'),
                                 Type::primitive('D'),
                                 Type::primitive('J'),
                                 kNullType,
                                 kUninitializedThisType};

}  // namespace

StackMapTable::StackMapTable(const MethodUnderTest& method, const TypeState& onEntry)
    : method_(method), reader_(method.code.attributes.find(method.pool, "StackMapTable").value_or(Bytes())) {
  if (reader_.atEnd()) {
    return;
  }
  const uint32_t count = reader_.u2();
  frames_.reserve(std::min<size_t>(count, reader_.remaining()));
  locals_ = onEntry.locals;
  Frame frame{0, {0, static_cast<uint32_t>(locals_.size())}, {}, onEntry.thisIsUninitialized};
  while (frames_.size() < count && !method.verdict.failed()) {
    frame.offset += readFrame(frame) + (frames_.empty() ? 0 : 1);
    if (reader_.truncated()) {
      break;
    }
    method.verdict.moveTo(frame.offset);
    if (!method.startsInstruction(frame.offset)) {
      method.verdict.reject("StackMapTable error: bad offset");
    }
    frames_.push_back(frame);
  }
  if (reader_.truncated() || !reader_.atEnd()) {
    undecodable("wrong attribute size");
  }
}

const StackMapTable::Frame* StackMapTable::find(uint32_t offset) const {
  const auto frame = std::ranges::lower_bound(frames_, offset, {}, &Frame::offset);
  return frame != frames_.end() && frame->offset == offset ? &*frame : nullptr;
}

// Turns a frame into the next one, and returns the offset delta.
uint32_t StackMapTable::readFrame(Frame& frame) {
  const uint8_t type = reader_.u1();
  const uint32_t delta = type < kReservedFrame ? type % kSameLocalsOneItem : reader_.u2();
  uint32_t stackItems = 0;
  if (type < kReservedFrame || type == kSameLocalsOneItemExtended) {
    stackItems = type >= kSameLocalsOneItem ? 1 : 0;
  } else if (type < kSameLocalsOneItemExtended) {
    undecodable("reserved frame type");
  } else if (type < kSameFrameExtended) {
    chopLocals(frame, kSameFrameExtended - type);
  } else if (type == kFullFrame) {
    frame.locals = {};
    frame.thisIsUninitialized = false;
    appendLocals(frame, reader_.u2());
    stackItems = reader_.u2();
  } else if (type > kSameFrameExtended) {
    appendLocals(frame, type - kSameFrameExtended);
  }
  frame.stack = {static_cast<uint32_t>(stacks_.size()), 0};
  readTypes(frame, stackItems, stacks_, frame.stack, method_.code.maxStack);
  return delta;
}

void StackMapTable::chopLocals(Frame& frame, uint32_t count) {
  for (; count > 0; --count) {
    if (frame.locals.size == 0) {
      return malformed("bad chop");
    }
    frame.locals.size -= localsOf(frame).back() == kSecondHalfType ? 2 : 1;
  }
  method_.verdict.spend(frame.locals.size);
  frame.thisIsUninitialized = std::ranges::count(localsOf(frame), kUninitializedThisType) > 0;
}

void StackMapTable::appendLocals(Frame& frame, uint32_t count) {
  const Range old = frame.locals;
  if (old.begin + old.size != locals_.size()) {
    if (!method_.verdict.store(old.size)) {
      return;
    }
    frame.locals.begin = locals_.size();
    for (uint32_t slot = 0; slot < old.size; ++slot) {
      locals_.push_back(locals_[old.begin + slot]);
    }
  }
  readTypes(frame, count, locals_, frame.locals, method_.code.maxLocals);
}

// Extends a range that lies at the end of its storage.
void StackMapTable::readTypes(Frame& frame, uint32_t count, std::vector<Type>& storage, Range& range,
                              uint32_t limit) {
  for (; count > 0 && !reader_.truncated() && method_.verdict.store(1); --count) {
    const Type type = storage.emplace_back(readType());
    if (type.isWide()) {
      storage.push_back(kSecondHalfType);
    }
    frame.thisIsUninitialized = frame.thisIsUninitialized || type == kUninitializedThisType;
  }
  range.size = storage.size() - range.begin;
  if (range.size > limit) {
    malformed("bad type array size");
  }
}

Type StackMapTable::readType() {
  const uint8_t tag = reader_.u1();
  if (tag < kObjectItem) {
    return kSimpleItems[tag];
  }
  const uint16_t operand = reader_.u2();
  if (tag == kObjectItem) {
    if (method_.pool.has(operand, Tag::kClass)) {
      return method_.types.classAt(operand);
    }
    undecodable("bad class index");
  } else if (tag == kUninitializedItem) {
    if (method_.startsInstruction(operand) && method_.opcode(operand) == Opcode::kNew) {
      return Type(Type::Kind::kUninitialized, operand);
    }
    malformed("bad offset for Uninitialized");
  } else {
    undecodable("bad verification type");
  }
  return kTopType;
}

// HotSpot does not fall back on inference after these.
void StackMapTable::undecodable(std::string_view problem) {
  method_.verdict.failForGood(ErrorKind::kClassFormatError,
                              concatenate("StackMapTable format error: ", problem));
}

void StackMapTable::malformed(std::string_view problem) {
  method_.verdict.fail(ErrorKind::kClassFormatError, concatenate("StackMapTable format error: ", problem));
}

}  // namespace nib::classfile
