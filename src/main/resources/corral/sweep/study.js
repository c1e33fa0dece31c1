// Reads the data of SweepPage: combinations, their runs by status, and the spreads of their figures.

const FIGURE_NAMES = {
  rounds: "Rounds",
  maxError: "Largest error",
  overshoot: "Overshoot",
  messages: "Messages",
  leastRounds: "Fewest rounds possible",
  iterations: "Weight iterations",
  norm: "Norm",
  spectralRadius: "Spectral radius",
  lowerBound: "Lower bound",
  rawNorm: "Norm of the agents’ own rows",
  rawSpectralRadius: "Radius of the agents’ own rows",
  weightsMessages: "Weight messages",
  weightsBytes: "Weight payload in bytes",
  weightsSeconds: "Weight time in seconds",
  protocolSeconds: "Protocol time in seconds",
};

/** The figure that is not a column. */
const CONVERGED_SHARE = "percentConverged";

const { seeds, files, points } = data;

/** The runs of each combination. */
const samples = seeds * files;
const samplesInWords = [
  files > 1 && counted(files, "file"),
  (seeds > 1 || files === 1) && counted(seeds, "seed"),
]
  .filter(Boolean)
  .join(" × ");

const axes = data.axes.length > 0 ? data.axes : [{ key: "scenario", values: [data.id] }];

const figureName = (figure) =>
  figure === CONVERGED_SHARE ? "Percent converged" : (FIGURE_NAMES[figure] ?? furtherName(figure));

const runsThat = (status, some) =>
  some.reduce((sum, each) => sum + (each.groups[status]?.runs ?? 0), 0);

/** The combination that has the value with some index on each axis. */
const combinationAt = (indices) =>
  points[indices.reduce((place, index, axis) => place * axes[axis].values.length + index, 0)];

/** A Spread from its numbers; null if it has none. */
function unpacked(numbers) {
  if (!numbers?.length) return null;
  const [
    runs,
    least,
    lower = least,
    median = least,
    upper = least,
    most = least,
    mean = least,
    margin = 0,
  ] = numbers.map(Number);
  return { runs, least, lower, median, upper, most, mean, margin };
}

/** A share of a combination's runs in percent, with the ends of Wilson's 95% interval. */
function shareOf(some) {
  const square = 1.959964 ** 2;
  const reach = Math.sqrt(square * ((some * (samples - some)) / samples + square / 4));
  const end = (side) => (100 * (some + square / 2 + side * reach)) / (samples + square);
  const share = (100 * some) / samples;
  return { runs: samples, share, least: some ? end(-1) : 0, most: some < samples ? end(1) : 100 };
}

/** The methods that a combination ran, where no setting names them. */
const methodsOf = ({ groups }) =>
  [...new Set(Object.values(groups).map((group) => group.methods))].filter(Boolean).join(" or ");

/** A figure over those runs of a combination that have a status. */
function spreadOf(combination, figure, status) {
  if (figure === CONVERGED_SHARE) {
    return shareOf(runsThat("converged", [combination]));
  }
  return unpacked(combination.groups[status]?.figures[data.figures.indexOf(figure)]);
}

const amount = (number) =>
  Math.abs(number) >= 1000 && Math.abs(number) < 1e15
    ? count(Math.round(number * 10) / 10)
    : decimal(number, 5);

/** How a share is summed up, in the form of SUMMARIES. One run has no interval. */
const SHARE_SUMMARY = {
  centre: (spread) => spread.share,
  bands:
    samples > 1
      ? [{ label: "95% confidence interval, by Wilson", ends: ({ least, most }) => [least, most] }]
      : [],
  words: ({ share, least, most }) =>
    decimal(share, 3) + (samples > 1 ? ` (${decimal(least, 3)} to ${decimal(most, 3)})` : ""),
};

/** The ways to sum up a spread: its centre, the bands round that from the widest in, and its words. */
const SUMMARIES = {
  median: {
    name: "median and range",
    centre: (spread) => spread.median,
    bands: [
      { label: "range", ends: ({ least, most }) => [least, most] },
      { label: "middle half", ends: ({ lower, upper }) => [lower, upper] },
    ],
    words: ({ median, least, most }) =>
      amount(median) + (least < most ? ` (${amount(least)} to ${amount(most)})` : ""),
  },
  mean: {
    name: "mean and 95% interval",
    centre: (spread) => spread.mean,
    bands: [
      {
        label: "95% confidence interval of the mean",
        ends: ({ mean, margin }) => [mean - margin, mean + margin],
      },
    ],
    words: ({ mean, margin, runs }) => amount(mean) + (runs > 1 ? ` ± ${decimal(margin, 3)}` : ""),
  },
};
