// A file that an option names. It is checked before the boot, and not changed until the program starts.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "vm/launcher/problem.h"

namespace nib::reports {

class OutputFile {
 public:
  constexpr explicit OutputFile(std::string_view option) : option_(option) {}

  // An empty path means that the file is not wanted, and then check() and begin() pass over it. The text must
  // outlive this object.
  void choose(const std::string& path) { path_ = path.c_str(); }
  bool isWanted() const { return *path_ != '\0'; }

  // Whether each can be written, and no two are the same file.
  static Problem check(std::span<OutputFile* const> files);

  // Creates or empties the file.
  Problem begin();

  // After a failure this does nothing.
  void write(std::string_view bytes);
  Problem failure() const;

 private:
  // Opens the file without emptying it.
  Problem open();
  Problem checkAgainst(std::span<OutputFile* const> earlier);
  void removeIfNew();

  std::string_view option_;
  const char* path_ = "";
  int descriptor_ = -1;
  int error_ = 0;
  bool isNew_ = false;
  bool isStandardStream_ = false;
};

}  // namespace nib::reports
