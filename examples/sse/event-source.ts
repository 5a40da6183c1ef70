// A client for server-sent events that connects again as EventSource does, and resumes after the last id.
// Unlike EventSource, it also gives up a connection on which nothing has come for `silenceMs`.
import { type AsyncIter, charsAsync, fromAsync, retry } from "nextiter/async";
import { DECODING, event, type ServerEvent, type Session } from "./sse.js";

/** An answer that is no event stream, or an id that cannot be sent. No other try could mend it. */
class Refusal extends Error {}

const MAX_ID = 2048;

function request(url: string, { id }: Session, signal: AbortSignal): Promise<Response> {
  const headers = new Headers({ Accept: "text/event-stream" });
  if (id && (id.length > MAX_ID || /[^\t -~\x80-\uffff]/.test(id)))
    throw new Refusal("the last event's id is too long for a header, or has a control character");
  // A header is a string of bytes, and the id goes as UTF-8.
  if (id) headers.set("Last-Event-ID", String.fromCharCode(...new TextEncoder().encode(id)));
  return fetch(url, { headers, signal });
}

/** The bytes of one connection. Even a clean end throws, so that `retry` opens the next. */
function bodyOf({ status, headers, body }: Response): AsyncIter<Uint8Array> {
  if (status === 204) return fromAsync([]);
  const type = headers.get("Content-Type") ?? "no content type";
  if (status !== 200 || !/^text\/event-stream\s*(;|$)/i.test(type)) {
    throw new Refusal(`expected an event stream, but got status ${status} with ${type}`);
  }
  return fromAsync(body!).chain(
    fromAsync([0]).map(() => Promise.reject(new Error("the stream ended"))),
  );
}

/** The events at `url`, until the server answers 204. `attempts` counts connections in a row that bring none. */
export function follow(
  url: string,
  { attempts = Infinity, delayMs = 3000, silenceMs = 60_000 } = {},
) {
  // A `Request` refuses what `fetch` would refuse every time, which no other try can mend.
  if (!/^https?:/.test(new Request(url).url)) throw new TypeError(`${url} is no http or https URL`);
  const session: Session = {};
  return retry<ServerEvent>(
    ({ signal }) => {
      // The limit is on bytes, not on events, so the server's comments keep the connection alive.
      const chunks = fromAsync([request(url, session, signal)])
        .flatMap(bodyOf)
        .timeout(silenceMs);
      return charsAsync(chunks, DECODING)
        .records((input) => event(input, session))
        .orThrow();
    },
    {
      resumes: true,
      attempts,
      when: (error) => !(error instanceof Refusal),
      delayMs: () => Math.min(session.retryMs ?? delayMs, 2 ** 31 - 1),
    },
  );
}
