// The timeline's controls: zooming, panning, finding threads, and the text that explains a piece.
"use strict";

const ZOOM_FACTOR = 2;
const LEAST_DRAG = 4;

// Calls onMove(x, startX) while the pointer is dragged, or onClick(event) if it is released where it went down.
function watchDrags(canvas, { onStart = () => {}, onMove, onClick }) {
  canvas.addEventListener("pointerdown", (down) => {
    const xOf = (event) => event.clientX - canvas.getBoundingClientRect().left;
    const dragging = new AbortController();
    const listen = (type, listener) => addEventListener(type, listener, { signal: dragging.signal });
    let hasMoved = false;
    onStart();
    listen("pointermove", (event) => {
      hasMoved ||= Math.abs(event.clientX - down.clientX) >= LEAST_DRAG;
      if (hasMoved) {
        onMove(xOf(event), xOf(down));
      }
    });
    listen("pointercancel", () => dragging.abort());
    listen("pointerup", (event) => {
      dragging.abort();
      if (!hasMoved) {
        onClick(event);
      }
    });
  });
}

class Timeline {
  constructor(run) {
    this.run = run;
    this.view = new Viewport(run);
    this.painter = new TimelinePainter(run, this.view);
    this.showLegend();
    this.watchControls();
    this.watchOverview();
    this.watchLanes();
    this.select(undefined);
    this.arrangeLanes();
    new ResizeObserver(() => this.paint()).observe(byId("lanes"));
  }

  showLegend() {
    const entries = this.run.resolution > 0 ? [...PHASES, { name: "many short spans", color: "merged" }] : PHASES;
    byId("legend").append(...entries.map(({ name, color }) => element("li", {}, swatch(color), name)),
      element("li", {}, "→ waited for"));
  }

  watchControls() {
    byId("timeline-filter").oninput = () => this.arrangeLanes();
    byId("timeline-order").onchange = () => this.arrangeLanes();
    byId("zoom-in").onclick = () => this.zoom(1 / ZOOM_FACTOR);
    byId("zoom-out").onclick = () => this.zoom(ZOOM_FACTOR);
    byId("zoom-all").onclick = () => this.showRange(0, this.run.duration);
    const keys = {
      "+": () => this.zoom(1 / ZOOM_FACTOR),
      "=": () => this.zoom(1 / ZOOM_FACTOR),
      "-": () => this.zoom(ZOOM_FACTOR),
      ArrowLeft: () => this.pan(-this.view.width / 8),
      ArrowRight: () => this.pan(this.view.width / 8),
      Escape: () => this.select(undefined),
    };
    byId("lanes").onkeydown = (event) => keys[event.key]?.();
  }

  watchOverview() {
    const { view, run } = this;
    const timeAt = (x) => (Math.max(x - view.left, 0) / (view.width - view.left)) * run.duration;
    watchDrags(byId("overview"), {
      onMove: (x, startX) => this.showRange(timeAt(Math.min(x, startX)), timeAt(Math.max(x, startX))),
      onClick: (event) => this.pan((timeAt(this.pointOf(event).x) - (view.from + view.to) / 2) / view.timePerPixel),
    });
  }

  watchLanes() {
    const canvas = byId("lanes-canvas");
    let grabbed;
    watchDrags(canvas, {
      onStart: () => (grabbed = this.view.from),
      onMove: (x, startX) => this.pan(startX - x + (grabbed - this.view.from) / this.view.timePerPixel),
      onClick: (event) => this.select(this.pieceUnder(event)),
    });
    canvas.ondblclick = () => this.selected && this.reveal(this.selected);
    canvas.onpointermove = (event) => this.hover(event.buttons === 0 ? this.pieceUnder(event) : undefined, event);
    canvas.onpointerleave = (event) => this.hover(undefined, event);
    canvas.addEventListener("wheel", (event) => {
      if (event.ctrlKey || event.metaKey) {
        event.preventDefault();
        this.zoom(Math.exp(event.deltaY / 250), this.view.timeAt(this.pointOf(event).x));
      } else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
        event.preventDefault();
        this.pan(event.deltaX);
      }
    }, { passive: false });
    byId("lanes").onscroll = () => this.paint();
  }

  pointOf(event) {
    const { left, top } = byId("lanes-canvas").getBoundingClientRect();
    return { x: event.clientX - left, y: event.clientY - top };
  }

  pieceUnder(event) {
    const { x, y } = this.pointOf(event);
    const thread = this.view.threadAt(y);
    return thread && x >= this.view.left ? pieceAt(thread, this.view.timeAt(x)) : undefined;
  }

  arrangeLanes() {
    const wanted = byId("timeline-filter").value.toLowerCase();
    const key = byId("timeline-order").value;
    const threads = this.run.threads.filter(({ name }) => name.toLowerCase().includes(wanted));
    this.view.setLanes(key ? threads.sort((first, second) => second[key] - first[key]) : threads);
    byId("lanes-extent").style.height = `${Math.max(threads.length, 1) * LANE_HEIGHT}px`;
    byId("lanes").scrollTop = 0;
    this.paint();
  }

  showRange(from, to) {
    this.view.setRange(from, to);
    this.paint();
  }

  zoom(factor, fixedTime = (this.view.from + this.view.to) / 2) {
    const { from, to } = this.view;
    this.showRange(fixedTime - (fixedTime - from) * factor, fixedTime + (to - fixedTime) * factor);
  }

  pan(pixels) {
    const { from, to, timePerPixel } = this.view;
    this.showRange(from + pixels * timePerPixel, to + pixels * timePerPixel);
  }

  // Zooms to the piece and selects it.
  reveal(piece) {
    this.view.setRange(2 * piece.start - piece.end, 2 * piece.end - piece.start);
    this.scrollTo(piece.thread);
    this.select(piece);
  }

  revealThread(thread) {
    this.view.setRange(thread.pieces[0].start, thread.pieces.at(-1).end);
    this.scrollTo(thread);
    this.select(thread.pieces.reduce((longest, piece) => (piece.duration > longest.duration ? piece : longest)));
  }

  // Selects what the other thread was doing while this piece waited for it.
  follow({ other, isHeld, start, end }) {
    this.scrollTo(other);
    this.select(pieceAt(other, isHeld ? (start + end) / 2 : end - 1) ?? other.pieces.at(-1));
  }

  scrollTo(thread) {
    if (!this.view.laneIndexes.has(thread)) {
      byId("timeline-filter").value = "";
      this.arrangeLanes();
    }
    byId("lanes").scrollTop = this.view.laneIndexes.get(thread) * LANE_HEIGHT - this.view.height / 2;
    byId("timeline").scrollIntoView({ block: "nearest" });
  }

  select(piece) {
    this.selected = piece;
    byId("selection").replaceChildren(...(piece ? this.explain(piece) : [note(
      "Click a bar to see what it waited for, and double-click to zoom to it. Drag to pan. " +
      "To zoom, hold Ctrl and scroll, or drag across the strip at the top.")]));
    this.paint();
  }

  hover(piece, event) {
    const tooltip = byId("tooltip");
    tooltip.hidden = !piece;
    if (piece !== this.hovered) {
      this.hovered = piece;
      tooltip.replaceChildren(...(piece ? this.explain(piece) : []));
      this.paint();
    }
    tooltip.style.left = `${Math.max(Math.min(event.clientX + 14, innerWidth - tooltip.offsetWidth - 24), 0)}px`;
    tooltip.style.top = `${Math.min(event.clientY + 18, innerHeight - tooltip.offsetHeight - 8)}px`;
  }

  explain(piece) {
    const { thread, phase, other, lock, line, holderLine } = piece;
    const paragraph = (...children) => element("p", {}, ...children);
    const name = element("strong", {}, thread.name);
    const onLock = lock ? [" on ", codeName(lock)] : [];
    const state = piece.isUnfinished
      ? ` was still ${phase.name} at the end, after ${formatTime(piece.duration)}`
      : ` was ${phase.name} for ${formatTime(piece.duration)}`;
    const paragraphs = piece.spans === 1
      ? [paragraph(swatch(phase.color), name, state, ...onLock)]
      : [paragraph(swatch("merged"), name, ` had ${counted(piece.spans, "span")} in ${formatTime(piece.duration)}: `,
        `${formatTime(piece.runningTime)} running, ${formatTime(piece.blockedTime)} blocked`),
      paragraph(`In one of them it was ${phase.name}`, ...onLock)];
    if (line) {
      paragraphs.push(paragraph(faint("at "), codeName(line)));
    }
    if (other) {
      paragraphs.push(paragraph(faint(piece.isHeld ? "held by " : "woken by "),
        linkButton(other.name, () => this.follow(piece)), ...(holderLine ? [faint(" from "), codeName(holderLine)] : [])));
    }
    return paragraphs;
  }

  paint() {
    const { view, run } = this;
    const lanes = byId("lanes");
    Object.assign(view, { width: lanes.clientWidth, height: lanes.clientHeight, scrollTop: lanes.scrollTop });
    byId("lanes-canvas").style.height = `${view.height}px`;
    if (view.width > 0) {
      this.painter.paint([this.selected, this.hovered].filter(Boolean));
    }
    const total = run.statistics.all_threads.count;
    const part = view.lanes.length < total ? `${formatCount(view.lanes.length)} of ` : "";
    const step = roundStep((view.to - view.from) / 100);
    byId("timeline-status").textContent =
      `${part}${counted(total, "thread")}, from ${formatTime(view.from, step)} to ${formatTime(view.to, step)}`;
  }
}
