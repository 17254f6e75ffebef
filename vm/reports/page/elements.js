// Small parts of the page. Text from the run only ever becomes text nodes, never markup.
"use strict";

const byId = (id) => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const note = (...children) => element("p", { className: "note" }, ...children);
const faint = (text) => element("span", { className: "faint" }, text);
const linkButton = (text, onclick) => element("button", { type: "button", className: "link", onclick }, text);
const swatch = (color) => element("span", { className: "swatch", style: `background: var(--${color})` });

const packageOf = (name) => name.match(/^(?:[a-z_][a-z0-9_]*\.)*(?=[A-Z])/)?.[0] ?? "";

// A class or a source line, with the package in a fainter color.
function codeName(name) {
  const packageName = packageOf(name);
  const [, path, source] = name.slice(packageName.length).match(/^([^(]*)(.*)$/s);
  return element("span", { className: "code" },
    faint(packageName), element("wbr"), name ? path : "unknown", element("wbr"), source);
}

function gauge(text, share, color) {
  const bar = element("span", { style: `width: ${100 * share}%; background: var(--${color})` });
  return element("span", { className: "gauge" }, element("span", { className: "track" }, bar), text);
}

const COUNT_FORMAT = new Intl.NumberFormat("en-US");
const formatCount = (count) => COUNT_FORMAT.format(count);
const counted = (count, noun) => `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
const shareOf = (part, whole) => (whole > 0 ? part / whole : 0);
const formatShare = (share) => `${Number((100 * share).toPrecision(3))}%`;

// With a step, it shows enough digits to tell apart two times that are so far apart.
function formatTime(time, step) {
  if (time === 0) {
    return "0";
  }
  const [size, unit] = [[1e9, "s"], [1e6, "ms"], [1e3, "µs"]].find(([least]) => time >= least) ?? [1, "ns"];
  const decimals = step ? Math.ceil(Math.log10(size / step) - 1e-9) : 2 - Math.floor(Math.log10(time / size));
  const digits = { maximumFractionDigits: size > 1 ? Math.max(decimals, 0) : 0 };
  return `${(time / size).toLocaleString("en-US", digits)} ${unit}`;
}

// The least of 1, 2, 5, 10, 20 and so on that is no less than the value.
function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((factor) => power * factor >= value);
}
