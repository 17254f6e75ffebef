// The memory behind a java.nio.ByteBuffer.
#pragma once

#include <span>

#include "vm/heap/ref.h"

namespace nib {

// The bytes up to the limit. There are none in a view of a memory segment, whose every access has to be
// checked.
std::span<uint8_t> bytesOfBuffer(Ref buffer);

}  // namespace nib
