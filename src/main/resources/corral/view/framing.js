// What part of the state space the fleet's picture holds. It grows at once, and shrinks only when
// most of it has become empty, so that it seldom moves. A box is a range for each coordinate.

/** How many times larger than need be the picture may get. */
const MOST_SLACK = 3;

/** The same before the followers' starts are left out of it. */
const MOST_SLACK_FOR_STARTS = 20;

const boxRound = (states) =>
  states[0]?.map((_, axis) => extent(states.map((state) => state[axis])));

const cornersOf = (box) => (box ? [0, 1].map((end) => box.map((range) => range[end])) : []);

const sizeOf = (states) => Math.max(...boxRound(states).map(span));

class Framing {
  constructor() {
    this.box = undefined;
    /** The corners of where the followers were first seen. */
    this.starts = null;
  }

  begin(followers) {
    this.starts ??= cornersOf(boxRound(followers));
  }

  range(axis) {
    return this.box?.[axis] ?? [0, 0];
  }

  /** Holds some states. Says whether it has shrunk, which it does once the followers are near. */
  hold(needed, followers) {
    if (needed.length === 0) return false;
    const present = [...needed, ...followers];
    // Followers close in on a lone leader for ever, and the picture must not follow them.
    const least = sizeOf(needed) || Math.max(1, ...needed[0].map(Math.abs));
    const tooLarge = (more, kept, slack) =>
      sizeOf([...more, ...kept]) > slack * Math.max(least, sizeOf(kept));
    if (this.starts && tooLarge(this.starts, present, MOST_SLACK_FOR_STARTS)) this.starts = [];
    const starts = this.starts ?? [];
    const before = cornersOf(this.box);
    const shrinks = tooLarge(before, [...present, ...starts], MOST_SLACK);
    this.box = boxRound([...needed, ...starts, ...(shrinks ? [] : before)]);
    return shrinks;
  }
}
