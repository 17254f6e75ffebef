// The forms that statistics are written in. docs/statistics.md describes each.
#pragma once

#include <string>
#include <string_view>

#include "vm/reports/statistics.h"

namespace nib::reports {

std::string statisticsAsText(const Statistics& statistics);
std::string statisticsAsJson(const Statistics& statistics);
std::string statisticsAsHtml(const Statistics& statistics);

// A JSON string. Bytes that are not UTF-8 become U+FFFD.
std::string quotedForJson(std::string_view text);

// page/page.html with its style sheet and scripts in place; page/embed.cmake defines it.
extern const std::string_view kPageTemplate;

}  // namespace nib::reports
