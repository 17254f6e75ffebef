// Where start-up images are kept: beside the executable, in the installed tree, or else in the user's cache.
#pragma once

#include "vm/launcher/options.h"

namespace nib::image {

// Maps the image that suits these options, after making it if need be. False calls for a cold boot.
bool mapStartupImage(const Options& asked);

}  // namespace nib::image
