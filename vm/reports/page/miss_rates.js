// The share of monitor operations that miss an LRU cache, by the size of the cache.
"use strict";

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

// The first rate is that of a cache of one mutex, and none of the others is higher.
function showMissRates(rates) {
  const [left, right, top, bottom] = [48, 360, 22, 176];
  const step = roundStep(Math.max(rates[0], 1e-6) / 4);
  const stepCount = Math.max(Math.ceil(rates[0] / step), 1);
  const xOf = (index) => left + 18 + ((right - left - 18) * index) / (rates.length - 1);
  const yOf = (rate) => bottom - ((bottom - top) * rate) / (step * stepCount);
  const points = rates.map((rate, index) => `${xOf(index)},${yOf(rate)}`).join(" ");

  const chart = shape("svg", { viewBox: "0 0 384 214", role: "img", "aria-label": "Miss rate by cache size" },
    shape("polygon", { class: "area", points: `${xOf(0)},${bottom} ${points} ${right},${bottom}` }));
  for (let index = 0; index <= stepCount; index++) {
    const y = yOf(index * step);
    chart.append(shape("line", { x1: left, x2: right, y1: y, y2: y }),
      shape("text", { class: "scale", x: left - 6, y: y + 4 }, formatShare(index * step)));
  }
  chart.append(shape("polyline", { class: "curve", points }),
    shape("text", { x: (left + right) / 2, y: bottom + 34 }, "mutexes in the cache"));
  rates.forEach((rate, index) => {
    const [x, y] = [xOf(index), yOf(rate)];
    chart.append(shape("circle", { cx: x, cy: y, r: 3.5 }, shape("title", {}, formatShare(rate))),
      shape("text", { x, y: bottom + 17 }, index + 1));
    if (Number.isInteger(Math.log2(index + 1))) {
      chart.append(shape("text", { class: "value", x: x + 4, y: y - 9 }, formatShare(rate)));
    }
  });
  byId("miss-rates").append(chart);
}
