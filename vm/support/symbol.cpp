#include "vm/support/symbol.h"

#include <algorithm>
#include <cstring>

#include "vm/support/address_space.h"
#include "vm/support/metadata.h"

namespace nib {
namespace {

// An open-addressed table. A bucket repeats the hash, so that probing touches no other memory.
struct SymbolBucket {
  uint32_t hash;
  uint32_t entry;
};

constexpr size_t kInitialSymbolBuckets = 1 << 14;

NIB_IMAGE_STATE std::span<SymbolBucket> symbolBuckets;
NIB_IMAGE_STATE size_t symbolCount = 0;

uint32_t hashOfText(std::string_view text) {
  constexpr uint64_t kMultiplier = 0x9e37'79b9'7f4a'7c15;
  uint64_t hash = text.size();
  uint64_t word = 0;
  for (; text.size() >= sizeof word; text.remove_prefix(sizeof word)) {
    std::memcpy(&word, text.data(), sizeof word);
    hash = (hash ^ word) * kMultiplier;
    hash ^= hash >> 29;
  }
  for (const char character : text) {
    word = word << 8 | static_cast<uint8_t>(character);
  }
  return ((hash ^ word) * kMultiplier) >> 32;
}

void growSymbolTable() {
  const std::span<SymbolBucket> old = symbolBuckets;
  symbolBuckets = metadata::makeArray<SymbolBucket>(std::max(kInitialSymbolBuckets, old.size() * 2));
  const size_t mask = symbolBuckets.size() - 1;
  for (const SymbolBucket& bucket : old) {
    if (bucket.entry != 0) {
      size_t index = bucket.hash & mask;
      while (symbolBuckets[index].entry != 0) {
        index = (index + 1) & mask;
      }
      symbolBuckets[index] = bucket;
    }
  }
  const auto oldStart = reinterpret_cast<uintptr_t>(old.data());
  if (!old.empty()) {
    releaseMemory(oldStart, oldStart + old.size_bytes());
  }
}

// The bucket that holds the text, or the empty one where it belongs.
SymbolBucket& bucketOfText(std::string_view text, uint32_t hash) {
  if (symbolCount * 3 >= symbolBuckets.size() * 2) {
    growSymbolTable();
  }
  const size_t mask = symbolBuckets.size() - 1;
  for (size_t index = hash & mask;; index = (index + 1) & mask) {
    SymbolBucket& bucket = symbolBuckets[index];
    if (bucket.entry == 0) {
      return bucket;
    }
    const auto* entry = fromShortAddress<const Symbol::Entry>(bucket.entry);
    if (bucket.hash == hash &&
        text == std::string_view(reinterpret_cast<const char*>(entry + 1), entry->length)) {
      return bucket;
    }
  }
}

}  // namespace

Symbol Symbol::intern(std::string_view text) {
  const uint32_t hash = hashOfText(text);
  SymbolBucket& bucket = bucketOfText(text, hash);
  if (bucket.entry == 0) {
    auto* entry =
        new (metadata::allocate(sizeof(Entry) + text.size())) Entry{hash, static_cast<uint32_t>(text.size())};
    text.copy(reinterpret_cast<char*>(entry + 1), text.size());
    bucket = {hash, shortAddress(entry)};
    ++symbolCount;
  }
  return Symbol(fromShortAddress<const Entry>(bucket.entry));
}

Symbol Symbol::find(std::string_view text) {
  return Symbol(fromShortAddress<const Entry>(bucketOfText(text, hashOfText(text)).entry));
}

}  // namespace nib
