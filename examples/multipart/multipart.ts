// Reads a multipart/form-data body (RFC 7578): parts(request, request.headers["content-type"])
import { type BytesIter, type Option, type ParseError, type Result, Some } from "nextiter";
import { type AsyncIter, type AsyncSource, bytesAsync } from "nextiter/async";
import { fields } from "../http/fields.js";

interface Head {
  name: string;
  /** As the client spelt it, so do not use it as a path. */
  filename: string | undefined;
  type: string;
}

export interface Part extends Head {
  /** Read it before you ask for the next part, or leave it, and it is skipped. */
  body: AsyncIter<Result<Uint8Array, ParseError | Error>>;
}

/** The value of `key` in a field such as `form-data; name="a"`. */
function parameter(field: string | undefined, key: string): string | undefined {
  for (const [, name, quoted, plain] of (field ?? "").matchAll(
    /;\s*([\w*]+)=(?:"([^"]*)"|([^;\s]*))/g,
  )) {
    // A browser writes a quote and the line ends as percent escapes, and escapes nothing else.
    if (name.toLowerCase() === key)
      return (quoted ?? plain).replace(/%(22|0D|0A)/g, decodeURIComponent);
  }
}

function head(input: BytesIter): Option<Head> {
  input.skipWhile((byte) => byte === 0x20 || byte === 0x09);
  input.expect("\r\n");
  const start = input.position;
  const headers = fields(input, "utf-8");
  input.expect("\r\n");
  const disposition = headers.get("content-disposition");
  const name = parameter(disposition, "name") ?? input.fail("this part has no name", start);
  const type = headers.get("content-type") ?? "text/plain";
  return Some({ name, filename: parameter(disposition, "filename"), type });
}

/** The parts of a form. One that is cut short throws. */
export function parts(
  source: AsyncSource<Uint8Array>,
  contentType: string | undefined,
): AsyncIter<Part> {
  const boundary = parameter(contentType, "boundary");
  if (!boundary) throw new Error(`the Content-Type has no boundary: ${contentType}`);
  const input = bytesAsync(source, { maxLength: 16_384 });

  /** Takes the boundary before a part, and says whether it is the last. */
  function isLast(ahead: BytesIter): boolean {
    ahead.eat("\r\n");
    ahead.expect(`--${boundary}`);
    return ahead.eat("--");
  }

  input.sectionUntil(`--${boundary}`); // a preamble, which nobody reads
  return input
    .recordsUntil(isLast, head)
    .orThrow()
    .map((found) => ({ ...found, body: input.sectionUntil(`\r\n--${boundary}`) }))
    .onClose(() => input.close());
}
