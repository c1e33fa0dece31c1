// The network figure's edges: how each kind looks, in the order of drawing, and its arrow.

/** An edge that is `idle` carries nothing, and is a line without a head. */
const EDGE_STYLES = {
  DOWN: { label: "edge that is down", colour: "#e9b4ac", width: 1, dash: [2, 3], idle: true },
  UNUSED: { label: "unused", colour: "#d5dae3", width: 0.8, idle: true },
  PLAIN: { colour: "#3c4c68", width: 1 },
  TRICKLE: { label: "trickle out", colour: COLOURS.teal, width: 1, dash: [3, 2] },
  DRAIN: { label: "towards the root", colour: "#27364f", width: 2 },
  FEED: { colour: COLOURS.leader, width: 1.5 },
};

/** An arrow between the rims of two nodes, set a little to its right so that a pair shows as two. */
function drawArrow(context, from, to, radius, style) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (style.idle || length <= 2 * radius) return drawLine(context, [from, to], style);
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const at = (along, aside = 0) => [
    from[0] + dx * along - dy * (aside + radius / 8),
    from[1] + dy * along + dx * (aside + radius / 8),
  ];
  const head = clamp(radius * 0.8, 3.5, 7);
  const tip = length - radius - 1;
  drawLine(context, [at(radius), at(tip - head)], style);
  drawShape(
    context,
    [at(tip), at(tip - head, head / 2.6), at(tip - head, -head / 2.6)],
    style.colour,
  );
}
