// The sweep's two charts: a figure against a key, and the error against the round.

/** The values of a key as numbers, or null if any is a word. */
function numericValues(values) {
  const numbers = values.map(Number);
  return numbers.every(Number.isFinite) ? numbers : null;
}

/** Whether positive numbers cover so many decades that a linear axis would hide most of them. */
function wantsLog(numbers) {
  const [low, high] = extent(numbers);
  return low > 0 && high >= 50 * low;
}

const lineColour = (index, all) =>
  all > METHOD_COLOURS.length ? `hsl(${175 + (160 * index) / all} 66% 44%)` : METHOD_COLOURS[index];

/** A chart's line through some spreads, of which any may be null. */
const spreadLine = (spreads, summary) => ({
  values: spreads.map((spread) => spread && summary.centre(spread)),
  bands: summary.bands.map(({ ends }) =>
    [0, 1].map((end) => spreads.map((spread) => spread && ends(spread)[end])),
  ),
});

/** The legend's entries for the shades. Each lies on those before it, and so is darker. */
const bandKey = (summary) =>
  (samples > 1 ? summary.bands : []).map(({ label }, inner) => ({
    label,
    mark: "area",
    colour: `rgb(93 104 121 / ${0.2 * (inner + 1)})`,
  }));

const summaryInWords = ({ name }, status) =>
  samples > 1
    ? `The ${name} over ${samplesInWords}${data.drawn ? ", each with a network of its own" : ""}, ` +
      `of the runs that ended as ${status}.`
    : `One run for each combination, drawn if it ended as ${status}.`;

/** A chart that names the values at which it holds the other keys. */
class SweepChart extends Chart {
  held() {
    return this.chart.held;
  }
}

/** A caption has room for so many notes. */
const CAPTION_NOTES = 4;

/**
 * The notes on what a chart shows, which are { place, notes }. Of each kind it gives the worst, and
 * says where that is unless all places have the same.
 */
function notesInWords(noted) {
  const kinds = new Map();
  for (const { place, notes } of noted) {
    for (const note of notes) {
      if (!kinds.has(note.kind)) kinds.set(note.kind, []);
      kinds.get(note.kind).push({ ...note, place });
    }
  }
  const sentences = [...kinds.values()].map((all) => {
    const worst = all.reduce((one, other) => (other.badness > one.badness ? other : one));
    const everywhere = all.length === noted.length && all.every(({ text }) => text === worst.text);
    if (everywhere || !worst.place) return `Note: ${worst.text}.`;
    const among = all.length > 1 ? `on ${count(all.length)} combinations, as ` : "";
    return `Note ${among}at ${worst.place}: ${worst.text}.`;
  });
  const more = sentences.length - CAPTION_NOTES;
  return [
    ...sentences.slice(0, CAPTION_NOTES),
    ...(more > 0 ? [`runs.csv has ${counted(more, "more kind")} of note.`] : []),
  ];
}

/** A line as one line for each method that its points ran, so that no two methods are joined. */
function byMethod({ label, cells }) {
  const ran = cells.map(({ combination }) => methodsOf(combination));
  const methods = [...new Set(ran)].filter(Boolean);
  if (methods.length === 0) return [{ label, cells }];
  return methods.map((method) => ({
    label: label ? `${label}: ${method}` : method,
    cells: cells.map((cell, at) => ((ran[at] || methods[0]) === method ? cell : null)),
  }));
}

/** Plots a selection of choices.js. */
function showFigure(chart, selected, logs) {
  const { figure, status, across, held } = selected;
  const numbers = numericValues(across.values);
  const order = [...across.values.keys()].sort((a, b) => (numbers ? numbers[a] - numbers[b] : 0));
  const lines = selected.lines.flatMap(byMethod);
  const crowded = lines.length > 12 || order.length > 60;
  const share = figure === CONVERGED_SHARE;
  const summary = share ? SHARE_SUMMARY : selected.summary;
  const notesOf = (cell) => cell?.combination.groups[share ? "converged" : status]?.notes ?? [];
  const warned = (cell) => (share || status === "converged") && notesOf(cell).length > 0;
  const drawn = lines.map(({ label, cells }, index) => {
    const own = order.map((at) => cells[at]);
    const spreads = own.map((cell) => cell?.spread ?? null);
    const tallies = own.map((cell) => (cell ? samples - (cell.spread?.runs ?? 0) : 0));
    const wordsAt = (at) =>
      own[at] &&
      (label ? `${label}: ` : "") +
        (spreads[at] ? summary.words(spreads[at]) : "no value") +
        (tallies[at] > 0 ? `; ${count(tallies[at])} of ${counted(samples, "run")} left out` : "") +
        (warned(own[at]) ? "; see the note" : "");
    return {
      ...spreadLine(spreads, summary),
      label,
      colour: lineColour(index, lines.length),
      width: crowded ? 1.2 : 2.2,
      marks: own.map((cell, at) =>
        warned(cell) ? "diamond" : tallies[at] > 0 ? "ring" : !crowded && "dot",
      ),
      tallies,
      wordsAt,
    };
  });
  const noted = selected.lines.flatMap(({ label, cells }) =>
    cells.map((cell, at) => ({
      place: [label, data.axes.length > 0 && `${across.key} ${across.values[at]}`]
        .filter(Boolean)
        .join(", "),
      notes: notesOf(cell),
    })),
  );
  const marked = (mark) =>
    drawn.some(({ marks, values }) => marks.some((own, at) => own === mark && values[at] !== null));
  const leftOut = drawn.some(({ tallies }) => tallies.some(Boolean));
  chart.zoom = null;
  chart.setTitle(`${figureName(figure)} by ${across.key}`);
  chart.describe(
    [
      share ? `Of ${counted(samples, "run")} each.` : summaryInWords(summary, status),
      leftOut &&
        "A run that ended otherwise, or has no such figure, is left out and counted above the plot.",
      data.caveat,
      ...notesInWords(noted),
    ]
      .filter(Boolean)
      .join(" "),
  );
  chart.show({
    step: across.key,
    steps: order.map((at) => numbers?.[at] ?? at),
    names: numbers ? null : across.values,
    quantity: figureName(figure),
    ...logs,
    ticked: true,
    broken: true,
    atLeast: share ? [0, 100] : [],
    held,
    lines: drawn,
    key: [
      ...bandKey(summary),
      ...[
        { label: "of only some of the runs", mark: "ring", colour: COLOURS.muted },
        { label: "with a warning: see the note", mark: "diamond", colour: COLOURS.muted },
      ].filter(({ mark }) => marked(mark)),
      ...(leftOut ? [{ label: "runs left out", mark: "cross", colour: COLOURS.muted }] : []),
    ],
  });
}

/** Plots a curve for each of some combinations, which are { label, combination }. */
function showCurves(chart, { curves, held }, { summary, status }) {
  const groups = curves.map(
    ({ combination }) => combination.groups[status] ?? { runs: 0, rounds: [], errors: [], notes: [] },
  );
  const rounds = unionOf(groups.map((group) => group.rounds));
  const lines = groups.map((group, index) => {
    const spreads = valuesAt(rounds, group.rounds, group.errors.map(unpacked));
    const runs = group.errors[0]?.[0] ?? 0;
    const name = [curves[index].label, group.methods].filter(Boolean).join(": ") || "error";
    return {
      ...spreadLine(spreads, summary),
      label: name + (runs < samples ? ` (${count(runs)} of ${counted(samples, "run")})` : ""),
      colour: lineColour(index, groups.length),
      // A line with tallies stays in the legend even if it has no value.
      tallies: rounds.map(() => 0),
      wordsAt: (at) => spreads[at] && `${name}: ${summary.words(spreads[at])}`,
    };
  });
  const lengths = extent(groups.map((group) => group.rounds.at(-1)));
  const settings = { ...data.settings, ...held };
  const tolerance = data.setup.bodies
    ? []
    : [
        toleranceLine(
          { settings },
          rounds,
          lines.flatMap((line) => line.values),
        ),
      ];
  chart.zoom = null;
  chart.describe(
    [
      summaryInWords(summary, status),
      "A run that has stopped keeps its last error.",
      ...notesInWords(groups.map(({ notes }, at) => ({ place: curves[at].label, notes }))),
    ].join(" "),
  );
  chart.show({
    step: "Round",
    steps: rounds,
    quantity: "Error",
    logarithmic: true,
    logSteps: chart.chart?.logSteps ?? lengths[1] > 50 * Math.max(1, lengths[0]),
    held,
    lines: [...lines, ...tolerance],
    key: bandKey(summary),
  });
}
