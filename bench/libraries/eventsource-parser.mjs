import { createParser } from "eventsource-parser";
import { arriving, weighEvent } from "../parsing-inputs.mjs";

export const work = {
  async events(chunks) {
    let total = 0;
    const decoder = new globalThis.TextDecoder();
    const parser = createParser({
      onEvent: ({ event, data, id }) => (total += weighEvent(event, data, id)),
    });
    for await (const chunk of arriving(chunks))
      parser.feed(decoder.decode(chunk, { stream: true }));
    return total;
  },
};
work.casualEvents = work.events;
work.liveEvents = work.events;
work.longEvents = work.events;
