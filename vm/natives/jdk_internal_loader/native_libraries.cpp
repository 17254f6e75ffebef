// jdk.internal.loader.NativeLibraries. nib's natives stand in for the JDK's own libraries, so those count as
// loaded. No other can be.
#include "vm/launcher/options.h"
#include "vm/natives/native.h"
#include "vm/runtime/exceptions.h"
#include "vm/runtime/strings.h"
#include "vm/support/files.h"

namespace nib {
namespace {

bool isJdkLibrary(const std::string& file) { return isRegularFile(options().javaHome + "/lib/" + file); }

// "libnio.so" gives "nio" if it is built in.
Result<Ref> findBuiltInLibrary(Ref fileName) {
  const std::string file = toUtf8(fileName);
  if (!file.starts_with("lib") || !file.ends_with(".so") || !isJdkLibrary(file)) {
    return Ref();
  }
  return newString(file.substr(3, file.size() - 6));
}

Result<bool> loadNativeLibrary(Ref /*library*/, Ref name, bool isBuiltIn, bool /*isJni*/, bool mustThrow) {
  const std::string path = toUtf8(name);
  if (isBuiltIn || (!mustThrow && !isRegularFile(path))) {
    return isBuiltIn;
  }
  return raise(errors::kUnsatisfiedLink, "{}: nib has no JNI, so it cannot load native libraries", path);
}

// No library has symbols to look up.
int64_t findLibraryEntry() { return 0; }

}  // namespace

NIB_NATIVES(nativeLibrariesNatives, "jdk/internal/loader/NativeLibraries",
            native<findBuiltInLibrary>("findBuiltinLib"), native<loadNativeLibrary>("load"),
            native<nothingToDo>("unload"), native<findLibraryEntry>("findEntry0"));

}  // namespace nib
