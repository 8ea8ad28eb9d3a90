"use strict";

/**
 * What `figures/hover.rs` says of a plot.
 * @typedef {object} Hover
 * @property {[number, number, number, number]} frame
 * @property {[number, number]} span
 * @property {boolean} log
 * @property {string} title
 * @property {{series: number, label: string, values: [number, string][]}[]} curves
 * @property {[number, number, number, string][]} dots
 */

const DOT_REACH = 70;
const MOST_TIP_LINES = 24;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * Parses a figure's data when it is first needed, so that a large page opens fast.
 * @param {Element} figure
 * @returns {() => unknown}
 */
function lazyData(figure) {
  /** @type {unknown} */
  let data;
  return () => (data ??= JSON.parse(figure.querySelector("script")?.textContent ?? "null"));
}

/**
 * Pads the numbers in a label, so that "search-500" sorts before "search-1000".
 * @param {string} label
 * @returns {string}
 */
function naturalKey(label) {
  return label.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(16, "0"));
}

/**
 * The first number in a cell, which may be marked as best, be a bound, or be an interval. A word such as "timeout" is above all.
 * @param {string} cell
 * @returns {number}
 */
function firstNumber(cell) {
  if (/^[a-z]/i.test(cell)) return Infinity;
  return Number.parseFloat(cell.replace(/^[^\d-]+/, "").replace(/,(?=\d)/g, ""));
}

/**
 * @param {string} text
 * @param {string} className
 * @returns {HTMLTableCellElement}
 */
function makeCell(text, className) {
  const isBest = className === "number" && text.startsWith("*");
  const cell = make("td", { className });
  if (className === "link" && text !== "") {
    cell.append(make("a", { href: text.split("/").map(encodeURIComponent).join("/"), textContent: "log" }));
    return cell;
  }
  cell.append(isBest ? make("b", { textContent: text.slice(1) }) : text);
  return cell;
}

/**
 * Empty cells go last in both directions.
 * @param {string[][]} rows
 * @param {number} column
 * @param {boolean} isNumeric
 * @param {number} direction 1 or -1
 * @returns {string[][]}
 */
function sortedRows(rows, column, isNumeric, direction) {
  const keyed = rows
    .filter((row) => row[column] !== "")
    .map((row) => ({ row, key: isNumeric ? firstNumber(row[column]) : naturalKey(row[column]) }));
  keyed.sort((a, b) => direction * (Number(a.key > b.key) - Number(a.key < b.key)));
  return keyed.map(({ row }) => row).concat(rows.filter((row) => row[column] === ""));
}

/**
 * Keeps the rows that hold every word of the query.
 * @param {string[][]} rows
 * @param {string} query
 * @returns {string[][]}
 */
function filteredRows(rows, query) {
  const words = query.toLowerCase().match(/\S+/g);
  if (!words) return rows;
  // A number may be typed without its separators.
  const holds = (/** @type {string} */ cell, /** @type {string} */ word) =>
    cell.toLowerCase().includes(word) || (cell.includes(",") && cell.replaceAll(",", "").includes(word));
  return rows.filter((row) => words.every((word) => row.some((cell) => holds(cell, word))));
}

/**
 * Makes a table sort and, if it has several pages, filter and turn them.
 * @param {Element} figure
 * @param {HTMLTableElement} table
 * @returns {void}
 */
function enlivenTable(figure, table) {
  const pageSize = Number(table.dataset.pageSize);
  const headings = [...table.querySelectorAll("thead tr:last-child th")];
  const filter = make("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter the rows" });
  const previous = make("button", { textContent: "‹", ariaLabel: "Previous rows" });
  const next = make("button", { textContent: "›", ariaLabel: "Next rows" });
  const position = make("span", { ariaLive: "polite" });
  const controls = make("div", { className: "controls" });
  controls.append(filter, previous, next, position);

  let ordered = /** @type {string[][]} */ (lazyData(figure)());
  if (ordered.length > pageSize) table.parentElement?.before(controls);
  let matching = ordered;
  let first = 0;

  /** @param {number} start */
  const show = (start) => {
    first = start;
    const lines = matching.slice(first, first + pageSize).map((row) => {
      const line = make("tr", {});
      line.append(...row.map((cell, at) => makeCell(cell, headings[at].className)));
      return line;
    });
    table.tBodies[0].replaceChildren(...lines);
    previous.disabled = first === 0;
    next.disabled = first + pageSize >= matching.length;
    position.textContent = lines.length ? `${first + 1} to ${first + lines.length} of ${matching.length}` : "no rows";
  };
  const refresh = () => {
    matching = filteredRows(ordered, filter.value);
    show(0);
  };

  headings.forEach((heading, column) => {
    heading.addEventListener("click", () => {
      const isAscending = heading.ariaSort !== "ascending";
      for (const other of headings) other.ariaSort = null;
      heading.ariaSort = isAscending ? "ascending" : "descending";
      ordered = sortedRows(ordered, column, heading.className === "number", isAscending ? 1 : -1);
      refresh();
    });
  });
  filter.addEventListener("input", refresh);
  previous.addEventListener("click", () => show(first - pageSize));
  next.addEventListener("click", () => show(first + pageSize));
  show(0);
}

/**
 * The nearest dot if one is close, or else each curve's value at this x.
 * @param {Hover} hover
 * @param {DOMPoint} at
 * @param {Set<number>} hidden
 * @returns {string[]}
 */
function valuesAt(hover, at, hidden) {
  /** @type {{distance: number, lines: string[]}} */
  let nearest = { distance: DOT_REACH, lines: [] };
  for (const [series, x, y, text] of hover.dots) {
    const distance = Math.hypot(x - at.x, y - at.y);
    if (distance < nearest.distance && !hidden.has(series)) nearest = { distance, lines: [text] };
  }
  const [left, top, right, bottom] = hover.frame;
  if (at.x < left || at.x > right || at.y < top || at.y > bottom) return nearest.lines;

  const lines = hover.curves.flatMap(({ series, label, values }) => {
    const value = values.findLast(([x]) => x <= at.x);
    const hasEnded = at.x > (values.at(-1)?.[0] ?? 0) + 10;
    return value && !hasEnded && !hidden.has(series) ? [`${label}: ${value[1]}`] : [];
  });
  if (lines.length === 0) return nearest.lines;
  const position = hover.span[0] + ((at.x - left) / (right - left)) * (hover.span[1] - hover.span[0]);
  const x = Number((hover.log ? 10 ** position : position).toPrecision(3));
  return [`${hover.title} = ${x}`, ...lines.slice(0, MOST_TIP_LINES), ...lines.slice(MOST_TIP_LINES, MOST_TIP_LINES + 1).fill("…")];
}

/**
 * Makes a plot's legend hide its curves, and its values follow the pointer.
 * @param {Element} figure
 * @param {SVGSVGElement} svg
 * @param {HTMLElement} tip
 * @returns {void}
 */
function enlivenPlot(figure, svg, tip) {
  /** @type {Set<number>} */
  const hidden = new Set();
  for (const key of svg.querySelectorAll("g")) {
    if (!key.classList.contains("key")) continue;
    const series = Number(key.dataset.series);
    const toggle = () => {
      if (!hidden.delete(series)) hidden.add(series);
      key.ariaChecked = String(!hidden.has(series));
      for (const part of svg.querySelectorAll(`[data-series="${series}"]`)) part.classList.toggle("hidden");
    };
    Object.assign(key, { role: "switch", ariaChecked: "true", tabIndex: 0 });
    key.addEventListener("click", toggle);
    key.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      toggle();
    });
  }

  const data = lazyData(figure);
  svg.addEventListener("pointermove", ({ clientX, clientY }) => {
    const hover = /** @type {Hover | null} */ (data());
    const at = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM()?.inverse());
    tip.textContent = hover ? valuesAt(hover, at, hidden).join("\n") : "";
    tip.hidden = tip.textContent === "";
    const fitsRight = clientX + tip.offsetWidth + 30 < innerWidth;
    tip.style.left = `${fitsRight ? clientX + 14 : Math.max(0, clientX - tip.offsetWidth - 14)}px`;
    tip.style.top = `${Math.max(0, Math.min(clientY + 14, innerHeight - tip.offsetHeight))}px`;
  });
  svg.addEventListener("pointerleave", () => (tip.hidden = true));
}

const sharedTip = document.body.appendChild(make("div", { className: "tip", hidden: true }));
for (const section of document.querySelectorAll("details")) {
  // A folded section may hold every run, so it is read only once it is opened.
  const enliven = () => {
    for (const figure of section.querySelectorAll("figure")) {
      const table = figure.querySelector("table");
      const svg = figure.querySelector("svg");
      if (table) enlivenTable(figure, table);
      if (svg) enlivenPlot(figure, svg, sharedTip);
    }
  };
  if (section.open) enliven();
  else section.addEventListener("toggle", enliven, { once: true });
  document.querySelector(`nav a[href="#${section.id}"]`)?.addEventListener("click", () => (section.open = true));
}
