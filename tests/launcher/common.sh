# What the scripts here share. Each takes the build folder and the JDK, and runs in an empty folder of its own.
# shellcheck shell=bash disable=SC2034
set -uo pipefail

build=$1
jdk=$2
nib=$build/nib
classes=$build/testprograms/classes
probe=(-cp "$classes" launching.Probe)
root=$(realpath "$(dirname "$0")/../..")
failures=0

scratch=$(mktemp -d)
trap 'chmod -R u+w "$scratch"; rm -rf "$scratch"' EXIT
mkdir "$scratch/work"
cd "$scratch/work" || exit
unset CLASSPATH JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS LC_ALL LC_CTYPE LC_MESSAGES
export LANG=C.UTF-8 XDG_CACHE_HOME=$scratch/cache JAVA_HOME=$jdk

fail() {
  printf 'FAILED at line %s: %s\n' "${BASH_LINENO[-2]}" "$*"
  failures=$((failures + 1))
}

# check COMMAND...: it succeeds.
check() {
  "$@" || fail "$*"
}

# expect STATUS PATTERN COMMAND...: it ends with that status, and a line of its output matches.
expect() {
  local status=$1 pattern=$2
  shift 2
  "$@" > "$scratch/output" 2>&1 < /dev/null
  local actual=$?
  if ((actual != status)) || ! grep -aqE -- "$pattern" "$scratch/output"; then
    fail "$* should give status $status and /$pattern/, but gave $actual and: $(head -n 20 "$scratch/output")"
  fi
}

# like_java ARGUMENT...: both outputs and the status are those of java.
like_java() {
  local vm
  for vm in "$jdk/bin/java" "$nib"; do
    {
      "$vm" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC "$@" 2> "$scratch/errors" < /dev/null
      echo "status $?"
      cat "$scratch/errors"
    } > "$scratch/${vm##*/}.output"
  done
  diff -a "$scratch/java.output" "$scratch/nib.output" || fail "differs from java: $*"
}

finish() {
  exit $((failures > 0))
}
