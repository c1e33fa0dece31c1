// The leaders' hull.

/** Of points in a plane, by Andrew's monotone chain. */
function convexHull(points) {
  if (points.length < 3) return points;
  const turnsLeft = (a, b, c) => (b[0] - a[0]) * (c[1] - a[1]) > (b[1] - a[1]) * (c[0] - a[0]);
  const side = (ordered) => {
    const chain = [];
    for (const next of ordered) {
      while (chain.length > 1 && !turnsLeft(chain.at(-2), chain.at(-1), next)) chain.pop();
      chain.push(next);
    }
    return chain.slice(0, -1);
  };
  const sorted = [...points].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  return [...side(sorted), ...side(sorted.reverse())];
}

const outsideHullChart = (steps, values) => ({
  step: "Round",
  steps,
  quantity: "Distance",
  logarithmic: false,
  atLeast: [0],
  lines: [{ label: "outside the hull", colour: COLOURS.leader, values }],
});

/** The headline figure of how far followers have been outside; null if they never were all in. */
const outsideHullHeadline = (furthest) => [
  "Outside the hull",
  decimal(furthest, 3),
  furthest == null ? "the followers were never all inside" : "at most, since all were first inside",
];
