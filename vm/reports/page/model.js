// The run, as vm/reports/html.cpp describes it. Times are in nanoseconds since the program began.
"use strict";

// In the order of Phase in vm/reports/span.h. A color is the name of a variable in page.css.
const PHASES = [
  { name: "running", color: "running" },
  { name: "ready", color: "ready" },
  { name: "blocked", color: "blocked" },
  { name: "waiting", color: "waiting" },
  { name: "parked", color: "parked" },
  { name: "sleeping", color: "sleeping" },
  { name: "in I/O", color: "io" },
];
const [RUNNING, READY, BLOCKED] = PHASES;

// The waits that the run ended in are drawn on for this share of its duration. In a deadlock they are all there is
// to see, and may have lasted no time at all.
const OVERHANG = 0.06;

function overhang(threads, duration) {
  const last = threads.map(({ pieces }) => pieces.at(-1))
    .filter(({ end, phase }) => end === duration && phase !== RUNNING && phase !== READY);
  last.forEach((piece) => (piece.isUnfinished = true));
  const end = Math.max(last.some(({ isHeld }) => isHeld) ? duration * (1 + OVERHANG) : duration, 1);
  last.forEach((piece) => (piece.end = end));
  return end;
}

function readRun(json) {
  const { statistics, missRates, resolution, labels, timelines } = JSON.parse(json);
  const threads = statistics.threads;
  const threadsByNumber = new Map(threads.map((thread) => [thread.number, thread]));
  threads.forEach((thread, index) => {
    thread.name ||= `thread ${thread.number}`;
    let [end, ...rows] = timelines[index];
    thread.pieces = rows.map((row) => {
      const [duration, phaseIndex, other = 0, isHeld = 0, lock = 0, line = 0, holderLine = 0, spans = 1] = row;
      const phase = PHASES[phaseIndex];
      const [runningTime = phase === RUNNING ? duration : 0, blockedTime = phase === BLOCKED ? duration : 0] =
        row.slice(8);
      const start = end;
      end += duration;
      return {
        thread, start, end, duration, phase, spans, runningTime, blockedTime,
        other: threadsByNumber.get(other),
        isHeld: isHeld === 1,
        lock: labels[lock],
        line: labels[line],
        holderLine: labels[holderLine],
      };
    });
  });
  return { statistics, missRates, resolution, threads, duration: overhang(threads, statistics.duration_ns) };
}

// The index of the thread's first piece that ends after the time, or the number of its pieces.
function firstPieceAfter(thread, time) {
  let low = 0;
  let high = thread.pieces.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (thread.pieces[middle].end > time) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

function pieceAt(thread, time) {
  const piece = thread.pieces[firstPieceAfter(thread, time)];
  return piece?.start <= time ? piece : undefined;
}

// Of the blocked pieces that pass the test, the one that was blocked for longest.
function longestBlock(run, test) {
  let longest;
  for (const thread of run.threads) {
    for (const piece of thread.pieces) {
      if (piece.phase === BLOCKED && piece.blockedTime > (longest?.blockedTime ?? -1) && test(piece)) {
        longest = piece;
      }
    }
  }
  return longest;
}

// The mean number of blocked threads in each of so many equal parts of the run.
function blockedThreadsOverTime(run, parts) {
  const step = run.duration / parts;
  const means = new Array(parts).fill(0);
  for (const thread of run.threads) {
    for (const piece of thread.pieces.filter(({ phase }) => phase === BLOCKED)) {
      const share = piece.spans === 1 ? 1 : shareOf(piece.blockedTime, piece.duration);
      for (let part = Math.floor(piece.start / step); part < parts && part * step < piece.end; part++) {
        const overlap = Math.min(piece.end, (part + 1) * step) - Math.max(piece.start, part * step);
        means[part] += (overlap / step) * share;
      }
    }
  }
  return means;
}
