#include "vm/jdk/restored_classes.h"

#include <algorithm>
#include <array>

#include "vm/classes/class.h"

namespace nib {

bool hasRestoredStatics(const Class* klass) {
  static constexpr std::array<std::string_view, 5> kNames{
      "java/util/Arrays$LegacyMergeSort", "java/lang/System", "java/util/ImmutableCollections",
      "jdk/internal/misc/UnsafeConstants", "jdk/internal/util/StaticProperty"};
  return std::find(kNames.begin(), kNames.end(), klass->name.view()) != kNames.end();
}

}  // namespace nib
