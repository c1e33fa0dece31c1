// What the reader has chosen to plot. The address keeps it, so Back and a copied link show the same.

const NO_AXIS = -1;

const choice = (name) => document.querySelector(`[name=${name}]`);
const chosen = (name) => Number(choice(name).value);
const offer = (name, label, value) => choice(name).add(new Option(label, value));

/** Adds a select for the value of each axis, named by a prefix and the axis's index. */
function offerValues(parent, prefix) {
  axes.forEach(({ key, values }, axis) => {
    const select = element("select", "", ...values.map((value, at) => new Option(value, at)));
    select.name = prefix + axis;
    parent.append(element("label", "axis", `at ${key}`, select));
  });
}

function offerChoices() {
  for (const figure of [...data.figures, CONVERGED_SHARE])
    offer("figure", figureName(figure), figure);
  if (data.figures.includes("roundsToTolerance")) choice("figure").value = "roundsToTolerance";
  for (const [key, { name }] of Object.entries(SUMMARIES)) offer("summary", name, key);
  const statuses = new Set([
    data.shownStatus,
    ...points.flatMap((each) => Object.keys(each.groups)),
  ]);
  for (const unrun of ["rejected", "cancelled"]) statuses.delete(unrun);
  for (const status of statuses) offer("status", status, status);
  for (const name of ["across", "lines", "curves"])
    axes.forEach(({ key }, at) => offer(name, key, at));
  offer("lines", "nothing", NO_AXIS);
  offerValues(byId("choices"), "at");
  offerValues(byId("curveChoices"), "curveAt");
  // A curve reads best along the numeric key that has the most values.
  const merit = axes.map(({ values }) => (numericValues(values) ? 1e6 : 1) * (values.length - 1));
  choice("across").value = merit.indexOf(Math.max(...merit));
  separateAxes("across");
  choice("curves").value = Math.max(0, chosen("lines"));
  choice("lines").parentElement.hidden = axes.length === 1;
  choice("curves").parentElement.hidden = axes.length === 1;
  choice("status").parentElement.hidden = statuses.size === 1;
}

/** One key cannot be both across and the lines, so the one that has not changed gives way. */
function separateAxes(changed) {
  if (chosen("across") !== chosen("lines")) return;
  choice(changed === "lines" ? "across" : "lines").value = axes.findIndex(
    (_, axis) => axis !== chosen("across"),
  );
}

const controls = () => [...document.querySelectorAll("select[name], input[name]")];
const isBox = (control) => control.type === "checkbox";

function rememberChoices() {
  const all = controls().map((each) => [each.name, isBox(each) ? each.checked : each.value]);
  history.replaceState(null, "", `#${new URLSearchParams(all)}`);
}

/** Sets the controls as the address has them, and says whether it has any. */
function recallChoices() {
  const kept = new URLSearchParams(location.hash.slice(1));
  for (const control of controls().filter(({ name }) => kept.has(name))) {
    const value = kept.get(control.name);
    if (isBox(control)) control.checked = value === "true";
    else if ([...control.options].some((option) => option.value === value)) control.value = value;
  }
  return kept.has("figure");
}

/** The index at which each axis is held, and those values by key. It hides the selects of the free ones. */
function holding(prefix, free) {
  const indices = axes.map((_, axis) => chosen(prefix + axis));
  const held = {};
  axes.forEach(({ key, values }, axis) => {
    choice(prefix + axis).parentElement.hidden = free.includes(axis);
    if (!free.includes(axis)) held[key] = values[indices[axis]];
  });
  return { indices, held };
}

const lineLabel = (axis, at) =>
  axes[axis] && data.axes.length > 0 ? `${axes[axis].key} ${axes[axis].values[at]}` : "";

/** For each line, a cell for each value across: its values, combination and spread. */
function selection() {
  const [across, lines] = [chosen("across"), chosen("lines")];
  const [figure, status] = [choice("figure").value, choice("status").value];
  const { indices, held } = holding("at", [across, lines]);
  const cell = (line, step) => {
    const own = indices.map((index, axis) => ({ [lines]: line, [across]: step })[axis] ?? index);
    const combination = combinationAt(own);
    const values = own.map((index, axis) => axes[axis].values[index]);
    return { values, combination, spread: spreadOf(combination, figure, status) };
  };
  return {
    figure,
    status,
    held,
    summary: SUMMARIES[choice("summary").value],
    across: axes[across],
    lines: (axes[lines]?.values ?? [""]).map((_, line) => ({
      label: lineLabel(lines, line),
      cells: axes[across].values.map((value, step) => cell(line, step)),
    })),
  };
}

function curveSelection() {
  const free = chosen("curves");
  const { indices, held } = holding("curveAt", [free]);
  const curves = axes[free].values.map((_, at) => ({
    label: lineLabel(free, at),
    combination: combinationAt(indices.map((index, axis) => (axis === free ? at : index))),
  }));
  return { curves, held };
}
