// The job runs many rounds between two of the page's requests. Playback shows them one after
// another, at a pace that the eye can follow and that never falls far behind.

const ROUNDS_A_SECOND = 14;
const MOST_LAG_SECONDS = 1.2;
const TRAIL_FRAMES = 100;
const MOST_WAITING_FRAMES = 300;

/** A scene of the server's as { round, target, leaders, followers, bodies }, the last two by id. */
function frameOf({ frame, leaders, bodies }, before) {
  const size = frame.target.length;
  const state = (at) => frame.states.slice(at * size, (at + 1) * size).map(Number);
  const followers = new Map(frame.ids.map((id, at) => [id, state(at)]));
  return {
    round: frame.round,
    target: frame.target,
    leaders,
    bodies: bodies ? new Map(frame.ids.map((id, at) => [id, bodies[at]])) : before?.bodies,
    // With reportFollowers 0, only a settled round has states.
    followers: followers.size === 0 && before ? before.followers : followers,
  };
}

class Playback {
  constructor() {
    this.frames = [];
    /** The frame on show; a fraction lies between two. */
    this.at = 0;
    /** The frames a second that it takes to catch up in time. */
    this.hurry = 0;
  }

  /** Adds scenes. With `skip` they are history, and only the last is shown. */
  add(scenes, skip) {
    for (const scene of scenes) this.frames.push(frameOf(scene, this.frames.at(-1)));
    this.at = Math.max(0, this.at, this.frames.length - 1 - (skip ? 0 : MOST_WAITING_FRAMES));
    const old = Math.max(0, Math.floor(this.at) - TRAIL_FRAMES);
    this.frames.splice(0, old);
    this.at -= old;
    if (scenes.length > 0) this.hurry = (this.frames.length - 1 - this.at) / MOST_LAG_SECONDS;
  }

  /** Skips to the newest frame, and forgets the way there. */
  forget() {
    Object.assign(this, { frames: this.frames.slice(-1), at: 0 });
  }

  /** Whether the newest frame is on show. */
  get caughtUp() {
    return this.at >= this.frames.length - 1;
  }

  /** Moves on, and says whether anything has changed. */
  advance(seconds, roundsASecond = ROUNDS_A_SECOND) {
    if (this.caughtUp) return false;
    const [from, to] = this.frames.slice(Math.floor(this.at));
    const pace = Math.max(this.hurry, roundsASecond / clamp(to.round - from.round, 1, 8));
    this.at = Math.min(this.frames.length - 1, this.at + pace * seconds);
    return true;
  }

  /** The frames so far, the last of them the one on show. */
  shown() {
    if (this.frames.length === 0) return [];
    const whole = Math.floor(this.at);
    const past = this.frames.slice(0, whole + 1);
    if (whole === this.at) return past;
    const [from, to] = this.frames.slice(whole, whole + 2);
    const part = (start, end) => start + (end - start) * (this.at - whole);
    const between = (start, end) => end.map((x, axis) => (start ? part(start[axis], x) : x));
    const followers = [...to.followers].map(([id, state]) => [
      id,
      between(from.followers.get(id), state),
    ]);
    const before = new Map(from.leaders?.map(({ id, state }) => [id, state]));
    return [
      ...past,
      {
        round: part(from.round, to.round),
        target: between(from.target, to.target),
        leaders: to.leaders?.map((leader) => ({
          ...leader,
          state: between(before.get(leader.id), leader.state),
        })),
        followers: new Map(followers),
        bodies: to.bodies,
      },
    ];
  }
}
