// SPDX-License-Identifier: MIT
// One short high tone for a copy that is accepted, and two low ones for anything else.

const audio = new AudioContext();

/** @param {boolean} good */
export function sound(good) {
  if (audio.state !== "running") return;
  for (const start of good ? [0] : [0, 0.25]) {
    const tone = new OscillatorNode(audio, { frequency: good ? 1320 : 220, type: "triangle" });
    tone.connect(audio.destination);
    tone.start(audio.currentTime + start);
    tone.stop(audio.currentTime + start + (good ? 0.08 : 0.18));
  }
}

/**
 * A browser stays silent until the page has been touched.
 * @param {HTMLElement} hint Shown until then.
 */
export function offerSound(hint) {
  audio.onstatechange = () => { hint.hidden = audio.state === "running"; };
  hint.hidden = audio.state === "running";
  addEventListener("click", () => audio.resume());
  addEventListener("keydown", () => audio.resume());
}
