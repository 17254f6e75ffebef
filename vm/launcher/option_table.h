// Every option, once: its spellings, its help and its effect. Parsing, --help and suggestions all come from
// here.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "vm/launcher/options.h"
#include "vm/launcher/problem.h"

namespace nib {

struct OptionSpec {
  enum class Form : uint8_t {
    kHeading,  // of a section of --help
    kFlag,     // -name
    kValue,    // -name VALUE, or --name=VALUE
    kPrefix,   // -nameVALUE
  };

  struct Use {
    const OptionSpec& spec;
    std::string_view name;  // as it was spelled
    std::string_view value;
  };

  Form form;
  std::string_view names;      // separated by spaces
  std::string_view valueName;  // for a choice, its values separated by '|'
  std::string_view help;       // empty for an option that --help leaves out
  Problem (*apply)(Options& options, const Use& use);
};

std::span<const OptionSpec> optionTable();

std::string helpText();

// The spelling of an option that is close to this mistyped one, or nothing.
std::string similarOption(std::string_view mistyped);

}  // namespace nib
