// Every chart of lines over steps. A value that is missing is never drawn, and on a logarithmic axis
// a value of exactly 0 has a place and a mark of its own.

const DASHED = [6, 5];
const FEWEST_COLOUR = "#7c3aed";
const ZERO = { label: "exactly 0", mark: "wedge", colour: COLOURS.ink };
const MOST_READINGS = 14;

/** The vertical axis for some values, and a value's height on it, which is null if it has none. */
function valueAxis(label, values, logarithmic) {
  const finite = values.filter(Number.isFinite);
  if (!logarithmic) {
    const axis = linearAxis(
      label,
      padded(extent(finite), 0.05),
      finite.every(Number.isInteger) ? 1 : 0,
    );
    return { ...axis, heightOf: (value) => (Number.isFinite(value) ? value : null) };
  }
  const [low, high] = padded(extent(finite.map(Math.log10)), 0.05);
  const zero = finite.includes(0) ? low - 0.08 * (high - low) : undefined;
  const axis = logAxis(label, [zero === undefined ? low : zero - 0.03 * (high - low), high], zero);
  const heightOf = (value) => {
    if (value === 0) return zero ?? null;
    return Number.isFinite(value) && value > 0 ? Math.log10(value) : null;
  };
  return { ...axis, heightOf };
}

class Chart extends Figure {
  constructor(id) {
    super(id);
    this.chart = null;
    this.area = null;
    /** The first and last index in view; null for all. */
    this.zoom = null;
    /** The step that the player is at. */
    this.marked = null;
    this.setHint(
      "Point, or use ← and →, to read. Drag, pinch or press + to zoom; double-click or 0 undoes it.",
    );
    zoomByDragging(this);
  }

  /**
   * Draws { step, steps, quantity, lines }: the steps rise, and each line has a value or null for each.
   *
   * `logarithmic` is for the values, and `logSteps` for the steps. With `names` for its steps, lines
   * stand side by side and are not joined; with `broken`, they stop where a value is missing. `ticked`
   * puts a tick at each step. The vertical axis covers `atLeast`, and `key` is added to the legend.
   * noteAt(index) adds a line to a tooltip, whose values have so many `digits`.
   *
   * lines.js says what a line is, and margin.js what `milestones` are.
   */
  show(chart) {
    const lines = chart.lines.filter((line) => line.tallies || line.values.some(Number.isFinite));
    this.chart = { milestones: [], key: [], atLeast: [], ...chart, lines };
    const { milestones, key, logarithmic } = this.chart;
    const kinds = new Map(milestones.map((milestone) => [milestone.label, milestone]));
    const zeros = logarithmic && lines.some((line) => !line.faint && line.values.includes(0));
    this.setLegend(
      [
        ...lines.filter((line) => line.label),
        ...kinds.values(),
        ...key,
        ...(zeros ? [ZERO] : []),
      ].map(({ label, colour, width = 2, dash = [], mark }) => ({
        label,
        colour,
        width,
        dash,
        mark,
      })),
    );
    this.redraw();
  }

  /** Adds the checkbox that makes the steps logarithmic. */
  offerLogSteps() {
    const box = Object.assign(element("input"), { type: "checkbox", checked: this.chart.logSteps });
    box.onchange = () => this.show({ ...this.chart, logSteps: box.checked });
    this.root
      .querySelector("h2")
      .after(element("label", "", box, `Log ${this.chart.step.toLowerCase()}s`));
  }

  mark(step) {
    if (step === this.marked) return;
    this.marked = step;
    this.redraw();
  }

  /** Where a step is on its axis. */
  along(step) {
    return this.chart.logSteps ? Math.log10(step) : step;
  }

  /** The indices in view. Step 0 has no place on a logarithmic axis. */
  inView() {
    const [first, last] = this.zoom ?? [0, Infinity];
    return [...this.chart.steps.keys()].filter(
      (at) => at >= first && at <= last && Number.isFinite(this.along(this.chart.steps[at])),
    );
  }

  stepAxis(shown) {
    const { step, steps, names, logSteps, ticked } = this.chart;
    const places = shown.map((at) => this.along(steps[at]));
    const [low, high] = extent(places);
    if (names) return namedAxis(step, [low - 0.5, high + 0.5], names);
    const range = ticked || low === high ? padded([low, high], 0.04) : [low, high];
    const axis = logSteps
      ? logAxis(step, range)
      : linearAxis(step, range, steps.every(Number.isInteger) ? 1 : 0);
    const own = shown.map((at, index) => [places[index], tickLabel(steps[at])]);
    return ticked && shown.length <= 12 ? { ...axis, ticks: () => own } : axis;
  }

  draw(context, width, height) {
    if (!this.chart) return;
    const { steps, lines, quantity, logarithmic, atLeast, names } = this.chart;
    const shown = this.inView();
    const values = lines
      .filter((line) => !line.guide && !(line.level && this.zoom))
      .flatMap((line) => [line.values, ...(line.bands ?? []).flat()])
      .flatMap((column) => shown.map((at) => column[at]));
    const up = valueAxis(quantity, [...values, ...atLeast], logarithmic);
    const area = plotArea(this.stepAxis(shown), up, width, height, {
      above: marginHeight(this.chart),
    });
    const xOf = (step) => area.toX(this.along(step));
    this.area = area;
    this.columns = shown.map((at) => ({ at, x: xOf(steps[at]) }));
    drawAxes(context, area);
    drawMargin(context, area, this.chart, this.columns, xOf);
    clipTo(context, area);
    if (!names && this.marked !== null && xOf(this.marked) < area.box[0][1] - 1) {
      const cursor = upright(xOf(this.marked), ...area.box[1]);
      drawLine(context, cursor, { colour: `${COLOURS.muted}55`, width: 3 });
    }
    drawLines(context, area, this.chart, this.columns);
    if (!values.some(Number.isFinite)) {
      drawText(context, "No value", middle(area.box[0]), middle(area.box[1]), { size: 15 });
    }
  }

  /** A spot for each step, on the first line that has a value there. */
  spots() {
    if (!this.area) return [];
    const { up, toY, box } = this.area;
    const lines = [...this.chart.lines].sort((a, b) => Boolean(a.level) - Boolean(b.level));
    return this.columns.map(({ at, x }) => {
      const height = lines
        .map((line) => up.heightOf(line.values[at]))
        .find((each) => each !== null);
      const y = height === undefined ? box[1][1] : clamp(toY(height), box[1][1], box[1][0]);
      return { place: [x, y], read: () => this.readOut(at) };
    });
  }

  spotAt([x]) {
    return nearest(
      (this.columns ?? []).map((column) => [column.x, 0]),
      [x, 0],
      Infinity,
    );
  }

  readOut(at) {
    const { step, steps, names, lines, milestones, noteAt, digits = 4 } = this.chart;
    const crowd = lines
      .filter((line) => line.faint)
      .map((line) => line.values[at])
      .filter(Number.isFinite);
    const readings = lines
      .filter((line) => !line.faint)
      .map(
        (line) =>
          line.wordsAt?.(at) ??
          (line.values[at] != null && `${line.label}: ${decimal(line.values[at], digits)}`),
      );
    const notes = milestones
      .filter((milestone) => milestone.step <= steps[at] && milestone.step > (steps[at - 1] ?? -1))
      .map((milestone) => milestone.note);
    const all = [
      crowd.length > 0 &&
        `each follower: ${extent(crowd)
          .map((end) => decimal(end, digits))
          .join(" to ")}`,
      ...readings,
      noteAt?.(at),
      ...notes,
    ].filter(Boolean);
    const more =
      all.length > MOST_READINGS ? [`and ${count(all.length - MOST_READINGS)} more`] : [];
    return [
      `${step} ${names?.[at] ?? tickLabel(steps[at])}`,
      ...all.slice(0, MOST_READINGS),
      ...more,
    ];
  }

  /** Shows the steps from one index to another, or all for null, and keeps to the step being read. */
  zoomTo(indices) {
    const read = this.columns?.[this.picked]?.at;
    const whole = !indices || (indices[0] <= 0 && indices[1] >= this.chart.steps.length - 1);
    this.zoom = whole ? null : indices;
    this.redraw();
    this.pick(this.columns?.findIndex(({ at }) => at === read) ?? -1);
  }

  zoomer() {
    const { area } = this;
    if (!area || this.chart.moving) return null;
    return (factor, from, to) => {
      const [low, high] = zoomedRange(area, 0, factor, from, to);
      const places = this.chart.steps.map((step) => this.along(step));
      const first = Math.max(
        0,
        places.findLastIndex((place) => place <= low),
      );
      const last = places.findIndex((place) => place >= high);
      const indices = [first, last < 0 ? places.length - 1 : last];
      if (span(indices) > 0) this.zoomTo(indices);
    };
  }

  press(event) {
    const factor = ZOOM_KEYS[event.key];
    if (!factor || !this.columns?.length || this.chart.moving) return super.press(event);
    const { length } = this.columns;
    const centre = (this.columns[this.picked] ?? this.columns[length >> 1]).at;
    const size = clamp(Math.floor(length * factor), 2, this.chart.steps.length);
    const first = clamp(centre - (size >> 1), 0, this.chart.steps.length - size);
    this.zoomTo([first, first + size - 1]);
    return true;
  }
}

/** A drag with the mouse zooms to the steps that it covers. A finger is left to scroll the page. */
function zoomByDragging(figure) {
  const { canvas } = figure;
  const shade = Object.assign(element("div", "selection"), { hidden: true });
  figure.plot.append(shade);
  let from = null;
  canvas.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "touch" || event.button !== 0 || figure.chart?.moving) return;
    from = event.offsetX;
    canvas.setPointerCapture(event.pointerId);
  });
  const covered = (event) => extent([from, clamp(event.offsetX, 0, canvas.clientWidth)]);
  canvas.addEventListener("pointermove", (event) => {
    if (from === null) return;
    const pixels = covered(event);
    Object.assign(shade.style, { left: `${pixels[0]}px`, width: `${span(pixels)}px` });
    shade.hidden = false;
  });
  canvas.onlostpointercapture = (event) => {
    const pixels = covered(event);
    const [first, last] = pixels.map((x) => figure.columns?.[figure.spotAt([x])]?.at);
    [from, shade.hidden] = [null, true];
    if (span(pixels) > 5 && last > first) figure.zoomTo([first, last]);
  };
  canvas.ondblclick = () => figure.zoomTo(null);
}

/** The fewest rounds possible as a list of milestones, which is empty if there is none within the rounds. */
function fewestMilestones(fewest, rounds) {
  if (fewest == null || fewest > rounds.at(-1)) return [];
  const label = `fewest possible: ${counted(fewest, "round")}`;
  return [{ step: fewest, label, note: label, colour: FEWEST_COLOUR }];
}

/** The line of the tolerance, which is left out if the errors stay far above it. */
function toleranceLine({ bodies, settings }, rounds, errors) {
  const tolerance = Number(bodies?.tolerance ?? settings["protocol.tolerance"]);
  const near = errors.some((error) => error !== null && error < tolerance * 1e4);
  const values = rounds.map(() => (near ? tolerance : null));
  return { label: "tolerance", colour: COLOURS.muted, width: 1, dash: [2, 3], level: true, values };
}
