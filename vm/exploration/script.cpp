// Follows a recorded schedule, or one that shrinking has cut up.
#include <map>
#include <tuple>

#include "vm/exploration/picker.h"

namespace nib::exploration {
namespace {

class ScriptPicker final : public Picker {
 public:
  ScriptPicker(const Schedule& script, ReadyThreads& ready, std::deque<SearchedThread>& threads)
      : turns_(script.turns), ready_(ready), threads_(threads) {
    for (const Event& event : script.events) {
      events_.emplace(std::tuple(event.thread, event.step, event.kind), event.other);
    }
  }

  SearchedThread& pickThread(SearchedThread* self) override {
    for (; !turns_.empty(); turns_ = turns_.subspan(1)) {
      const Turn turn = turns_.front();
      SearchedThread* thread = turn.thread < threads_.size() ? &threads_[turn.thread] : nullptr;
      const bool isUnfinished = thread == nullptr || thread->steps < turn.endStep;
      if (isUnfinished && thread != nullptr && (thread == self || thread->isReady)) {
        return *thread;
      }
      hasLeftScript_ = hasLeftScript_ || isUnfinished;
    }
    if (self != nullptr && self->deferral == Deferral::kNone) {
      return *self;
    }
    return ready_.eager().empty() ? *ready_.longestDeferred()
                                  : *std::ranges::min(ready_.eager(), {}, &SearchedThread::number);
  }

  // Failing the recorded one, it is the waiter that is to run first.
  SearchedThread& pickWaiter(Event::Kind kind, SearchedThread& self, Threads waiters) override {
    const auto find = [waiters](uint32_t number) {
      return std::ranges::find(waiters, number, &SearchedThread::number);
    };
    if (const auto event = events_.lower_bound({self.number, self.steps, kind});
        event != events_.end() && event->first == std::tuple(self.number, self.steps, kind)) {
      const auto waiter = find(event->second);
      events_.erase(event);
      if (waiter != waiters.end()) {
        return **waiter;
      }
    }
    for (const Turn turn : turns_.first(std::min(turns_.size(), kTurnsLookedAhead))) {
      if (const auto waiter = find(turn.thread); waiter != waiters.end()) {
        return **waiter;
      }
    }
    return *waiters.front();
  }

  bool wants(Event::Kind kind, SearchedThread& self) override {
    return events_.contains({self.number, self.steps, kind});
  }

  bool hasLeftScript() const override { return hasLeftScript_; }

 private:
  static constexpr size_t kTurnsLookedAhead = 256;

  std::span<const Turn> turns_;
  std::multimap<std::tuple<uint32_t, uint32_t, Event::Kind>, uint32_t> events_;
  ReadyThreads& ready_;
  std::deque<SearchedThread>& threads_;
  bool hasLeftScript_ = false;
};

}  // namespace

std::unique_ptr<Picker> makeScriptPicker(const Schedule& script, ReadyThreads& ready,
                                         std::deque<SearchedThread>& threads) {
  return std::make_unique<ScriptPicker>(script, ready, threads);
}

}  // namespace nib::exploration
