// @ts-check
// Opens each page of `site/` in a frame, and writes what is wrong with it into `#report`.

/** A phone and a laptop. */
const WIDTHS = [360, 1280];

/** @type {Map<string, Set<string> | null>} */
const anchorsByFile = new Map();

/**
 * The ids in a file, or `null` if there is no such file.
 * @param {string} file
 * @returns {Set<string> | null}
 */
function anchors(file) {
  if (!anchorsByFile.has(file)) {
    try {
      const request = new XMLHttpRequest();
      request.open("GET", file, false);
      request.send();
      anchorsByFile.set(file, new Set([...request.responseText.matchAll(/ id="([^"]*)"/g)].map((it) => it[1])));
    } catch {
      anchorsByFile.set(file, null);
    }
  }
  return anchorsByFile.get(file) ?? null;
}

/**
 * @param {Iterable<string>} addresses
 * @returns {string[]}
 */
function brokenLinks(addresses) {
  const isBroken = (/** @type {string} */ address) => {
    const [file, anchor] = address.split("#");
    if (!file.startsWith("file:")) return !/^(https?|mailto):/.test(file);
    return !anchors(file) || (anchor !== undefined && !anchors(file)?.has(decodeURIComponent(anchor)));
  };
  return [...new Set(addresses)].filter(isBroken).map((address) => `broken link to ${address}`);
}

/**
 * Elements that only a user's text could have brought in, and ids that repeat.
 * @param {Document} page
 * @returns {string[]}
 */
function strayMarkup(page) {
  const strays = [...page.querySelectorAll("body script, img, iframe, [onerror]")].map((it) => `stray ${it.tagName}`);
  const ids = [...page.querySelectorAll("[id]")].map((it) => it.id).sort();
  return strays.concat(ids.filter((id, at) => id === ids[at + 1]).map((id) => `repeated id ${id}`));
}

/**
 * Formulas that stick out of the column or of their rule. Only a table, a diagram or a derivation
 * may scroll.
 * @param {Document} page
 * @returns {string[]}
 */
function overflows(page) {
  const { scrollWidth, clientWidth } = page.documentElement;
  const sticksOut = (/** @type {Element} */ formula) => {
    const inner = formula.getBoundingClientRect();
    const outer = formula.closest(".inference, .rows > * > *, main")?.getBoundingClientRect() ?? inner;
    return !formula.closest(".scroll") && (inner.left < outer.left - 2 || inner.right > outer.right + 2);
  };
  const faults = [...page.querySelectorAll("span.math")].filter(sticksOut).map((it) => `${it.textContent} overflows`);
  return scrollWidth > clientWidth ? [...faults, "the page overflows"] : faults;
}

/**
 * Types the name of the page's last rule, or else of its last item, and goes to the results by key.
 * @param {Document} page
 * @returns {string[]}
 */
function searchFaults(page) {
  const target = [...page.querySelectorAll(".rule")].pop() ?? [...page.querySelectorAll(".entry")].pop();
  const box = page.querySelector("input");
  if (!target || !box) return [];
  const press = (/** @type {string} */ key) =>
    page.activeElement?.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  press("/");
  box.value = target.id.split("-").slice(1).join("::");
  box.dispatchEvent(new Event("input"));
  press("ArrowDown");
  const first = /** @type {HTMLAnchorElement | null} */ (page.querySelector("#results a"));
  const found = [.../** @type {NodeListOf<HTMLAnchorElement>} */ (page.querySelectorAll("#results a"))];
  const isFound = found.some((it) => decodeURIComponent(it.hash) === `#${target.id}`);
  return isFound && page.activeElement === first ? [] : [`the search does not lead to ${target.id}`];
}

/**
 * @param {string[]} pages
 * @returns {void}
 */
function inspect(pages) {
  const frames = pages.map((name) => Object.assign(document.createElement("iframe"), { src: `site/${name}` }));
  document.body.append(...frames);
  addEventListener("load", () => {
    const faults = frames.flatMap((frame) => {
      const page = /** @type {Document} */ (frame.contentDocument);
      const index = /** @type {string[][]} */ (Reflect.get(frame.contentWindow ?? {}, "obligatoIndex"));
      const addresses = [...page.links].map((it) => it.href).concat(index.map((it) => new URL(it[3], page.URL).href));
      const atEachWidth = WIDTHS.flatMap((width) => {
        frame.style.width = `${width}px`;
        frame.getBoundingClientRect();
        return overflows(page).map((fault) => `${fault} at ${width}px`);
      });
      const all = [...brokenLinks(addresses), ...strayMarkup(page), ...atEachWidth, ...searchFaults(page)];
      return all.map((fault) => `${page.title}: ${fault}\n`);
    });
    document.body.append(Object.assign(document.createElement("pre"), { id: "report", textContent: faults.join("") }));
  });
}
