#!/usr/bin/env bash
# Memory grows neither with the number of operations nor with the number of threads that have ended.
# shellcheck source=tests/reports/common.sh disable=SC2016
source "$(dirname "$0")/common.sh"

# stays_level WORK COUNT OPTION...: four times the work takes less than 24 MiB more, where keeping every span
# would take over 60. The program reads its peak itself.
stays_level() {
  local work=$1 count=$2 before
  shift 2
  run 0 -Xmx16m "$@" reports.Churn "$work" "$count"
  before=$(< log)
  run 0 -Xmx16m "$@" reports.Churn "$work" $((4 * count))
  (($(< log) - before < 24 * 1024)) || fail "with $*, more $work took $(< log) KiB in place of $before"
}

stays_level operations 100000 --stats-html=page.html
gives 'true' '.enter.blocked > 100000 and .all_threads.switches > 400000'
check test "$(stat --format=%s page.html)" -lt 10000000
stays_level operations 40000 --trace=/dev/null

stays_level threads 40000 --stats-html=page.html
gives '[true,20000,"main",true]' \
  '[.all_threads.count > 160000, (.threads | length), .threads[0].name, .all_threads.enters == .enter.total]'

finish
