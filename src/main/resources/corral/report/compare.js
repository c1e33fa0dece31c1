// Draws the comparison from the data of ComparePage.

const PROTOCOL_COLUMNS = [
  { name: "Rounds", of: (run) => run.rounds, format: count },
  { name: "To tolerance", of: (run) => run.further.roundsToTolerance, format: count, ranked: true },
  { name: "Largest error", of: (run) => run.maxError, format: (error) => decimal(error, 2) },
  { name: "Overshoot", of: (run) => run.overshoot, format: (distance) => decimal(distance, 3) },
  { name: "Messages", of: (run) => run.messages, format: count },
  { name: "Payload", of: (run) => (run.rounds === null ? null : run.bytes), format: dataSize },
  { name: "Time", of: (run) => run.seconds, format: duration },
];

const WEIGHT_COLUMNS = [
  { name: "Norm", of: (run) => run.weights.norm, format: rate, ranked: true },
  { name: "Lower bound", of: (run) => run.weights.lowerBound, format: rate },
  { name: "Spectral radius", of: (run) => run.weights.spectralRadius, format: rate, ranked: true },
  { name: "Iterations", of: (run) => run.weights.iterations, format: count },
  { name: "Weight messages", of: (run) => run.weights.messages, format: count },
  { name: "Weight payload", of: (run) => run.weights.bytes, format: dataSize },
  { name: "Weight time", of: (run) => run.weights.seconds, format: duration },
];

function showCurves(setup, runs) {
  const rounds = unionOf(runs.map((run) => run.curve.rounds));
  if (rounds.length === 0) return byId("error").remove();
  const lines = runs.map(({ label, colour, curve, ranked }, index) => {
    // Methods that find the same weights have the same curve: unlike dashes let all show.
    const dash = index === 0 ? [] : [4 + 18 / index, 4];
    return {
      label: ranked ? label : `${label} (not ranked)`,
      colour,
      dash,
      width: ranked ? 2.5 : 1,
      values: valuesAt(rounds, curve.rounds, curve.errors),
    };
  });
  const lengths = extent(runs.map((run) => run.curve.rounds.at(-1)));
  const absent = runs.filter((run) => run.curve.rounds.length === 0).map((run) => run.label);
  const chart = new Chart("error");
  chart.describe(
    (setup.bodies
      ? "The furthest that a body is from its slot."
      : "The furthest that a follower is from where it should be, in any coordinate.") +
      (absent.length > 0 ? ` No round was taken with ${absent.join(", ")}.` : ""),
    ...runs.map(({ label, curve }) =>
      sampleOf(curve.rounds.length, curve.reported, `reported rounds of ${label}`),
    ),
  );
  chart.show({
    step: "Round",
    steps: rounds,
    quantity: "Error",
    logarithmic: true,
    logSteps: lengths[1] > 50 * Math.max(1, lengths[0]),
    milestones: fewestMilestones(setup.leastRounds, rounds),
    lines: [
      ...lines,
      toleranceLine(
        setup,
        rounds,
        runs.flatMap((run) => run.curve.errors),
      ),
    ],
  });
  chart.offerLogSteps();
}

/** A section's table of some runs, which has a row too for each method in `skipped`. */
function showRuns(id, runs, columns, skipped = []) {
  if (runs.length + skipped.length === 0 || columns.length === 0) return byId(id).remove();
  const converged = runs.filter((run) => run.ranked && run.status === "converged");
  const cell = (run, { of, format, ranked }) => {
    if (of(run) == null) return MISSING;
    const best = ranked && converged.includes(run) && format(extent(converged.map(of))[0]);
    return element("span", format(of(run)) === best ? "best" : "", format(of(run)));
  };
  const row = (run) => [
    element("b", "", legendKey({ colour: run.colour, mark: "dot" }), run.label),
    run.ranked
      ? statusBadge(run.status)
      : element("span", "endings", statusBadge(run.status), "not ranked"),
    ...columns.map((column) => cell(run, column)),
  ];
  const unrun = (method) => [
    element("b", "", method),
    statusBadge("not run"),
    ...columns.map(() => ""),
  ];
  fillTable(
    byId(id).querySelector("table"),
    ["Method", "Status", ...columns.map((column) => column.name)],
    [...runs.map(row), ...skipped.map(unrun)],
    2,
  );
}

/** The columns that only some scenarios and protocols have. */
const furtherColumns = (runs) =>
  [...new Set(runs.flatMap((run) => Object.keys(run.further)))]
    .filter((name) => name !== "roundsToTolerance" && runs.some((run) => run.further[name] != null))
    .map((name) => ({
      name: furtherName(name),
      of: (run) => run.further[name],
      format: furtherValue,
    }));

const { setup } = data;
const runs = data.runs.map(({ method, status, ranked, figures, bytes, curve }, index) => ({
  ...figures,
  status,
  ranked,
  bytes,
  curve,
  label: method,
  colour: METHOD_COLOURS[index % METHOD_COLOURS.length],
}));
const weighted = runs.filter((run) => run.weights);
const under = weighted.find((run) => run.weights.method === run.label)?.protocol;

// The methods set these.
delete setup.settings["weights.method"];
delete setup.held["weights.method"];
if (under) setup.held["protocol.method"] = under;
else delete setup.held["protocol.method"];

byId("name").textContent = setup.id;
byId("outline").textContent =
  `${networkSize(setup)}.` + (under ? ` The weights are for ${under}.` : "");
listSentences(byId("verdicts"), data.verdicts);
listSentences(byId("remarks"), data.remarks);
showCurves(setup, runs);
showRuns("protocols", runs, PROTOCOL_COLUMNS, data.skipped);
showRuns("weighings", weighted, WEIGHT_COLUMNS);
showRuns("further", runs, furtherColumns(runs));
listFacts(byId("settings"), Object.entries(setup.settings));
