// The parameters of a field such as `form-data; name="a"; filename="b.txt"`, which has a character for each byte.
import { isUtf8 } from "node:buffer";
import { decode, Result } from "nextiter";

/** A browser does not escape a backslash, so one that ends a name is tried as text too. */
const PARAMETER = /;\s*([\w*-]+)=(?:"((?:[^"\\]|\\.)*)"(?=\s*(?:;|$))|"([^"]*)"|([^;\s]*))/gs;

const unescaped = (text: string, escapes: RegExp): Buffer =>
  Buffer.from(
    text.replace(escapes, (escape) => String.fromCharCode(parseInt(escape.slice(1), 16))),
    "latin1",
  );

/** A value such as `UTF-8''%E2%82%AC` (RFC 8187), unless it is malformed. */
function extended(value: string | undefined): string | undefined {
  const [, encoding, text] = /^([^']+)'[^']*'(.*)$/s.exec(value ?? "") ?? [];
  if (text === undefined) return undefined;
  return Result.try(() =>
    decode(unescaped(text, /%[\da-f]{2}/gi), { encoding })
      .orThrow()
      .join(""),
  ).unwrapOr(undefined);
}

/** It is UTF-8 from any browser of today, and else Latin-1. A browser writes a quote and the line ends as escapes. */
function plain(value: string | undefined): string | undefined {
  if (value === undefined) return undefined;
  const bytes = unescaped(value, /%(?:22|0D|0A)/g);
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

export function parameter(field: string | null | undefined, key: string): string | undefined {
  const all = new Map<string, string>();
  for (const [, spelt, escaped, quoted, bare] of (field ?? "").matchAll(PARAMETER)) {
    const name = spelt.toLowerCase();
    if (!all.has(name)) all.set(name, escaped?.replace(/\\(["\\])/g, "$1") ?? quoted ?? bare);
  }
  return extended(all.get(`${key}*`)) ?? plain(all.get(key));
}
