// The page's data, and the elements that all pages use. Text enters the page only as text nodes.

const byId = (id) => document.getElementById(id);

const data = JSON.parse(byId("data").textContent);

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// After Back, a browser would fill the controls in as they were, and tell no figure.
queueMicrotask(() => {
  for (const control of document.querySelectorAll("input, select")) control.autocomplete = "off";
});

const statusBadge = (status, text = status) => element("span", `status ${status}`, text);

/** Shows the headline figures, each of which is [name, value, hint, alarming]. Alarms come first. */
function showHeadlines(figures) {
  const card = ([name, value, hint, alarming]) =>
    element(
      "div",
      alarming ? "alarming" : "",
      element("dt", "", name),
      element("dd", "value", value),
      element("dd", "hint", hint),
    );
  const ordered = figures.toSorted((one, other) => Boolean(other[3]) - Boolean(one[3]));
  byId("headlines").replaceChildren(...ordered.map(card));
}

function listSentences(list, sentences) {
  list.hidden = sentences.length === 0;
  list.replaceChildren(...sentences.map((sentence) => element("li", "", sentence)));
}

/** Fills a table, whose first `words` columns hold words, and the others numbers. */
function fillTable(table, names, rows, words) {
  const row = (tag) => (cells) =>
    element("tr", "", ...cells.map((cell, at) => element(tag, at < words ? "word" : "", cell)));
  table.replaceChildren(
    element("thead", "", row("th")(names)),
    element("tbody", "", ...rows.map(row("td"))),
  );
}

/** Fills a description list from [name, value] pairs. */
function listFacts(list, facts) {
  for (const [name, value] of facts) {
    list.append(element("div", "", element("dt", "", name), element("dd", "", value)));
  }
}

/** Shows lines of text beside a place in the window, or hides them if there are none. */
function showTooltip(lines, x, y) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !lines;
  if (!lines) return;
  tooltip.textContent = lines.join("\n");
  const beside = (at, size, room) => Math.max(0, at + size + 30 < room ? at + 14 : at - size - 14);
  tooltip.style.left = `${window.scrollX + beside(x, tooltip.offsetWidth, innerWidth)}px`;
  tooltip.style.top = `${window.scrollY + beside(y, tooltip.offsetHeight, innerHeight)}px`;
}
