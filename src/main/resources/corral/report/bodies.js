// Bodies to scale, for the report and the live view. Each kind of mark is one path, which keeps
// thousands of them smooth.

/** More links than this are a blur, so those of some senders stand for all. */
const MOST_LINKS = 3000;

/** More bodies than this are drawn without their paths. */
const MOST_TRAILS = 150;

const BODY_COLOURS = { link: "#7fb5ae", edge: "#66738a", slot: "#9aa5b6", trail: "#2160c444" };

const SHORT_OF_SLOT = { label: "stuck, short of its slot", colour: "#b4309a", width: 1.5 };

const bodyLegend = ({ linked, wired, stuck, steered }) =>
  [
    { label: "body, to scale", mark: "dot", colour: COLOURS.follower },
    { label: "slot", mark: "ring", colour: BODY_COLOURS.slot },
    steered && { label: "leader’s goal", mark: "ring", colour: COLOURS.leader },
    stuck && SHORT_OF_SLOT,
    linked && { label: "in range", colour: BODY_COLOURS.link, width: 1 },
    wired && { label: "fixed edge", colour: BODY_COLOURS.edge, width: 1 },
  ].filter(Boolean);

const LINKS_REMARK = `Of more than ${count(MOST_LINKS)} links, those of some senders are drawn.`;

/** Pairs of a sender and a body within its range. */
function linksInRange(bodies, leaders) {
  const senders = bodies.filter((body) => body.range > 0);
  const byX = [...bodies].sort((a, b) => a.state[0] - b.state[0]);
  const links = [];
  const hear = (sender) => {
    const { state, range } = sender;
    let [low, high] = [0, byX.length];
    while (low < high) {
      const half = (low + high) >> 1;
      if (byX[half].state[0] < state[0] - range) low = half + 1;
      else high = half;
    }
    for (let at = low; at < byX.length && byX[at].state[0] <= state[0] + range; at++) {
      const other = byX[at].state;
      let squared = 0;
      for (let axis = 0; axis < state.length; axis++) squared += (other[axis] - state[axis]) ** 2;
      if (squared <= range * range && byX[at] !== sender) links.push([sender, byX[at]]);
    }
  };
  for (const leader of leaders) if (leader.range > 0 && links.length < MOST_LINKS) hear(leader);
  // Steps of a prime larger than their number reach every sender once, and spread out early.
  for (let turn = 0; turn < senders.length && links.length < MOST_LINKS; turn++) {
    hear(senders[(turn * 7919) % senders.length]);
  }
  return links;
}

function strokeAll(context, segments, colour, width) {
  context.beginPath();
  for (const [from, to] of segments) {
    context.moveTo(from[0], from[1]);
    context.lineTo(to[0], to[1]);
  }
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.stroke();
}

/** `radii` are those across and up. */
function traceRings(context, centres, [across, up]) {
  context.beginPath();
  for (const [x, y] of centres) {
    context.moveTo(x + across, y);
    context.ellipse(x, y, across, up, 0, 0, 2 * Math.PI);
  }
}

function drawRings(context, centres, radii, colour, width) {
  traceRings(context, centres, radii);
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.stroke();
}

function drawDiscs(context, centres, radii, colour) {
  traceRings(context, centres, radii);
  context.fillStyle = colour;
  context.fill();
}

/** A leader's diamond, which among bodies leaves the rim of its own disc in sight. */
const diamondSize = (usual, scale) =>
  scale ? clamp(0.6 * scale.radius, Math.min(usual, 4.5), usual) : usual;

/** Where a state is on the canvas, and how large a body is, in a view of two coordinates. */
function scaleOf(view, axes, sizes, bodies) {
  const place = (state) => [view.toX(state[axes[0]]), view.toY(state[axes[1]])];
  const radii = axes.map((axis) => {
    const size = (axis === 2 && sizes?.verticalSeparation) || sizes?.separation;
    if (!size) return bodies > 40 ? 2 : 4;
    return Math.max(1, ((size / 2) * span(view.box[0])) / span(view.xs));
  });
  return { axes, place, radii, radius: Math.min(...radii) };
}

/**
 * Draws a moment of a swarm, at a scale from scaleOf.
 *
 * A body is { id, state, slot, heading, range } and a leader { id, state, range }, with a `goal`
 * and a `heading` if it is steered. `edges` are pairs
 * of those, and with `links` false nothing joins them. `sizes` are the settings of the bodies,
 * `nearest` the approaches of this moment, and `stuck` says whether the swarm has given up.
 */
function drawBodies(context, scale, { bodies, leaders, edges, links, sizes, nearest, stuck }) {
  const { axes, place, radii, radius } = scale;
  if (links) {
    const ends = (pairs) => pairs.map(([from, to]) => [place(from.state), place(to.state)]);
    const heard = linksInRange(bodies, leaders);
    context.globalAlpha = clamp(4 / Math.sqrt(heard.length + edges.length), 0.25, 0.7);
    const width = heard.length + edges.length > 300 ? 0.5 : 1;
    strokeAll(context, ends(heard), BODY_COLOURS.link, width);
    strokeAll(context, ends(edges), BODY_COLOURS.edge, width);
    context.globalAlpha = 1;
  }
  const slots = bodies.filter((body) => body.slot).map((body) => place(body.slot));
  drawRings(context, slots, radii, BODY_COLOURS.slot, radius > 3 ? 1 : 0.5);
  const steered = leaders.filter(({ goal }) => goal);
  const solid = sizes?.solidLeaders && sizes.separation > 0 ? leaders : steered;
  const errands = steered.map(({ state, goal }) => [place(state), place(goal)]);
  const goals = errands.map(([, goal]) => goal);
  strokeAll(context, errands, `${COLOURS.leader}66`, 1);
  drawRings(context, goals, radii, COLOURS.leader, 1.5);
  const discs = solid.map(({ state }) => place(state));
  drawDiscs(context, discs, radii, `${COLOURS.leader}88`);
  const centres = bodies.map((body) => place(body.state));
  drawDiscs(context, centres, radii, `${COLOURS.follower}cc`);

  const reach = Math.max(2, 1.6 * radius);
  const noses = [...bodies, ...steered].flatMap(({ heading, state }) => {
    if (heading == null) return [];
    const [across, up] = axes.map((axis) => [Math.cos(heading), Math.sin(heading)][axis] ?? 0);
    const [x, y] = place(state);
    return [[0, reach].map((length) => [x + length * across, y - length * up])];
  });
  strokeAll(context, noses, COLOURS.ink, radius > 3 ? 1.3 : 0.5);

  const ring = (some, colour) => {
    const wider = radii.map((each) => each + 2);
    const places = some.map(({ state }) => place(state));
    drawRings(context, places, wider, colour, 2);
  };
  const breaches = worstFirst(nearest, sizes).filter(({ breach }) => breach);
  const breachers = breaches.flatMap(({ first, second }) => [first, second]);
  ring(
    [...bodies, ...leaders].filter(({ id }) => breachers.includes(id)),
    COLOURS.red,
  );
  if (!stuck) return;
  // The report rounds positions, which a small part of a body's size allows for.
  const slack = Math.max(sizes.tolerance, sizes.separation / 20);
  const short = bodies.filter(
    ({ state, slot }) => slot && Math.hypot(...state.map((x, axis) => x - slot[axis])) > slack,
  );
  const ways = short.map(({ state, slot }) => [place(state), place(slot)]);
  strokeAll(context, ways, `${SHORT_OF_SLOT.colour}${short.length > 20 ? "44" : "cc"}`, 1.25);
  ring(short, SHORT_OF_SLOT.colour);
}
