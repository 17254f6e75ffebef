#!/usr/bin/env bash
# Contention, the times of threads, and the trace.
# shellcheck source=tests/reports/common.sh disable=SC2016
source "$(dirname "$0")/common.sh"

wanted="reports.Contended.passGate(Contended.java:$(line_of Contended 'that wants'))"
held="reports.Contended.holdGate(Contended.java:$(line_of Contended 'that holds'))"

# From a trace: each span of a phase that names one of the program's locks, as thread, other thread and lock.
waits() {
  echo '(.traceEvents | map(select(.name == "thread_name") | {key: "\(.tid)", value: .args.name}) | from_entries) as $names
        | [.traceEvents[] | select(.name == "'"$1"'" and (.args.class // "" | test("Contended|Reentrant")))
           | [$names["\(.tid)"], $names["\(.args.holder // .args.woken_by)"], (.args.class | sub(".*[$]"; ""))]] | sort'
}

for option in --monitors={table,thin,elide} --yield-before-lock --scheduler=fair; do
  run 0 "$option" --trace=trace.json reports.Contended 3
  gives "[[\"$wanted\",\"$held\",false,3]]" \
    '[.contended[] | select(.class == "reports.Contended$Gate") | [.line, .holder_line, .after_wait, .blocks]]'
  gives '[[true,1]]' '[.contended[] | select(.class == "reports.Contended$Bell") | [.after_wait, .blocks]]'
  gives '[1,1,1]' '[.threads[] | select(.name | startswith("visitor")).blocked_enters]'

  # They are held up for as long as the holder sleeps, at the least.
  gives '["visitor-0","visitor-1","visitor-2","listener"]' '[.threads[1:][] | select(.blocked_ns >= 20e6).name]'
  gives 'true' '(.contended | map(.blocked_ns) | add) == .all_threads.blocked_ns'
  gives 'true' '.all_threads.run_ns <= .duration_ns - 20e6 and all(.threads[]; .switches > 0 or .run_ns == 0)'

  gives '1' '.format_version' trace.json
  gives '[["listener","main","Bell"],["visitor-0","main","Gate"],["visitor-1","main","Gate"],["visitor-2","main","Gate"]]' \
    "$(waits blocked)" trace.json
  gives '[["listener","main","Bell"]]' "$(waits waiting)" trace.json
  gives '[["parker","main","NonfairSync"]]' "$(waits parked)" trace.json
done

# A thread's spans leave no gap, no two threads run at once, and each arrow has both ends.
spans='[.traceEvents[] | select(.ph == "X") | {tid, name, from: (.ts * 1000 | round), to: ((.ts + .dur) * 1000 | round)}]'
gives '[0]' "$spans"' | [group_by(.tid)[] | [.[1:], .[:-1]] | transpose[] | .[0].from - .[1].to] | unique' trace.json
gives 'true' "$spans"' | map(select(.name == "running")) | [.[1:], .[:-1]] | transpose | all(.[0].from >= .[1].to)' trace.json
gives '[["s","f"]]' '.traceEvents | map(select(.id)) | group_by(.id) | map(map(.ph)) | unique' trace.json

# A thread that is given turn after turn has one span, beside a holder that is ready and never runs.
run 1 --inversion=none --trace=trace.json demos.Pathfinder
gives '[["bus manager",1]]' '[.threads[] | select(.blocked_ns > 0) | [.name, .blocked_enters]]'
gives 'true' '.traceEvents | length < 60' trace.json

# A seed gives the same report every time, and the reports leave the schedule as it is.
run 0 --seed=7 exploration.Chance
mv stats.json first.json
mv log first.log
run 0 --seed=7 --stats-html=page.html --trace=trace.json exploration.Chance
check cmp first.json stats.json
"$nib" -cp "$classes" --seed=7 exploration.Chance > plain.log 2>&1
check cmp plain.log log
check cmp plain.log first.log

expect 3 'To replay it' "$nib" -cp "$classes" --explore=1000 --explore-json=found.json exploration.LockOrder
run 3 "$(jq --raw-output '.failure.replay[0]' found.json)" --stats-html=page.html --trace=trace.json exploration.LockOrder
check grep -q 'the replay failed: deadlock' log
gives '["virtual",3,true,1]' '[.clock, .exit_status, .duration_ns < 1e9, (.contended | length)]'
gives '[1,1]' '[.enter.blocked, (.lines | map(.blocked_enters) | add)]'
gives 'true' '[.traceEvents[] | select(.args.holder)][-2:] | map(.tid) == (map(.args.holder) | reverse)' trace.json
check grep -q '"clock": "virtual"' page.html

run 0 "$with_assembler" --trace=trace.json reports.HostileNames
name='"</script><img src=x onerror=alert(1)><!--<script>\"\\\n\u001b[2J\u009b\u0000😀?"'
gives 'true' ".threads[1].name == $name"
gives 'true' "any(.traceEvents[]; .args.name == $name)" trace.json
gives 'true' 'any(.lines[]; .enters == 1000 and (.line | test("^<img src=x onerror=alert.1.>\"😀\ufffd+.lock.</script>.$")))'
check iconv --from-code=UTF-8 --to-code=UTF-16 --output=/dev/null stats.json trace.json

finish
