// --make-image: boots and trains the class library, saves it, and exits.
#pragma once

#include "vm/launcher/options.h"

namespace nib::image {

// The options to make an image with. Of those that were asked for, only the JDK and the main module count.
Options optionsForMaking(const Options& asked);

// The body of the main thread.
[[noreturn]] void makeImage();

}  // namespace nib::image
