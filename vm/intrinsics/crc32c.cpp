// java.util.zip.CRC32C, by the processor's instruction for it. Java has checked every range.
#ifdef __x86_64__

#include <nmmintrin.h>

#include <cstring>

#include "threads/work.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

[[gnu::target("sse4.2")]] uint32_t extendCrc(uint32_t crc, std::span<const uint8_t> bytes) {
  for (uint64_t word = 0; bytes.size() >= sizeof word; bytes = bytes.subspan(sizeof word)) {
    std::memcpy(&word, bytes.data(), sizeof word);
    crc = _mm_crc32_u64(crc, word);
  }
  for (const uint8_t byte : bytes) {
    crc = _mm_crc32_u8(crc, byte);
  }
  return crc;
}

std::optional<int32_t> crcOfMemory(int32_t crc, int64_t address, int32_t begin, int32_t end) {
  if (__builtin_cpu_supports("sse4.2") == 0) {
    return {};
  }
  threads::chargeWork(end - begin);
  const auto* bytes = reinterpret_cast<const uint8_t*>(address);
  return static_cast<int32_t>(extendCrc(crc, {bytes + begin, bytes + end}));
}

std::optional<int32_t> crcOfArray(int32_t crc, Ref array, int32_t begin, int32_t end) {
  return crcOfMemory(crc, reinterpret_cast<int64_t>(array.elements<uint8_t>().data()), begin, end);
}

NIB_NATIVES(crc32cIntrinsics, "java/util/zip/CRC32C", intrinsic<crcOfArray>("updateBytes"),
            intrinsic<crcOfMemory>("updateDirectByteBuffer"));

}  // namespace
}  // namespace nib

#endif
