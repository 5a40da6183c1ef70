// Runs in the browser: parses a 50 MB File, shows its progress, and has a button that cancels it.
import { charsAsync } from "./node_modules/nextiter/dist/async/index.js";
import { Some } from "./node_modules/nextiter/dist/index.js";

const { AbortController, document, File, PerformanceObserver, requestAnimationFrame } = globalThis;

const LINE = "2026-01-01,north,widget,17,4.25,paid in full by card\n";
const block = LINE.repeat(10_000);
const file = new File(Array(Math.ceil(50e6 / block.length)).fill(block), "orders.csv");

function row(input) {
  const fields = [input.nextWhile(/[^,\n]/)];
  while (input.eat(",")) fields.push(input.nextWhile(/[^,\n]/));
  input.expect("\n");
  return Some(fields);
}

const progress = document.body.appendChild(document.createElement("output"));
const cancel = document.body.appendChild(document.createElement("button"));
cancel.textContent = "Cancel";

/** Parses the file so many times over, and gives how that went. */
globalThis.parse = async (times) => {
  const controller = new AbortController();
  cancel.onclick = () => controller.abort("cancelled");
  const report = {
    rows: 0,
    total: file.size / LINE.length,
    updates: 0,
    longTasks: [],
    outcome: "running",
  };
  const observer = new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) report.longTasks.push(duration);
  });
  observer.observe({ type: "longtask" });

  (function paint() {
    if (report.outcome !== "running") return;
    if (progress.value !== `${report.rows}`) report.updates++;
    progress.value = report.rows;
    requestAnimationFrame(paint);
  })();

  try {
    for (let time = 0; time < times; time++) {
      await charsAsync(file.stream())
        .records(row)
        .yieldEvery(8)
        .orThrow()
        .withSignal(controller.signal)
        .forEach(() => report.rows++);
    }
    report.outcome = "finished";
  } catch (error) {
    report.outcome = String(error);
  }
  observer.disconnect();
  return report;
};
