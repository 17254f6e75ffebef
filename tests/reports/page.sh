#!/usr/bin/env bash
# The page of --stats-html, in Chromium. page_checks.js uses it as a reader would.
# shellcheck source=tests/reports/common.sh
source "$(dirname "$0")/common.sh"

browser=(timeout 60 chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --user-data-dir="$scratch/profile" "--window-size=1280,900")
if ((EUID == 0)); then
  browser+=(--no-sandbox)
fi

# check_page FUNCTION STATUS ARGUMENT...: runs nib, and then that function of page_checks.js on its page.
check_page() {
  local checks=$1 verdict
  run "$2" --stats-html=page.html "${@:3}"
  check test "$(grep -cE '(src|href)="|url\(|@import' page.html)" = 0
  printf '<script>%s\nrunChecks(%s);</script>' "$(< "$root/tests/reports/page_checks.js")" "$checks" >> page.html
  verdict=$("${browser[@]}" --dump-dom "file://$PWD/page.html" 2> browser.log | grep -ao 'data-verdict="[^"]*"')
  [[ $verdict == 'data-verdict="passed"' ]] || fail "$checks: ${verdict:-$(tail browser.log)}"
}

check_page checkContention 0 --seed=1 reports.Contended 3
check_page checkHostileNames 0 "$with_assembler" reports.HostileNames
check_page checkDeadlock 3 --seed=1 reports.Endings deadlock
check_page checkManyThreads 0 demos.Philosophers 10000

finish
