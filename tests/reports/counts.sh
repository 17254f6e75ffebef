#!/usr/bin/env bash
# The counters, on work whose counts are known by construction.
# shellcheck source=tests/reports/common.sh disable=SC2016
source "$(dirname "$0")/common.sh"

# more_rounds WORK ROUNDS OPTION...: leaves in more.json what so many further rounds add to each counter.
# They are in the order of the filter here. Both counts have the same number of digits: a longer command line would
# move the objects, and so change which of the locks that are taken only once share a bucket.
more_rounds() {
  local work=$1 rounds=$2
  shift 2
  run 0 "$@" reports.Counted "$work" 0000003
  mv stats.json few.json
  run 0 "$@" reports.Counted "$work" "$(printf %07d $((3 + rounds)))"
  jq --slurp 'map([.objects_allocated, .objects_locked, .monitor_operations, .enter.total, .enter.count_zero,
                   .enter.blocked, .exit.total, .enter.slow, .exit.slow, .lru_miss_rate[] * .monitor_operations])
              | transpose | map(map(round) | .[1] - .[0])' few.json stats.json > more.json
}

# So many rounds make the code hot, and in so small a heap they take several collections.
for option in --monitors={table,thin,elide} --monitor-table-bits=1 --yield-before-lock --no-image --seed=1; do
  more_rounds locks 100000 -Xmx3m "$option"
  gives '[100000,100000,1000000,500000,300000,0,500000]' '.[:7]' more.json
  gives '[true,true]' '[.enter, .exit | .fast + .slow == .total]'
  gives '[{"class":"reports.Counted$Fresh","enters":300009,"blocked_enters":0,"objects":100003}]' \
    '.classes[:1]'
  gives '[["reports.Counted$Lasting",100003,3],["reports.Counted.class",100003,1]]' \
    '.classes[1:3] | map([.class, .enters, .objects]) | sort'
  gives '[100003]' "[.lines[] | select(.line == \"reports.Counted.locks(Counted.java:$(line_of Counted 'of a block'))\").enters]"
  gives '[true,true,true,true]' '.enter.total as $total | [.classes, .lines, .threads | map(.enters) | add == $total]
                                 + [.all_threads.enters == $total]'
  gives '[[300000,100000,100000],[200000,300000,0]]' \
    '. as $few | input | [[.nesting, $few.nesting] | transpose[:3][] | map([.same_monitor, .different_monitors])
     | transpose | map(.[0] - (.[1] // 0))] | transpose' few.json stats.json
done

# Slow enters and exits, then the misses of each cache. Three objects take turns, and each keeps its bucket.
for option in --monitor-table-bits=12 --monitors={thin,elide}; do
  more_rounds ring 3000 "$option"
  gives '[0,0,3000,3000,0,0]' '.[7:]' more.json
done

# In the table, the first enter of an object is slow.
more_rounds locks 1000 --monitor-table-bits=12
gives 'true' '.[7] >= 1000' more.json

# The cache follows objects that move. A round misses the largest only for its new object.
more_rounds locks 300 --stress-gc
gives '[300,300]' '[.[1], .[12]]' more.json

for heap in 48m 1g; do
  more_rounds objects 20000 -Xmx$heap
  gives $((14 * 20000 + 20)) '.[0]' more.json
done

for scheme in table thin elide; do
  run 0 --monitors=$scheme reports.Counted nest 100
  gives '100' '.max_locked'
  gives '[[9,16,8],[17,32,16],[33,64,32],[65,128,36]]' '.nesting[8:] | map([.from, .to, .different_monitors])'
done

# A source launch counts the program, and not the compiler.
echo 'class Tiny { public static synchronized void main(String[] arguments) { new Tiny(); } }' > Tiny.java
run 0 Tiny.java
gives '[1,true]' '[(.classes[] | select(.class == "Tiny.class").enters), .objects_allocated < 5000]'

finish
