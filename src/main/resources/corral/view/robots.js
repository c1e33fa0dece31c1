// Real robots, beside the set-points that they follow.

const ROBOT_STYLES = {
  ok: { label: "real robot", mark: "ring", colour: COLOURS.ink },
  "off-course": { label: "off course", mark: "ring", colour: "#b4309a" },
  doubted: { label: "its pose has jumped", mark: "wedge", colour: "#b4309a" },
  waiting: { label: "awaited", mark: "minus", colour: COLOURS.leader },
  unsteered: { label: "not steered, in the way", mark: "plus", colour: COLOURS.muted },
  silent: { label: "silent", mark: "cross", colour: COLOURS.red },
};

const robotLegend = (bodies) =>
  Object.entries(ROBOT_STYLES)
    .filter(([status]) => bodies.some((body) => body.status === status))
    .map(([, style]) => style);

/** A robot that no run steers, as a body that stands where the robot does. */
const unsteeredBody = ({ id, pose }) => ({ id, state: pose, pose, status: "unsteered" });

/** A robot's lines in its body's tooltip. */
function robotInWords(body, dimension) {
  if (!body?.status) return [];
  const where = body.pose ? `at ${point(body.pose, dimension, 4)}` : "has not reported";
  return [`robot ${where}` + (body.status === "ok" ? "" : `, ${ROBOT_STYLES[body.status]?.label}`)];
}

/** Draws each robot where it last said that it was, or else on its set-point. */
function drawRobots(context, bodies, { place, radii, radius }, short) {
  for (const [status, { mark, colour }] of Object.entries(ROBOT_STYLES)) {
    const robots = bodies.filter((body) => body.status === status);
    const leashes = robots.map((body) => [place(body.pose ?? body.state), place(body.state)]);
    const centres = leashes.map(([robot]) => robot);
    strokeAll(context, leashes, colour, 1);
    drawRings(context, centres, radii, colour, radius > 3 ? 1.6 : 0.8);
    if (mark === "ring") continue;
    centres.forEach(([x, y], at) => {
      drawMark(context, mark, [x, y], clamp(radius / 2, 3.5, 6), colour);
      if (at >= 8) return;
      const style = { colour, weight: 700, align: "center" };
      drawText(context, short(robots[at].id), x, y - radii[1] - 10, style);
    });
  }
}
