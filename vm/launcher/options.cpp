#include "vm/launcher/options.h"

namespace nib {

const std::string* Options::property(std::string_view name) const {
  for (auto entry = properties.rbegin(); entry != properties.rend(); ++entry) {
    if (entry->name == name) {
      return &entry->value;
    }
  }
  return nullptr;
}

std::string Options::mainModule() const {
  const std::string* name = property("jdk.module.main");
  return name != nullptr ? *name : "";
}

Options& options() {
  static Options instance;
  return instance;
}

}  // namespace nib
