// Draws the timeline. Only the lanes in sight are drawn, so the number of threads does not matter.
"use strict";

const LANE_HEIGHT = 24;
const BAR_HEIGHT = 16;
const OVERVIEW_HEIGHT = 38;
const OVERVIEW_PARTS = 500;
const LEAST_TICK_DISTANCE = 110;
const LONGEST_TEXT = 120;

// Arrows are drawn for waits at least so many pixels wide, if there are few enough to tell apart.
const LEAST_ARROW_WIDTH = 6;
const MOST_ARROWS = 80;
const LEAST_CAPTION_WIDTH = 64;

// What is in sight: the threads in their order, a range of time, and where both lie on the canvas.
class Viewport {
  constructor(run) {
    Object.assign(this, { duration: run.duration, from: 0, to: run.duration, scrollTop: 0, width: 0, height: 0 });
    this.setLanes(run.threads);
  }

  setLanes(threads) {
    this.lanes = threads;
    this.laneIndexes = new Map(threads.map((thread, index) => [thread, index]));
  }

  // Keeps the length as far as it can, and moves the range into the run.
  setRange(from, to) {
    const length = Math.min(Math.max(to - from, 100), this.duration);
    this.from = Math.min(Math.max(from, 0), this.duration - length);
    this.to = this.from + length;
  }

  get left() { return Math.min(170, Math.round(this.width / 4)); }
  get timePerPixel() { return (this.to - this.from) / (this.width - this.left); }
  xOf(time) { return this.left + (time - this.from) / this.timePerPixel; }
  timeAt(x) { return this.from + (x - this.left) * this.timePerPixel; }

  // The middle of its lane; NaN if it has none.
  yOf(thread) { return (this.laneIndexes.get(thread) + 0.5) * LANE_HEIGHT - this.scrollTop; }
  threadAt(y) { return this.lanes[Math.floor((y + this.scrollTop) / LANE_HEIGHT)]; }

  get visibleThreads() {
    const first = Math.floor(this.scrollTop / LANE_HEIGHT);
    return this.lanes.slice(first, first + Math.ceil(this.height / LANE_HEIGHT) + 1);
  }

  visiblePieces(thread) {
    const pieces = thread.pieces.slice(firstPieceAfter(thread, this.from), firstPieceAfter(thread, this.to) + 1);
    return pieces.filter((piece) => piece.start < this.to);
  }

  get ticks() {
    const step = roundStep(Math.max(this.timePerPixel * LEAST_TICK_DISTANCE, 1));
    const ticks = [];
    for (let time = Math.ceil(this.from / step) * step; time <= this.to; time += step) {
      ticks.push({ x: Math.round(this.xOf(time)), label: formatTime(time, step) });
    }
    return ticks;
  }
}

class TimelinePainter {
  constructor(run, view) {
    this.view = view;
    this.blockedThreads = blockedThreadsOverTime(run, OVERVIEW_PARTS);
  }

  // The marked pieces get an outline and an arrow, however small they are.
  paint(marked) {
    const style = getComputedStyle(document.documentElement);
    const colors = new Map();
    this.colorOf = (name) => colors.get(name) ?? colors.set(name, style.getPropertyValue(`--${name}`)).get(name);
    this.paintOverview();
    this.paintLanes(marked);
  }

  beginCanvas(id) {
    const canvas = byId(id);
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    this.pen = canvas.getContext("2d");
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = "12px system-ui, sans-serif";
    this.pen.textBaseline = "middle";
  }

  fill(color, x, y, width, height) {
    this.pen.fillStyle = this.colorOf(color);
    this.pen.fillRect(x, y, width, height);
  }

  // A text that is too long loses its middle, since the threads of a pool differ only at the end.
  write(color, text, x, y, room = Infinity) {
    const shortened = (half) => (2 * half < text.length ? `${text.slice(0, half)}…${text.slice(-half)}` : text);
    let half = Math.ceil(Math.min(text.length, LONGEST_TEXT) / 2);
    while (half > 1 && this.pen.measureText(shortened(half)).width > room) {
      half--;
    }
    this.pen.fillStyle = this.colorOf(color);
    this.pen.fillText(shortened(half), x, y);
  }

  // The whole run, with the part that is in sight tinted; and below it the scale of that part.
  paintOverview() {
    const { left, width, from, to, duration, ticks } = this.view;
    this.beginCanvas("overview");
    const room = width - left;
    this.fill("page", left, 0, room, OVERVIEW_HEIGHT);
    const [start, length] = [left + (room * from) / duration, Math.max((room * (to - from)) / duration, 2)];
    this.fill("tint", start, 0, length, OVERVIEW_HEIGHT);

    const most = Math.max(...this.blockedThreads);
    this.pen.beginPath();
    this.blockedThreads.forEach((mean, part) => {
      const height = (OVERVIEW_HEIGHT - 4) * shareOf(mean, Math.max(most, 1));
      this.pen.rect(left + (room * part) / OVERVIEW_PARTS, OVERVIEW_HEIGHT - height, room / OVERVIEW_PARTS, height);
    });
    this.pen.fillStyle = this.colorOf("blocked");
    this.pen.globalAlpha = 0.55;
    this.pen.fill();
    this.pen.globalAlpha = 1;
    this.pen.strokeStyle = this.colorOf("accent");
    this.pen.strokeRect(start + 0.5, 0.5, length - 1, OVERVIEW_HEIGHT - 1);

    this.write("faint", "Blocked threads", 0, 11, left - 8);
    this.write("faint", most > 0 ? `up to ${formatCount(Math.ceil(most - 1e-6))}` : "none", 0, 27, left - 8);
    for (const { x, label } of ticks) {
      this.fill("rule", x, OVERVIEW_HEIGHT + 8, 1, 16);
      if (x + 4 + this.pen.measureText(label).width < width) {
        this.write("faint", label, x + 4, OVERVIEW_HEIGHT + 15);
      }
    }
  }

  paintLanes(marked) {
    const view = this.view;
    this.beginCanvas("lanes-canvas");
    const involved = new Set(marked.flatMap((piece) => [piece.thread, piece.other]));
    for (const thread of view.visibleThreads) {
      if (involved.has(thread)) {
        this.fill("tint", 0, view.yOf(thread) - LANE_HEIGHT / 2, view.width, LANE_HEIGHT);
      }
      this.write("text", thread.name, 4, view.yOf(thread), view.left - 12);
    }
    this.pen.rect(view.left, 0, view.width, view.height);
    this.pen.clip();
    view.ticks.forEach(({ x }) => this.fill("rule", x, 0, 1, view.height));

    const pieces = view.visibleThreads.flatMap((thread) => view.visiblePieces(thread));
    pieces.forEach((piece) => this.paintPiece(piece));
    const waits = pieces.filter((piece) =>
      piece.other && piece.spans === 1 && piece.end - piece.start >= LEAST_ARROW_WIDTH * view.timePerPixel);
    waits.forEach((piece) => this.paintCaption(piece));
    if (waits.length <= MOST_ARROWS) {
      this.pen.globalAlpha = 0.55;
      waits.forEach((piece) => this.paintArrow(piece, 1));
      this.pen.globalAlpha = 1;
    }
    for (const piece of marked) {
      this.pen.strokeStyle = this.colorOf("text");
      this.pen.lineWidth = 1.5;
      this.pen.strokeRect(...this.boundsOf(piece));
      this.paintArrow(piece, 2);
    }
  }

  boundsOf(piece) {
    const view = this.view;
    const [start, end] = [Math.max(view.xOf(piece.start), 0), Math.min(view.xOf(piece.end), view.width + 2)];
    return [start, view.yOf(piece.thread) - BAR_HEIGHT / 2, Math.max(end - start, 0), BAR_HEIGHT];
  }

  // A piece that stands for many spans shows its running and blocked shares one above the other.
  paintPiece(piece) {
    const [x, y, width, height] = this.boundsOf(piece);
    if (piece.spans === 1) {
      this.fill(piece.phase.color, x, y, piece.phase === RUNNING ? Math.max(width, 1) : width, height);
      return;
    }
    const [running, blocked] = [piece.runningTime, piece.blockedTime].map((time) => height * shareOf(time, piece.duration));
    const wider = Math.ceil(x + width) - Math.floor(x);
    this.fill("merged", Math.floor(x), y, wider, height);
    this.fill(BLOCKED.color, Math.floor(x), y, wider, blocked);
    this.fill(RUNNING.color, Math.floor(x), y + height - running, wider, running);
  }

  paintCaption(piece) {
    const [x, , width] = this.boundsOf(piece);
    const [start, end] = [Math.max(x, this.view.left) + 8, x + width - 6];
    if (end - start >= LEAST_CAPTION_WIDTH) {
      const whom = `${piece.isHeld ? "held by" : "woken by"} ${piece.other.name}`;
      const whole = `${piece.lock.slice(packageOf(piece.lock).length)} ${whom}`.trim();
      const text = [whole, whom].find((choice) => this.pen.measureText(choice).width <= end - start) ?? piece.other.name;
      this.write(piece.phase === BLOCKED ? "on-blocked" : "text", text, start, this.view.yOf(piece.thread) + 0.5, end - start);
    }
  }

  // From the waiting thread to the one it waited for: when it found the lock held, or when it was woken.
  paintArrow(piece, weight) {
    const { pen, view } = this;
    const x = Math.round(view.xOf(piece.isHeld ? piece.start : piece.end)) + (weight % 2) / 2;
    const [tail, target] = [view.yOf(piece.thread), view.yOf(piece.other)];
    if (Number.isNaN(tail + target) || tail === target) {
      return;
    }
    const tip = Math.min(Math.max(target, -LANE_HEIGHT), view.height + LANE_HEIGHT);
    const head = Math.sign(tail - target) * (5 + weight);
    pen.strokeStyle = pen.fillStyle = this.colorOf("text");
    pen.lineWidth = weight;
    pen.beginPath();
    pen.moveTo(x, tail);
    pen.lineTo(x, tip + head);
    pen.stroke();
    pen.beginPath();
    pen.arc(x, tail, 1 + weight, 0, 2 * Math.PI);
    pen.moveTo(x, tip);
    pen.lineTo(x - head / 2, tip + head);
    pen.lineTo(x + head / 2, tip + head);
    pen.fill();
  }
}
