// What selectors and asynchronous channel groups stand on: epoll, poll, and descriptors that wake them.
#include <fcntl.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

#include <climits>

#include "vm/io/descriptors.h"
#include "vm/natives/native.h"
#include "vm/natives/sun_nio_ch/io_status.h"

namespace nib {
namespace {

Result<int32_t> newEpoll() {
  return io::checked(io::adopt(epoll_create1(EPOLL_CLOEXEC), io::Kind::kPrivate));
}

// Returns 0 or an errno.
int32_t changeEpoll(int32_t epoll, int32_t operation, int32_t fd, int32_t events) {
  epoll_event event{static_cast<uint32_t>(events), {}};
  event.data.fd = fd;
  return epoll_ctl(epoll, operation, fd, &event) == 0 ? 0 : errno;
}

// An epoll descriptor is readable while it has events. If they are gone when this thread runs, the library is
// told of an interruption, and waits again for the rest of its time.
Result<int32_t> awaitEpoll(int32_t epoll, int64_t events, int32_t capacity, int32_t milliseconds) {
  io::noteOutsideTiming();
  const auto collect = [=] {
    return io_status::of(epoll_wait(epoll, io::pointer<epoll_event>(events), capacity, 0));
  };
  if (const int32_t count = TRY(collect()); count != 0 || milliseconds == 0) {
    return count;
  }
  const io::Wake wake = io::awaitDescriptor(epoll, POLLIN, milliseconds < 0 ? io::kForever : milliseconds);
  const int32_t count = TRY(collect());
  return count != 0 || wake == io::Wake::kTimedOut ? count : io_status::kInterrupted;
}

Result<int32_t> awaitPoll(int64_t requests, int32_t count, int32_t milliseconds) {
  return io_status::of(io::poll(std::span(io::pointer<pollfd>(requests), count),
                                milliseconds < 0 ? io::kForever : milliseconds));
}

Result<int32_t> newEvent() {
  return io::checked(io::adopt(eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), io::Kind::kPrivate));
}

Result<int32_t> setEvent(int32_t fd) {
  const eventfd_t one = 1;
  return io_status::of(io::write(fd, io::Bytes(&one, sizeof one)));
}

// The end for reading is in the upper half.
Result<int64_t> newPipe(bool blocking) {
  std::array<int, 2> ends{};
  TRY(io::checked(pipe2(ends.data(), O_NONBLOCK | O_CLOEXEC)));
  for (const int end : ends) {
    io::setBlocking(io::adopt(end, io::Kind::kPrivate), blocking);
  }
  return int64_t{ends[0]} << 32 | ends[1];
}

Result<int32_t> writeOneByte(int32_t fd, int8_t byte) {
  return io_status::of(io::write(fd, io::Bytes(&byte, 1)));
}

Result<int32_t> discardInput(int32_t fd, std::span<char> buffer) {
  const int32_t count = TRY(io_status::of(io::read(fd, io::Bytes(buffer.data(), buffer.size()))));
  return count == io_status::kUnavailable ? 0 : count;
}

Result<int32_t> drainOneByte(int32_t fd) {
  std::array<char, 1> buffer{};
  return discardInput(fd, buffer);
}

// Returns whether there was anything.
Result<bool> drainAll(int32_t fd) {
  std::array<char, 64> buffer{};
  int32_t count = TRY(discardInput(fd, buffer));
  const bool hadInput = count > 0;
  while (count == std::ssize(buffer)) {
    count = TRY(discardInput(fd, buffer));
  }
  return hadInput;
}

void configureBlocking(Ref descriptor, bool blocking) { io::setBlocking(io::fdOf(descriptor), blocking); }

void setDescriptorNumber(Ref descriptor, int32_t fd) { io::descriptorNumber.set(descriptor, fd); }

}  // namespace

NIB_NATIVES(epollNatives, "sun/nio/ch/EPoll", native<io_status::constant<sizeof(epoll_event)>>("eventSize"),
            native<io_status::constant<offsetof(epoll_event, events)>>("eventsOffset"),
            native<io_status::constant<offsetof(epoll_event, data)>>("dataOffset"),
            native<newEpoll>("create"), native<changeEpoll>("ctl"), native<awaitEpoll>("wait", "(IJII)I"));

NIB_NATIVES(pollSelectorNatives, "sun/nio/ch/PollSelectorImpl", native<awaitPoll>("poll"));

NIB_NATIVES(eventFdNatives, "sun/nio/ch/EventFD", native<newEvent>("eventfd0"), native<setEvent>("set0"));

NIB_NATIVES(ioUtilNatives, "sun/nio/ch/IOUtil", native<newPipe>("makePipe"), native<writeOneByte>("write1"),
            native<drainAll>("drain"), native<drainOneByte>("drain1"),
            native<configureBlocking>("configureBlocking"), native<io::fdOf>("fdVal"),
            native<setDescriptorNumber>("setfdVal"), native<io::descriptorLimit>("fdLimit"),
            native<io_status::constant<IOV_MAX>>("iovMax"));

}  // namespace nib
