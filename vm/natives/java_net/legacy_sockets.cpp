// Two properties ask JDK 17 for the socket classes of JDK 12, which have natives of their own. nib serves
// such a program with the present classes, which follow the same specification.
#include "vm/natives/native.h"

namespace nib {
namespace {

bool usesLegacySockets() { return false; }

}  // namespace

NIB_NATIVES(socketImplNatives, "java/net/SocketImpl", native<usesLegacySockets>("usePlainSocketImpl"));
NIB_NATIVES(datagramSocketNatives, "java/net/DatagramSocket",
            native<usesLegacySockets>("usePlainDatagramSocketImpl"));

}  // namespace nib
