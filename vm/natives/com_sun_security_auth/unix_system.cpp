// The user that JAAS's UnixLoginModule logs in.
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <string>
#include <vector>

#include "vm/classes/loader.h"
#include "vm/heap/heap.h"
#include "vm/io/java_values.h"
#include "vm/natives/native.h"
#include "vm/runtime/known.h"

namespace nib {
namespace {

constexpr const char* kUnixSystem = "com/sun/security/auth/module/UnixSystem";
constinit InstanceField<Ref> userNameOfSystem{kUnixSystem, "username"};
constinit InstanceField<int64_t> userIdOfSystem{kUnixSystem, "uid"};
constinit InstanceField<int64_t> groupIdOfSystem{kUnixSystem, "gid"};
constinit InstanceField<Ref> groupsOfSystem{kUnixSystem, "groups"};

Status getUnixInfo(const Handle& self) {
  std::vector<gid_t> groups(std::max(0, getgroups(0, nullptr)));
  groups.resize(std::max(0, getgroups(static_cast<int>(groups.size()), groups.data())));
  const Ref groupArray = TRY(heap::newArray(primitiveArrayClass('J'), static_cast<int32_t>(groups.size())));
  std::ranges::copy(groups, groupArray.elements<int64_t>().begin());
  groupsOfSystem.set(self, groupArray);

  const passwd* user = getpwuid(getuid());
  userIdOfSystem.set(self, getuid());
  groupIdOfSystem.set(self, user != nullptr ? user->pw_gid : getgid());
  if (user != nullptr) {
    const Ref name = TRY(io::fromPlatform(std::string(user->pw_name)));
    userNameOfSystem.set(self, name);
  }
  return {};
}

NIB_NATIVES(unixSystemNatives, kUnixSystem, native<getUnixInfo>("getUnixInfo"));

}  // namespace
}  // namespace nib
