// Builds the page.
"use strict";

function showHeading({ program, scheme, clock, duration_ns: duration, exit_status: status, all_threads: threads }) {
  document.title = `${program} · monitor statistics`;
  Object.assign(byId("program"), { textContent: program, title: program });
  byId("run").textContent = [
    formatTime(duration) + (clock === "virtual" ? " of virtual time" : ""),
    counted(threads.count, "thread"),
    `${formatCount(threads.switches)} switches`,
    `--monitors=${scheme}`,
    `exit status ${status}`,
  ].join(" · ");
}

// The page follows the system's theme until the button is pressed.
function watchTheme(onChange) {
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  const setDark = (isDark) => {
    document.documentElement.classList.toggle("dark", isDark);
    onChange();
  };
  systemIsDark.onchange = () => setDark(systemIsDark.matches);
  byId("theme").onclick = () => setDark(!document.documentElement.classList.contains("dark"));
  setDark(systemIsDark.matches);
}

function showRun(run) {
  const timeline = new Timeline(run);
  watchTheme(() => timeline.paint());
  showHeading(run.statistics);
  showTotals(run.statistics);
  showContention(run, timeline);
  showLockUse(run.statistics);
  showPaths(run.statistics);
  showMissRates(run.missRates);
  showThreads(run, timeline);
}

showRun(readRun(byId("report").textContent));
