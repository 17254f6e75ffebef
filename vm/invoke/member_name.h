// java.lang.invoke.MemberName, the library's reference to a method or field. Resolving one fills in its
// class, its flags and the injected `vmTarget`.
//
//           28       24      22        21          20      19      18            17       16           0
//   flags   | use    |       | trusted | caller    | type  | field | constructor | method | access flags |
//                              final     sensitive
#pragma once

#include "vm/classes/resolution.h"

namespace nib {

// Both make `member` refer to what reflection has found already. A signature polymorphic method is refused by
// leaving it as it is.
void bindMemberName(Ref member, Method* method);
void bindMemberName(Ref member, Field* field);

// Resolves `member` as an instruction of `from` would; with a null `from`, access is not checked.
Status resolveMemberName(const Handle& member, Class* from);

// Fills in whichever of the class, name and type a resolved member lacks.
Status expandMemberName(const Handle& member);

// What a resolved member refers to; null if it is of the other kind.
Method* methodOfMemberName(Ref member);
Field* fieldOfMemberName(Ref member);

MemberUse useOfMemberName(Ref member);

}  // namespace nib
