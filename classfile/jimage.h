// Reads a jimage, the format of the JDK's lib/modules.
//
// Every lookup checks its bounds, so a damaged image gives missing or wrong resources and nothing worse.
// Compressed images (jlink --compress) are refused.
#pragma once

#include <optional>
#include <string>

#include "classfile/bytes.h"
#include "classfile/result.h"

namespace nib::classfile {

class JImage {
 public:
  // Its path is /module/parent/base.extension, where any part but the base may be missing.
  struct Resource {
    std::string_view module;
    std::string_view parent;
    std::string_view base;
    std::string_view extension;
    Bytes bytes;

    std::string name() const;  // the path within the module
  };

  // Maps the file. The mapping lasts as long as the JImage.
  static Result<JImage> open(const std::string& path);

  // `bytes` must outlive the JImage.
  static Result<JImage> fromMemory(Bytes bytes);

  JImage(JImage&& other) noexcept;
  JImage& operator=(JImage&& other) noexcept;
  ~JImage();

  // The whole image.
  Bytes bytes() const { return layout_.whole; }

  // find("/java.base/java/lang/Object.class"), find("java.base", "java/lang/Object.class") and
  // findClass("java.base", "java/lang/Object") are the same.
  std::optional<Bytes> find(std::string_view path) const;
  std::optional<Bytes> find(std::string_view module, std::string_view name) const;
  std::optional<Bytes> findClass(std::string_view module, std::string_view className) const;

  // The module that has a package, such as "java/lang"; empty if none has.
  std::string_view moduleOfPackage(std::string_view package) const;

  // All resources in no order, among them the directories of the pseudo-modules "modules" and "packages".
  uint32_t resourceCount() const { return layout_.resourceCount; }
  std::optional<Resource> resource(uint32_t index) const;

 private:
  struct Layout {
    Bytes whole;
    Bytes redirects;
    Bytes locationOffsets;
    Bytes locations;
    Bytes strings;
    Bytes contents;
    uint32_t resourceCount;
  };

  explicit JImage(const Layout& layout) : layout_(layout) {}

  // The only resource that can have a path, which is given in pieces.
  std::optional<uint32_t> indexOf(std::initializer_list<std::string_view> path) const;
  std::optional<Bytes> findPieces(std::initializer_list<std::string_view> path) const;
  std::string_view stringAt(uint64_t offset) const;

  Layout layout_;
  bool ownsMapping_ = false;
};

}  // namespace nib::classfile
