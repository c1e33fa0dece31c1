// Lines of medians over a setting's values, with the spread over seeds around each.
// A spread is [least, lower quartile, median, upper quartile, greatest].

const MEDIAN = 2;

/** The values of a setting as numbers, or null if any is a word. */
function numericValues(values) {
  const numbers = values.map(Number);
  return numbers.every(Number.isFinite) ? numbers : null;
}

/** Whether positive numbers cover so many decades that a linear axis would hide most of them. */
function wantsLog(numbers) {
  const [low, high] = extent(numbers);
  return low > 0 && high >= 100 * low;
}

const logLabel = (tick) => decimal(10 ** tick, 6);

/** The place of each value across the plot, and the ticks as [place, label]. */
function acrossAxis(values, logarithmic, room) {
  const numbers = numericValues(values);
  if (!numbers) {
    const every = Math.ceil((values.length * 90) / room);
    const places = values.map((_, at) => at);
    const marks = places
      .filter((at) => at % every === 0)
      .map((at) => [at, values[at].slice(0, 24)]);
    return { places, marks, range: [-0.5, values.length - 0.5], joined: false };
  }
  const places = logarithmic ? numbers.map(Math.log10) : numbers;
  const range = padded(extent(places), 0.04);
  const sorted = [...places].sort((a, b) => a - b);
  const apart = sorted
    .slice(1)
    .every((at, before) => at - sorted[before] > (span(range) * 50) / room);
  const chosen = apart ? places : (logarithmic ? logTicks : ticks)(range, room / 80);
  const marks = chosen.map((at) => [at, logarithmic ? logLabel(at) : decimal(at, 6)]);
  return { places, marks, range, joined: true };
}

/** The vertical range, its ticks, and a value's height. On a log scale 0 lies on the bottom edge. */
function upAxis({ lines, atLeast }, logarithmic, room) {
  const values = lines.flatMap((line) => line.points.flatMap((each) => each.spread ?? []));
  const { range, height } = verticalScale([{ values }, { values: atLeast }], logarithmic);
  const label = (tick) => (Number.isInteger(tick) ? count(tick) : decimal(tick, 9));
  const marks = (logarithmic ? logTicks : ticks)(range, room / 50).map((tick) => [
    tick,
    logarithmic ? logLabel(tick) : Math.abs(tick) < 1e9 ? label(tick + 0) : decimal(tick),
  ]);
  return { range, marks, height };
}

class SweepFigure extends Figure {
  constructor() {
    super("sweep");
    this.shown = null;
    this.spots = [];
    this.redraw = this.canvas((context, width, height) => this.draw(context, width, height));
    this.onHover((pointer) => nearest(this.spots, pointer, (spot) => spot.place)?.words);
  }

  /** A line is { label, colour, points }, with a { spread, whole, words } for each value across. */
  show(shown) {
    this.shown = shown;
    this.title = `${shown.quantity} by ${shown.across.key}`;
    this.root.querySelector("h2").textContent = this.title;
    this.plot.querySelector("canvas").ariaLabel = this.title;
    const named = shown.lines.filter((line) => line.label);
    const every = Math.ceil(named.length / 12);
    this.setLegend(named.filter((_, at) => at % every === 0 || at === named.length - 1));
    this.redraw();
  }

  draw(context, width, height) {
    if (!this.shown) return;
    const { across, lines, quantity } = this.shown;
    const [top, bottom] = [8, height - 44];
    const up = upAxis(this.shown, this.control("logUp").checked, bottom - top);
    const left = 34 + 7 * Math.max(2, ...up.marks.map(([, label]) => label.length));
    const right = width - 16;
    const along = acrossAxis(across.values, this.control("logAcross").checked, right - left);
    const [toX, toY] = [mapping(along.range, [left, right]), mapping(up.range, [bottom, top])];
    const grid = { colour: COLOURS.grid };
    for (const [at, label] of along.marks) {
      drawLine(
        context,
        [top, bottom].map((y) => [toX(at), y]),
        grid,
      );
      drawText(context, label, toX(at), bottom + 14);
    }
    for (const [at, label] of up.marks) {
      drawLine(
        context,
        [left, right].map((x) => [x, toY(at)]),
        grid,
      );
      drawText(context, label, left - 7, toY(at), { align: "right" });
    }
    drawText(context, across.key, (left + right) / 2, bottom + 35, { size: 13 });
    drawText(context, quantity, 9, (top + bottom) / 2, { size: 13, turned: true });

    // Words have no order, so their marks stand side by side and are not joined.
    const gap = along.joined ? 0 : Math.min(22, (0.7 * (toX(1) - toX(0))) / lines.length);
    const placed = lines.map(({ colour, points }, index) => ({
      colour,
      spots: points
        .map((each, at) => {
          const x = toX(along.places[at]) + gap * (index - (lines.length - 1) / 2);
          const ys = each.spread?.map((value) => toY(up.height(value) ?? up.range[1]));
          return Object.assign({ x, ys, place: [x, ys?.[MEDIAN]] }, each);
        })
        .sort((a, b) => a.x - b.x),
    }));
    const crowded = lines.length > 12 || across.values.length > 60;
    for (const line of placed) (along.joined ? drawBands : drawBars)(context, line, crowded);
    for (const line of placed) drawMedians(context, line, along.joined, crowded);
    this.spots = placed.flatMap((line) => line.spots).filter((spot) => spot.ys);
  }
}

/** The runs of neighbouring spots that have a figure. */
function unbroken(spots) {
  const pieces = [[]];
  for (const spot of spots) {
    if (spot.ys) pieces.at(-1).push(spot);
    else pieces.push([]);
  }
  return pieces.filter((piece) => piece.length > 0);
}

function drawBands(context, { colour, spots }, crowded) {
  for (const piece of unbroken(spots)) {
    if (piece.length === 1) drawBars(context, { colour, spots: piece }, crowded);
    const edge = (at) => piece.map(({ x, ys }) => [x, ys[at]]);
    context.globalAlpha = crowded ? 0.05 : 0.12;
    drawShape(context, [...edge(0), ...edge(4).reverse()], colour);
    drawShape(context, [...edge(1), ...edge(3).reverse()], colour);
    context.globalAlpha = 1;
  }
}

function drawBars(context, { colour, spots }, crowded) {
  context.globalAlpha = 0.45;
  for (const { x, ys } of spots.filter((spot) => spot.ys)) {
    drawLine(
      context,
      [0, 4].map((at) => [x, ys[at]]),
      { colour, width: 2 },
    );
    drawLine(
      context,
      [1, 3].map((at) => [x, ys[at]]),
      { colour, width: crowded ? 4 : 10 },
    );
  }
  context.globalAlpha = 1;
}

function drawMedians(context, { colour, spots }, joined, crowded) {
  for (const piece of unbroken(spots)) {
    const places = piece.map((spot) => spot.place);
    if (joined) drawLine(context, places, { colour, width: crowded ? 1.2 : 2.2 });
    for (const { whole, place } of piece) {
      if (whole && crowded && joined && piece.length > 1) continue;
      drawMark(context, whole ? "dot" : "ring", place, crowded ? 3 : joined ? 4.5 : 6, colour);
    }
  }
}
