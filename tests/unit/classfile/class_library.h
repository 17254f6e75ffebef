// Stands in for the VM's class loading: the classes of the JDK and of some jars, as the verifier sees them.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "classfile/jar.h"
#include "classfile/jimage.h"
#include "classfile/parser.h"
#include "classfile/verifier.h"

namespace nib::classfile::testing {

// The image of the JDK that nib was built against.
const JImage& testImage();

class ClassLibrary final : private ClassHierarchy {
 public:
  void addJar(const Jar* jar) { jars_.push_back(jar); }

  // Parses with all checks, then verifies. A class that cannot be loaded is a NoClassDefFoundError.
  Status check(Bytes bytes);

  // The names that the last check() made the verifier ask for.
  const std::set<std::string>& requested() const { return requested_; }

 private:
  struct Entry {
    std::vector<uint8_t> storage;
    ClassFile file;
    const Entry* super = nullptr;
  };

  static const Entry& unwrap(Class klass) { return *static_cast<const Entry*>(klass); }

  const Entry* find(std::string_view name);
  std::unique_ptr<Entry> read(std::string_view name);

  Class load(std::string_view name) override;
  std::string_view nameOf(Class klass) override { return unwrap(klass).file.name; }
  bool isInterface(Class klass) override { return (unwrap(klass).file.flags & kAccInterface) != 0; }
  Class superclassOf(Class klass) override;
  bool isProtectedInOtherPackage(Class klass, std::string_view name, std::string_view descriptor) override;

  std::vector<const Jar*> jars_;
  std::map<std::string, std::unique_ptr<Entry>, std::less<>> entries_;
  std::set<std::string> requested_;
  const Entry* verified_ = nullptr;
};

}  // namespace nib::classfile::testing
