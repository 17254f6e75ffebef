#include "vm/natives/native.h"

#include <algorithm>
#include <vector>

#include "vm/classes/modules.h"

// The linker defines these two around the section that NIB_NATIVES fills.
extern const nib::NativeTable* const firstNativeTable[] __asm__("__start_nib_natives");  // NOLINT(*-c-arrays)
extern const nib::NativeTable* const endOfNativeTables[] __asm__("__stop_nib_natives");  // NOLINT(*-c-arrays)

namespace nib {
namespace {

using TablesByClass = SymbolMap<MetaVector<const NativeTable*>>;
NIB_IMAGE_STATE TablesByClass* tablesByClass = nullptr;

void indexNativeTables() {
  tablesByClass = metadata::make<TablesByClass>();
  for (const NativeTable* table : allNativeTables()) {
    const Symbol name = Symbol::intern(table->className);
    if (tablesByClass->find(name) == nullptr) {
      tablesByClass->set(name, metadata::make<MetaVector<const NativeTable*>>());
    }
    tablesByClass->find(name)->push_back(table);
  }
}

bool onlySetsUpJni(const Method* method) {
  return method->flags.isNative() && method->descriptor == "()V" &&
         (method->name == "registerNatives" || method->name == "initIDs" || method->name == "initNative");
}

}  // namespace

std::span<const NativeTable* const> allNativeTables() { return {firstNativeTable, endOfNativeTables}; }

BoundNative findNative(const Method* method) {
  const Class* owner = method->owner;
  if (!owner->isTrusted && !owner->loader->isBoot()) {
    return {};
  }
  if (tablesByClass == nullptr) {
    indexNativeTables();
  }
  BoundNative bound{onlySetsUpJni(method) ? &detail::NativeThunk<nothingToDo>::run : nullptr, nullptr};
  const MetaVector<const NativeTable*>* tables = tablesByClass->find(owner->name);
  for (const NativeTable* table :
       tables != nullptr ? std::span(*tables) : std::span<const NativeTable* const>()) {
    for (const NativeBinding& binding : table->bindings) {
      if (method->name == binding.name &&
          (binding.descriptor == nullptr || method->descriptor == binding.descriptor)) {
        (binding.isIntrinsic ? bound.intrinsic : bound.native) = binding.function;
      }
    }
  }
  return bound;
}

void bindNatives(Method* method) {
  if (!method->isNativeLookedUp) {
    const BoundNative bound = findNative(method);
    method->native = shortAddress(bound.native);
    method->intrinsic = shortAddress(bound.intrinsic);
    method->isNativeLookedUp = true;
  }
}

}  // namespace nib
