// The report's line charts. A chart with nothing to show leaves the page.

/** Draws a chart with its caption and samples, and returns it; null if it has left the page. */
function showChart(id, chart, ...description) {
  if (!chart.lines.some((line) => line.values.some(Number.isFinite))) {
    byId(id).remove();
    return null;
  }
  const figure = new Chart(id);
  figure.describe(...description);
  figure.show(chart);
  figure.offerLogSteps();
  return figure;
}

function showError(setup, figures, { reported, rounds, errors, spreads }, events) {
  const marked = events.groups.reduce((sum, group) => sum + group.agents, 0);
  const chart = {
    step: "Round",
    steps: rounds,
    quantity: "Distance",
    // Algorithm 1 falls as 1/k, which is a straight line only against the logarithm of k.
    logSteps: figures.protocol === "push-sum-paper" && rounds.length > 2,
    logarithmic: true,
    milestones: [...fewestMilestones(setup.leastRounds, rounds), ...eventMilestones(events)],
    lines: [
      {
        label: "error",
        colour: COLOURS.follower,
        width: 2.5,
        marks: rounds.length <= 60 && "dot",
        values: errors,
      },
      { label: "spread", colour: COLOURS.teal, width: 1.5, values: spreads },
      rateLine(setup, figures, rounds, errors),
      toleranceLine(setup, rounds, errors),
    ],
  };
  const caption = setup.bodies
    ? "Error is the furthest that a body is from its slot, and spread the furthest that two estimates of the leaders’ mean are apart."
    : "Error is the furthest that a follower is from where it should be, and spread the furthest that two are apart, in any coordinate.";
  return showChart(
    "error",
    chart,
    caption,
    sampleOf(rounds.length, reported, "reported rounds"),
    sampleOf(marked, eventCount(events), "events"),
  );
}

function showSeparation(setup, closeness, worst) {
  const points = closeness?.points ?? [];
  const [rounds, nearest] = ["round", "nearest"].map((field) => points.map((each) => each[field]));
  return showChart(
    "separation",
    approachChart(rounds, nearest, setup.bodies, worst),
    "The least distances from a body’s centre since the point before, between rounds too.",
  );
}

function showOutsideHull(closeness) {
  const points = closeness?.points ?? [];
  const [rounds, values] = ["round", "outsideHull"].map((key) => points.map((each) => each[key]));
  return showChart(
    "outside",
    outsideHullChart(rounds, values),
    "How far the furthest follower’s centre is outside the leaders’ hull. At 0 all are inside.",
  );
}

/** The slope that the spectral radius predicts, from the starting error, where it applies. */
function rateLine({ moving, unreliable, changing }, { protocol, weights }, rounds, errors) {
  const radius = weights?.spectralRadius;
  const applies = protocol === "push-sum" && !moving && !unreliable && !changing && radius > 0;
  return {
    label: "spectral radius to the power of the round",
    colour: COLOURS.muted,
    width: 1.25,
    dash: DASHED,
    guide: true,
    values: rounds.map((round) => (applies ? errors[0] * radius ** round || null : null)),
  };
}

/** One faint line for each follower, with one entry in the legend for them all. */
const followerLines = ({ agents, steps }, field) =>
  agents.map((_, agent) => ({
    label: agent === Math.floor(agents.length / 3) ? "each follower" : "",
    colour: followerColour(agent, agents.length, 0.6),
    faint: true,
    values: steps.map((step) => step[field][agent] ?? null),
  }));

function showIterations(id, { steps, reported, agents, reporting }, caption, chart) {
  showChart(
    id,
    { step: "Iteration", steps: steps.map((step) => step.iteration), ...chart },
    caption,
    sampleOf(steps.length, reported, "iterations"),
    sampleOf(agents.length, reporting, "followers"),
  );
}

function showObjective(iterations, weights) {
  const column = (field) => iterations.steps.map((step) => step[field]);
  // A method that keeps no bounds is shown against the weights that it ended with.
  const ending = column("upperBound").some(Number.isFinite) ? null : (weights?.norm ?? null);
  const lines = [
    ...followerLines(iterations, "objectives"),
    {
      label: "upper bound: best usable weights",
      colour: COLOURS.ink,
      values: column("upperBound"),
    },
    {
      label: "final weights",
      colour: COLOURS.ink,
      width: 1.25,
      dash: DASHED,
      level: true,
      values: iterations.steps.map(() => ending),
    },
    { label: "lower bound", colour: COLOURS.red, dash: DASHED, values: column("lowerBound") },
  ];
  const caption = [
    iterations.agents.length > 0 && "Each follower has its own copy of A₁.",
    column("lowerBound").some(Number.isFinite) && "The optimum lies between the two bounds.",
  ];
  showIterations("objective", iterations, caption.filter(Boolean).join(" "), {
    quantity: "‖A₁ − J‖₂",
    logarithmic: extent(lines.flatMap((line) => line.values))[1] > 100,
    digits: 7,
    lines,
  });
}

function showResiduals(iterations) {
  const largest = iterations.steps.map((step) => step.maxResidual);
  const caption =
    iterations.agents.length > 0
      ? "How far each follower is from agreeing with the others."
      : "The solver’s own measure of how far it is from its answer.";
  showIterations("residuals", iterations, caption, {
    quantity: "Residual",
    logarithmic: true,
    lines: [
      ...followerLines(iterations, "residuals"),
      { label: "largest", colour: COLOURS.ink, values: largest },
    ],
  });
}
