// The messages that a WebSocket client sends (RFC 6455), read on the server:
// server.on("upgrade", (request, socket, head) => accept(request, socket, head).forEach(handle))
import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";
import { type BytesInput, type Option, Some } from "nextiter";
import { type AsyncIter, bytesAsync } from "nextiter/async";

const [MORE, TEXT, CLOSE, PING, PONG] = [0, 1, 8, 9, 10];
const MAX_MESSAGE = 2 ** 24;

interface Frame {
  isLast: boolean;
  opcode: number;
  payload: Uint8Array;
}

/** It only reads, so it does no harm that it is called again for a frame that had not fully arrived. */
export function frame(input: BytesInput): Option<Frame> {
  const start = input.position;
  const [last, reserved, opcode, masked, short] = input.bits(1, 3, 4, 1, 7);
  if (reserved !== 0 || opcode % 8 > 2) input.fail("an unknown kind of frame", start);
  if (masked === 0) input.fail("a client must mask its frames", start);
  if (opcode >= CLOSE && (last === 0 || short > 125))
    input.fail("a control frame must be whole and short", start);
  const length = short < 126 ? short : short === 126 ? input.uint16() : Number(input.bigUint64());
  const mask = input.read(4);
  const payload = input.read(length).map((byte, i) => byte ^ mask[i % 4]);
  return Some({ isLast: last === 1, opcode, payload });
}

/** Text comes as a string. The state and the replies are here, where each frame is seen once. */
export function messages(socket: Duplex): AsyncIter<string | Buffer> {
  const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const reply = (opcode: number, payload: Uint8Array) =>
    new Promise((sent) =>
      socket.write(Buffer.from([0x80 | opcode, payload.length, ...payload]), sent),
    );

  return bytesAsync(socket, { name: "client", maxLength: MAX_MESSAGE })
    .records(frame)
    .orThrow()
    .pushThrough<string | Buffer | typeof CLOSE>((emit) => {
      let open: { opcode: number; parts: Uint8Array[]; size: number } | undefined;
      const end = () => {
        if (open) throw new Error("the connection ended in the middle of a message");
      };

      async function write({ isLast, opcode, payload }: Frame) {
        if (opcode === PING) await reply(PONG, payload);
        else if (opcode === CLOSE) {
          await reply(CLOSE, payload.subarray(0, 2));
          end();
          emit(CLOSE);
        } else if (opcode !== PONG) {
          if ((opcode === MORE) !== (open !== undefined))
            throw new Error("a fragment is out of place");
          open ??= { opcode, parts: [], size: 0 };
          if (payload.length > 0) open.parts.push(payload);
          if ((open.size += payload.length) > MAX_MESSAGE) throw new Error("a message is too long");
          if (!isLast) return;
          const whole = Buffer.concat(open.parts);
          emit(open.opcode === TEXT ? utf8.decode(whole) : whole);
          open = undefined;
        }
      }
      return { write, end };
    })
    .takeWhile((message) => typeof message !== "number");
}

/** Answers the handshake. `head` is what Node has read past it. */
export function accept(request: IncomingMessage, socket: Duplex, head: Buffer) {
  const key = `${request.headers["sec-websocket-key"]}258EAFA5-E914-47DA-95CA-C5AB0DC85B11`;
  const proof = createHash("sha1").update(key).digest("base64");
  socket.write(
    `HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\nSec-WebSocket-Accept: ${proof}\r\n\r\n`,
  );
  socket.unshift(head);
  return messages(socket).onClose(() => socket.end());
}
