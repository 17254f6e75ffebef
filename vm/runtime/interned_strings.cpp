// The table behind String.intern: open addressing, with weak entries.
#include <algorithm>

#include "classfile/bytes.h"
#include "classfile/modified_utf8.h"
#include "vm/runtime/strings.h"
#include "vm/support/metadata.h"

namespace nib {
namespace {

struct InternTable {
  struct Entry {
    uint32_t hash = 0;  // 0 if the entry has never been used
    Ref string;         // null once the string has died
  };

  MetaVector<Entry> entries = MetaVector<Entry>(4096);
  MetaVector<uint32_t> young;  // the entries that a young collection must visit
  size_t usedCount = 0;

  // The entry with these characters, or the unused one where they belong.
  Entry& find(uint32_t hash, std::span<const uint8_t> bytes, bool isLatin1) {
    for (size_t index = hash;; ++index) {
      Entry& entry = entries[index & (entries.size() - 1)];
      if (entry.hash == 0) {
        return entry;
      }
      if (entry.hash == hash && entry.string) {
        const StringView other(entry.string);
        if (other.isLatin1() == isLatin1 && std::ranges::equal(other.bytes(), bytes)) {
          return entry;
        }
      }
    }
  }

  void add(Entry added) {
    size_t index = added.hash & (entries.size() - 1);
    while (entries[index].hash != 0) {
      index = (index + 1) & (entries.size() - 1);
    }
    entries[index] = added;
    ++usedCount;
    if (added.string.isYoung()) {
      young.push_back(index);
    }
  }

  void rebuild() {
    const size_t liveCount = std::ranges::count_if(entries, [](Entry entry) { return bool(entry.string); });
    const MetaVector<Entry> old =
        std::exchange(entries, MetaVector<Entry>(std::bit_ceil(liveCount * 3 + 4096)));
    young.clear();
    usedCount = 0;
    for (const Entry entry : old) {
      if (entry.string) {
        add(entry);
      }
    }
  }
};

NIB_IMAGE_STATE InImage<InternTable> internTable;

uint32_t hashOfCharacters(std::span<const uint8_t> bytes) {
  return static_cast<uint32_t>(std::hash<std::string_view>()(classfile::asText(bytes))) | 1U << 31;
}

}  // namespace

Ref intern(Ref string) {
  const StringView view(string);
  const uint32_t hash = hashOfCharacters(view.bytes());
  if (const Ref existing = internTable->find(hash, view.bytes(), view.isLatin1()).string) {
    return existing;
  }
  internTable->add({hash, string});
  if (internTable->usedCount * 3 > internTable->entries.size() * 2) {
    internTable->rebuild();
  }
  return string;
}

Result<Ref> internedString(std::string_view text) {
  if (classfile::isAscii(text)) {
    const classfile::Bytes bytes = classfile::asBytes(text);
    if (const Ref existing = internTable->find(hashOfCharacters(bytes), bytes, true).string) {
      return existing;
    }
  }
  return intern(TRY(newString(text)));
}

void visitInternedStrings(heap::RootVisitor& visit) {
  for (InternTable::Entry& entry : internTable->entries) {
    if (entry.string) {
      visit(entry.string);
    }
  }
}

void visitYoungInternedStrings(heap::RootVisitor& visit) {
  std::erase_if(internTable->young, [&visit](uint32_t index) {
    Ref& string = internTable->entries[index].string;
    visit(string);
    return !string.isYoung();
  });
}

}  // namespace nib
