// A short tone when an alarm is raised, for someone who is looking at the bench.

/** @type {AudioContext | undefined} */
let audio;
/** @type {string[]} */
let raised = [];

/** @param {RunEvent[]} alarms those that are raised now */
export function ring(alarms) {
  const before = raised;
  raised = alarms.map((alarm) => JSON.stringify(alarm));
  // Browsers make no sound for a page that has not been touched.
  if (raised.every((alarm) => before.includes(alarm)) || !navigator.userActivation?.hasBeenActive) return;
  audio ??= new AudioContext();
  const tone = new OscillatorNode(audio, { frequency: 880 });
  tone.connect(new GainNode(audio, { gain: 0.2 })).connect(audio.destination);
  tone.start();
  tone.stop(audio.currentTime + 0.4);
}
