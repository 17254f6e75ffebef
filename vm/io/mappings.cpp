// A signal handler cannot skip the faulting instruction. So it moves the file's mapping aside and puts
// scratch memory in its place, until the error is raised.
#include "vm/io/mappings.h"

#include <sys/mman.h>

#include <cerrno>
#include <csignal>
#include <map>
#include <utility>

#include "threads/scheduler.h"
#include "vm/runtime/exceptions.h"

namespace nib::io {

constinit bool hasMappingFault = false;

namespace {

struct Mapping {
  size_t size;
  void* aside = nullptr;
};

// By start. Only code that touches a mapping faults, so the handler never sees this half changed.
constinit std::map<char*, Mapping>* mappings = nullptr;

void* mapScratch(void* start, size_t size, int flags) {
  return mmap(start, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | flags, -1,
              0);
}

bool moveMapping(void* from, void* to, size_t size) {
  return mremap(from, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, to) != MAP_FAILED;
}

bool setMappingAside(char* address) {
  const auto following = mappings->upper_bound(address);
  if (following == mappings->begin()) {
    return false;
  }
  auto& [start, mapping] = *std::prev(following);
  if (address >= start + mapping.size) {
    return false;
  }
  mapping.aside = mapScratch(nullptr, mapping.size, 0);
  return moveMapping(start, mapping.aside, mapping.size) &&
         mapScratch(start, mapping.size, MAP_FIXED) != MAP_FAILED;
}

void handleBusError(int number, siginfo_t* information, void* /*registers*/) {
  const int interruptedErrno = errno;
  if (information->si_code == BUS_ADRERR && setMappingAside(static_cast<char*>(information->si_addr))) {
    hasMappingFault = true;
    threads::requestPoll(*threads::current);
  } else {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
  errno = interruptedErrno;
}

void restoreMappings() {
  for (auto& [start, mapping] : *mappings) {
    if (mapping.aside != nullptr) {
      moveMapping(std::exchange(mapping.aside, nullptr), start, mapping.size);
    }
  }
}

}  // namespace

void* mapFile(size_t size, int protection, int flags, int fd, off_t position) {
  if (mappings == nullptr) {
    mappings = new std::map<char*, Mapping>;
    struct sigaction action {};
    action.sa_sigaction = handleBusError;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    sigaction(SIGBUS, &action, nullptr);
  }
  void* start = mmap(nullptr, size, protection, flags, fd, position);
  if (start != MAP_FAILED) {
    (*mappings)[static_cast<char*>(start)] = {.size = size};
  }
  return start;
}

int unmapFile(void* start, size_t size) {
  if (hasMappingFault) {
    restoreMappings();
  }
  mappings->erase(static_cast<char*>(start));
  return munmap(start, size);
}

Thrown raiseMappingFault() {
  hasMappingFault = false;
  restoreMappings();
  return raise(errors::kInternal, "a fault occurred in an unsafe memory access operation");
}

}  // namespace nib::io
