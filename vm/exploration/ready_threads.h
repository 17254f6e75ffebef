// The threads as the search sees them.
#pragma once

#include <algorithm>
#include <utility>

#include "threads/list.h"
#include "vm/exploration/spinning.h"
#include "vm/races/steps.h"

namespace nib::exploration {

// A deferred thread runs only when no other can. That is how spin loops are kept from starving the rest.
enum class Deferral : uint8_t {
  kNone,
  kWaiting,  // it seems to wait for another thread, so it is worth trying again when that has done something
  kOverdue,  // it has had its share
};

struct SearchedThread {
  threads::Context* context = nullptr;
  uint32_t number = 0;
  uint32_t steps = 0;  // blocking and ending count too
  races::Step pending;
  SiteKey site = 0;  // of that step
  bool isReady = false;
  bool isService = false;

  Deferral deferral = Deferral::kNone;
  uint32_t stepsInShare = 0;
  uint32_t readsInARow = 0;
  uint32_t lastDeferredAt = 0;
  SpinDetector spin;

  // For the strategy. 0 until it has given one.
  uint64_t priority = 0;

  size_t position = 0;
  threads::Links<SearchedThread> links;
};

// Those that could run, without the one that does.
class ReadyThreads {
 public:
  bool empty() const { return size_ == 0; }
  size_t size() const { return size_; }
  size_t programThreads() const { return size_ - services_; }

  // Those not deferred; of very many, only some, so that a choice takes bounded time.
  std::span<SearchedThread* const> eager() const {
    return std::span(eager_).first(std::min(eager_.size(), kMostOffered));
  }
  SearchedThread* longestDeferred() const { return deferred_.first(); }

  void add(SearchedThread& thread) {
    thread.isReady = true;
    ++size_;
    services_ += thread.isService ? 1 : 0;
    if (thread.deferral != Deferral::kNone) {
      deferred_.pushBack(thread);
    } else {
      thread.position = eager_.size();
      eager_.push_back(&thread);
    }
  }

  // Ends its deferral.
  void remove(SearchedThread& thread) {
    thread.isReady = false;
    --size_;
    services_ -= thread.isService ? 1 : 0;
    if (std::exchange(thread.deferral, Deferral::kNone) != Deferral::kNone) {
      deferred_.remove(thread);
    } else {
      eager_.back()->position = thread.position;
      eager_[thread.position] = eager_.back();
      eager_.pop_back();
    }
  }

 private:
  static constexpr size_t kMostOffered = 256;

  std::vector<SearchedThread*> eager_;
  threads::List<SearchedThread, &SearchedThread::links> deferred_;
  size_t size_ = 0;
  size_t services_ = 0;
};

}  // namespace nib::exploration
