// Finds the parts of a class file. What is in them is checked in format_checks.h.
#include "classfile/parser.h"

#include "classfile/format_checks.h"

namespace nib::classfile {
namespace {

constexpr uint32_t kClassMagic = 0xCAFEBABE;
constexpr uint16_t kFirstVersionWithPreviews = 56;
constexpr uint16_t kPreviewMinorVersion = 0xFFFF;
constexpr uint16_t kVersionOfJavaZero = 44;

constexpr uint16_t kClassFlags = kAccPublic | kAccFinal | kAccSuper | kAccInterface | kAccAbstract |
                                 kAccSynthetic | kAccAnnotation | kAccEnum;
constexpr uint16_t kMemberFlags =
    kAccPublic | kAccPrivate | kAccProtected | kAccStatic | kAccFinal | kAccSynthetic;
constexpr uint16_t kFieldFlags = kMemberFlags | kAccVolatile | kAccTransient | kAccEnum;
constexpr uint16_t kMethodFlags =
    kMemberFlags | kAccSynchronized | kAccBridge | kAccVarargs | kAccNative | kAccAbstract | kAccStrict;

// By tag, the bytes that follow it; 0 for an unknown one. A Utf8 has its text besides.
constexpr uint8_t kConstantSizes[] = {0, 2, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4, 2, 2};

Error truncatedClass() { return {ErrorKind::kClassFormatError, "Truncated class file"}; }

class Parser {
 public:
  Parser(Bytes bytes, const ParseOptions& options, ClassFile& file)
      : reader_(bytes), options_(options), file_(file) {}

  Status parseAll() {
    RETURN_IF_ERROR(parseVersion());
    RETURN_IF_ERROR(parsePool());
    RETURN_IF_ERROR(checkIsNoModule(file_, readU2(reader_.position()), label()));
    if (!options_.trusted) {
      RETURN_IF_ERROR(FormatChecker(file_, label()).checkPool());
    }
    RETURN_IF_ERROR(parseAfterPool());
    if (!options_.trusted) {
      RETURN_IF_ERROR(FormatChecker(file_, label()).checkClass());
    }
    if (!reader_.atEnd()) {
      return formatError("Extra bytes at the end of class file ", label());
    }
    return {};
  }

  Status parseAfterPool() {
    pool_ = file_.pool();
    RETURN_IF_ERROR(parseNames());
    RETURN_IF_ERROR(parseInterfaces());
    RETURN_IF_ERROR(parseMembers(file_.fields, kFieldFlags, "field"));
    RETURN_IF_ERROR(parseMembers(file_.methods, kMethodFlags, "method"));
    file_.attributes = Attributes::take(reader_);
    if (reader_.truncated()) {
      return truncatedClass();
    }
    reduceInitializerFlags();
    return {};
  }

 private:
  // What messages call the class.
  std::string_view label() const {
    if (!options_.expectedName.empty()) {
      return options_.expectedName;
    }
    return file_.name.empty() ? "<Unknown>" : file_.name;
  }

  // Once the bytes have run out, every other fault is a consequence of that.
  template <typename... Parts>
  Error formatError(const Parts&... parts) const {
    return reader_.truncated() ? truncatedClass()
                               : Error{ErrorKind::kClassFormatError, concatenate(parts...)};
  }

  template <typename... Parts>
  Error malformed(const Parts&... parts) const {
    return formatError(parts..., " in class file ", label());
  }

  Status parseVersion() {
    file_.bytes = reader_.position();
    const uint32_t magic = reader_.u4();
    file_.minorVersion = reader_.u2();
    file_.majorVersion = reader_.u2();
    if (magic != kClassMagic || reader_.truncated()) {
      return malformed("Incompatible magic value ", magic);
    }
    const bool hasValidMinor = file_.majorVersion < kFirstVersionWithPreviews || file_.minorVersion == 0;
    if (file_.majorVersion < kOldestVersion || file_.majorVersion > kNewestVersion || !hasValidMinor) {
      return checkUnusualVersion();
    }
    return {};
  }

  Status checkUnusualVersion() const {
    const auto refuse = [](const auto&... parts) {
      return Error{ErrorKind::kUnsupportedClassVersionError, concatenate(parts...)};
    };
    const std::string version =
        concatenate("class file version ", file_.majorVersion, ".", file_.minorVersion);
    if (file_.majorVersion < kOldestVersion) {
      return refuse(label(), " (", version, ") was compiled with an invalid major version");
    }
    if (file_.majorVersion > kNewestVersion) {
      return refuse(label(), " has been compiled by a more recent version of the Java Runtime (", version,
                    "), this version of the Java Runtime only recognizes class file versions up to ",
                    kNewestVersion, ".0. It was compiled for Java ", file_.majorVersion - kVersionOfJavaZero,
                    ": compile it with --release 17");
    }
    if (file_.minorVersion != kPreviewMinorVersion) {
      return refuse(label(), " (", version, ") was compiled with an invalid non-zero minor version");
    }
    if (file_.majorVersion != kNewestVersion) {
      return refuse(label(), " (", version,
                    ") was compiled with preview features that are unsupported. This version of the Java "
                    "Runtime only recognizes preview features for class file version ",
                    kNewestVersion, ".", kPreviewMinorVersion);
    }
    if (!options_.trusted && !options_.allowsPreview) {
      return refuse("Preview features are not enabled for ", label(), " (", version,
                    "). Try running with '--enable-preview'");
    }
    return {};
  }

  Status parsePool() {
    const uint32_t count = reader_.u2();
    if (count == 0) {
      return malformed("Illegal constant pool size 0");
    }
    file_.poolOffsets.assign(count, ConstantPool::kUnusableOffset);
    uint32_t* offsets = file_.poolOffsets.data();
    const uint8_t* bytes = file_.bytes;
    size_t offset = reader_.position() - bytes;
    const size_t size = offset + reader_.remaining();
    for (uint32_t index = 1; index < count; ++index) {
      if (offset + 3 > size) {
        return truncatedClass();
      }
      const uint8_t tag = bytes[offset];
      offsets[index] = static_cast<uint32_t>(offset);
      if (Tag{tag} == Tag::kUtf8) {
        offset += 3 + readU2(bytes + offset + 1);
        continue;
      }
      if (tag >= std::size(kConstantSizes) || kConstantSizes[tag] == 0) {
        return malformed("Unknown constant tag ", tag);
      }
      offset += 1 + kConstantSizes[tag];
      if ((Tag{tag} == Tag::kLong || Tag{tag} == Tag::kDouble) && ++index == count) {
        return malformed("Invalid constant pool entry ", index - 1);
      }
    }
    reader_.skip(offset - (reader_.position() - bytes));
    return reader_.remaining() < 8 ? truncatedClass() : Status();
  }

  Status parseNames() {
    file_.flags = reader_.u2() & kClassFlags;
    if ((file_.flags & kAccInterface) != 0 && file_.majorVersion < 50) {
      file_.flags |= kAccAbstract;  // Old compilers left it out.
    }
    file_.thisIndex = reader_.u2();
    if (!pool_.has(file_.thisIndex, Tag::kClass)) {
      return malformed("Invalid this class index ", file_.thisIndex, " in constant pool");
    }
    file_.name = pool_.className(file_.thisIndex);
    if (file_.name.starts_with('[')) {
      return malformed("Bad class name");
    }
    if (!options_.expectedName.empty() && options_.expectedName != file_.name) {
      return Error{ErrorKind::kNoClassDefFoundError,
                   concatenate(options_.expectedName, " (wrong name: ", file_.name, ")")};
    }
    const uint16_t superIndex = reader_.u2();
    if (superIndex == 0 && file_.name == "java/lang/Object") {
      return {};
    }
    if (!pool_.has(superIndex, Tag::kClass)) {
      return malformed("Invalid superclass index ", superIndex);
    }
    file_.superName = pool_.className(superIndex);
    return file_.superName.starts_with('[') ? malformed("Bad superclass name") : Status();
  }

  Status parseInterfaces() {
    for (uint32_t left = reader_.u2(); left > 0; --left) {
      const uint16_t index = reader_.u2();
      if (!pool_.has(index, Tag::kClass)) {
        return malformed("Interface name has bad constant pool index ", index);
      }
      if (file_.interfaces.emplace_back(pool_.className(index)).starts_with('[')) {
        return malformed("Bad interface name");
      }
    }
    return {};
  }

  Status parseMembers(std::vector<Member>& members, uint16_t definedFlags, std::string_view kind) {
    const uint32_t count = reader_.u2();
    members.reserve(std::min<size_t>(count, reader_.remaining()));
    for (uint32_t position = 0; position < count; ++position) {
      const uint16_t flags = reader_.u2() & definedFlags;
      const uint16_t name = reader_.u2();
      const uint16_t descriptor = reader_.u2();
      if (!pool_.has(name, Tag::kUtf8)) {
        return malformed("Invalid constant pool index ", name, " for ", kind, " name");
      }
      if (!pool_.has(descriptor, Tag::kUtf8)) {
        return malformed("Invalid constant pool index ", descriptor, " for ", kind, " signature");
      }
      members.push_back({flags, pool_.utf8(name), pool_.utf8(descriptor), Attributes::take(reader_)});
    }
    return {};
  }

  // JVMS 2.9.2: before version 51, <clinit> is static whatever its flags say.
  void reduceInitializerFlags() {
    for (Member& method : file_.methods) {
      if (method.name == "<clinit>") {
        method.flags = file_.majorVersion < 51 ? kAccStatic : method.flags & (kAccStatic | kAccStrict);
      }
    }
  }

  Reader reader_;
  ParseOptions options_;
  ClassFile& file_;
  ConstantPool pool_;
};

}  // namespace

Result<ClassFile> parse(Bytes bytes, const ParseOptions& options) {
  ClassFile file;
  RETURN_IF_ERROR(Parser(bytes, options, file).parseAll());
  return file;
}

ClassFile describe(const ConstantPool& pool) {
  ClassFile file;
  file.bytes = pool.classBytes();
  file.minorVersion = readU2(file.bytes + 4);
  file.majorVersion = readU2(file.bytes + 6);
  file.poolOffsets.assign(pool.offsets().begin(), pool.offsets().end());

  const uint32_t last = pool.count() - (pool.tag(pool.count() - 1) == Tag::kUnusable ? 2 : 1);
  const size_t textLength = pool.tag(last) == Tag::kUtf8 ? pool.utf8(last).size() : 0;
  const uint8_t* afterPool =
      pool.body(last) + kConstantSizes[static_cast<size_t>(pool.tag(last))] + textLength;

  // These bytes were accepted once, so there is no bound to keep and no way to fail.
  static_cast<void>(Parser({afterPool, INT32_MAX}, {.trusted = true}, file).parseAfterPool());
  return file;
}

}  // namespace nib::classfile
