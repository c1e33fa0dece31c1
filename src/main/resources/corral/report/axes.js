// The axes of every plot. An axis is { label, range, ticks(range, most) }, and a tick [at, text].
// A logarithmic one plots the exponent, which copes with the hundreds of decades of a diverging run.

/** A longer name on an axis loses its middle. */
const MOST_NAME_LETTERS = 32;

function tickLabel(tick) {
  const rounded = Number(tick.toPrecision(14));
  return Number.isInteger(rounded) && Math.abs(rounded) < 1e9
    ? count(rounded + 0).replace("-", "−")
    : decimal(tick, 14);
}

const linearAxis = (label, range, leastStep = 0) => ({
  label,
  range,
  ticks: (shown, most) => ticks(shown, most, leastStep).map((at) => [at, tickLabel(at)]),
});

/** `zero` is the place that stands for 0, below all the others, if the axis has one. */
function logAxis(label, range, zero) {
  const labelled = (places) => {
    const powers = places.every(Number.isInteger) && places.some((at) => at < -2 || at > 5);
    return places.map((at) => [
      at,
      powers ? powerOfTen(at) : tickLabel(Number((10 ** at).toPrecision(9))),
    ]);
  };
  const ticksOf = ([low, high], most) =>
    zero === undefined
      ? labelled(logTicks([low, high], most))
      : [[zero, "0"], ...labelled(logTicks([zero + 0.07 * (high - low), high], most))];
  return { label, range, zero, ticks: ticksOf };
}

/** Names at 0, 1, 2, … */
function namedAxis(label, range, names) {
  const short = shortener(names, MOST_NAME_LETTERS);
  const all = names.map((name, at) => [at, short(name)]);
  const ticks = ([low, high]) => all.filter(([at]) => at >= low && at <= high);
  return { label, range, named: true, ticks };
}

const widestLabel = (marks) => marks.reduce((most, [, text]) => Math.max(most, textWidth(text)), 0);

/**
 * Lays two axes out on a canvas, with room for their labels, and `above` pixels over the plot.
 * fit(ranges, box) may widen the ranges. Returns the box, the ranges, and the maps from those to it.
 */
function plotArea(across, up, width, height, { above = 0, fit = (ranges) => ranges } = {}) {
  const names = across.named ? across.ticks(across.range) : [];
  const turned = names.length * (widestLabel(names) + 10) > width - 80;
  const rows = [height - 42 - (turned ? widestLabel(names) - 10 : 0), 8 + above];
  const upTicks = (range) => up.ticks(range, -span(rows) / 42);
  const boxFor = (range) => [[30 + Math.max(14, widestLabel(upTicks(range))), width - 12], rows];
  const ranges = [across.range, up.range];
  // A wider range may have longer labels.
  const box = boxFor(fit(ranges, boxFor(up.range))[1]);
  const [xs, ys] = fit(ranges, box);
  const room = span(box[0]);
  const pitch = Math.max(56, widestLabel(across.ticks(xs, room / 56)) + 16);
  const marks = [across.ticks(xs, room / pitch), upTicks(ys)];
  return {
    across,
    up,
    width,
    height,
    turned,
    marks,
    box,
    xs,
    ys,
    toX: mapping(xs, box[0]),
    toY: mapping(ys, box[1]),
  };
}

/** A side's range once the picture has grown by a factor, and a pixel has moved from one place to another. */
function zoomedRange({ box, xs, ys }, side, factor, from, to) {
  const valueAt = mapping(box[side], [xs, ys][side]);
  return box[side].map((pixel) => valueAt(from[side] + (pixel - to[side]) / factor));
}

/** Draws the grid and its labels. A label that would touch the one before is left out. */
function drawAxes(context, { across, up, width, height, turned, marks, box, toX, toY }) {
  const [[left, right], [bottom, top]] = box;
  let free = 0;
  for (const [at, text] of marks[0]) {
    const half = turned ? 4 : textWidth(text) / 2;
    const x = Math.min(toX(at), width - half);
    if (x - half < free) continue;
    free = x + half + 6;
    drawLine(context, upright(toX(at), top, bottom), { colour: COLOURS.grid });
    if (turned) drawText(context, text, x, bottom + 6, { turned, align: "right" });
    else drawText(context, text, x, bottom + 13);
  }
  for (const [at, text] of marks[1]) {
    const style =
      at === up.zero ? { colour: COLOURS.muted, dash: [1, 3] } : { colour: COLOURS.grid };
    drawLine(
      context,
      [left, right].map((x) => [x, toY(at)]),
      style,
    );
    drawText(context, text, left - 7, toY(at), { align: "right" });
  }
  drawText(context, across.label, (left + right) / 2, height - 9, { size: 13 });
  drawText(context, up.label, 9, (top + bottom) / 2, { size: 13, turned: true });
}

const upright = (x, ...ends) => ends.map((y) => [x, y]);

/** Keeps what is drawn next inside the plot, but for the rims of marks on its edge. */
function clipTo(context, { box: [[left, right], [bottom, top]] }) {
  context.beginPath();
  context.rect(left - 6, top - 2, right - left + 16, bottom - top + 4);
  context.clip();
}
