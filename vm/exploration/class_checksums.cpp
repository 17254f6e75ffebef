#include "vm/exploration/class_checksums.h"

#include <algorithm>
#include <cstdio>

#include "vm/classes/definition.h"
#include "vm/races/places.h"

namespace nib::exploration {
namespace {

constexpr size_t kHashDigits = 16;

constinit std::vector<std::string> checksums;
constinit bool anyClassHasChanged = false;

// Empty for the classes that are made as the program runs, whose names and bytes depend on the order.
std::string checksumOf(const Class& klass, std::span<const uint8_t> bytes) {
  const std::string_view name = klass.name;
  if (klass.isHidden || klass.isTrusted || !races::isProgramClass(klass) ||
      name.find("$Proxy") != std::string_view::npos || name.find_first_of("\r\n") != std::string_view::npos) {
    return "";
  }
  return fmt::format("{:016x} {}", races::hashText(classfile::asText(bytes)), name);
}

void takeChecksum(const Class& klass, std::span<const uint8_t> bytes) {
  if (std::string checksum = checksumOf(klass, bytes); !checksum.empty()) {
    checksums.push_back(std::move(checksum));
  }
}

void compareChecksum(const Class& klass, std::span<const uint8_t> bytes) {
  const std::string checksum = checksumOf(klass, bytes);
  const auto hasSameName = [&](std::string_view recorded) {
    return recorded.size() == checksum.size() &&
           recorded.ends_with(std::string_view(checksum).substr(kHashDigits));
  };
  if (!checksum.empty() && std::ranges::count(checksums, checksum) == 0 &&
      std::ranges::any_of(checksums, hasSameName)) {
    anyClassHasChanged = true;
    fmt::print(
        stderr,
        "nib: warning: class {} has changed since the schedule was recorded, so the replay may differ\n",
        klass.externalName());
  }
}

}  // namespace

void startTakingChecksums() { onClassDefined = takeChecksum; }

void startComparingChecksums(std::span<const std::string> recorded) {
  checksums.assign(recorded.begin(), recorded.end());
  onClassDefined = compareChecksum;
}

std::vector<std::string> checksumsSoFar() { return checksums; }

bool hasAnyClassChanged() { return anyClassHasChanged; }

}  // namespace nib::exploration
