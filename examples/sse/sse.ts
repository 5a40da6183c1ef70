// Server-sent events, as the HTML standard defines them: charsAsync(response.body, DECODING).records(event)
import { type CharsInput, None, type Option, Some } from "nextiter";

/** The stream is UTF-8, and an invalid byte does not end it. */
export const DECODING = { encoding: "utf-8", invalid: "replace" } as const;

export interface ServerEvent {
  type: string;
  data: string;
  /** The latest id, from this event or an earlier one. */
  id: string | undefined;
}

/** What outlasts an event, and a connection. */
export interface Session {
  id?: string;
  /** How long the server wants a client to wait before it connects again. */
  retryMs?: number;
}

const NAME = /[^:\r\n]/;
const VALUE = /[^\r\n]/;

const sessions = new WeakMap<CharsInput, Session>();

/** Where the caller keeps no session, each input has its own. */
function sessionOf(input: CharsInput): Session {
  return sessions.get(input) ?? sessions.set(input, {}).get(input)!;
}

/** The lines up to a blank one. Without data, or cut short by the end of the stream, they are no event. */
export function event(input: CharsInput, session = sessionOf(input)): Option<ServerEvent> {
  let type, data;
  let { id } = session;
  for (;;) {
    const name = input.nextWhile(NAME);
    // No waiting for an LF after this CR: if one comes, it is one more blank line, which does nothing.
    if (name === "" && (input.eat("\n") || input.eat("\r"))) break;
    if (input.eat(":")) input.eat(" ");
    const value = input.nextWhile(VALUE);
    if (!(input.eat("\n") || input.eat("\r\n") || input.eat("\r"))) return None;
    if (name === "data") data = data === undefined ? value : `${data}\n${value}`;
    else if (name === "event") type = value;
    else if (name === "id" && !value.includes("\0")) id = value;
    // This counts at once. It is safe before the last read only because a second run sets the same.
    else if (name === "retry" && /^\d+$/.test(value)) session.retryMs = Number(value);
  }
  session.id = id;
  return data === undefined ? None : Some({ type: type || "message", data, id });
}
