// A scenario's world to scale: from above, or in three dimensions also from a side.
// Each shade is one path, whose outlines turn one way and whose holes turn the other.

const WALL = { label: "wall", mark: "area", colour: "#7d8798" };
const LOW_WALL = { label: "wall with a way over or under", mark: "area", colour: "#96745c66" };
const OUTSIDE = { label: "out of bounds", mark: "area", colour: "#d5dae2" };

const CIRCLE_POINTS = 72;

/** It stands for a wall that has no end. */
const FAR_WALL_PIXELS = 1e7;

const rectangle = ([left, right], [bottom, top]) => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

/** An outline that turns anticlockwise for 1, and clockwise for -1. */
function turning(outline, way) {
  const [x0, y0] = outline[0];
  const area = outline.reduce((sum, [x, y], at) => {
    const [before, beforeY] = outline.at(at - 1);
    return sum + (before - x0) * (y - y0) - (x - x0) * (beforeY - y0);
  }, 0);
  return area * way < 0 ? outline.toReversed() : outline;
}

const outlineOfObstacle = ({ polygon, circle, radius }) =>
  polygon ??
  Array.from({ length: CIRCLE_POINTS }, (_, at) => {
    const angle = (2 * Math.PI * at) / CIRCLE_POINTS;
    return [circle[0] + radius * Math.cos(angle), circle[1] + radius * Math.sin(angle)];
  });

const rangeOfOutline = (outline, axis) => extent(outline.map((corner) => corner[axis]));

const isPlane = ([across, up]) => across !== up && across !== BY_ROUND;

class WorldPicture {
  constructor({ bounds, fence, obstacles = [] } = {}, dimension) {
    const box = bounds?.min.map((low, axis) => [low, bounds.max[axis]]);
    this.heights = box?.[2] ?? [-Infinity, Infinity];
    this.enclosures = [box && rectangle(box[0], box[1]), fence].filter(Boolean);
    const [floor, ceiling] = this.heights;
    this.obstacles = obstacles.map((obstacle) => {
      const outline = outlineOfObstacle(obstacle);
      const heights = [obstacle.bottom ?? floor, obstacle.top ?? ceiling];
      return {
        rings: [turning(outline, 1), ...obstacle.holes.map((hole) => turning(hole, -1))],
        box: [rangeOfOutline(outline, 0), rangeOfOutline(outline, 1), heights],
        low: dimension > 2 && (heights[0] > floor || heights[1] < ceiling),
      };
    });
    /** By coordinate, where the world ends with a rim round it, if it has any end. */
    this.ends = [0, 1, 2].map((axis) => {
      const ends = [
        ...this.obstacles.map((obstacle) => obstacle.box[axis]),
        ...this.enclosures.map((each) => (axis === 2 ? this.heights : rangeOfOutline(each, axis))),
      ].flat();
      return ends.some(Number.isFinite) ? padded(extent(ends), 0.02) : [];
    });
  }

  legend(axes) {
    if (!isPlane(axes)) return [];
    const walls = (low) => this.obstacles.some((obstacle) => obstacle.low === low);
    const entries = axes.includes(2)
      ? [this.obstacles.length > 0 && { ...LOW_WALL, label: "wall, in front, level or behind" }]
      : [walls(false) && WALL, walls(true) && LOW_WALL];
    return [...entries, this.enclosures.length > 0 && OUTSIDE].filter(Boolean);
  }

  /** The ranges of a view, widened to show the world as far as the bodies stay large enough to see. */
  around(ranges, axes) {
    if (!isPlane(axes)) return ranges;
    const most = 3 * Math.max(...ranges.map(span));
    return ranges.map(([low, high], side) => {
      const ends = this.ends[axes[side]] ?? [];
      return extent([low, high, ...ends.map((end) => clamp(end, low - most, high + most))]);
    });
  }

  draw(context, view, axes) {
    if (!isPlane(axes) || this.obstacles.length + this.enclosures.length === 0) return;
    // Shapes are given in the order of their coordinates.
    const [first, second] = axes.toSorted();
    const [across, up] = axes[0] === first ? [0, 1] : [1, 0];
    const [[left, right], [bottom, top]] = view.box;
    const trace = (rings) => {
      context.beginPath();
      for (const ring of rings) {
        // closePath takes time in proportion to the path so far.
        for (let at = 0; at <= ring.length; at++) {
          const corner = ring[at % ring.length];
          context[at === 0 ? "moveTo" : "lineTo"](
            clamp(view.toX(corner[across]), -FAR_WALL_PIXELS, FAR_WALL_PIXELS),
            clamp(view.toY(corner[up]), -FAR_WALL_PIXELS, FAR_WALL_PIXELS),
          );
        }
      }
    };
    const shade = (rings, { colour }) => {
      trace(rings);
      Object.assign(context, { fillStyle: colour, strokeStyle: WALL.colour, lineWidth: 1 });
      context.fill();
      // The rim keeps a wall in sight that is thinner than a pixel.
      context.stroke();
    };
    const side = second === 2;
    const everywhere = rectangle(...[across, up].map((at) => padded([view.xs, view.ys][at], 1)));
    context.save();
    context.beginPath();
    context.rect(left, top, right - left, bottom - top);
    context.clip();
    for (const outline of this.enclosures) {
      const inside = side ? rectangle(rangeOfOutline(outline, first), this.heights) : outline;
      shade([everywhere, side ? inside.toReversed() : turning(inside, -1)], OUTSIDE);
    }
    const ringsOf = (low) => this.obstacles.flatMap((each) => (each.low === low ? each.rings : []));
    if (side) {
      const seen = this.obstacles.map(({ box }) => rectangle(box[first], box[2]));
      shade(seen, LOW_WALL);
    } else {
      shade(ringsOf(true), LOW_WALL);
      shade(ringsOf(false), WALL);
    }
    context.restore();
  }
}
