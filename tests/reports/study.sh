#!/usr/bin/env bash
# scripts/monitor-tables, without the parts that run javac, which take long.
# shellcheck source=tests/reports/common.sh
source "$(dirname "$0")/common.sh"

export NIB_BUILD=$build
tables=("$root/scripts/monitor-tables" --no-build)

expect 0 '^\| this program +\| +10,[0-9]{3} \| +10,0[0-9]{2} \| +100,[0-9]{3} \| +[0-9] \|$' \
  "${tables[@]}" -cp "$classes" reports.Counted locks 10000
check grep -qE '^\| Jigsaw, published +\| +215,411 \|' "$scratch/output"
expect 1 'left no statistics' "${tables[@]}" -- Missing
expect 2 'neither an option nor one of' "${tables[@]}" calls countz

cp "$root/docs/monitor-study.md" page.md
expect 0 '^\| nib, .thin. +\|.*s \|$' "${tables[@]}" --update=page.md --vms=nib --rounds=1 calls
check test "$(grep -c 'java -Xint. *|' page.md)" = 0
check diff <(grep -v '^[|*]' "$root/docs/monitor-study.md") <(grep -v '^[|*]' page.md)

# The study's load, on the study's server.
site=("$nib" -cp "$classes" study.WebSite)
"${site[@]}" write site
coproc server { "$nib" -cp "$classes:$(paste -sd: "$root/testprograms/jetty/libraries")" --stats-json=stats.json \
  jetty.FileServer site 2> log; }
read -r port <&"${server[0]}"
expect 0 '^1400 files intact, 7,035,000 bytes$' "${site[@]}" fetch "$port"
input=${server[1]}
exec {input}>&-
wait
gives 'true' '.exit_status == 0 and any(.lines[]; .enters >= 1400)'

finish
