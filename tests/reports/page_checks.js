// Runs inside a report, after its own scripts. It sends events and reads the document and the canvas's pixels.
"use strict";

const find = (selector) => document.querySelector(selector);
const findAll = (selector) => [...document.querySelectorAll(selector)];
const buttonIn = (selector, text) => findAll(`${selector} button`).find((button) => button.textContent === text);

function demand(condition, meaning) {
  if (!condition) {
    throw new Error(meaning);
  }
}

function demandText(selector, pattern) {
  const text = find(selector).innerText;
  demand(pattern.test(text), `${selector} should match ${pattern}, but has: ${text.slice(0, 300)}`);
}

function type(selector, value) {
  find(selector).value = value;
  find(selector).dispatchEvent(new Event("input"));
}

// A point of the timeline in the color of a phase, as a pointer event has it.
function pointOfColor(name) {
  const canvas = find("#lanes-canvas");
  const color = parseInt(getComputedStyle(canvas).getPropertyValue(`--${name}`).trim().slice(1), 16);
  const pixels = new DataView(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
  const hasColor = (index) => pixels.getUint32(4 * index) === color * 256 + 255;
  const { left, top } = canvas.getBoundingClientRect();
  for (let index = 1; index + 1 < canvas.width * canvas.height; index++) {
    if (hasColor(index - 1) && hasColor(index) && hasColor(index + 1)) {
      return { clientX: left + (index % canvas.width), clientY: top + index / canvas.width, bubbles: true };
    }
  }
  throw new Error(`nothing is drawn as ${name}`);
}

function point(target, ...steps) {
  steps.forEach(([action, where]) => find(target).dispatchEvent(new PointerEvent(`pointer${action}`, where)));
}

function checkContention() {
  demandText("#totals", /3\s+blocked enters/);
  demandText("#contended", /Contended\$Gate\s+reports.Contended.passGate\(.*\)\s+reports.Contended.holdGate\(/);
  buttonIn("#classes", "Show more").click();
  demandText("#classes", /Contended\$Gate\s+4\s+3\s+1/);
  demand(findAll("#miss-rates circle").length === 8, "the curve has a point for each size");

  const blocked = pointOfColor("blocked");
  point("#lanes-canvas", ["move", blocked]);
  demandText("#tooltip", /visitor-0 was blocked for .* on reports.Contended\$Gate[^]*held by main from .*holdGate/);
  point("#lanes-canvas", ["down", blocked], ["up", blocked]);
  demandText("#selection", /^visitor-0 was blocked/);
  buttonIn("#selection", "main").click();
  demandText("#selection", /^main was /);

  const status = () => find("#timeline-status").textContent;
  const whole = status();
  const wheel = new WheelEvent("wheel", { ...blocked, deltaY: -300, ctrlKey: true });
  const aside = { ...blocked, clientX: blocked.clientX + 100 };
  for (const zoom of [
    () => find("#zoom-in").click(),
    () => find("#lanes-canvas").dispatchEvent(wheel),
    () => find("#lanes").dispatchEvent(new KeyboardEvent("keydown", { key: "+" })),
    () => point("#overview", ["down", blocked], ["move", aside], ["up", aside]),
  ]) {
    zoom();
    const zoomed = status();
    demand(zoomed !== whole, `${zoom} zooms`);
    point("#lanes-canvas", ["down", aside], ["move", blocked], ["up", blocked]);
    demand(status() !== zoomed, "dragging pans");
    find("#zoom-all").click();
    demand(status() === whole, "the whole run comes back");
  }

  const light = getComputedStyle(document.body).backgroundColor;
  find("#theme").click();
  demand(getComputedStyle(document.body).backgroundColor !== light, "the theme changes");
  pointOfColor("sleeping");
}

function checkHostileNames() {
  // Written out, it would end the element that this script is in.
  const name = '[/script>[img src=x onerror=alert(1)>[!--[script>"\\\n'.replaceAll("[", "<");
  buttonIn("#contended", "Show").click();
  for (const selector of ["#threads", "#selection"]) {
    demand(find(selector).textContent.includes(name), `${selector} has the thread's name`);
  }
  demandText("#classes", /<img src=x onerror=alert\(1\)>"😀/);
  demand(document.images.length === 0, "no name has become an element");
}

// A deadlock ends the run at the moment it forms, so its waits take no time.
function checkDeadlock() {
  point("#lanes-canvas", ["move", pointOfColor("blocked")]);
  demandText("#tooltip", /still blocked at the end[^]*held by (main|other) from reports.Endings.deadlock/);
}

function checkManyThreads() {
  demandText("#timeline-status", /^10,0\d\d threads/);
  demand(findAll("body *").length < 2000, "the document does not grow with the threads");
  demand(find("#lanes-canvas").height < 1000, "nor does the canvas");

  buttonIn("#threads", "Enters").click();
  const enters = findAll("#threads td:last-child").map((cell) => Number(cell.textContent.replaceAll(",", "")));
  demand(enters[0] >= 2000 && enters.every((count, row) => row === 0 || count <= enters[row - 1]), "the table sorts");
  buttonIn("#threads", "Show more").click();
  demand(findAll("#threads tbody tr").length > enters.length, "the table grows");

  find("#lanes").scrollTop = find("#lanes").scrollHeight;
  find("#lanes").dispatchEvent(new Event("scroll"));
  const last = pointOfColor("parked");
  point("#lanes-canvas", ["move", last]);
  demandText("#tooltip", /^Thread-(99\d\d|100\d\d) was /);

  type("#timeline-filter", "thread-9999");
  demandText("#timeline-status", /^1 of 10,0\d\d threads/);
  buttonIn("#contended", "Show").click();
  demandText("#selection", /was blocked for .* on demos.Philosophers\$Fork[^]*held by Thread-\d/);
}

function runChecks(checks) {
  try {
    checks();
    document.body.dataset.verdict = "passed";
  } catch (failure) {
    document.body.dataset.verdict = failure.stack.replace(/\s+/g, " ");
  }
}
