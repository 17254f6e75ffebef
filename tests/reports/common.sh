# What the scripts here share, beyond what those of the launcher do.
# shellcheck shell=bash disable=SC2034
# shellcheck source=tests/launcher/common.sh
source "$(dirname "$0")/../launcher/common.sh"

with_assembler=--add-exports=java.base/jdk.internal.org.objectweb.asm=ALL-UNNAMED

# run STATUS ARGUMENT...: nib ends with that status. It leaves its statistics in stats.json and its output in log.
run() {
  local status=$1
  shift
  "$nib" -cp "$classes" --stats-json=stats.json "$@" > log 2>&1 < /dev/null
  local actual=$?
  ((actual == status)) || fail "nib $* should give status $status, but gave $actual and: $(head -n 20 log)"
}

# gives EXPECTED FILTER [FILE...]: jq prints that for the files, or for stats.json.
gives() {
  local expected=$1 filter=$2 actual
  shift 2
  actual=$(jq --null-input --compact-output "input | $filter" "${@:-stats.json}")
  [[ $actual == "$expected" ]] || fail "$filter should give $expected, but gave $actual"
}

# line_of CLASS TEXT: the number of the line of a program in testprograms/reports that has the text.
line_of() {
  grep -nF -- "$2" "$root/testprograms/reports/$1.java" | cut -d: -f1
}
