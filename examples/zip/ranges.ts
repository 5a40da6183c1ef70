// A Blob, and a file on an HTTP server, as input that can be read at any position.
import type { AsyncRandomAccess } from "nextiter/async";

export function blobRanges(blob: Blob): AsyncRandomAccess {
  return { size: blob.size, readAt: (at, length) => blob.slice(at, at + length).arrayBuffer() };
}

const PLAIN = { "accept-encoding": "identity" };

/** The size of a file, and the answer that gave it. Some servers refuse HEAD, as one does for a signed URL. */
async function measure(url: string): Promise<[size: number, answer: Response]> {
  const head = await fetch(url, { method: "HEAD", headers: PLAIN });
  const length = head.headers.get("content-length");
  if (head.ok && length !== null) return [Number(length), head];
  const part = await fetch(url, { headers: { ...PLAIN, range: "bytes=0-0" } });
  await part.body?.cancel();
  // An empty file has no first byte.
  if (part.status === 416) return [0, part];
  if (!part.ok) throw new Error(`${url} gave status ${part.status}`);
  const total = /\/(\d+)$/.exec(part.headers.get("content-range") ?? "");
  if (total === null) throw new Error(`${url} does not serve ranges (status ${part.status})`);
  return [Number(total[1]), part];
}

const versionOf = ({ headers }: Response) => headers.get("etag") ?? headers.get("last-modified");

export async function httpRanges(url: string): Promise<AsyncRandomAccess> {
  const [size, first] = await measure(url);
  // A HEAD may have no ETag, and then the first range says which version is being read.
  let version = first.headers.get("etag");

  function faultOf(response: Response, at: number): string | undefined {
    const { ok, status, headers } = response;
    const [, start, total] =
      /^bytes (\d+)-\d+\/(\d+|\*)$/.exec(headers.get("content-range") ?? "") ?? [];
    if (!ok) return `gave status ${status}`;
    if (status !== 206 || Number(start) !== at) return `does not serve ranges (status ${status})`;
    if ((headers.get("content-encoding") ?? "identity") !== "identity")
      return "has a Content-Encoding, so its ranges are not those of the file";
    version ??= versionOf(response);
    if (version !== versionOf(response) || (total !== "*" && Number(total) !== size))
      return "has changed while it was being read";
  }

  async function readAt(at: number, length: number, signal: AbortSignal): Promise<ArrayBuffer> {
    const headers = { ...PLAIN, range: `bytes=${at}-${at + length - 1}` };
    const response = await fetch(url, { headers, signal });
    const fault = faultOf(response, at);
    if (fault === undefined) return response.arrayBuffer();
    await response.body?.cancel();
    throw new Error(`${url} ${fault}`);
  }

  return { size, readAt };
}
