// The numbers that are plotted, with how each combination's runs ended and why.

const TABLE_ROWS = 300;

const SPREAD_COLUMNS = [
  ["Median", (spread) => spread.median],
  ["Least", (spread) => spread.least],
  ["Lower quartile", (spread) => spread.lower],
  ["Upper quartile", (spread) => spread.upper],
  ["Greatest", (spread) => spread.most],
  ["Mean", (spread) => spread.mean],
  ["± at 95%", (spread) => (spread.runs > 1 ? spread.margin : null)],
  ["Of runs", (spread) => spread.runs],
];

const SHARE_COLUMNS = [
  ["Percent converged", (spread) => spread.share],
  ["95% interval from", (spread) => spread.least],
  ["to", (spread) => spread.most],
];

function tableColumns(figure) {
  if (figure === CONVERGED_SHARE) return SHARE_COLUMNS.slice(0, samples > 1 ? 3 : 1);
  return samples > 1 ? SPREAD_COLUMNS : [[figureName(figure), (spread) => spread.median]];
}

function showTable({ lines, figure }) {
  const cells = lines.flatMap((line) => line.cells);
  const shown = cells.slice(0, TABLE_ROWS);
  const columns = tableColumns(figure);
  // Notes are long, and often the same, so they stand under the table.
  const notes = [];
  const mark = ({ text }) => {
    if (!notes.includes(text)) notes.push(text);
    return `[${notes.indexOf(text) + 1}]`;
  };
  const ending = (combination, status) => {
    const group = combination.groups[status];
    const error = status !== "converged" && spreadOf(combination, "maxError", status);
    const words = [error && `error ${decimal(error.median, 2)}`, ...group.notes.map(mark)];
    return [
      statusBadge(status, `${count(group.runs)} ${status}`),
      element("span", "", words.filter(Boolean).join(" ")),
    ];
  };
  const withMethods = shown.some(({ combination }) => methodsOf(combination));
  const words = [...axes.map((axis) => axis.key), ...(withMethods ? ["Method"] : []), "Runs"];
  fillTable(
    byId("table"),
    [...words, ...columns.map(([name]) => name)],
    shown.map(({ values, combination, spread }) => [
      ...values,
      ...(withMethods ? [methodsOf(combination)] : []),
      element(
        "span",
        "endings",
        ...Object.keys(combination.groups).flatMap((status) => ending(combination, status)),
      ),
      ...columns.map(([, of]) => amount(spread ? of(spread) : null)),
    ]),
    words.length,
  );
  listSentences(
    byId("reasons"),
    notes.map((note, at) => `[${at + 1}] ${note}`),
  );
  byId("more").textContent =
    cells.length > TABLE_ROWS
      ? `The first ${TABLE_ROWS} of ${count(cells.length)}. runs.csv has every run.`
      : "";
}
