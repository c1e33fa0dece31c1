// Charts whose data keep coming.

const KEPT_READINGS = 600;
const KEPT_ITERATIONS = 400;

class RollingChart extends Chart {
  constructor(id) {
    super(id);
    this.setHint("");
  }

  /** Its steps roll past, so it cannot be zoomed. */
  show(chart) {
    super.show({ logarithmic: true, ...chart, moving: true });
    if (this.picked >= 0) this.pick(this.picked);
  }
}

function showReadings(chart, readings) {
  const column = (field) => readings.map((reading) => reading[field]);
  chart.show({
    step: "Round",
    steps: column("round"),
    quantity: "Distance",
    lines: [
      { label: "error", colour: COLOURS.follower, width: 2.2, values: column("error") },
      { label: "spread", colour: COLOURS.teal, width: 1.3, values: column("spread") },
    ],
  });
}

function showClosest(chart, readings, sizes, worst) {
  const nearest = readings.map((reading) => reading.nearest);
  chart.root.hidden = !nearest.some((byKind) => worstFirst(byKind, sizes).length > 0);
  if (chart.root.hidden) return;
  const rounds = readings.map((reading) => reading.round);
  chart.show(approachChart(rounds, nearest, sizes, worst));
}

function showOutside(chart, readings) {
  const column = (field) => readings.map((reading) => reading[field] ?? null);
  chart.root.hidden = !column("outsideHull").some(Number.isFinite);
  if (!chart.root.hidden) chart.show(outsideHullChart(column("round"), column("outsideHull")));
}

function showSteps(chart, steps) {
  chart.root.hidden = steps.length === 0;
  if (steps.length === 0) return;
  const followers = steps[0].residuals.map((_, agent, all) => ({
    label: agent === 0 ? "each follower" : "",
    colour: followerColour(agent, all.length, 0.6),
    faint: true,
    values: steps.map((step) => step.residuals[agent]),
  }));
  chart.show({
    step: "Iteration",
    steps: steps.map((step) => step.iteration),
    quantity: "Residual",
    lines: [
      ...followers,
      { label: "largest", colour: COLOURS.ink, values: steps.map((step) => step.largest) },
    ],
  });
}
