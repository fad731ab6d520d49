// Results: asking for them, following their progress, and knowing when they are out of date.

import { useEffect } from "preact/hooks";
import { lost, query, Refusal, reason, request } from "../shared/server.js";
import { store, update } from "./store.js";

const BAD_INPUT = 400; // which trying again would not mend

/** Return the scopes whose values a task is given. @param {string} task */
export const scopesOf = (task) =>
  task === "fit" ? ["experiment"] : task === "batch" ? [task, "experiment"] : [task, "guesses", "experiment"];

/** Return the first thing that must be mended before a task can be done. @param {string} task */
function objection(task) {
  const fields = scopesOf(task).flatMap((scope) => store.form?.fields[scope] ?? []);
  return fields.find((field) => field.error)?.error || store.form?.error || "";
}

/** @param {string} task */
export function standing(task) {
  const [job, call] = [store.jobs[task], store.form?.calls[task]];
  const [checked, fault] = [store.formFor === store.draft, objection(task)];
  const sameCall = checked && !fault && job !== undefined && job.call.line === call?.line;
  const sameFiles = sameCall && JSON.stringify(job.call.files) === JSON.stringify(call?.files);
  return {
    job,
    call,
    fault: fault || (sameCall ? job.error : ""),
    wanted: checked && !fault && call !== undefined && !sameCall,
    current: sameFiles && job.state === "done",
    // A file that is still growing would otherwise be fitted for ever.
    needsAsking:
      sameCall && job.state !== "running" && (!sameFiles || job.state === "failed" || job.state === "cancelled"),
  };
}

/** Keep a task's result up to date for as long as its step is shown. @param {string} task */
export function useWork(task) {
  const now = standing(task);
  useEffect(() => {
    if (standing(task).wanted) run(task);
  });
  useEffect(
    () => () => {
      // Work that nobody is looking at must not hold up the next step's.
      const job = store.jobs[task];
      if (job?.state === "running" && !(task === "fit" && ["fit", "keep"].includes(store.step))) {
        job.stop.abort();
        store.jobs[task] = { ...job, state: "cancelled", call: { ...job.call, line: "" } };
      }
    },
    [task],
  );
  return now;
}

/** @param {string} task */
export function cancel(task) {
  const job = store.jobs[task];
  job?.stop.abort();
  if (job) update({ jobs: { ...store.jobs, [task]: { ...job, state: "cancelled" } } });
}

/** @param {string} task */
export async function run(task) {
  const [{ draft }, earlier, call] = [store, store.jobs[task], store.form?.calls[task]];
  if (!call) return;
  earlier?.stop.abort();
  const stop = new AbortController();
  // A result for other data or another experiment would not even be a guide.
  const subject = (/** @type {Draft} */ { data, command, preset }) => String([data, command, preset]);
  const last = earlier?.last && subject(earlier.last.draft) === subject(draft) ? earlier.last : null;
  /** @type {Job} */
  let job = { call, stop, last, state: "running", began: Date.now(), progress: { text: "", share: null }, error: "" };
  const tell = (/** @type {Partial<Job>} */ news) => {
    job = { ...job, ...news };
    if (!stop.signal.aborted) update({ jobs: { ...store.jobs, [task]: job } });
  };
  tell({});
  try {
    for await (const { progress, result, error, status } of linesOf(
      await request(`api/run?${query({ task })}`, draft, stop.signal),
    )) {
      tell(
        result
          ? { state: "done", last: { outcome: result, draft } }
          : progress
            ? { progress }
            : { state: status === BAD_INPUT ? "refused" : "failed", error },
      );
    }
    if (job.state === "running") lost();
  } catch (error) {
    tell({
      state: error instanceof Refusal && error.status === BAD_INPUT ? "refused" : "failed",
      error: reason(error),
    });
  }
}

/** @param {Response} response */
async function* linesOf(response) {
  const reader = /** @type {ReadableStream} */ (response.body).pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part = await reader.read().catch(lost); !part.done; part = await reader.read().catch(lost)) {
    const lines = (rest + part.value).split("\n");
    rest = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}
