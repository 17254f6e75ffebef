// Single reads and writes of heap and direct byte buffers. The read-only subclasses override the writes.
#include "vm/intrinsics/byte_buffers.h"

#include <cstring>

#include "vm/intrinsics/array_views.h"
#include "vm/intrinsics/observation.h"
#include "vm/natives/native.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

constinit InstanceField<int32_t> positionOfBuffer{"java/nio/Buffer", "position"};
constinit InstanceField<uint32_t> limitOfBuffer{"java/nio/Buffer", "limit"};
constinit InstanceField<uintptr_t> addressOfBuffer{"java/nio/Buffer",
                                                   "address"};  // in the array, if there is one
constinit InstanceField<Ref> segmentOfBuffer{"java/nio/Buffer", "segment"};
constinit InstanceField<Ref> arrayOfBuffer{"java/nio/ByteBuffer", "hb"};
constinit InstanceField<bool> isBigEndianBuffer{"java/nio/ByteBuffer", "bigEndian"};

template <class T>
uint8_t* locateInBuffer(Ref buffer, int32_t index) {
  const std::span<uint8_t> bytes = bytesOfBuffer(buffer);
  return isWithin(index, sizeof(T), std::ssize(bytes)) && !sharedStateIsObserved ? &bytes[index] : nullptr;
}

template <class T>
T inOrderOf(Ref buffer, T value) {
  return sizeof(T) > 1 && isBigEndianBuffer.get(buffer) ? withBytesReversed(value) : value;
}

template <class T>
std::optional<T> getAt(Ref self, int32_t index) {
  const uint8_t* address = locateInBuffer<T>(self, index);
  if (address == nullptr) {
    return {};
  }
  T value{};
  std::memcpy(&value, address, sizeof value);
  return inOrderOf(self, value);
}

template <class T>
std::optional<Ref> putAt(Ref self, int32_t index, T value) {
  uint8_t* address = locateInBuffer<T>(self, index);
  if (address == nullptr) {
    return {};
  }
  value = inOrderOf(self, value);
  std::memcpy(address, &value, sizeof value);
  return self;
}

template <class T, class Outcome>
Outcome advancingIfDone(Ref buffer, Outcome outcome) {
  if (outcome) {
    positionOfBuffer.set(buffer, positionOfBuffer.get(buffer) + sizeof(T));
  }
  return outcome;
}

template <class T>
std::optional<T> getNext(Ref self) {
  return advancingIfDone<T>(self, getAt<T>(self, positionOfBuffer.get(self)));
}

template <class T>
std::optional<Ref> putNext(Ref self, T value) {
  return advancingIfDone<T>(self, putAt(self, positionOfBuffer.get(self), value));
}

#define NIB_BUFFER_ACCESS(Name, T, type)                                                     \
  intrinsic<getNext<T>>("get" Name, "()" type), intrinsic<getAt<T>>("get" Name, "(I)" type), \
      intrinsic<putNext<T>>("put" Name, "(" type ")Ljava/nio/ByteBuffer;"),                  \
      intrinsic<putAt<T>>("put" Name, "(I" type ")Ljava/nio/ByteBuffer;")

#define NIB_BUFFER_ACCESSES                                                              \
  NIB_BUFFER_ACCESS("", int8_t, "B"), NIB_BUFFER_ACCESS("Char", char16_t, "C"),          \
      NIB_BUFFER_ACCESS("Short", int16_t, "S"), NIB_BUFFER_ACCESS("Int", int32_t, "I"),  \
      NIB_BUFFER_ACCESS("Long", int64_t, "J"), NIB_BUFFER_ACCESS("Float", int32_t, "F"), \
      NIB_BUFFER_ACCESS("Double", int64_t, "D")

NIB_NATIVES(heapBufferIntrinsics, "java/nio/HeapByteBuffer", NIB_BUFFER_ACCESSES);
NIB_NATIVES(directBufferIntrinsics, "java/nio/DirectByteBuffer", NIB_BUFFER_ACCESSES);

#undef NIB_BUFFER_ACCESS
#undef NIB_BUFFER_ACCESSES

}  // namespace

std::span<uint8_t> bytesOfBuffer(Ref buffer) {
  if (!buffer || segmentOfBuffer.get(buffer)) {
    return {};
  }
  const Ref array = arrayOfBuffer.get(buffer);
  return {reinterpret_cast<uint8_t*>((array ? array.address() : 0) + addressOfBuffer.get(buffer)),
          limitOfBuffer.get(buffer)};
}

}  // namespace nib
