// Draws a sweep, and draws it again as the reader chooses.

function showOutline() {
  const runs = points.length * samples;
  const share = (some) => `${decimal((100 * some) / runs, 3)}% of the runs`;
  const [converged, rejected, unsafe] = ["converged", "rejected", "unsafe"].map((status) =>
    runsThat(status, points),
  );
  const warned = points.filter(({ groups }) => groups.converged?.notes.length > 0).length;
  byId("name").textContent = data.id;
  byId("outline").textContent = [
    rejected === runs ? "No combination fits." : data.oneNetwork && `${networkSize(data.setup)}.`,
    data.drawn && "Each seed draws its own network.",
    data.caveat,
    warned > 0 &&
      `In ${counted(warned, "combination")}, runs that converged have a warning: see the notes.`,
  ]
    .filter(Boolean)
    .join(" ");
  showHeadlines([
    ["Runs", count(runs), `${counted(points.length, "combination")} × ${samplesInWords}`],
    ...[
      ...(unsafe > 0 ? [["Unsafe", unsafe, true]] : []),
      ["Converged", converged],
      ["Did not converge", runs - converged - rejected - unsafe],
      ["Did not fit", rejected],
    ].map(([name, some, alarming]) => [name, count(some), share(some), alarming]),
  ]);
  listFacts(byId("settings"), [
    ...data.axes.map(({ key, values }) => [
      key,
      values.length > 8 ? counted(values.length, "value") : values.join(", "),
    ]),
    ...Object.entries({ ...data.held, ...data.settings }),
  ]);
}

/** Redraws. Unless `keepLogs`, each axis is logarithmic if its numbers ask for that. */
function update(keepLogs) {
  const selected = selection();
  const numbers = numericValues(selected.across.values);
  const positive = Boolean(numbers?.every((number) => number > 0));
  choice("logAcross").parentElement.hidden = !positive;
  choice("summary").parentElement.hidden = samples === 1 || selected.figure === CONVERGED_SHARE;
  if (!keepLogs) {
    const spreads = selected.lines.flatMap((line) => line.cells).map((cell) => cell.spread);
    choice("logAcross").checked = positive && wantsLog(numbers);
    choice("logUp").checked = wantsLog(spreads.flatMap((spread) => [spread?.least, spread?.most]));
  }
  const logs = {
    logSteps: positive && choice("logAcross").checked,
    logarithmic: choice("logUp").checked,
  };
  showFigure(figureChart, selected, logs);
  showCurves(curveChart, curveSelection(), selected);
  showTable(selected);
}

// What a saved figure says of the page.
Object.assign(data.setup, { id: data.id, held: data.held });

const figureChart = new SweepChart("sweep");
const curveChart = new SweepChart("curves");
curveChart.root.hidden = !points.some(({ groups }) =>
  Object.values(groups).some((group) => group.rounds.length > 0),
);

showOutline();
offerChoices();
const recalled = recallChoices();
separateAxes("across");
update(recalled);
curveChart.offerLogSteps();

document.querySelector("main").onchange = ({ target: { name } }) => {
  separateAxes(name);
  update(!/^(figure|across|lines|status|at\d+)$/.test(name));
  rememberChoices();
};
