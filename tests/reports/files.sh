#!/usr/bin/env bash
# When the files are written, and when they are left alone.
# shellcheck source=tests/reports/common.sh disable=SC2016
source "$(dirname "$0")/common.sh"

program=(-cp "$classes" reports.Endings return)

for ending in return:0 exit:42 halt:5 throw:1 deadlock:3 INT:130 TERM:143; do
  rm -f page.html trace.json
  run "${ending#*:}" --stats-html=page.html --trace=trace.json reports.Endings "${ending%:*}"
  gives "[1,${ending#*:},7000]" '[.format_version, .exit_status, (.classes[] | select(.class == "reports.Endings$Work").enters)]'
  gives '1' '.format_version' trace.json
  check grep -qx '</html>' page.html
done

# The trace is streamed: a run that is killed leaves whole events.
run 137 --trace=trace.json reports.Endings KILL 2> /dev/null
echo ']}' >> trace.json
gives '"process_name"' '.traceEvents[0].name' trace.json

mkdir folder
for option in --stats-json --stats-html --trace; do
  expect 1 "^nib: $option: cannot write missing/report: No such file" "$nib" "$option=missing/report" "${probe[@]}"
  check test "$(wc -l < "$scratch/output")" = 1
  expect 1 "^nib: $option: cannot write folder: Is a directory" "$nib" "$option=folder" "${program[@]}"
  expect 1 "^nib: $option: cannot write /dev/full: No space" "$nib" "$option=/dev/full" "${program[@]}"

  echo precious > old
  expect 1 'Could not find or load main class' "$nib" "$option=old" Missing
  expect 1 'Could not find or load main class' "$nib" "$option=new" Missing
  check grep -qx precious old
  check test ! -e new
done
expect 1 'cannot write missing/trace' "$nib" --stats-json=old --stats-html=new --trace=missing/trace "${program[@]}"
expect 1 '--stats-json and --trace name the same file' "$nib" --stats-json=old --trace=./old "${program[@]}"
expect 1 '--stats-json and --trace name the same file' "$nib" --stats-json=new --trace=./new "${program[@]}"
check grep -qx precious old
check test ! -e new

# A longer file is replaced, a pipe is written to, and standard output is added to.
seq 100000 > stats.json
run 0 reports.Endings return
gives '0' '[inputs] | length'
"$nib" --stats-json=/dev/stdout "${program[@]}" | cat > piped.json
gives '1' '.format_version' piped.json
echo '"earlier"' > output
"$nib" --stats-json=/dev/stdout "${program[@]}" >> output
gives '["earlier",1]' '[., input.format_version]' output

finish
