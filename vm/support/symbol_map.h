// A map from symbols to metadata, itself in the metadata arena. Entries are never removed.
#pragma once

#include <algorithm>

#include "vm/support/metadata.h"
#include "vm/support/symbol.h"

namespace nib {

template <class T>
class SymbolMap {
 public:
  T* find(Symbol key) const { return key && !entries_.empty() ? entries_[indexOf(key)].value : nullptr; }

  void set(Symbol key, T* value) {
    if (count_ * 2 >= entries_.size()) {
      grow();
    }
    Entry& entry = entries_[indexOf(key)];
    count_ += entry.key ? 0 : 1;
    entry = {key, value};
  }

  // Calls visit(Symbol, T*) for each entry.
  template <class Visit>
  void forEach(Visit visit) const {
    for (const Entry& entry : entries_) {
      if (entry.key) {
        visit(entry.key, entry.value);
      }
    }
  }

 private:
  struct Entry {
    Symbol key;
    T* value = nullptr;
  };

  size_t indexOf(Symbol key) const {
    const size_t mask = entries_.size() - 1;
    size_t index = key.hash() & mask;
    while (entries_[index].key && entries_[index].key != key) {
      index = (index + 1) & mask;
    }
    return index;
  }

  void grow() {
    MetaVector<Entry> old(std::max<size_t>(8, entries_.size() * 2));
    old.swap(entries_);
    for (const Entry& entry : old) {
      if (entry.key) {
        entries_[indexOf(entry.key)] = entry;
      }
    }
  }

  MetaVector<Entry> entries_;
  size_t count_ = 0;
};

}  // namespace nib
