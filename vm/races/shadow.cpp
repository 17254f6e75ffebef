#include "vm/races/shadow.h"

#include <algorithm>
#include <cstring>

namespace nib::races {

template <unsigned kShift>
void Shadow<kShift>::reserve() {
  constexpr size_t kHeapSize = kHeapEnd - kHeapBase;
  cells_ = static_cast<Cell*>(reserveMemory((kHeapSize >> kShift) * sizeof(Cell)));
  cards_ = static_cast<bool*>(reserveMemory(kHeapSize / kCardSize));
}

template <unsigned kShift>
void Shadow<kShift>::move(uintptr_t from, uintptr_t to, size_t size) const {
  while (size > 0) {
    const size_t part = std::min({size, kCardSize - from % kCardSize, kCardSize - to % kCardSize});
    if (cardOf(from) || cardOf(to)) {
      std::memmove(&cellAt(to), &cellAt(from), (part >> kShift) * sizeof(Cell));
      markUsed(to);
    }
    from += part;
    to += part;
    size -= part;
  }
}

template <unsigned kShift>
void Shadow<kShift>::clear(uintptr_t start, uintptr_t end) const {
  while (start < end) {
    const size_t part = std::min(end - start, kCardSize - start % kCardSize);
    if (cardOf(start)) {
      std::memset(&cellAt(start), 0, (part >> kShift) * sizeof(Cell));
      cardOf(start) = part < kCardSize;
    }
    start += part;
  }
}

template class Shadow<0>;
template class Shadow<2>;

}  // namespace nib::races
