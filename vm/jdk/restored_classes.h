// Some static finals of the class library are given new values when the start-up image is restored, so
// translated code must read them each time instead of holding them as constants.
#pragma once

namespace nib {

struct Class;

bool hasRestoredStatics(const Class* klass);

}  // namespace nib
