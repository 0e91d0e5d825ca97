// Sorts, filters and folds the tables. Without it, the page shows everything.
"use strict";
const collator = new Intl.Collator("en", { numeric: true });

function compare(a, b) {
  return a !== "" && b !== "" && !isNaN(a - b) ? a - b : collator.compare(a, b);
}

function add(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

function fold(row) {
  const head = row.rows[0];
  const toggle = () => head.setAttribute("aria-expanded", head.getAttribute("aria-expanded") === "false");
  head.setAttribute("aria-expanded", row.className === "open");
  head.tabIndex = 0;
  head.onclick = () => getSelection().isCollapsed && toggle();
  head.onkeydown = (event) => event.key === "Enter" && toggle();
}

function enliven(section) {
  const table = section.querySelector("table");
  const rows = [...table.tBodies].map((body) => ({ body }));
  const filter = add("input", { type: "search", placeholder: "Filter", ariaLabel: "Filter" });
  const count = add("span", { className: "when" });
  const more = add("button", { className: "more" });
  const overview = section.classList.contains("overview");
  let limit = overview ? Infinity : section.classList.contains("main") ? 50 : 10;

  function show() {
    const words = filter.value.toLowerCase().split(" ").filter(Boolean);
    const matching = rows.filter((row) => words.every((word) => {
      row.text ??= [...row.body.querySelectorAll("td")].map((cell) => cell.textContent).join(" ").toLowerCase();
      return row.text.includes(word);
    }));
    table.replaceChildren(table.tHead);
    matching.slice(0, limit).forEach((row) => table.append(row.body));
    const shown = Math.min(limit, matching.length);
    count.textContent = shown < rows.length ? `${shown.toLocaleString("en")} of ${rows.length.toLocaleString("en")}` : "";
    more.textContent = `Show all ${matching.length.toLocaleString("en")}`;
    more.hidden = matching.length <= limit;
  }

  function sortBy(header) {
    const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
    header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    for (const row of rows) {
      const cell = row.body.rows[0].cells[header.cellIndex];
      row.key = cell.dataset.key ?? cell.textContent;
    }
    rows.sort((a, b) => sign * compare(a.key, b.key));
    show();
  }

  for (const header of table.tHead.rows[0].cells) header.onclick = () => sortBy(header);
  for (const { body } of rows) if (body.rows.length > 1) fold(body);
  filter.oninput = show;
  more.onclick = () => { limit = Infinity; show(); };
  if (rows.length > 1 && !overview) section.querySelector("h2").after(count, filter);
  section.append(more);
  show();
}

document.querySelectorAll("section.table").forEach(enliven);
