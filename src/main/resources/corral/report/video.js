// The player's animation as a video, which the browser records while it plays.

/** It gives 1,280 pixels across. */
const VIDEO_DENSITY = 1.6;

/** How long the first and the last frame stand. */
const STILL_SECONDS = 0.6;

/** A slow or hidden page makes a longer video, and leaves nothing out. */
const LONGEST_STEP_SECONDS = 0.1;

/** Slides take H.264, but not every browser writes it. */
const VIDEO_TYPES = { mp4: "video/mp4;codecs=avc1", webm: "video/webm" };

async function saveVideo(figure, player) {
  const [format, mimeType] = Object.entries(VIDEO_TYPES).find(([, type]) =>
    MediaRecorder.isTypeSupported(type),
  );
  const canvas = element("canvas");
  // Encoders want an even number of pixels.
  const height = 5 * Math.floor(sheetOf(figure).height / 5);
  const film = () => sheetOf(figure).draw(cleared(canvas, SHEET.width, height, VIDEO_DENSITY));
  player.stopAt(0);
  film();
  const recorder = new MediaRecorder(canvas.captureStream(30), {
    mimeType,
    videoBitsPerSecond: 6e6,
  });
  recorder.ondataavailable = (done) => download(figure, format, URL.createObjectURL(done.data));
  document.onvisibilitychange = () => (document.hidden ? recorder.pause() : recorder.resume());
  recorder.start();
  let before = await new Promise(requestAnimationFrame);
  for (let second = -STILL_SECONDS; second < player.times.at(-1) + STILL_SECONDS; ) {
    player.goToSecond(second);
    film();
    const now = await new Promise(requestAnimationFrame);
    second += Math.min(LONGEST_STEP_SECONDS, (now - before) / 1000);
    before = now;
  }
  document.onvisibilitychange = null;
  recorder.stop();
  figure.redraw();
}

function offerVideo(figure, player) {
  const button = Object.assign(element("button", "", "Save video"), { name: "video" });
  button.onclick = async () => {
    button.textContent = "Recording…";
    figure.root.inert = true;
    await saveVideo(figure, player).finally(() => {
      figure.root.inert = false;
      button.textContent = "Save video";
    });
  };
  figure.root.querySelector(".saving").append(button);
}
