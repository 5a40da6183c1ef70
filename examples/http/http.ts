// Reads HTTP/1.1 responses from a connection, as RFC 9112 frames them. It does not see the requests, so it
// is not for answers to HEAD or CONNECT. It drops trailers, and leaves any compression to the caller.
import { type BytesInput, type Option, Some } from "nextiter";
import { type AsyncBytesIter, type AsyncIter, type AsyncSource, bytesAsync } from "nextiter/async";
import { fields } from "./fields.js";

interface Head {
  status: number;
  headers: Headers;
  length: number | "chunked" | "to the end";
}

export interface Response extends Omit<Head, "length"> {
  /** Read it before you ask for the next response, or leave it, and it is skipped. */
  body: AsyncIter<Uint8Array>;
}

function lengthOf(status: number, headers: Headers): Head["length"] | undefined {
  if (status === 101) return "to the end";
  if (status < 200 || status === 204 || status === 304) return 0;
  const coding = headers.get("transfer-encoding");
  if (coding !== null) return /(^|[\s,])chunked$/i.test(coding) ? "chunked" : "to the end";
  const length = headers.get("content-length");
  if (length === null) return "to the end";
  return /^\d{1,15}$/.test(length) ? Number(length) : undefined;
}

function head(input: BytesInput): Option<Head> {
  const start = input.position;
  const [, code] =
    /^HTTP\/1\.[01] (\d{3})\b/.exec(input.line("latin1")) ?? input.fail("not HTTP/1.1", start);
  const status = Number(code);
  const headers = fields(input);
  const length = lengthOf(status, headers) ?? input.fail("Content-Length is no number", start);
  // Each chunk's size follows a line end, so this one is left for the first of them.
  if (length !== "chunked") input.expect("\r\n");
  return Some({ status, headers, length });
}

function chunkSize(input: BytesInput): Option<number> {
  input.expect("\r\n");
  const start = input.position;
  const [digits] =
    /^[\da-f]{1,13}(?=[ \t]*(;|$))/i.exec(input.line("latin1")) ??
    input.fail("expected the size of a chunk", start);
  return Some(parseInt(digits, 16));
}

function lastChunk(input: BytesInput): boolean {
  if (input.attempt((ahead) => chunkSize(ahead).filter((size) => size === 0)).isNone())
    return false;
  fields(input);
  input.expect("\r\n");
  return true;
}

function bodyOf(input: AsyncBytesIter, length: Head["length"]): AsyncIter<Uint8Array> {
  if (length === "to the end") return input.rest().orThrow();
  if (length !== "chunked") return input.section(length).orThrow();
  const sizes = input.recordsUntil(lastChunk, chunkSize).orThrow();
  return sizes.flatMap((size) => input.section(size).orThrow());
}

/** The responses, one after another. One that is cut short throws. Closing them closes the connection. */
export async function* responses(connection: AsyncSource<Uint8Array>): AsyncGenerator<Response> {
  const input = bytesAsync(connection, { maxLength: 65_536 });
  for await (const { length, ...found } of input.records(head).orThrow()) {
    const body = bodyOf(input, length);
    const skipped = new AbortController();
    yield { ...found, body: body.byRef().withSignal(skipped.signal) };
    // The cursor would skip one section by itself, but a chunked body is many.
    await body.forEach(() =>
      skipped.abort(new Error("this body was skipped for the next response")),
    );
  }
}
