// Fixtures: finding them, reading their directives, and writing recorded expectations back.
//
// A source fixture is Name.java, with directives in its comments. A compiled fixture is Name.class, with its
// standard output in Name.expected and any directives in Name.fixture. docs/testing.md lists the directives.

#pragma once

#include <string>
#include <vector>

#include "runner/text.h"

namespace nib::runner {

// What a program did, or should do.
struct Behaviour {
  std::string output;
  int status = 0;

  bool operator==(const Behaviour&) const = default;
};

// One start of a VM.
struct Run {
  std::string label;  // The x of `run[x]:`.
  Words options;
  Words arguments;
  Words environment;
  Words classPath;
  Words tags;
  std::string input;
  int timeoutSeconds = 60;

  Behaviour expected;
  Words requiredErrors;
  Words forbiddenErrors;
};

struct Fixture {
  std::string path;            // Name.java or Name.class
  std::string directivesPath;  // Name.java or Name.fixture
  std::string expectedPath;    // Name.expected; empty for a source fixture
  std::string mainClass;
  std::string classRoot;
  std::vector<Run> runs;
  std::string problem;  // Why the fixture cannot run, if it cannot.
};

// The fixtures in a file, or anywhere below a folder, ordered by path. `classes` holds the source fixtures'
// classes. With `unrecorded`, every class that has a main method is a compiled fixture.
std::vector<Fixture> findFixtures(const std::string& path, const std::string& classes, bool unrecorded);

struct Recording {
  std::string label;
  Behaviour behaviour;
};

// Makes the recordings the fixture's expectations. Returns what went wrong, or nothing.
[[nodiscard]] std::string record(const Fixture& fixture, const std::vector<Recording>& recordings);

}  // namespace nib::runner
