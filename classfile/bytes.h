// Big-endian numbers in a view of bytes.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace nib::classfile {

using Bytes = std::span<const uint8_t>;

inline uint16_t readU2(const uint8_t* at) { return static_cast<uint16_t>(at[0] << 8 | at[1]); }
inline uint32_t readU4(const uint8_t* at) { return uint32_t{readU2(at)} << 16 | readU2(at + 2); }
inline uint64_t readU8(const uint8_t* at) { return uint64_t{readU4(at)} << 32 | readU4(at + 4); }
inline int16_t readS2(const uint8_t* at) { return static_cast<int16_t>(readU2(at)); }
inline int32_t readS4(const uint8_t* at) { return static_cast<int32_t>(readU4(at)); }

inline std::string_view asText(Bytes bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline Bytes asBytes(std::string_view text) {
  return {reinterpret_cast<const uint8_t*>(text.data()), text.size()};
}

// A cursor that never leaves its bytes. A read past the end yields zero, or no bytes, and sets truncated().
class Reader {
 public:
  explicit Reader(Bytes bytes) : next_(bytes.data()), remaining_(bytes.size()) {}

  uint8_t u1() { return advance(1) ? next_[-1] : 0; }
  uint16_t u2() { return advance(2) ? readU2(next_ - 2) : 0; }
  uint32_t u4() { return advance(4) ? readU4(next_ - 4) : 0; }
  Bytes take(size_t size) { return advance(size) ? Bytes(next_ - size, size) : Bytes(); }
  void skip(size_t size) { advance(size); }

  const uint8_t* position() const { return next_; }
  size_t remaining() const { return remaining_; }
  bool atEnd() const { return remaining_ == 0; }
  bool truncated() const { return truncated_; }

 private:
  bool advance(size_t size) {
    if (size > remaining_) [[unlikely]] {
      remaining_ = 0;
      truncated_ = true;
      return false;
    }
    next_ += size;
    remaining_ -= size;
    return true;
  }

  const uint8_t* next_;
  size_t remaining_;
  bool truncated_ = false;
};

}  // namespace nib::classfile
