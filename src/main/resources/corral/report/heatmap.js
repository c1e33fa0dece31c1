// The matrix A1 as a heat map. No edge, an edge of weight 0 and the tiniest weight all look unlike.

const NO_EDGE = "#f6f6f5";
const ZERO_WEIGHT = "#d9d6d0";

class HeatMapFigure extends Figure {
  constructor(setup, heatMap, funnel) {
    super("weights");
    const { cells, groupSize, negative, logarithmic } = heatMap;
    Object.assign(this, { heatMap, followers: setup.followers, grid: null, leap: cells.length });
    const log = this.control("log");
    log.parentElement.hidden = negative > 0;
    log.checked = logarithmic || funnel;
    log.onchange = () => this.redraw();
    const zero = { label: "weight 0: carries nothing", mark: "area", colour: ZERO_WEIGHT };
    this.setLegend([
      { label: "no edge", mark: "area", colour: NO_EDGE },
      ...(cells.flat().includes(0) ? [zero] : []),
    ]);
    this.describe(
      (groupSize === 1
        ? "Each column is how one sender splits its mass. "
        : `Followers are in groups of ${count(groupSize)}, and a cell is the share of one group’s ` +
          "mass that goes to another. ") +
        weightsInWords(heatMap) +
        (setup.changing ? " These hold while every agent is there and every edge is up." : ""),
    );
  }

  draw(context, width, height) {
    const { labels, cells } = this.heatMap;
    const names = labels.map(shortener(labels));
    const margin = 30 + Math.max(...names.map((name) => textWidth(name, 11)));
    const side = Math.min(width - margin - 70, height - margin - 8);
    const left = margin + (width - margin - 70 - side) / 2;
    const top = (height - margin - side + 8) / 2;
    this.grid = { left, top, side, cell: side / labels.length, margin };
    const scale = (this.control("log").checked ? logHeat : linearHeat)(cells.flat());
    drawCells(context, this.grid, cells, scale);
    drawHeatLabels(context, this.grid, names);
    drawColourBar(context, this.grid, scale);
  }

  spots() {
    if (!this.grid) return [];
    const { left, top, cell } = this.grid;
    return this.heatMap.cells.flatMap((weights, row) =>
      weights.map((weight, column) => ({
        place: [left + (column + 0.5) * cell, top + (row + 0.5) * cell],
        read: () => [
          `${this.nameOf(column)} → ${this.nameOf(row)}`,
          weight === null ? "no edge" : decimal(weight, 6),
        ],
      })),
    );
  }

  spotAt(pointer) {
    return nearest(
      this.spots().map((spot) => spot.place),
      pointer,
      0.75 * this.grid?.cell,
    );
  }

  nameOf(group) {
    const { labels, groupSize } = this.heatMap;
    const others = Math.min(groupSize, this.followers - group * groupSize) - 1;
    return labels[group] + (others > 0 ? ` and the next ${count(others)}` : "");
  }
}

function weightsInWords({ smallest, largest, negative, zeros, tiniest }) {
  const least = negative > 0 ? smallest : tiniest;
  const counts = [
    negative > 0 && `${count(negative)} below 0`,
    zeros > 0 && `${count(zeros)} more that ${zeros === 1 ? "is" : "are"} exactly 0`,
  ].filter(Boolean);
  const rest = counts.length > 0 ? `, with ${counts.join(" and ")}` : "";
  return `Weights run from ${decimal(least, 3)} to ${decimal(largest, 3)}${rest}.`;
}

function drawCells(context, { left, top, cell }, cells, scale) {
  const gap = cell > 9 ? 1 : -0.3;
  const label = (weight) => (weight === 0 ? "0" : scale.label(weight));
  const size = cell < 34 ? 10 : 11;

  const fits = (weight) => weight === null || textWidth(label(weight), size) < cell - 2;
  const labelled = cell >= 18 && cells.flat().every(fits);
  cells.forEach((weights, row) =>
    weights.forEach((weight, column) => {
      const [x, y] = [left + column * cell, top + row * cell];
      if (weight) context.fillStyle = scale.colour(scale.levelOf(weight));
      else context.fillStyle = weight === null ? NO_EDGE : ZERO_WEIGHT;
      context.fillRect(x, y, cell - gap, cell - gap);
      if (weight === null || !labelled) return;
      const ink = scale.dark(scale.levelOf(weight)) ? "#fff" : COLOURS.ink;
      const style = { colour: weight === 0 ? COLOURS.muted : ink, size };
      drawText(context, label(weight), x + (cell - gap) / 2, y + cell / 2, style);
    }),
  );
}

function drawHeatLabels(context, { left, top, side, cell, margin }, names) {
  const every =
    [1, 2, 5, 10, 20].find((step) => step * cell >= (step === 1 ? 14 : 24)) ?? names.length;
  const style = { align: "right", size: 11 };
  for (let at = 0; at < names.length; at += every) {
    const offset = (at + 0.5) * cell;
    drawText(context, names[at], left - 6, top + offset, style);
    drawText(context, names[at], left + offset, top + side + 6, { ...style, turned: true });
  }
  drawText(context, "Sender", left + side / 2, top + side + margin - 8, { size: 13 });
  drawText(context, "Receiver", left - margin + 8, top + side / 2, { size: 13, turned: true });
}

function drawColourBar(context, { left, top, side }, scale) {
  const x = left + side + 16;
  const levelAt = mapping([side, 0], scale.range);
  for (let y = 0; y < side - 1; y++) {
    context.fillStyle = scale.colour(levelAt(y));
    context.fillRect(x, top + y, 12, 1.5);
  }
  const heightOf = mapping(scale.range, [top + side, top]);
  for (const [level, label] of scale.ticks) {
    drawText(context, label, x + 18, heightOf(level), { align: "left", size: 11 });
  }
}
