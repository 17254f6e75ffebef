#!/bin/bash
# Usage: check.sh CASE NIB CLASSES
set -euo pipefail

nib=$2
classes=$3
here=$(cd "$(dirname "$0")" && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() {
  echo "FAILED: $*" >&2
  cat log >&2
  exit 1
}

# expect STATUS PATTERN ARGUMENT...: runs nib, and leaves what it printed in the file "log".
expect() {
  local status=0
  "$nib" -cp "$classes" "${@:3}" >log 2>&1 || status=$?
  [[ $status == "$1" ]] || fail "status $status, not $1, from: ${*:3}"
  grep -Eq -- "$2" log || fail "no '$2' from: ${*:3}"
}

# The value of a key in result.json; of a list, its first element.
json_value() {
  sed -En "/^ *\"$1\": /{/\[\$/N; s/^[^:]*:[[[:space:]]*\"?([^\",]*).*/\1/p}" result.json
}

case_seeds() {
  for seed in 1 2 3; do
    expect 0 '^collection' --seed=$seed exploration.Chance
    mv log "seed$seed"
  done
  # Neither a pipe, the environment, the working directory nor the number of processors may have a say.
  local elsewhere processor
  elsewhere=$(printf 'long-name-%.0s' {1..20})
  processor=$(taskset -cp $$ | grep -Eo '[0-9]+$')
  mkdir "$elsewhere"
  UNRELATED=$(seq 100) env -C "$elsewhere" taskset -c "$processor" \
    "$nib" -cp "$classes" --seed=2 exploration.Chance 2>&1 | cat >log
  diff seed2 log || fail "one seed gave two outputs"
  sort seed1 seed2 seed3 | uniq -c | grep -E '^ *3 ' >log && fail "the seed has no effect on these"
  return 0
}

case_replays() {
  local program message
  for program in LostUpdate SharedList LockOrder LostWakeUp WrongWaiter IfAroundWait CheckThenAct PlainFlagLock \
    EarlyReset ParkRace OneInAHundred; do
    expect 3 'To replay it' --explore=1000 --explore-json=result.json "exploration.$program"
    [[ $(json_value format_version) == 1 && $(json_value repeats) == true ]] || fail "$program: $(cat result.json)"
    message=$(sed -En 's/^nib: schedule .* failed: //p' log)
    expect 3 '^Interleaving' "$(json_value replay)" "exploration.$program"
    grep -Fq "the replay failed: $message" log || fail "$program failed in another way than: $message"
    mv log first
    expect 3 '^Interleaving' "$(json_value replay)" "exploration.$program"
    diff first log || fail "two replays of $program differ"
  done
}

# Users keep schedules, so this file is never recorded again. A new format adds a file of its own.
case_stored() {
  expect 3 'the replay failed: .*an update was lost' --replay="$here/format-1.schedule" exploration.LostUpdate
}

case_jobs() {
  local jobs strategy
  for jobs in 1 3; do
    expect 3 'failed' --explore=1000 --seed=50 --jobs=$jobs --explore-json=result.json exploration.WrongWaiter
    grep -v seconds result.json >"jobs$jobs"
  done
  diff jobs1 jobs3 || fail "the result depends on the number of jobs"
  expect 0 'seeds 50 to 59' --explore=10 --seed=50 exploration.WrongWaiter fixed
  for strategy in random pct pos sites; do
    expect 3 'with [3-5] switches' --explore=1000 --strategy=$strategy exploration.LostUpdate
  done
}

case_changed-classes() {
  mkdir copy
  cp -r "$classes/exploration" copy
  classes=copy
  expect 3 'failed' --explore=1000 --explore-json=result.json exploration.LostUpdate
  LC_ALL=C sed -i 's/an update was lost/an update is  lost/' copy/exploration/LostUpdate.class
  expect 3 'class exploration.LostUpdate has changed' "$(json_value replay)" exploration.LostUpdate
  expect 0 'the recorded failure did not happen' "$(json_value replay)" exploration.LostUpdate fixed
}

case_source-file() {
  cat >Main.java <<'END'
public class Main {
  static int count;

  public static void main(String[] arguments) throws Exception {
    Thread other = new Thread(() -> count++);
    other.start();
    count++;
    other.join();
    assert count == 2;
  }
}
END
  expect 3 'replay=.* -ea -cp [^ ]+ Main.java$' -ea --explore=1000 --explore-json=result.json Main.java
  grep -q 'launcher' log && fail "the launcher's steps are shown as the program's"
  expect 3 'the replay failed: .*AssertionError' "$(json_value replay)" -ea Main.java
}

# Every process of the search has the pipe open, so its reader ends only when they all have.
case_killed() {
  mkfifo pipe
  "$nib" -cp "$classes" --explore=1000000 --jobs=2 exploration.LostUpdate fixed 9>pipe 2>log &
  local search=$!
  exec 8<pipe
  until [[ $(wc -w <"/proc/$search/task/$search/children") -ge 2 ]]; do
    sleep 0.05
  done
  kill -TERM $search
  timeout 60 cat <&8 || fail "a process of the search has outlived it"
}

case_bad-options() {
  expect 1 'cannot read the schedule' --replay=missing exploration.LostUpdate
  echo 'a text' >schedule
  expect 1 'is not a schedule' --replay=schedule exploration.LostUpdate
  echo 'nib-schedule 99' >schedule
  expect 1 'has schedule format 99' --replay=schedule exploration.LostUpdate
  printf 'nib-schedule 1\nturn 1 x\nend\n' >schedule
  expect 1 'damaged at line 2' --replay=schedule exploration.LostUpdate
  printf 'nib-schedule 1\nturn 1 2\n' >schedule
  expect 1 'cut short' --replay=schedule exploration.LostUpdate
  printf 'nib-schedule 1\nturn 900 2\nwarm code java/lang/String length ()I 2 77\nwarm init No\nend\n' >schedule
  expect 0 'did not happen' --replay=schedule exploration.LostUpdate
  expect 1 'cannot be combined' --replay=schedule --seed=1 exploration.LostUpdate
  expect 1 'cannot write' --explore=1 --explore-json=missing/result.json exploration.LostUpdate
  expect 1 'needs --explore' --jobs=2 exploration.LostUpdate
}

"case_$1"
