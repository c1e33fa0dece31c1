// How near bodies came to each other, to leaders and to walls: as a headline, as a chart's lines and
// as a mark in the picture. An approach is { distance, first, second, round, places }.

/** Each kind of approach, and the setting of the bodies that it must keep. */
const APPROACHES = {
  follower: { label: "two followers", colour: COLOURS.follower, setting: "separation" },
  leader: { label: "body and leader", colour: COLOURS.leader, setting: "separation" },
  wall: { label: "body and wall", colour: COLOURS.teal, setting: "clearance" },
};

/** The share of its limit that rounding may leave of a distance, as the job judges it. */
const ROUNDING = (1 - 1e-9) ** 2;

/** Red is kept for what is unsafe. */
const approachColour = ({ breach }) => (breach ? COLOURS.red : FEWEST_COLOUR);

/** Some approaches by kind as a list, with the one that has least of its limit first. */
function worstFirst(byKind, sizes) {
  const share = ({ distance, limit }) => (limit > 0 ? distance / limit : Infinity);
  return Object.entries(APPROACHES)
    .filter(([kind]) => byKind?.[kind])
    .map(([kind, { setting }]) => ({
      ...byKind[kind],
      kind,
      setting,
      limit: sizes?.[setting] ?? 0,
    }))
    .map((each) => ({ ...each, breach: share(each) < ROUNDING }))
    .sort((a, b) => share(a) - share(b) || a.distance - b.distance);
}

/** A breach has the digits that tell it from its limit. */
function distanceInWords({ distance, limit, breach }) {
  const digits = [4, 7, 10].find((some) => decimal(distance, some) !== decimal(limit, some));
  return decimal(distance, breach ? digits : 4);
}

const whoAndWhen = ({ first, second, round }) => `${first} and ${second}, round ${count(round)}`;

/** The headline figures of a run's closest approaches, the worst first. */
function approachHeadlines(ranked) {
  const worstOf = (setting) => ranked.find((each) => each.setting === setting);
  return ranked
    .filter((each) => each === worstOf(each.setting))
    .map((each) => [
      `Least ${each.setting}`,
      distanceInWords(each),
      `${whoAndWhen(each)}; limit ${decimal(each.limit)}`,
      each.breach,
    ]);
}

/** A chart of the closest approaches at each of some steps, which a step may lack. */
function approachChart(steps, approaches, sizes, worst) {
  const lines = Object.entries(APPROACHES).map(([kind, style]) => ({
    ...style,
    values: approaches.map((byKind) => byKind?.[kind]?.distance ?? null),
    wordsAt(at) {
      const near = approaches[at]?.[kind];
      return near && `${decimal(near.distance, 6)}: ${whoAndWhen(near)}`;
    },
  }));
  const limitLine = (setting, colour, dash) => {
    const kept = lines.some(
      (line) => line.setting === setting && line.values.some(Number.isFinite),
    );
    const values = steps.map(() => (kept && sizes?.[setting] > 0 ? sizes[setting] : null));
    return { label: setting, colour, width: 1.25, dash, level: true, values };
  };
  const at = approaches.findIndex((byKind) => worst && byKind?.[worst.kind]?.round === worst.round);
  const marked = at >= 0 && {
    label: approachInWords(worst),
    colour: approachColour(worst),
    mark: "dot",
    marks: steps.map(() => "dot"),
    values: steps.map((_, index) => (index === at ? worst.distance : null)),
    wordsAt: () => "",
  };
  return {
    step: "Round",
    steps,
    quantity: "Distance",
    // Leaders and walls may be far off for most of a run, and would flatten the rest.
    logarithmic: true,
    lines: [
      ...lines,
      limitLine("separation", COLOURS.red, DASHED),
      limitLine("clearance", APPROACHES.wall.colour, [2, 3]),
      marked,
    ].filter(Boolean),
  };
}

const approachName = ({ breach }) => (breach ? "worst breach" : "closest approach");

const approachInWords = (worst) =>
  `${approachName(worst)}, ${distanceInWords(worst)}: ${whoAndWhen(worst)}`;

const approachLegend = (worst) =>
  worst?.places.length > 0
    ? [{ label: approachInWords(worst), mark: "ring", colour: approachColour(worst) }]
    : [];

/** Outlines those in a run's worst approach where they then were. A breach is also labelled. */
function drawApproach(context, view, { place, radii }, worst) {
  if (!(worst?.places.length > 0)) return;
  const colour = approachColour(worst);
  const places = worst.places.map(place);
  const [x, y] = [0, 1].map((side) => middle(extent(places.map((each) => each[side]))));
  const [[left, right], [bottom, top]] = view.box;
  if (x < left || x > right || y < top || y > bottom) return;
  context.setLineDash(worst.breach ? [] : [3, 2]);
  drawRings(context, places, radii, colour, 1.25);
  context.setLineDash([]);
  if (!worst.breach) return;

  const reach = Math.max(...radii) + Math.hypot(places[0][0] - x, places[0][1] - y) + 7;
  drawRings(context, [[x, y]], [reach, reach], colour, 2.5);
  const text = `${distanceInWords(worst)} in round ${count(worst.round)}`;
  const half = textWidth(text, 12, 700) / 2 + 5;
  const across = clamp(x, left + half, right - half);
  const up = y - reach - 22 > top ? y - reach - 12 : y + reach + 12;
  context.fillStyle = colour;
  context.fillRect(across - half, up - 9, 2 * half, 18);
  drawText(context, text, across, up, { colour: "#fff", weight: 700 });
}
