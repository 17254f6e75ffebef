// Splits an @file, or an environment variable that holds options, into arguments.
//
// In a file, white space separates arguments and `#` starts a comment. Single or double quotes, which may
// open anywhere in an argument, protect both; a quote that is left open ends with its line. Inside quotes
// only, a backslash escapes: \n, \r, \t and \f are control characters, and before a line end it joins the
// next line without its indentation. A byte-order mark selects UTF-8 or UTF-16; any other bytes are passed on
// as they are.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "vm/launcher/problem.h"

namespace nib {

// These append to `arguments`.
Problem readArgumentFile(const std::string& path, std::vector<std::string>& arguments);
Problem splitArgumentFile(std::string_view bytes, std::vector<std::string>& arguments);

// A variable has quotes, which must be closed, but neither comments nor escapes.
Problem splitOptionVariable(std::string_view text, std::vector<std::string>& arguments);

}  // namespace nib
