// A map from three words to a number other than 0, with open addressing.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace nib::races {

class InternTable {
 public:
  struct Key {
    uint32_t first;
    uint32_t second;
    uint32_t third;

    bool operator==(const Key&) const = default;
  };

  // 0 if there is none.
  uint32_t find(Key key) const { return entries_.empty() ? 0 : entries_[positionOf(key)].value; }

  void add(Key key, uint32_t value) {
    if (++count_ * 2 > entries_.size()) {
      const size_t size = entries_.empty() ? kFirstSize : entries_.size() * 2;
      for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(size))) {
        if (entry.value != 0) {
          entries_[positionOf(entry.key)] = entry;
        }
      }
    }
    entries_[positionOf(key)] = {key, value};
  }

 private:
  static constexpr size_t kFirstSize = 32;

  struct Entry {
    Key key;
    uint32_t value;
  };

  size_t positionOf(Key key) const {
    const uint64_t mixed =
        ((uint64_t{key.first} << 20) + key.second + (uint64_t{key.third} << 36)) * 0x9e37'79b9'7f4a'7c15;
    const size_t mask = entries_.size() - 1;
    size_t position = mixed >> 38 & mask;
    while (entries_[position].value != 0 && entries_[position].key != key) {
      position = (position + 1) & mask;
    }
    return position;
  }

  std::vector<Entry> entries_;
  size_t count_ = 0;
};

}  // namespace nib::races
