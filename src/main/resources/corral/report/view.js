// What part of the state space the paths figure shows, and its axes.

/** The value of the choice "Across" that puts the round there, in place of a coordinate. */
const BY_ROUND = -1;

const coordinateName = (axis) => `x${"₁₂₃₄₅₆₇₈₉"[axis]}`;

const coordinatesOf = (tracks, axis) =>
  tracks.flatMap((track) => track.states.map((state) => state[axis]));

/** The range of one coordinate over the followers' starts and all the leaders' states. */
const startingRange = ({ followers, leaders }, axis) =>
  extent([...coordinatesOf(leaders, axis), ...followers.map((track) => track.states[0][axis])]);

/** The most of one coordinate that the figure shows. */
const widestRange = (trajectories, axis) => padded(startingRange(trajectories, axis), 0.5);

function strays(trajectories, axis) {
  const [low, high] = widestRange(trajectories, axis);
  return coordinatesOf(trajectories.followers, axis).some((x) => x < low || x > high);
}

/**
 * The range of one coordinate: around the leaders if zoomed, and otherwise around the paths, as far
 * as they stay near the starting states. Wild paths would shrink the hull to a dot.
 */
function coordinateRange(trajectories, axis, zoomed) {
  const starts = startingRange(trajectories, axis);
  if (zoomed) {
    const hull = extent(coordinatesOf(trajectories.leaders, axis));
    return padded(span(hull) > 0 ? hull : around(hull[0], span(starts) / 10), 0.15);
  }
  const [low, high] = widestRange(trajectories, axis);
  const visited = coordinatesOf(trajectories.followers, axis).map((x) => clamp(x, low, high));
  return padded(extent([...starts, ...visited]), 0.04);
}

/** The range of one coordinate of bodies: around their last slots if zoomed, or else all. */
function swarmRange({ followers, leaders }, axis, zoomed, { separation }) {
  const states = zoomed
    ? followers.map((track) => track.slots.at(-1))
    : [...followers, ...leaders].flatMap((track) => [...track.states, ...(track.slots ?? [])]);
  const range = extent(states.map((state) => state?.[axis]));
  return padded(around(middle(range), span(range) + separation), zoomed ? 0.15 : 0.04);
}

/** Draws the axes of two coordinates, clips the context to the plot, and returns its plotArea. */
function drawView(context, [across, up], ranges, width, height, toScale) {
  const byRound = across === BY_ROUND;
  // Two coordinates get one scale, so that shapes are true, unless their ranges are far apart
  // and nothing is drawn to scale.
  const fit = (given, box) => {
    const units = given.map((range, axis) => span(range) / Math.abs(span(box[axis])));
    const unit = Math.max(...units);
    return !byRound && (toScale || unit < 6 * Math.min(...units))
      ? given.map((range, axis) => around(middle(range), unit * Math.abs(span(box[axis]))))
      : given;
  };
  const view = plotArea(
    byRound ? linearAxis("Round", ranges[0], 1) : linearAxis(coordinateName(across), ranges[0]),
    linearAxis(coordinateName(up), ranges[1]),
    width,
    height,
    { fit },
  );
  drawAxes(context, view);
  clipTo(context, view);
  return { ...view, byRound, toScale: toScale && !byRound };
}
