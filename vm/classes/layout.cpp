#include "vm/classes/layout.h"

#include <algorithm>
#include <unordered_set>

#include "vm/classes/modules.h"
#include "vm/heap/heap.h"
#include "vm/heap/unloading.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

NIB_IMAGE_STATE Class* classOfMirrors = nullptr;
NIB_IMAGE_STATE InstanceField<Ref> loaderOfMirror{"java/lang/Class", "classLoader"};
NIB_IMAGE_STATE InstanceField<Ref> moduleOfMirror{"java/lang/Class", "module"};
NIB_IMAGE_STATE InstanceField<Ref> componentOfMirror{"java/lang/Class", "componentType"};
NIB_IMAGE_STATE InstanceField<Ref> domainOfMirror{"java/lang/Class", "protectionDomain"};
NIB_IMAGE_STATE InstanceField<Ref> dataOfMirror{"java/lang/Class", "classData"};

// Places the static or the instance fields from `offset` on, and returns their end. At each offset goes the
// widest remaining field that is aligned there, so narrow fields fill the gaps.
uint32_t packFields(std::span<Field> fields, bool statics, uint32_t offset) {
  std::array<size_t, 4> cursors{};  // by log2 of the size
  const auto nextOfWidth = [&](uint32_t shift) -> Field* {
    for (size_t& cursor = cursors[shift]; cursor < fields.size();) {
      Field& field = fields[cursor++];
      if (field.flags.isStatic() == statics && sizeShiftOf(field.type) == shift) {
        return &field;
      }
    }
    return nullptr;
  };
  auto left =
      std::ranges::count_if(fields, [=](const Field& field) { return field.flags.isStatic() == statics; });
  while (left > 0) {
    Field* field = nullptr;
    for (int shift = std::min(std::countr_zero(offset), 3); field == nullptr && shift >= 0; --shift) {
      field = nextOfWidth(shift);
    }
    if (field == nullptr) {
      ++offset;
      continue;
    }
    field->offset = offset;
    offset += 1U << sizeShiftOf(field->type);
    --left;
  }
  return offset;
}

ReferenceKind referenceKindOf(const Class* klass) {
  constexpr std::array<std::string_view, 4> kNames{
      "java/lang/ref/SoftReference", "java/lang/ref/WeakReference", "java/lang/ref/FinalReference",
      "java/lang/ref/PhantomReference"};
  const auto* found = std::ranges::find(kNames, klass->name.view());
  if (found != kNames.end() && klass->loader->isBoot()) {
    return static_cast<ReferenceKind>(found - kNames.begin() + 1);
  }
  return klass->super != nullptr ? klass->super->referenceKind : ReferenceKind::kNone;
}

// JVMS 5.4.5. Overriding any method that has held the slot overrides them all.
bool canOverrideSlot(Class* super, uint32_t index, const Package* package) {
  for (Class* above = super; above != nullptr && index < above->vtableSize; above = above->super) {
    const Method* method = above->virtualMethod(index);
    if (!method->flags.isPackagePrivate() || method->owner->package == package) {
      return true;
    }
  }
  return false;
}

void allocateMirror(Class* klass) {
  const uint32_t size = packFields(klass->fields, true, classOfMirrors->instanceSize);
  const uintptr_t start = heap::allocatePermanent(sizeof(void*) + size);
  *reinterpret_cast<Class**>(start) = klass;
  const Ref mirror = Ref::fromAddress(start + sizeof(void*));
  mirror.at<uint32_t>(0) = shortAddress(classOfMirrors);
  const auto declareReference = [=](uint32_t offset) {
    heap::addPermanentRoot(&mirror.at<Ref>(offset));
    heap::tieToLoader(klass->loader, &mirror.at<Ref>(offset));
  };
  std::ranges::for_each(classOfMirrors->referenceOffsets, declareReference);
  for (const Field& field : klass->fields) {
    if (field.flags.isStatic() && field.type == 'L') {
      declareReference(field.offset);
    }
  }
  klass->mirror = mirror;
}

Thrown raiseFinalOverridden(Symbol name, const Method& inherited) {
  return raise(errors::kIncompatibleClassChange, "class {} overrides final method {}.{}{}", dottedName(name),
               inherited.owner->externalName(), inherited.name, inherited.descriptor);
}

}  // namespace

void placeInHierarchy(Class* klass, Class* super, std::span<Class* const> interfaces) {
  klass->super = super;
  klass->interfaces = metadata::copyOf(interfaces);
  klass->displayIndex = Class::kDisplaySize;
  if (super != nullptr) {
    klass->depth = super->depth + 1;
    klass->display = super->display;
    klass->allInterfaces = super->allInterfaces;
  }
  if (klass->shape == Shape::kInstance && !klass->isInterface() && klass->depth < Class::kDisplaySize) {
    klass->displayIndex = klass->depth;
    klass->display[klass->depth] = shortAddress(klass);
  }

  std::vector<Class*> all(klass->allInterfaces.begin(), klass->allInterfaces.end());
  // Searching the list is quicker than hashing while it is short.
  constexpr size_t kLongestSearch = 64;
  std::unordered_set<const Class*> known;
  const auto add = [&](Class* interface) {
    if (known.empty() && all.size() > kLongestSearch) {
      known.insert(all.begin(), all.end());
    }
    if (known.empty() ? std::ranges::find(all, interface) == all.end() : known.insert(interface).second) {
      all.push_back(interface);
    }
  };
  for (Class* interface : interfaces) {
    add(interface);
    std::ranges::for_each(interface->allInterfaces, add);
  }
  if (all.size() > klass->allInterfaces.size()) {
    klass->allInterfaces = metadata::copyOf(all);
  }
}

void layOutInstance(Class* klass, std::span<Field> fields) {
  const Class* super = klass->super;
  klass->fieldsEnd = packFields(fields, false, super != nullptr ? super->fieldsEnd : kHeaderSize);
  klass->instanceSize = roundUp(klass->fieldsEnd, kObjectAlignment);
  klass->referenceKind = referenceKindOf(klass);
  if (super == nullptr) {
    return;
  }
  const bool isReference = klass->loader->isBoot() && klass->name == "java/lang/ref/Reference";
  std::vector<uint32_t> offsets(super->referenceOffsets.begin(), super->referenceOffsets.end());
  for (const Field& field : fields) {
    if (!field.flags.isStatic() && field.type == 'L' && !(isReference && field.name == "referent")) {
      offsets.push_back(field.offset);
    }
  }
  klass->referenceOffsets = super->referenceOffsets;
  if (offsets.size() > super->referenceOffsets.size()) {
    klass->referenceOffsets = metadata::copyOf(offsets);
  }
}

Result<std::vector<uint32_t>> buildVtable(Class* super, const Package* package, std::span<Method> methods,
                                          Symbol name) {
  const uint32_t inheritedCount = super != nullptr ? super->vtableSize : 0;
  std::vector<uint32_t> vtable;
  std::vector<uint32_t> keys;  // compact, so that the search below is quick
  const auto keyOf = [](const Method& method) { return method.name.hash() ^ method.descriptor.hash(); };
  for (uint32_t index = 0; index < inheritedCount; ++index) {
    vtable.push_back(super->vtable()[index]);
    keys.push_back(keyOf(*super->virtualMethod(index)));
  }
  for (Method& method : methods) {
    if (method.flags.isStatic() || method.flags.isPrivate() || method.isConstructor()) {
      continue;
    }
    const uint32_t key = keyOf(method);
    for (auto at = keys.begin(); (at = std::find(at, keys.end(), key)) != keys.end(); ++at) {
      const auto index = static_cast<int32_t>(at - keys.begin());
      const Method* inherited = super->virtualMethod(index);
      if (inherited->name != method.name || inherited->descriptor != method.descriptor ||
          !canOverrideSlot(super, index, package)) {
        continue;
      }
      if (inherited->flags.isFinal()) {
        return raiseFinalOverridden(name, *inherited);
      }
      vtable[index] = shortAddress(&method);
      method.vtableIndex = index;
    }
    if (method.vtableIndex == Method::kNotVirtual) {
      method.vtableIndex = static_cast<int32_t>(vtable.size());
      vtable.push_back(shortAddress(&method));
    }
  }
  return vtable;
}

Status checkFinalMethodsOfObject(std::span<const Method> methods, Symbol name) {
  for (const Method& inherited : known::objectClass->methods) {
    const auto overrides = [&inherited](const Method& method) {
      return method.name == inherited.name && method.descriptor == inherited.descriptor &&
             !method.flags.isStatic() && !method.flags.isPrivate();
    };
    if (inherited.flags.isFinal() && std::ranges::any_of(methods, overrides)) {
      return raiseFinalOverridden(name, inherited);
    }
  }
  return {};
}

void countOverrides(Class* klass) {
  for (uint32_t index = 0; klass->super != nullptr && index < klass->super->vtableSize; ++index) {
    if (klass->vtable()[index] == klass->super->vtable()[index]) {
      continue;
    }
    for (Class* above = klass->super; above != nullptr && index < above->vtableSize;) {
      Method* overridden = above->virtualMethod(index);
      overridden->overrideCount = std::min(overridden->overrideCount + 1, 2);
      overridden->soleOverride = klass->virtualMethod(index);
      above = overridden->owner->super;
    }
  }
}

void makeMirror(Class* klass, Ref protectionDomain, Ref classData) {
  if (classOfMirrors == nullptr) {
    if (klass->name == "java/lang/Class") {
      classOfMirrors = klass;
      std::ranges::for_each(allClasses(), allocateMirror);
    }
    return;
  }
  allocateMirror(klass);
  loaderOfMirror.set(klass->mirror, klass->loader->object.get());
  componentOfMirror.set(klass->mirror, klass->isArray() ? klass->element->mirror : Ref());
  domainOfMirror.set(klass->mirror, protectionDomain);
  dataOfMirror.set(klass->mirror, classData);
  setModuleOfMirror(klass);
}

void setModuleOfMirror(const Class* klass) {
  moduleOfMirror.set(klass->mirror, klass->module()->object.get());
}

}  // namespace nib
