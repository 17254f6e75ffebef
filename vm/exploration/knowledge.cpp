#include "vm/exploration/knowledge.h"

#include <sys/mman.h>

#include <array>
#include <bit>

#include "vm/support/fatal.h"

namespace nib::exploration {
namespace {

constexpr uint64_t kLongestKnowledgeLag = 1024;
constexpr size_t kMostKnownKeys = size_t{1} << 16;

}  // namespace

struct KnowledgeBase::Shared {
  std::array<SiteKey, kMostKnownKeys> racyKeys;
  std::array<SiteVisits, kMostKnownKeys> sites;
};

KnowledgeBase::KnowledgeBase()
    : shared_(static_cast<Shared*>(
          mmap(nullptr, sizeof(Shared), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0))) {
  if (shared_ == MAP_FAILED) {
    fatal("there is no memory to share between the jobs");
  }
}

uint64_t KnowledgeBase::prerequisitesOf(uint64_t index) {
  return index - std::min(index / 2, kLongestKnowledgeLag);
}

bool KnowledgeBase::samplesSites(uint64_t index) { return index < 32 || index % 17 == 0; }

void KnowledgeBase::merge(const Outcome& outcome) {
  Version version = recentVersions_.back();
  for (const SiteKey key : outcome.newRacyKeys) {
    if (version.racyKeyCount < kMostKnownKeys && knownKeys_.find({key, 0, 0}) == 0) {
      knownKeys_.add({key, 0, 0}, 1);
      shared_->racyKeys.at(version.racyKeyCount++) = key;
    }
  }
  // A site is listed again when it turns out to run far more often.
  for (const SiteVisits known : outcome.sites) {
    const races::InternTable::Key key{known.site,
                                      (static_cast<uint32_t>(std::bit_width(known.visits)) + 1) / 2, 0};
    if (version.siteCount < kMostKnownKeys && knownSites_.find(key) == 0) {
      knownSites_.add(key, 1);
      shared_->sites.at(version.siteCount++) = known;
    }
  }
  if (outcome.figures.verdict == Verdict::kPassed) {
    version.majorSteps = outcome.figures.majorSteps;
  }
  version.pollsThroughSleeps |= outcome.figures.polledThroughSleep;
  recentVersions_.push_back(version);
  ++mergedCount_;
  if (recentVersions_.size() > 2 * kLongestKnowledgeLag) {
    recentVersions_.pop_front();
  }
}

KnowledgeBase::Version KnowledgeBase::versionFor(uint64_t index) const {
  return recentVersions_[recentVersions_.size() - 1 - (mergedCount_ - prerequisitesOf(index))];
}

Knowledge KnowledgeBase::contentsOf(Version version) const {
  return {std::span(shared_->racyKeys).first(version.racyKeyCount),
          std::span(shared_->sites).first(version.siteCount), version.majorSteps};
}

}  // namespace nib::exploration
