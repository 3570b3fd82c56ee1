// @ts-check
"use strict";

/** @typedef {[name: string, kind: string, calculus: string, address: string, text: string]} Entry */

const MOST_RESULTS = 30;
const entries = /** @type {Entry[]} */ (Reflect.get(window, "obligatoIndex"));
const search = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const results = /** @type {HTMLElement} */ (document.getElementById("results"));

/**
 * How well an entry matches: lower is better, and `Infinity` is no match.
 * @param {Entry} entry
 * @param {string[]} words
 * @returns {number}
 */
function distance([name, kind, calculus, , text], words) {
  const path = name.toLowerCase();
  const rest = `${kind} ${calculus} ${text}`.toLowerCase();
  const distances = words.map((word) => {
    if (path === word || path.endsWith(`::${word}`)) return 0;
    if (path.includes(word)) return 1;
    return rest.includes(word) ? 3 : Infinity;
  });
  return distances.reduce((sum, it) => sum + it, calculus === document.title ? 0 : 0.5);
}

/**
 * @param {string} tag
 * @param {...(string | Node)} children
 * @returns {HTMLElement}
 */
function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @returns {void} */
function showResults() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean);
  const found = entries
    .map((entry) => ({ entry, distance: distance(entry, words) }))
    .filter((it) => it.distance < Infinity)
    .sort((a, b) => a.distance - b.distance)
    .slice(0, MOST_RESULTS);
  const items = found.map(({ entry: [name, kind, calculus, address] }) => {
    const link = element("a", name, element("small", `${kind} in ${calculus}`));
    link.setAttribute("href", document.body.dataset.root + address);
    return element("li", link);
  });
  const nothing = element("li", "Nothing matches.");
  nothing.className = "nothing";
  results.replaceChildren(...(items.length > 0 ? items : [nothing]));
  results.hidden = words.length === 0;
}

/**
 * Moves the focus along `stops`, if it is on one of them.
 * @param {KeyboardEvent} event
 * @param {HTMLElement[]} stops
 * @param {number} step
 * @returns {void}
 */
function moveFocus(event, stops, step) {
  const at = stops.indexOf(/** @type {HTMLElement} */ (event.target));
  if (at < 0) return;
  stops[at + step]?.focus();
  event.preventDefault();
}

search.addEventListener("input", showResults);
search.addEventListener("focus", showResults);
document.addEventListener("click", (event) => {
  if (event.target !== search) results.hidden = true;
});
document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "/" && event.target !== search) {
    search.focus();
    event.preventDefault();
  } else if (event.key === "Escape") {
    results.hidden = true;
  } else if (event.key === "Enter" && event.target === search && !results.hidden) {
    results.querySelector("a")?.click();
  } else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && !results.hidden) {
    moveFocus(event, [search, ...results.querySelectorAll("a")], event.key === "ArrowDown" ? 1 : -1);
  } else if (event.key === "ArrowRight" || event.key === "ArrowLeft") {
    const links = /** @type {HTMLElement} */ (event.target).closest("section")?.querySelectorAll("a");
    moveFocus(event, [...(links ?? [])], event.key === "ArrowRight" ? 1 : -1);
  }
});

// On a narrow screen the contents would push the page down, so they start folded.
if (!matchMedia("(min-width: 68rem)").matches) {
  document.querySelector(".contents details")?.removeAttribute("open");
}
