#!/usr/bin/env bash
# Tests the fixture runner as a user meets it: self_test.sh NIB_FIXTURES JAVAC
set -euo pipefail

runner=$1
javac=$2
java=${javac%c}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# check STATUS TEXT ARGUMENT...: the runner ends with STATUS and prints TEXT.
check() {
  local expected=$1 text=$2 status=0
  shift 2
  "$runner" --vm "$java" --vm-option=-Xshare:auto "$@" > report 2>&1 || status=$?
  if [[ $status != "$expected" ]] || ! grep -qF -- "$text" report; then
    echo "nib-fixtures $*: expected status $expected and '$text', got status $status and:"
    cat report
    exit 1
  fi
}

mkdir source 'my classes'
cat > source/Echo.java << 'END'
package demo;

// run[short]: --quantum=1 -Dword=one -- 'a b' 0
// run[long]: -Dword=two -- c 4
// stdin: typed
// env: COLOUR=green
public class Echo {
  public static void main(String[] arguments) throws Exception {
    if (arguments.length == 0) {
      System.out.println("no arguments");
      System.exit(7);
    }
    System.err.println("warning 42");
    System.out.println(System.getProperty("word") + " " + arguments[0] + " " + System.getenv("COLOUR"));
    System.in.transferTo(System.out);
    Thread.sleep(Long.getLong("sleep", 0));
    System.exit(Integer.parseInt(arguments[1]));
  }
}
END
"$javac" -d 'my classes' source/Echo.java

# Compiled fixtures
check 2 'no fixture was selected' 'my classes'
check 0 '1 recorded' --record 'my classes'
[[ $(cat 'my classes/demo/Echo.expected') == 'no arguments' ]]
check 0 '1 passed, 0 failed' 'my classes/'
printf '\xef\xbb\xbfno arguments\r\n' > 'my classes/demo/Echo.expected'
printf '\xef\xbb\xbf// status: 7\r\n' > 'my classes/demo/Echo.fixture'
check 0 '1 passed, 0 failed' 'my classes'
echo 'something else' > 'my classes/demo/Echo.expected'
check 1 '+no arguments' 'my classes'
rm 'my classes/demo/Echo.fixture'
check 1 'exit status 7, expected 0' 'my classes'
touch 'my classes/Lost.expected'
check 1 'there is no Lost.class' --filter=Lost 'my classes'

# A class that inherits main is a fixture, and one that only calls it is not.
cat > Family.java << 'END'
class Parent { public static void main(String[] arguments) {} }
class Child extends Parent {}
class Caller { void call() { Parent.main(null); } }
END
"$javac" -d family Family.java
check 0 '2 recorded' --record family
[[ -e family/Child.expected && ! -e family/Caller.expected ]] || exit 1

# Source fixtures
source=(--classes 'my classes' source)
check 1 'Echo.class is missing' source
check 0 '1 recorded' --record "${source[@]}"
grep -qxF '// expect[short]: one a b green' source/Echo.java
grep -qxF '// expect[long]: typed' source/Echo.java
grep -qxF '// status[long]: 4' source/Echo.java
check 0 '2 passed' "${source[@]}"
echo '// tags[long]: nib-only' >> source/Echo.java
echo '// stderr: ^warning [0-9]+$' >> source/Echo.java
check 0 '1 passed' "${source[@]}"
check 2 'no fixture was selected' --tag=gc "${source[@]}"
echo '// no-stderr: warning' >> source/Echo.java
check 1 'a line of standard error matches: warning' "${source[@]}"
echo '// timeout: 1' >> source/Echo.java
check 1 'timed out after 1 s' --vm-option=-Dsleep=100000 "${source[@]}"
echo '// status[other]: 1' >> source/Echo.java
check 1 'has no' "${source[@]}"

# The command line
check 2 'unknown option --colour' --colour source
check 2 'takes a number' --jobs=none source
check 2 'cannot read nowhere' nowhere
