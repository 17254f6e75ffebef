// MappedByteBuffer's load, isLoaded and force. The library has aligned each address to a page.
#include <sys/mman.h>

#include <algorithm>
#include <vector>

#include "vm/io/java_values.h"
#include "vm/natives/native.h"

namespace nib {
namespace {

Result<bool> isResident(int64_t address, int64_t size, int64_t pageCount) {
  std::vector<unsigned char> pages(pageCount + 1);
  TRY(io::checked(mincore(io::pointer(address), size, pages.data())));
  return std::all_of(pages.begin(), pages.begin() + pageCount,
                     [](unsigned char page) { return (page & 1) != 0; });
}

template <int kAdvice>
Result<int32_t> advisePages(int64_t address, int64_t size) {
  return io::checked(madvise(io::pointer(address), size, kAdvice));
}

Result<int32_t> forcePages(Ref /*descriptor*/, int64_t address, int64_t size) {
  return io::checked(msync(io::pointer(address), size, MS_SYNC));
}

}  // namespace

NIB_NATIVES(mappedMemoryNatives, "java/nio/MappedMemoryUtils", native<isResident>("isLoaded0"),
            native<advisePages<MADV_WILLNEED>>("load0"), native<advisePages<MADV_DONTNEED>>("unload0"),
            native<forcePages>("force0"));

}  // namespace nib
