// `AbortSignal.any` does this job, but on Node 20 a signal that lasts keeps something for each use.

const relays = /* @__PURE__ */ new WeakMap<AbortSignal, Relay>();
/** Keeps a controller for as long as somebody has its signal. */
const controllers = /* @__PURE__ */ new WeakMap<AbortSignal, AbortController>();

/** Passes the abort of one signal on, and leaves no listener on it. */
class Relay {
  private readonly followers = new Set<WeakRef<AbortController>>();
  private readonly signal: AbortSignal;
  private readonly forgetting = new FinalizationRegistry<WeakRef<AbortController>>((ref) => {
    this.followers.delete(ref);
    if (this.followers.size === 0) this.signal.removeEventListener("abort", this);
  });

  constructor(signal: AbortSignal) {
    this.signal = AbortSignal.any([signal]);
  }

  add(controller: AbortController): void {
    const ref = new WeakRef(controller);
    if (this.followers.add(ref).size === 1) this.signal.addEventListener("abort", this);
    this.forgetting.register(controller, ref);
  }

  handleEvent(): void {
    for (const ref of this.followers) ref.deref()?.abort(this.signal.reason);
  }
}

/** Has `controller` abort with `signal`, for as long as anybody could notice. */
export function follow(signal: AbortSignal, controller: AbortController): AbortSignal {
  if (signal.aborted) controller.abort(signal.reason);
  if (!relays.has(signal)) relays.set(signal, new Relay(signal));
  relays.get(signal)!.add(controller);
  controllers.set(controller.signal, controller);
  return controller.signal;
}
