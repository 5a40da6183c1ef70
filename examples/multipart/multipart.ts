// Reads a multipart/form-data body (RFC 7578): parts(request, request.headers["content-type"])
import { type BytesInput, type Option, type ParseError, type Result, Some } from "nextiter";
import { type AsyncIter, type AsyncSource, bytesAsync } from "nextiter/async";
import { fields } from "../http/fields.js";
import { parameter } from "./parameters.js";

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

function head(input: BytesInput, delimiter: string): Option<Head & { isEmpty: boolean }> {
  input.skipWhile((byte) => byte === 0x20 || byte === 0x09);
  input.expect("\r\n");
  const start = input.position;
  const headers = fields(input, delimiter);
  input.eat("\r\n");
  const disposition = headers.get("content-disposition");
  const name = parameter(disposition, "name") ?? input.fail("this part has no name", start);
  const type = headers.get("content-type") ?? "text/plain";
  // A part need have no body, and the line end before the next boundary has then just been taken.
  return Some({
    name,
    filename: parameter(disposition, "filename"),
    type,
    isEmpty: input.at(delimiter),
  });
}

/** The parts of a form. One that is cut short throws. */
export function parts(
  source: AsyncSource<Uint8Array>,
  contentType: string | undefined,
): AsyncIter<Part> {
  const boundary = parameter(contentType, "boundary");
  if (!boundary) throw new Error(`the Content-Type has no boundary: ${contentType}`);
  const delimiter = `--${boundary}`;
  const input = bytesAsync(source, { maxLength: 16_384 });

  /** Takes the boundary before a part, and says whether it is the last. */
  function isLast(ahead: BytesInput): boolean {
    ahead.eat("\r\n");
    ahead.expect(delimiter);
    return ahead.eat("--");
  }

  input.sectionUntil(delimiter); // a preamble, which nobody reads
  return input
    .recordsUntil(isLast, (ahead) => head(ahead, delimiter))
    .orThrow()
    .map(({ isEmpty, ...found }) => ({
      ...found,
      body: isEmpty ? input.section(0) : input.sectionUntil(`\r\n${delimiter}`),
    }))
    .onClose(() => input.close());
}
