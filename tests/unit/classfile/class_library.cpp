#include "class_library.h"

namespace nib::classfile::testing {
namespace {

std::string_view packageOf(std::string_view name) {
  return name.substr(0, name.find('/') == std::string_view::npos ? 0 : name.rfind('/'));
}

}  // namespace

const JImage& testImage() {
  static const Result<JImage> image = JImage::open(NIB_TEST_JAVA_HOME "/lib/modules");
  if (!image) {
    std::abort();
  }
  return *image;
}

Status ClassLibrary::check(Bytes bytes) {
  requested_.clear();
  Result<ClassFile> file = parse(bytes);
  if (!file) {
    return file.error();
  }
  Entry self{{}, std::move(*file)};
  if (!self.file.superName.empty()) {
    self.super = find(self.file.superName);
    if (self.super == nullptr) {
      return Error{ErrorKind::kNoClassDefFoundError, std::string(self.file.superName)};
    }
  }
  for (const Entry* super = self.super; super != nullptr; super = super->super) {
    if (super->file.name == self.file.name) {
      return Error{ErrorKind::kLinkageError, "the class is its own superclass"};
    }
  }
  verified_ = &self;
  Status status = verify(self.file.pool(), &self, *this);
  verified_ = nullptr;
  if (!status && status.error().kind == ErrorKind::kPendingException) {
    return Error{ErrorKind::kNoClassDefFoundError, status.error().message};
  }
  return status;
}

const ClassLibrary::Entry* ClassLibrary::find(std::string_view name) {
  if (const auto known = entries_.find(name); known != entries_.end()) {
    return known->second.get();
  }
  std::unique_ptr<Entry> entry = read(name);
  if (entry == nullptr) {
    return nullptr;
  }
  if (!entry->file.superName.empty()) {
    entry->super = find(entry->file.superName);
    if (entry->super == nullptr) {
      return nullptr;
    }
  }
  return entries_.emplace(name, std::move(entry)).first->second.get();
}

std::unique_ptr<ClassLibrary::Entry> ClassLibrary::read(std::string_view name) {
  auto entry = std::make_unique<Entry>();
  std::optional<Bytes> bytes = testImage().findClass(testImage().moduleOfPackage(packageOf(name)), name);
  for (auto jar = jars_.begin(); !bytes && jar != jars_.end(); ++jar) {
    if (auto contents = (*jar)->read(std::string(name) + ".class")) {
      entry->storage = std::move(*contents);
      bytes = entry->storage;
    }
  }
  Result<ClassFile> file = parse(bytes.value_or(Bytes()), {.trusted = true});
  if (!file) {
    return nullptr;
  }
  entry->file = std::move(*file);
  return entry;
}

ClassHierarchy::Class ClassLibrary::load(std::string_view name) {
  requested_.emplace(name);
  return find(name);
}

// The verified class takes the place of the library's class of that name.
ClassHierarchy::Class ClassLibrary::superclassOf(Class klass) {
  const Entry* super = unwrap(klass).super;
  return super != nullptr && super->file.name == verified_->file.name ? verified_ : super;
}

bool ClassLibrary::isProtectedInOtherPackage(Class klass, std::string_view name,
                                             std::string_view descriptor) {
  for (const Entry* entry = &unwrap(klass); entry != nullptr; entry = entry->super) {
    for (const Member& member : descriptor.starts_with('(') ? entry->file.methods : entry->file.fields) {
      if (member.name == name && member.descriptor == descriptor) {
        return (member.flags & kAccProtected) != 0 &&
               packageOf(entry->file.name) != packageOf(verified_->file.name);
      }
    }
  }
  return false;
}

}  // namespace nib::classfile::testing
