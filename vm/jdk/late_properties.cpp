// Programs commonly set a few properties first thing in main, which works because nothing has read them yet.
// The training of the start-up image has, so System.setProperty initializes their readers again.
#include <array>

#include "vm/classes/boot_loader.h"
#include "vm/launcher/options.h"
#include "vm/natives/native.h"
#include "vm/runtime/call.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"

namespace nib {
namespace {

constexpr std::array<std::pair<std::string_view, const char*>, 3> kReadersOfProperties{{
    {"java.locale.providers", "sun/util/locale/provider/LocaleProviderAdapter"},
    {"java.locale.providers", "sun/util/locale/provider/LocaleServiceProviderPool"},
    {"java.util.Arrays.useLegacyMergeSort", "java/util/Arrays$LegacyMergeSort"},
}};

constinit KnownMethod checkPropertyName{"java/lang/System", "checkKey", "(Ljava/lang/String;)V"};
constinit StaticField<Ref> securityManager{"java/lang/System", "security"};
constinit KnownMethod newPropertyPermission{"java/util/PropertyPermission", "<init>",
                                            "(Ljava/lang/String;Ljava/lang/String;)V"};
constinit KnownMethod checkPermission{"java/lang/SecurityManager", "checkPermission",
                                      "(Ljava/security/Permission;)V"};
constinit StaticField<Ref> systemProperties{"java/lang/System", "props"};
constinit KnownMethod storeProperty{"java/util/Properties", "setProperty",
                                    "(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/Object;"};

Status checkMayWrite(const Handle& name) {
  TRY(call<void>(checkPropertyName, name));
  const Handle manager = securityManager.get();
  if (!manager) {
    return {};
  }
  const Ref action = TRY(newString("write"));
  const Ref permission = TRY(construct(newPropertyPermission, name, action));
  return callVirtual<void>(checkPermission, manager, permission);
}

Result<Ref> setSystemProperty(const Handle& name, const Handle& value) {
  TRY(checkMayWrite(name));
  const Handle previous = TRY(callVirtual<Ref>(storeProperty, systemProperties.get(), name, value));
  if (previous && previous->klass() != known::stringClass.get()) {
    return raise(errors::kClassCast, "class {} cannot be cast to class java.lang.String",
                 previous->klass()->externalName());
  }
  const std::string text = toUtf8(name);
  for (const auto& [property, reader] : kReadersOfProperties) {
    if (property == text && options().useImage && requireBootClass(reader)->isInitialized()) {
      TRY(call<void>(KnownMethod(reader, "<clinit>", "()V")));
    }
  }
  return *previous;
}

NIB_NATIVES(latePropertyNatives, "java/lang/System", native<setSystemProperty>("setProperty"));

}  // namespace
}  // namespace nib
