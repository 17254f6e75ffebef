// The web page is a fixed template and one block of JSON, from which its scripts build all that it shows.
#include <fmt/format.h>

#include <iterator>
#include <vector>

#include "vm/reports/formats.h"

namespace nib::reports {
namespace {

constexpr std::string_view kPlaceOfData = "{\"report\": \"goes here\"}";

// page/model.js reads the numbers in this order. A piece starts where the one before it ends.
void appendPiece(std::string& json, const Timeline::Piece& piece) {
  const Cause& cause = piece.cause;
  auto out = std::back_inserter(json);
  fmt::format_to(out, "[{},{}", piece.duration(), static_cast<int>(piece.phase));
  if (piece.spans > 1 || piece.phase > Phase::kReady) {
    fmt::format_to(out, ",{},{:d},{},{},{}", cause.other, cause.isHeld, cause.lock, cause.line,
                   cause.holderLine);
  }
  if (piece.spans > 1) {
    fmt::format_to(out, ",{},{},{}", piece.spans, piece.runningTime, piece.blockedTime);
  }
  json += ']';
}

std::string timelineAsJson(const ThreadRecord& thread) {
  const std::span<const Timeline::Piece> pieces = thread.timeline.pieces();
  std::string json = fmt::format("[{}", pieces.front().start);
  for (const Timeline::Piece& piece : pieces) {
    appendPiece(json += ',', piece);
  }
  return json + ']';
}

std::string dataOfPage(const Statistics& statistics) {
  std::vector<double> missRates;
  for (size_t size = 1; size <= monitors::LruSimulation::kLargest; ++size) {
    missRates.push_back(statistics.missRate(size));
  }
  std::vector<std::string> labels;
  for (const std::string& text : statistics.labels.all()) {
    labels.push_back(quotedForJson(text));
  }
  std::vector<std::string> timelines;
  for (const ThreadRecord& thread : statistics.threads.listed()) {
    timelines.push_back(timelineAsJson(thread));
  }
  return fmt::format(R"({{"statistics":{},"missRates":[{}],"resolution":{},"labels":[{}],"timelines":[{}]}})",
                     statisticsAsJson(statistics), fmt::join(missRates, ","), statistics.threads.resolution(),
                     fmt::join(labels, ",\n"), fmt::join(timelines, ",\n"));
}

}  // namespace

std::string statisticsAsHtml(const Statistics& statistics) {
  const size_t place = kPageTemplate.find(kPlaceOfData);
  std::string page(kPageTemplate.substr(0, place));
  // Without '<', no name can end the script element or open a comment in it. JSON has one only in a string.
  for (const char character : dataOfPage(statistics)) {
    if (character == '<') {
      page += "\\u003c";
    } else {
      page += character;
    }
  }
  return page.append(kPageTemplate.substr(place + kPlaceOfData.size()));
}

}  // namespace nib::reports
