// CRC32 and Adler32. Java has checked every range.
#include <zlib.h>

#include "vm/io/java_values.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

template <auto kUpdate>
struct Checksum {
  static int32_t ofBuffer(int32_t sum, int64_t address, int32_t offset, int32_t length) {
    return static_cast<int32_t>(
        kUpdate(static_cast<uint32_t>(sum), io::pointer<Bytef>(address + offset), length));
  }

  static int32_t ofArray(int32_t sum, Ref array, int32_t offset, int32_t length) {
    return ofBuffer(sum, io::addressOf(array.elements<Bytef>().data()), offset, length);
  }

  static int32_t ofByte(int32_t sum, int32_t value) {
    const auto byte = static_cast<Bytef>(value);
    return ofBuffer(sum, io::addressOf(&byte), 0, 1);
  }
};

using Crc = Checksum<crc32>;
using Adler = Checksum<adler32>;

}  // namespace

NIB_NATIVES(crc32Natives, "java/util/zip/CRC32", native<Crc::ofByte>("update", "(II)I"),
            native<Crc::ofArray>("updateBytes0"), native<Crc::ofBuffer>("updateByteBuffer0"));

NIB_NATIVES(adler32Natives, "java/util/zip/Adler32", native<Adler::ofByte>("update", "(II)I"),
            native<Adler::ofArray>("updateBytes"), native<Adler::ofBuffer>("updateByteBuffer"));

}  // namespace nib
