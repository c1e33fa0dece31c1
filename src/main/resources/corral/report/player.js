// The play button, the slider and the buttons that step.

/** The frame, or the fraction between two, at which some rising times pass a time. */
function frameAt(times, time) {
  const next = times.findIndex((each) => each > time);
  return next < 0
    ? times.length - 1
    : mapping([times[next - 1], times[next]], [next - 1, next])(time);
}

class Player {
  /**
   * Calls show(frame) as the frame changes; while playing, it is a fraction between two frames.
   * If `steady`, each round plays for as long as another, and otherwise each frame does.
   */
  constructor(rounds, steady, show) {
    Object.assign(this, { rounds, show, root: byId("player"), request: null });
    this.last = rounds.length - 1;
    // A few frames play at three a second, and many in twelve seconds altogether.
    const steps = rounds.map((round, frame) => (steady ? round - rounds[0] : frame));
    const perSecond = Math.max(3, steps[this.last] / 12);
    /** Each frame's second. */
    this.times = steps.map((step) => step / perSecond);
    this.root.hidden = this.last === 0;
    this.controls = this.root.elements;
    const { play, back, forth, frame } = this.controls;
    frame.max = this.last;
    frame.oninput = () => this.stopAt(frame.valueAsNumber);
    play.onclick = () =>
      this.request === null ? this.play() : this.stopAt(Math.floor(this.frame));
    back.onclick = () => this.stopAt(Math.floor(this.frame) - 1);
    forth.onclick = () => this.stopAt(Math.floor(this.frame) + 1);
    this.goTo(this.last);
  }

  /** Offers a button that goes to the worst approach, and starts there if that is a breach. */
  offerWorst(approach) {
    const frame = this.rounds.findIndex((round) => round >= approach.round);
    if (frame < 0) return;
    Object.assign(this.controls.worst, {
      hidden: false,
      textContent: `Go to the ${approachName(approach)}`,
      onclick: () => this.stopAt(frame),
    });
    if (approach.breach) this.goTo(frame);
  }

  goTo(next) {
    const { rounds, last } = this;
    const { frame, round } = this.controls;
    this.frame = next;
    frame.value = Math.floor(next);
    round.value = `Round ${count(rounds[Math.floor(next)])} of ${count(rounds[last])}`;
    frame.ariaValueText = round.value;
    this.show(next);
  }

  goToSecond(second) {
    this.goTo(frameAt(this.times, Math.max(0, second)));
  }

  play() {
    const from = this.times[this.frame < this.last ? Math.floor(this.frame) : 0];
    const began = performance.now();
    const advance = () => {
      this.goToSecond(from + (performance.now() - began) / 1000);
      if (this.frame < this.last) this.request = requestAnimationFrame(advance);
      else this.stopAt(this.last);
    };
    this.controls.play.textContent = "Pause";
    advance();
  }

  stopAt(next) {
    cancelAnimationFrame(this.request);
    this.request = null;
    this.controls.play.textContent = "Play";
    this.goTo(clamp(next, 0, this.last));
  }
}
