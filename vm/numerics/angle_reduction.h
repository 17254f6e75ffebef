// Reduces an angle to the range from -pi/4 to pi/4.
#pragma once

#include "vm/numerics/doubles.h"

namespace nib::strict {

// The angle is quadrant * pi/2 + rest, modulo a whole turn.
struct ReducedAngle {
  unsigned quadrant;  // 0 to 3
  Extended rest;
};

// The angle must be finite.
ReducedAngle reduceAngle(double angle);

}  // namespace nib::strict
