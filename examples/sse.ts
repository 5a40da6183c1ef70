// Server-sent events, as the HTML standard defines them: charsAsync(response.body).records(event)
import { type CharsIter, None, type Option, Some } from "nextiter";

export interface ServerEvent {
  type: string;
  data: string;
  id: string | undefined;
}

const NAME = /[^:\r\n]/;
const VALUE = /[^\r\n]/;

function lineEnd(input: CharsIter): boolean {
  return input.eat("\n") || input.eat("\r\n") || input.eat("\r");
}

/** The lines up to a blank one. Without data, or cut short by the end of the stream, they are no event. */
export function event(input: CharsIter): Option<ServerEvent> {
  let type, data, id;
  for (;;) {
    const name = input.nextWhile(NAME);
    if (name === "" && lineEnd(input)) break;
    if (input.eat(":")) input.eat(" ");
    const value = input.nextWhile(VALUE);
    if (!lineEnd(input)) return None;
    if (name === "data") data = data === undefined ? value : `${data}\n${value}`;
    else if (name === "event") type = value;
    else if (name === "id" && !value.includes("\0")) id = value;
  }
  return data === undefined ? None : Some({ type: type || "message", data, id });
}
