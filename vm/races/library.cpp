#include "vm/races/library.h"

#include <algorithm>

#include "vm/classes/loader.h"

namespace nib::races {
namespace {

using Names = std::initializer_list<std::string_view>;

bool isAnyOf(std::string_view name, Names names) { return std::ranges::find(names, name) != names.end(); }

bool startsWithAnyOf(std::string_view name, Names prefixes) {
  return std::ranges::any_of(prefixes, [name](std::string_view prefix) { return name.starts_with(prefix); });
}

std::string_view outermostNameOf(const Class& klass) {
  const std::string_view name = klass.name;
  return name.substr(0, name.find('$'));
}

Reach reachOfUtility(std::string_view name) {
  if (name.starts_with("concurrent/") || isAnyOf(name, {"Observable", "Properties", "Stack", "TaskQueue",
                                                        "Timer", "TimerTask", "TimerThread", "Vector"})) {
    return Reach::kConcurrent;
  }
  // These are shared freely, and fill their caches without a lock.
  const bool isShared = startsWithAnyOf(
      name, {"Base64", "Currency", "Date", "Format", "HexFormat", "ListResource", "Locale", "Property",
             "Random", "ResourceBundle", "Scanner", "ServiceLoader", "SimpleTimeZone", "TimeZone", "UUID"});
  const bool isInSubpackage =
      name.find('/') != std::string_view::npos &&
      !isAnyOf(name, {"regex/Matcher", "zip/Adler32", "zip/Checksum", "zip/CRC32", "zip/CRC32C"});
  return isShared || isInSubpackage ? Reach::kIncidental : Reach::kContainer;
}

// Of any element type, with its views and its read-only forms.
bool isBuffer(std::string_view name) {
  return name.substr(0, name.rfind('/')) == "java/nio" && name.find("Buffer") != std::string_view::npos &&
         !name.ends_with("Exception");
}

Reach reachOfLibraryClass(const Class& klass) {
  constexpr std::string_view kUtilities = "java/util/";
  const std::string_view name = outermostNameOf(klass);
  if (name.starts_with(kUtilities)) {
    return reachOfUtility(name.substr(kUtilities.size()));
  }
  if (isBuffer(name) ||
      isAnyOf(name,
              {"java/lang/AbstractStringBuilder", "java/lang/StringBuffer", "java/lang/StringBuilder",
               "java/text/DateFormat", "java/text/DecimalFormat", "java/text/DigitList", "java/text/Format",
               "java/text/MessageFormat", "java/text/NumberFormat", "java/text/SimpleDateFormat",
               "java/nio/charset/CharsetDecoder", "java/nio/charset/CharsetEncoder",
               "java/security/MessageDigest", "sun/security/provider/DigestBase"})) {
    return Reach::kContainer;
  }
  return name == "java/lang/Thread" || name.starts_with("java/io/Piped") ? Reach::kConcurrent
                                                                         : Reach::kIncidental;
}

Reach reachOfLibraryMethod(const Method& method) {
  const std::string_view name = outermostNameOf(*method.owner);
  const bool onlyCallsBack = startsWithAnyOf(name, {"java/util/stream/", "java/util/function/"}) ||
                             isAnyOf(name, {"java/lang/Iterable", "java/lang/Object", "java/lang/System"}) ||
                             (name == "java/lang/String" && isAnyOf(method.name, {"valueOf", "join"}));
  return onlyCallsBack || isGoBetween(method) ? Reach::kContainer : reachOfLibraryClass(*method.owner);
}

// These publish with plain accesses: beside a fence, beside a lock that readers do not take, or through the
// final fields of a node.
bool ordersWithFences(const Method& method) {
  return method.owner->name.view().starts_with("java/util/concurrent/ConcurrentHashMap$Tree") ||
         isAnyOf(outermostNameOf(*method.owner),
                 {"java/lang/ClassValue", "java/util/concurrent/ConcurrentSkipListMap",
                  "java/util/concurrent/ForkJoinPool", "java/util/concurrent/SubmissionPublisher"});
}

bool mayBeChecked(const Method& method) {
  return isProgramClass(*method.owner) ||
         (reachOfLibraryMethod(method) == Reach::kContainer && !isGoBetween(method) &&
          !method.owner->name.view().starts_with("java/util/stream/"));
}

// A map makes these at their first use, even if it is only read.
bool isCachedView(const Field& field) {
  return isAnyOf(field.name, {"keySet", "values", "entrySet", "navigableKeySet", "descendingMap",
                              "entrySetView", "navigableKeySetView", "descendingMapView"}) ||
         field.owner->name == "java/util/TreeMap$NavigableSubMap$EntrySetView";
}

// The program cannot guard what the library shares behind its back: statics, and helpers that may be
// singletons.
bool isLibrarysOwn(const Method& method, const Field& field) {
  return !isProgramClass(*method.owner) &&
         (field.flags.isStatic() || reachOfLibraryClass(*field.owner) != Reach::kContainer ||
          isCachedView(field));
}

Treatment treatmentOfVolatile(const Method& method, const Field& field, bool isWrite) {
  const Symbol owner = field.owner->name;
  if (owner == "java/lang/Thread") {
    return isAnyOf(field.name, {"threadStatus", "interrupted"}) ? Treatment::kVolatile : Treatment::kIgnored;
  }
  if (owner == "java/util/concurrent/locks/StampedLock" && field.name == "state" && !isWrite) {
    return isAnyOf(method.name, {"tryOptimisticRead", "tryConvertToOptimisticRead"})
               ? Treatment::kOptimisticRead
               : Treatment::kValidation;
  }
  return Treatment::kVolatile;
}

}  // namespace

bool isLibraryLoader(const Loader& loader) {
  return loader.isBoot() ||
         isAnyOf(loader.object.get().klass()->name, {"jdk/internal/loader/ClassLoaders$PlatformClassLoader",
                                                     "jdk/internal/reflect/DelegatingClassLoader"});
}

bool isProgramClass(const Class& klass) {
  return !isLibraryLoader(*klass.loader) && !klass.name.view().starts_with("com/sun/tools/javac/launcher/");
}

Reach reachOf(const Method& method, Reach caller) {
  return isProgramClass(*method.owner) ? Reach::kProgram : std::max(caller, reachOfLibraryMethod(method));
}

bool isGoBetween(const Method& method) {
  return method.isLambdaForm ||
         startsWithAnyOf(
             method.owner->name,
             {"java/lang/invoke/VarHandle", "java/lang/invoke/LambdaForm$", "java/lang/reflect/Field",
              "java/lang/reflect/Method", "java/security/AccessController",
              "jdk/internal/misc/ScopedMemoryAccess", "jdk/internal/reflect/", "sun/misc/Unsafe"});
}

bool isThreadBookkeeping(const Method& method) {
  return method.owner->name == "java/lang/ThreadGroup" &&
         isAnyOf(method.name, {"add", "addUnstarted", "threadStartFailed", "threadTerminated"});
}

Treatment treatmentOfField(const Method& method, const Field& field, bool isWrite) {
  if (field.flags.isFinal()) {
    return Treatment::kIgnored;
  }
  if (field.flags.isVolatile()) {
    return treatmentOfVolatile(method, field, isWrite);
  }
  if (isWrite && field.name == "exclusiveOwnerThread" && !isProgramClass(*field.owner)) {
    return Treatment::kOwnership;
  }
  if (field.type == 'L' && ordersWithFences(method)) {
    return Treatment::kVolatile;
  }
  return mayBeChecked(method) && !isLibrarysOwn(method, field) ? Treatment::kPlain : Treatment::kIgnored;
}

Treatment treatmentOfElement(const Method& method, bool holdsReferences) {
  if (holdsReferences && ordersWithFences(method)) {
    return Treatment::kVolatile;
  }
  // Most races on a builder show in its count, and need not be reported twice.
  const bool isCounted = method.owner->name == "java/lang/AbstractStringBuilder" &&
                         !isAnyOf(method.name, {"charAt", "reverse", "setCharAt"});
  return mayBeChecked(method) && !isCounted ? Treatment::kPlain : Treatment::kIgnored;
}

}  // namespace nib::races
