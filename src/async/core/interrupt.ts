import { ended, type AsyncProtocol } from "./protocol.js";

/**
 * Interrupts `root` and all that it owns, in a loop, so that depth costs no stack. `root` inherits what their cleanups depend on. It gives an error that one of
 * them was keeping for the reader of `root`.
 */
export function interruptAll(
  root: AsyncProtocol<unknown>,
  aborted = false,
): [error: unknown] | undefined {
  let thrown: [error: unknown] | undefined;
  const stages: [stage: AsyncProtocol<unknown> | undefined, isCaught?: true][] = [[root]];
  for (const [stage, isCaught] of stages) {
    if (stage === undefined) continue;
    stage.$deadlines?.forEach((deadline) => root.$addDeadline(deadline));
    stage.$work?.forEach((work) => (root.$work ??= new Set()).add(work));
    for (const holder of stage.$holders ?? (stage.$letGo ? [stage] : [])) {
      (root.$holders ??= new Set()).add(holder);
      // It may have been interrupted by an end, and held since.
      if (aborted && holder.$closed) holder.$interrupt(true);
    }
    if (!isCaught && stage.$earlier) root.$earlier ??= stage.$earlier;
    if (!isCaught) thrown ??= stage.$earlier ?? stage.$closing?.thrown;
    stage.$wake();
    if (stage.$state !== "open") continue;
    stage.$state = "interrupted";
    stage.$fate ??= "cut";
    stage.$pull = ended;
    for (const source of stage.$interrupt(aborted))
      stages.push([source, isCaught ?? stage.$catches]);
  }
  return thrown;
}
