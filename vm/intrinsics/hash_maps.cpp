// Searching HashMap and ConcurrentHashMap, for the keys whose hashCode and equals are known here. Any other
// key is declined, and so is a bin that is long or is being moved.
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

bool hasIdentitySemantics(Class* klass) {
  const auto isInherited = [klass](const Method* method) {
    const Class* owner = klass->virtualMethod(method->vtableIndex)->owner;
    return owner == method->owner || owner == enumClass;
  };
  return isInherited(hashCodeOfObject) && isInherited(equalsOfObject);
}

// Returns use(hash, isEqual), or declines. `hash` has its upper half folded into the lower, as both maps do.
// isEqual(other) serves for another object of the key's class with the same hash.
template <class Use>
[[gnu::always_inline]] inline auto withKey(Ref key, Use use) {
  enum class Kind : uint8_t { kIdentity, kString, kLong, kOwnHash };
  using Outcome = decltype(use(0, [](Ref) { return true; }));
  if (!key || sharedStateIsObserved) {
    return Outcome();
  }
  Class* klass = key.klass();
  Kind kind = Kind::kOwnHash;
  uint32_t hash = 0;
  if (klass == known::stringClass) {
    kind = Kind::kString;
    hash = hashOfString(key);
  } else if (klass == integerClass) {
    hash = valueOfInteger.get(key);
  } else if (klass == longClass) {
    kind = Kind::kLong;
    hash = valueOfLong.get(key) ^ valueOfLong.get(key) >> 32;
  } else if (klass == characterClass) {
    hash = valueOfCharacter.get(key);
  } else if (hasIdentitySemantics(klass)) {
    kind = Kind::kIdentity;
    hash = identityHash(key);
  } else {
    return Outcome();
  }
  return use(hash ^ hash >> 16, [=](Ref other) {
    if (other == key || !other || other.klass() != klass || kind == Kind::kIdentity) {
      return other == key;
    }
    return kind == Kind::kString ? haveEqualText(key, other)
                                 : kind == Kind::kOwnHash || valueOfLong.get(key) == valueOfLong.get(other);
  });
}

struct NodeFields {
  InstanceField<uint32_t> hash;
  InstanceField<Ref> key;
  InstanceField<Ref> value;
  InstanceField<Ref> next;

  constexpr NodeFields(const char* owner, const char* valueName)
      : hash(owner, "hash"), key(owner, "key"), value(owner, valueName), next(owner, "next") {}
};

constinit InstanceField<Ref> tableOfHashMap{"java/util/HashMap", "table"};
constinit NodeFields hashMapNodes{"java/util/HashMap$Node", "value"};
constinit InstanceField<Ref> tableOfConcurrentMap{"java/util/concurrent/ConcurrentHashMap", "table"};
constinit NodeFields concurrentNodes{"java/util/concurrent/ConcurrentHashMap$Node", "val"};

// A longer bin is a tree as a rule, which the library searches faster.
constexpr size_t kLongestChain = 8;

Ref binOf(Ref table, uint32_t hash) {
  return table && table.length() > 0 ? table.element(hash & (table.length() - 1)) : Ref();
}

// The key's node, or null if it has none. Every bin of a HashMap, even a tree, is also a chain.
template <class IsEqual>
std::optional<Ref> searchBin(NodeFields& fields, Ref node, uint32_t hash, IsEqual isEqual) {
  for (size_t length = 0; length < kLongestChain; ++length) {
    if (!node || (fields.hash.get(node) == hash && isEqual(fields.key.get(node)))) {
      return node;
    }
    node = fields.next.get(node);
  }
  return {};
}

std::optional<Ref> getNode(Ref self, Ref key) {
  return withKey(key, [self](uint32_t hash, auto isEqual) {
    return searchBin(hashMapNodes, binOf(tableOfHashMap.get(self), hash), hash, isEqual);
  });
}

// The nodes that stand for a tree, a move or a reservation have negative hashes.
std::optional<Ref> getConcurrently(Ref self, Ref key) {
  return withKey(key, [self](uint32_t hash, auto isEqual) -> std::optional<Ref> {
    const Ref first = binOf(tableOfConcurrentMap.get(self), hash);
    if (first && concurrentNodes.hash.get(first) > INT32_MAX) {
      return {};
    }
    const std::optional<Ref> node = searchBin(concurrentNodes, first, hash & INT32_MAX, isEqual);
    return node && *node ? concurrentNodes.value.get(*node) : node;
  });
}

NIB_NATIVES(hashMapIntrinsics, "java/util/HashMap",
            intrinsic<getNode>("getNode", "(Ljava/lang/Object;)Ljava/util/HashMap$Node;"));
NIB_NATIVES(concurrentMapIntrinsics, "java/util/concurrent/ConcurrentHashMap",
            intrinsic<getConcurrently>("get"));

}  // namespace
}  // namespace nib
