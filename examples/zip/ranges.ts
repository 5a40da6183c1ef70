// A Blob, and a file on an HTTP server, as input that can be read at any position.
import type { AsyncRandomAccess } from "nextiter/async";

export function blobRanges(blob: Blob): AsyncRandomAccess {
  return { size: blob.size, readAt: (at, length) => blob.slice(at, at + length).arrayBuffer() };
}

export async function httpRanges(url: string): Promise<AsyncRandomAccess> {
  const closed = new AbortController();
  const plain = { "accept-encoding": "identity" };
  const head = await fetch(url, { method: "HEAD", headers: plain });
  const size = head.headers.get("content-length");
  if (!head.ok || size === null)
    throw new Error(`${url} gave ${head.ok ? "no length" : `status ${head.status}`}`);
  const versionOf = ({ headers }: Response) => headers.get("etag") ?? headers.get("last-modified");

  async function readAt(at: number, length: number): Promise<ArrayBuffer> {
    const headers = { ...plain, range: `bytes=${at}-${at + length - 1}` };
    const response = await fetch(url, { headers, signal: closed.signal });
    const isRange =
      response.status === 206 && response.headers.get("content-range")?.startsWith(`bytes ${at}-`);
    if (isRange && versionOf(response) === versionOf(head)) return response.arrayBuffer();
    await response.body?.cancel();
    if (!response.ok) throw new Error(`${url} gave status ${response.status}`);
    throw new Error(
      isRange
        ? `${url} has changed while it was being read`
        : `${url} does not serve ranges (status ${response.status})`,
    );
  }

  return { size: Number(size), readAt, close: () => closed.abort() };
}
