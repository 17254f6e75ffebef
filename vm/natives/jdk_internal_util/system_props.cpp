// jdk.internal.util.SystemProps.Raw
#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/jdk/properties.h"
#include "vm/natives/native.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

constexpr const char* kRawProperties = "jdk/internal/util/SystemProps$Raw";

// Names and values by turns.
Result<Ref> rawVmProperties() {
  std::vector<std::string> texts;
  for (Property& property : vmProperties()) {
    texts.push_back(std::move(property.name));
    texts.push_back(std::move(property.value));
  }
  return decodePlatformTexts(texts);
}

// Each value goes where the class's constant for it says, so updates of the JDK are free to renumber them.
Result<Ref> rawPlatformProperties() {
  const int32_t length = StaticField<int32_t>(kRawProperties, "FIXED_LENGTH").get();
  const Handle values = TRY(heap::newArray(arrayClassOf(known::stringClass), length));
  for (const Property& property : platformProperties()) {
    const std::string constant = "_" + property.name + "_NDX";
    const Ref value = TRY(decodePlatformText(property.value));
    values->setElement(StaticField<int32_t>(kRawProperties, constant.c_str()).get(), value);
  }
  return *values;
}

}  // namespace

NIB_NATIVES(systemPropsNatives, kRawProperties, native<rawVmProperties>("vmProperties"),
            native<rawPlatformProperties>("platformProperties"));

}  // namespace nib
