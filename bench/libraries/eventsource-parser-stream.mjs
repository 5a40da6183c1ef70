import { EventSourceParserStream } from "eventsource-parser/stream";
import { arriving, weighEvent } from "../parsing-inputs.mjs";

const { ReadableStream, TextDecoderStream } = globalThis;

export const work = {
  async liveEvents(chunks) {
    let total = 0;
    const events = ReadableStream.from(arriving(chunks))
      .pipeThrough(new TextDecoderStream())
      .pipeThrough(new EventSourceParserStream());
    for await (const { event, data, id } of events) total += weighEvent(event, data, id);
    return total;
  },
};
