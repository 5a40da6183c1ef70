import { checkFunction } from "../../contract/checks.js";
import { ASYNC_DISPOSE } from "../../contract/symbols.js";
import { consumeAsync } from "../consumers/consume.js";
import type { AsyncProtocol } from "../core/protocol.js";

/** The producer owns `iter`, and can be disposed of, so that a `fromPushAsync` that never runs it closes `iter`. */
export function toPushAsync<T>(
  iter: AsyncProtocol<T>,
): (emit: (value: T) => unknown, signal?: AbortSignal) => Promise<void> {
  const push = async (emit: (value: T) => unknown, signal?: AbortSignal): Promise<void> => {
    const stop = (): void => {
      iter.$fate ??= "closed";
      iter.$startClosing();
    };
    await consumeAsync(iter, () => {
      if (signal?.aborted) stop();
      signal?.addEventListener("abort", stop);
      checkFunction(iter, "toPush", "emit", emit);
      return { ask: (item) => emit(item), add: (_item, more) => more !== false, result() {} };
    }).finally(() => signal?.removeEventListener("abort", stop));
  };
  return Object.assign(push, { [ASYNC_DISPOSE]: () => iter[ASYNC_DISPOSE]() });
}
