import { checkFunction } from "../../contract/checks.js";
import { consumeAsync } from "../consumers/consume.js";
import type { AsyncProtocol } from "../core/protocol.js";

export function toPushAsync<T>(
  iter: AsyncProtocol<T>,
): (emit: (value: T) => unknown, signal?: AbortSignal) => Promise<void> {
  return async (emit, signal) => {
    const stop = (): void => void iter.$end();
    if (signal?.aborted) stop();
    signal?.addEventListener("abort", stop);
    await consumeAsync(iter, () => {
      checkFunction(iter, "toPush", "emit", emit);
      return { ask: (item) => emit(item), add: (_item, more) => more !== false, result() {} };
    }).finally(() => signal?.removeEventListener("abort", stop));
  };
}
