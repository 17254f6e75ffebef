#!/usr/bin/env bash
# compare.sh NIB JAVA PRODUCT [--input FILE] ARGUMENT...
#
# Runs both VMs with the arguments, each in an empty folder with a copy of the input, and compares the exit status,
# both output streams and every file written. PRODUCT is a file that the run must leave, not empty: some of these
# programs report an error with status 0. Standard output is the file `stdout`.
set -euo pipefail

declare -A vms=([nib]=$1 [java]=$2)
product=$3
shift 3
inputs=()
if [[ $1 == --input ]]; then
  inputs=("$2")
  shift 2
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export LC_ALL=C.UTF-8 TZ=UTC

for name in java nib; do
  mkdir "$scratch/$name"
  cd "$scratch/$name"
  for input in "${inputs[@]}"; do
    cp "$input" .
  done
  status=0
  "${vms[$name]}" -XX:TieredStopAtLevel=1 -XX:+UseSerialGC "$@" > stdout 2> stderr < /dev/null || status=$?
  if [[ $status != 0 || ! -s $product ]]; then
    echo "$name ended with status $status; it had to end with 0 and write $product"
    tail --lines=40 stdout stderr
    exit 1
  fi
done

cd "$scratch"
diff --recursive --unified=1 java nib
echo "$(find nib -type f | wc -l) files are the same"
