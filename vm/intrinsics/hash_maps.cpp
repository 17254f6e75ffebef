// HashMap and ConcurrentHashMap. An operation is declined if it needs a hashCode or an equals that is not
// known here, or if the bin is long or the table is to grow.
#include "vm/intrinsics/observation.h"
#include "vm/intrinsics/text.h"
#include "vm/natives/native.h"
#include "vm/runtime/identity_hash.h"

namespace nib {
namespace {

constinit KnownClass integerClass{"java/lang/Integer"};
constinit KnownClass longClass{"java/lang/Long"};
constinit KnownClass characterClass{"java/lang/Character"};
constinit KnownClass enumClass{"java/lang/Enum"};
constinit KnownMethod hashCodeOfObject{"java/lang/Object", "hashCode", "()I"};
constinit KnownMethod equalsOfObject{"java/lang/Object", "equals", "(Ljava/lang/Object;)Z"};
constinit InstanceField<uint32_t> valueOfInteger{"java/lang/Integer", "value"};
constinit InstanceField<uint64_t> valueOfLong{"java/lang/Long", "value"};
constinit InstanceField<char16_t> valueOfCharacter{"java/lang/Character", "value"};

// Enum overrides hashCode and equals only to make them final.
bool inheritsFromObject(Class* klass, const Method* method) {
  const Class* owner = klass->virtualMethod(method->vtableIndex)->owner;
  return owner == method->owner || owner == enumClass;
}

// With its upper half folded into the lower, as both maps do.
[[gnu::always_inline]] inline std::optional<uint32_t> spreadHashOf(Ref key) {
  if (!key || sharedStateIsObserved) {
    return {};
  }
  Class* klass = key.klass();
  uint32_t hash = 0;
  if (klass == known::stringClass) {
    hash = hashOfString(key);
  } else if (klass == integerClass) {
    hash = valueOfInteger.get(key);
  } else if (klass == longClass) {
    hash = valueOfLong.get(key) ^ valueOfLong.get(key) >> 32;
  } else if (klass == characterClass) {
    hash = valueOfCharacter.get(key);
  } else if (inheritsFromObject(klass, hashCodeOfObject)) {
    hash = identityHash(key);
  } else {
    return {};
  }
  return hash ^ hash >> 16;
}

// key.equals(other), for two different objects with the same hash.
std::optional<bool> equalsWithSameHash(Ref key, Ref other) {
  if (!key || !other) {
    return {};
  }
  Class* klass = key.klass();
  if (klass == known::stringClass) {
    return other.klass() == klass && haveEqualText(key, other);
  }
  if (klass == integerClass || klass == characterClass) {
    return other.klass() == klass;
  }
  if (klass == longClass) {
    return other.klass() == klass && valueOfLong.get(key) == valueOfLong.get(other);
  }
  return inheritsFromObject(klass, equalsOfObject) ? std::optional(false) : std::nullopt;
}

struct NodeFields {
  InstanceField<uint32_t> hash;
  InstanceField<Ref> key;
  InstanceField<Ref> value;
  InstanceField<Ref> next;

  constexpr NodeFields(const char* owner, const char* valueName)
      : hash(owner, "hash"), key(owner, "key"), value(owner, valueName), next(owner, "next") {}
};

constinit KnownClass hashMapClass{"java/util/HashMap"};
constinit KnownClass nodeClass{"java/util/HashMap$Node"};
constinit InstanceField<Ref> tableOfHashMap{"java/util/HashMap", "table"};
constinit InstanceField<int32_t> sizeOfHashMap{"java/util/HashMap", "size"};
constinit InstanceField<int32_t> thresholdOfHashMap{"java/util/HashMap", "threshold"};
constinit InstanceField<uint32_t> changesOfHashMap{"java/util/HashMap", "modCount"};
constinit NodeFields hashMapNodes{"java/util/HashMap$Node", "value"};
constinit InstanceField<Ref> tableOfConcurrentMap{"java/util/concurrent/ConcurrentHashMap", "table"};
constinit NodeFields concurrentNodes{"java/util/concurrent/ConcurrentHashMap$Node", "val"};

// A longer bin is a tree as a rule, which the library searches faster.
constexpr size_t kLongestChain = 8;

Ref binOf(Ref table, uint32_t hash) {
  return table && table.length() > 0 ? table.element(hash & (table.length() - 1)) : Ref();
}

// The key's node, or null if it has none. Every bin of a HashMap, even a tree, is also a chain.
[[gnu::always_inline]] inline std::optional<Ref> searchBin(NodeFields& fields, Ref node, Ref key,
                                                           uint32_t hash) {
  for (size_t length = 0; node; node = fields.next.get(node)) {
    if (++length == kLongestChain) {
      return {};
    }
    if (fields.hash.get(node) == hash) {
      const Ref other = fields.key.get(node);
      const std::optional<bool> isEqual = other == key ? true : equalsWithSameHash(key, other);
      if (isEqual != false) {
        return isEqual ? std::optional(node) : std::nullopt;
      }
    }
  }
  return Ref();
}

std::optional<Ref> getNode(Ref self, Ref key) {
  const std::optional<uint32_t> hash = spreadHashOf(key);
  return hash ? searchBin(hashMapNodes, binOf(tableOfHashMap.get(self), *hash), key, *hash) : std::nullopt;
}

// Subclasses have hooks for accesses and insertions.
bool isPlainMapWithRoom(Ref map) {
  return map.klass() == hashMapClass && sizeOfHashMap.get(map) < thresholdOfHashMap.get(map) &&
         !sharedStateIsObserved;
}

std::optional<Ref> getIfComputedBefore(Ref self, Ref key, Ref function) {
  const Ref node = function && isPlainMapWithRoom(self) ? getNode(self, key).value_or(Ref()) : Ref();
  const Ref value = node ? hashMapNodes.value.get(node) : Ref();
  return value ? std::optional(value) : std::nullopt;
}

bool tryAddNode(Ref map, uint32_t hash, Ref key, Ref value) {
  const Ref table = tableOfHashMap.get(map);
  Ref last = binOf(table, hash);
  const bool isChain = table && (!last || last.klass() == nodeClass) && nodeClass->isInitialized();
  const Ref node =
      isChain ? heap::tryAllocate(shortAddress(nodeClass.get()), nodeClass->instanceSize) : Ref();
  if (!node) {
    return false;
  }
  hashMapNodes.hash.set(node, hash);
  hashMapNodes.key.set(node, key);
  hashMapNodes.value.set(node, value);
  if (last) {
    while (const Ref next = hashMapNodes.next.get(last)) {
      last = next;
    }
    hashMapNodes.next.set(last, node);
  } else {
    table.setElement(hash & (table.length() - 1), node);
  }
  sizeOfHashMap.set(map, sizeOfHashMap.get(map) + 1);
  changesOfHashMap.set(map, changesOfHashMap.get(map) + 1);
  return true;
}

std::optional<Ref> putValue(Ref self, int32_t hash, Ref key, Ref value, bool onlyIfAbsent) {
  if (!isPlainMapWithRoom(self)) {
    return {};
  }
  const std::optional<Ref> node = searchBin(hashMapNodes, binOf(tableOfHashMap.get(self), hash), key, hash);
  if (!node || !*node) {
    return node && tryAddNode(self, hash, key, value) ? std::optional(Ref()) : std::nullopt;
  }
  const Ref previous = hashMapNodes.value.get(*node);
  if (!onlyIfAbsent || !previous) {
    hashMapNodes.value.set(*node, value);
  }
  return previous;
}

// The nodes that stand for a tree, a move or a reservation have negative hashes.
std::optional<Ref> getConcurrently(Ref self, Ref key) {
  const std::optional<uint32_t> hash = spreadHashOf(key);
  const Ref first = binOf(tableOfConcurrentMap.get(self), hash.value_or(0));
  if (!hash || (first && concurrentNodes.hash.get(first) > INT32_MAX)) {
    return {};
  }
  const std::optional<Ref> node = searchBin(concurrentNodes, first, key, *hash & INT32_MAX);
  return node && *node ? concurrentNodes.value.get(*node) : node;
}

NIB_NATIVES(hashMapIntrinsics, "java/util/HashMap",
            intrinsic<getNode>("getNode", "(Ljava/lang/Object;)Ljava/util/HashMap$Node;"),
            intrinsic<putValue>("putVal"), intrinsic<getIfComputedBefore>("computeIfAbsent"));
NIB_NATIVES(concurrentMapIntrinsics, "java/util/concurrent/ConcurrentHashMap",
            intrinsic<getConcurrently>("get"));

}  // namespace
}  // namespace nib
