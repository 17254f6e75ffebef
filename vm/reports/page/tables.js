// The tables. A column is { title, cell(row) }, or for a figure that it can be sorted by, { title, key, format }
// and perhaps the color of a gauge.
"use strict";

const FIRST_ROWS = 8;
const MORE_ROWS = 100;

function cellOf(column, row, greatest) {
  if (column.cell) {
    return element("td", { className: column.className ?? "" }, column.cell(row));
  }
  const value = row[column.key];
  const text = value === 0 ? faint("0") : column.format(value);
  return element("td", { className: "figure" },
    column.color ? gauge(text, shareOf(value, greatest), column.color) : text);
}

function showTable(id, rows, columns, { sortKey, shown = FIRST_ROWS, ifEmpty = "No monitor was entered." } = {}) {
  if (rows.length === 0) {
    byId(id).replaceChildren(note(ifEmpty));
    return;
  }
  const showAgain = (changes) => showTable(id, rows, columns, { sortKey, shown, ...changes });
  const headingOf = ({ title, key, className = "" }) => key
    ? element("th", { className: "figure", ariaSort: key === sortKey ? "descending" : null },
      linkButton(title, () => showAgain({ sortKey: key })))
    : element("th", { className }, title);
  const sorted = sortKey ? [...rows].sort((first, second) => second[sortKey] - first[sortKey]) : rows;
  const greatest = columns.map(({ key }) => rows.reduce((most, row) => Math.max(most, row[key]), 0));
  const rowOf = (row) => element("tr", {}, ...columns.map((column, index) => cellOf(column, row, greatest[index])));
  const table = element("table", {},
    element("thead", {}, element("tr", {}, ...columns.map(headingOf))),
    element("tbody", {}, ...sorted.slice(0, shown).map(rowOf)));
  byId(id).replaceChildren(element("div", { className: "table" }, table));
  if (rows.length > shown) {
    byId(id).append(element("div", { className: "heading" },
      note(`${formatCount(shown)} of ${formatCount(rows.length)}`),
      linkButton("Show more", () => showAgain({ shown: shown + MORE_ROWS }))));
  }
}

const countColumn = (title, key, color) => ({ title, key, color, format: formatCount });
const timeColumn = (title, key, color) => ({ title, key, color, format: formatTime });
const codeColumn = (title, key) => ({ title, cell: (row) => codeName(row[key]) });

function showTotals(statistics) {
  const { enter, all_threads: threads } = statistics;
  const total = (figure, meaning, isAlarming = false) =>
    element("div", { className: isAlarming ? "total alarming" : "total" }, element("strong", {}, figure), note(meaning));
  byId("totals").append(
    total(formatCount(statistics.monitor_operations), "monitor operations"),
    total(formatCount(statistics.objects_allocated), "objects allocated"),
    total(formatCount(statistics.objects_locked), "objects locked"),
    total(formatCount(statistics.max_locked), "most held at once"),
    total(formatCount(enter.blocked), "blocked enters", enter.blocked > 0),
    total(formatTime(threads.blocked_ns), "blocked in all", threads.blocked_ns > 0));
}

function showContention(run, timeline) {
  const showLongest = (row) => {
    const piece = longestBlock(run, ({ lock, line, holderLine }) =>
      lock === row.class && line === row.line && holderLine === row.holder_line);
    return piece ? linkButton("Show", () => timeline.reveal(piece)) : "";
  };
  showTable("contended", run.statistics.contended, [
    codeColumn("Lock", "class"),
    { title: "Wanted at", cell: (row) => element("span", {}, codeName(row.line), faint(row.after_wait ? " after wait" : "")) },
    codeColumn("Held from", "holder_line"),
    timeColumn("Blocked", "blocked_ns", "blocked"),
    timeColumn("Longest", "longest_ns"),
    countColumn("Blocks", "blocks"),
    { title: "", className: "figure", cell: showLongest },
  ], { sortKey: "blocked_ns", ifEmpty: "No thread blocked on a monitor." });
}

function showLockUse(statistics) {
  const figures = [countColumn("Enters", "enters", "accent"), countColumn("Blocked", "blocked_enters")];
  showTable("classes", statistics.classes, [codeColumn("Class", "class"), ...figures, countColumn("Objects", "objects")],
    { sortKey: "enters" });
  showTable("lines", statistics.lines, [codeColumn("Line", "line"), ...figures], { sortKey: "enters" });
  showTable("nesting", statistics.nesting, [
    { title: "Depth", cell: ({ from, to }) => (from === to ? `${from}` : `${formatCount(from)}–${formatCount(to)}`) },
    countColumn("Same monitor", "same_monitor", "accent"),
    countColumn("Different monitors", "different_monitors", "accent"),
  ]);
}

function showPaths({ enter, exit }) {
  const row = (path, count, whole) => ({ path, count, share: shareOf(count, whole.total) });
  showTable("paths", [
    row("Fast enters", enter.fast, enter),
    row("Slow enters", enter.slow, enter),
    row("Enters at count zero", enter.count_zero, enter),
    row("Blocked enters", enter.blocked, enter),
    row("Fast exits", exit.fast, exit),
    row("Slow exits", exit.slow, exit),
  ], [
    { title: "Path", cell: ({ path }) => path },
    { title: "Count", className: "figure", cell: ({ count }) => formatCount(count) },
    { title: "Share", className: "figure", cell: ({ share }) => gauge(formatShare(share), share, "accent") },
  ]);
}

function showThreads(run, timeline) {
  showTable("threads", run.threads, [
    { title: "Thread", cell: (thread) => linkButton(thread.name, () => timeline.revealThread(thread)) },
    timeColumn("Running", "run_ns", "running"),
    timeColumn("Ready", "ready_ns", "ready"),
    timeColumn("Blocked", "blocked_ns", "blocked"),
    timeColumn("Waiting", "waiting_ns", "waiting"),
    countColumn("Switches", "switches"),
    countColumn("Enters", "enters"),
  ], { sortKey: "run_ns", shown: 2 * FIRST_ROWS });
}
