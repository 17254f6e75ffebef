// A vector clock: a time for each lane. Copies share their times until one of them is changed.
#pragma once

#include <algorithm>
#include <new>
#include <span>
#include <utility>

#include "vm/races/shadow.h"

namespace nib::races {

using Lane = uint16_t;

inline constexpr Lane kNoLane = UINT16_MAX;

class Clock {
 public:
  Clock() = default;
  Clock(const Clock& other) : block_(other.block_) {
    if (block_ != nullptr) {
      ++block_->users;
    }
  }
  Clock(Clock&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  Clock& operator=(Clock other) noexcept {
    std::swap(block_, other.block_);
    return *this;
  }
  ~Clock() {
    if (block_ != nullptr && --block_->users == 0) {
      destroy(block_);
    }
  }

  bool isSharedWith(const Clock& other) const { return block_ == other.block_; }

  // The lanes beyond these are at 0.
  std::span<const Time> times() const { return block_ != nullptr ? block_->times() : std::span<Time>(); }
  Time operator[](Lane lane) const { return lane < times().size() ? times()[lane] : 0; }

  // `laneCount` is at least what it has.
  std::span<Time> edit(uint32_t laneCount) {
    if (block_ == nullptr || block_->users > 1 || block_->laneCount < laneCount) {
      Clock copy;
      copy.block_ = new (operator new(sizeof(Block) + laneCount * sizeof(Time))) Block{1, laneCount};
      const std::span<Time> fresh = copy.block_->times();
      std::fill(std::ranges::copy(times(), fresh.begin()).out, fresh.end(), 0);
      *this = std::move(copy);
    }
    return block_->times();
  }

 private:
  // The times follow it in memory.
  struct Block {
    uint32_t users;
    uint32_t laneCount;

    std::span<Time> times() { return {reinterpret_cast<Time*>(this + 1), laneCount}; }
  };

  [[gnu::noinline]] static void destroy(Block* block) { operator delete(block); }

  Block* block_ = nullptr;
};

}  // namespace nib::races
