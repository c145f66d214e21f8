"use strict";

// Children that are strings become text nodes, so corpus text is never parsed as markup.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

const el = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const zh = (...children) => el("span", { lang: "zh" }, children);
const faint = (...children) => el("p", { class: "faint" }, children);
const whole = (number) => number.toLocaleString("en");
const percent = (share, digits = 1) => (100 * share).toFixed(digits);
const cards = (...children) => el("div", { class: "cards" }, children);
const card = (title, ...children) => el("div", { class: "card" }, el("h3", {}, title), children);

function figures(pairs) {
  const figure = ([label, value]) =>
    el("div", {}, el("b", {}, value), el("span", { class: "faint" }, label));
  return el("div", { class: "figures" }, pairs.map(figure));
}

function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain;charset=utf-8" }));
  el("a", { href, download: name }).click();
}

// The columns numbered in `numeric` are set flush right.
function tableRow(tag, cells, numeric) {
  const cell = (content, i) => el(tag, numeric.includes(i) ? { class: "number" } : {}, content);
  return el("tr", {}, cells.map(cell));
}

function table(header, rows, numeric) {
  const body = rows.map((cells) => tableRow("td", cells, numeric));
  return el("table", {}, el("thead", {}, tableRow("th", header, numeric)), el("tbody", {}, body));
}
