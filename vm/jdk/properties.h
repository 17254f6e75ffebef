// The initial system properties, in the two groups that jdk.internal.util.SystemProps asks for. Text is in
// the locale's encoding.
#pragma once

#include <string_view>
#include <vector>

#include "vm/heap/ref.h"
#include "vm/launcher/options.h"
#include "vm/support/result.h"

namespace nib {

// Adopts the locale of the environment. Call it before the rest.
void adoptLocale();

// The VM's own, followed by those of the command line.
std::vector<Property> vmProperties();

// From the operating system, named as the index constants of SystemProps.Raw are: "user_dir".
std::vector<Property> platformProperties();

// Text in the locale's encoding as a String. A byte that is invalid there becomes U+FFFD.
Result<Ref> decodePlatformText(std::string_view text);
Result<Ref> decodePlatformTexts(const std::vector<std::string>& texts);

}  // namespace nib
