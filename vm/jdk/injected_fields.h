// Instance fields that the VM adds to classes of the library. Reflection does not see them; InstanceField
// does.
#pragma once

#include <array>
#include <string_view>

namespace nib {

struct InjectedField {
  std::string_view owner;
  std::string_view name;
  char type;
};

inline constexpr std::array kInjectedFields{
    InjectedField{"java/lang/Class", "protectionDomain", 'L'},
    InjectedField{"java/lang/Class", "signers", 'L'},
    InjectedField{"java/lang/ClassLoader", "vmLoader", 'J'},  // Loader*
    InjectedField{"java/lang/Module", "vmModule", 'J'},       // Module*
    // The Method* that a resolved method or constructor calls, or the Field* of a resolved field.
    InjectedField{"java/lang/invoke/MemberName", "vmTarget", 'J'},
    // See invoke/var_handle_access.cpp.
    InjectedField{"java/lang/invoke/VarHandle", "vmShape", 'J'},
    InjectedField{"java/lang/invoke/VarHandle", "vmClasses", 'J'},
};

}  // namespace nib
