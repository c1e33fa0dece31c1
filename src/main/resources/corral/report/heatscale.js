// The heat map's two colour scales. Each has a `range` of levels, a weight's level, a level's
// colour and whether that is dark, its ticks with their labels, and a weight's label in a cell.

const blend = (from, to, share) =>
  `rgb(${from.map((channel, at) => channel + (to[at] - channel) * share).join(" ")})`;

const FULL_BLUE = [18, 68, 160];

/** A weight as the nearest power of ten. */
const roughly = (weight) =>
  (weight < 0 ? "−" : "") + powerOfTen(Math.round(Math.log10(Math.abs(weight))));

/** A weight to two places, or as a power of ten if those would show nothing of it. */
const toTwoPlaces = (weight) =>
  Math.abs(weight) < 0.005 ? roughly(weight) : weight.toFixed(2).replace("-", "−");

/** Blue above 0 and red below. The least weight is darker than no edge. */
function linearHeat(weights) {
  const range = extent([0, ...weights]);
  const most = Math.max(-range[0], range[1]);
  const strength = (level) => 0.13 + 0.87 * Math.abs(level / most) ** 0.8;
  return {
    range,
    levelOf: (weight) => weight,
    colour: (level) =>
      blend([255, 255, 255], level < 0 ? [190, 45, 30] : FULL_BLUE, strength(level)),
    dark: (level) => Math.abs(level) > 0.45 * most,
    ticks: ticks(range, 7).map((tick) => [tick, decimal(tick)]),
    label: toTwoPlaces,
  };
}

/** From yellow through green to blue at 1, for weights above 0. */
function logHeat(weights) {
  const levels = weights.filter((weight) => weight > 0).map(Math.log10);
  const range = [Math.min(-1, Math.floor(extent(levels)[0] + 1e-9)), 0];
  const shareOf = mapping(range, [0, 1]);
  const stops = [[250, 214, 90], [120, 200, 130], [40, 160, 175], FULL_BLUE];
  return {
    range,
    levelOf: Math.log10,
    colour: (level) => {
      const along = clamp(shareOf(level), 0, 1) * (stops.length - 1);
      const stop = Math.min(stops.length - 2, Math.floor(along));
      return blend(stops[stop], stops[stop + 1], along - stop);
    },
    dark: (level) => shareOf(level) > 0.62,
    ticks: ticks(range, 9, 1).map((tick) => [tick, powerOfTen(tick)]),
    label: (weight) => (weight >= 0.995 ? "1" : toTwoPlaces(weight)),
  };
}
