// Reading, writing and closing for all channels, and the means to wake a thread that is doing so.
#include <sys/socket.h>
#include <sys/uio.h>

#include "vm/io/descriptors.h"
#include "vm/io/sockets.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_nio_ch/io_status.h"

namespace nib {
namespace {

Thrown raiseStreamError(int error) {
  return error == ECONNRESET ? raise(ErrorType{"sun/net/ConnectionResetException"}, "Connection reset")
                             : io_status::raiseIoError(error);
}

Thrown raiseDatagramError(int error) {
  return error == ECONNREFUSED ? raise(ErrorType{"java/net/PortUnreachableException"})
                               : io::raiseSocketError(error);
}

template <io_status::RaiseError kRaise>
struct Dispatcher {
  static Result<int32_t> read(Ref descriptor, int64_t address, int32_t size) {
    return io_status::ofRead(io::read(io::fdOf(descriptor), io::Bytes(io::pointer(address), size)), kRaise);
  }

  static Result<int64_t> scatter(Ref descriptor, int64_t parts, int32_t count) {
    const int fd = io::fdOf(descriptor);
    return io_status::ofRead<int64_t>(
        io::whenReady(fd, POLLIN, [=] { return readv(fd, io::pointer<iovec>(parts), count); }), kRaise);
  }

  static Result<int32_t> write(Ref descriptor, int64_t address, int32_t size) {
    return io_status::of(io::write(io::fdOf(descriptor), io::Bytes(io::pointer(address), size)), kRaise);
  }

  static Result<int64_t> gather(Ref descriptor, int64_t parts, int32_t count) {
    return io_status::of<int64_t>(
        io::write(io::fdOf(descriptor), std::span(io::pointer<const iovec>(parts), count)), kRaise);
  }
};

using FileDispatcher = Dispatcher<io_status::raiseIoError>;
using SocketDispatcher = Dispatcher<raiseStreamError>;
using DatagramDispatcher = Dispatcher<raiseDatagramError>;

Result<int32_t> sendDatagram(Ref descriptor, int64_t address, int32_t size, int64_t target,
                             int32_t targetSize) {
  const int fd = io::fdOf(descriptor);
  const auto send = [=] {
    return sendto(fd, io::pointer(address), size, MSG_DONTWAIT, io::pointer<sockaddr>(target), targetSize);
  };
  return io_status::of(io::whenReady(fd, POLLOUT, send), raiseDatagramError);
}

// Only a connected channel is told that an earlier datagram was refused.
Result<int32_t> receiveDatagram(Ref descriptor, int64_t address, int32_t size, int64_t sender,
                                bool isConnected) {
  const int fd = io::fdOf(descriptor);
  const auto receive = [=] {
    socklen_t senderSize = sizeof(sockaddr_in6);
    return recvfrom(fd, io::pointer(address), size, MSG_DONTWAIT, io::pointer<sockaddr>(sender), &senderSize);
  };
  while (true) {
    const ssize_t count = io::whenReady(fd, POLLIN, receive);
    if (count >= 0 || errno != ECONNREFUSED || isConnected) {
      return io_status::of(count, raiseDatagramError);
    }
  }
}

Status disconnectDatagrams(Ref descriptor) {
  const io::SocketAddress nowhere{};
  return io::checkSocketCall(connect(io::fdOf(descriptor), &nowhere.generic, sizeof(sockaddr_in6)));
}

Result<int32_t> closeChannelNumber(int32_t fd) { return fd == -1 ? 0 : io::checked(io::close(fd)); }

Result<int32_t> closeChannel(Ref descriptor) { return closeChannelNumber(io::fdOf(descriptor)); }

Result<int32_t> duplicateOnto(Ref source, Ref target) {
  return io::checked(io::replace(io::fdOf(target), io::fdOf(source)));
}

// A socket whose peer is gone: reading it ends at once, and writing fails. One is kept from the start, since
// a process that has run out of descriptors must still be able to close some.
constinit int deadSocket = -1;

Status makeDeadSocket() {
  if (deadSocket == -1) {
    std::array<int, 2> ends{};
    TRY(io::checked(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, ends.data())));
    io::close(ends[1]);
    deadSocket = io::adopt(ends[0], io::Kind::kPrivate);
  }
  return {};
}

// Closes a channel that other threads are using, but keeps its number taken until they have left.
Result<int32_t> beginClosing(const Handle& descriptor) {
  TRY(makeDeadSocket());
  return io::checked(io::replace(io::fdOf(descriptor), deadSocket));
}

}  // namespace

NIB_NATIVES(fileDispatcherNatives, "sun/nio/ch/FileDispatcherImpl", native<makeDeadSocket>("init"),
            native<FileDispatcher::read>("read0"), native<FileDispatcher::scatter>("readv0"),
            native<FileDispatcher::write>("write0"), native<FileDispatcher::gather>("writev0"),
            native<closeChannel>("close0"), native<closeChannelNumber>("closeIntFD"),
            native<beginClosing>("preClose0"), native<duplicateOnto>("dup0"));

NIB_NATIVES(socketDispatcherNatives, "sun/nio/ch/SocketDispatcher", native<SocketDispatcher::read>("read0"),
            native<SocketDispatcher::scatter>("readv0"));

NIB_NATIVES(datagramDispatcherNatives, "sun/nio/ch/DatagramDispatcher",
            native<DatagramDispatcher::read>("read0"), native<DatagramDispatcher::scatter>("readv0"),
            native<DatagramDispatcher::write>("write0"), native<DatagramDispatcher::gather>("writev0"));

NIB_NATIVES(datagramChannelNatives, "sun/nio/ch/DatagramChannelImpl", native<sendDatagram>("send0"),
            native<receiveDatagram>("receive0"), native<disconnectDatagrams>("disconnect0"));

NIB_NATIVES(nativeThreadNatives, "sun/nio/ch/NativeThread", native<nothingToDo>("init"),
            intrinsic<io::currentWaiter>("current"), native<io::currentWaiter>("current"),
            native<io::cancelWait>("signal"), native<io_status::constant<false>>("supportPendingSignals0"));

}  // namespace nib
