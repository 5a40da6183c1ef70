import { once } from "node:events";
import net, { type AddressInfo, type Server, type Socket } from "node:net";
import tls from "node:tls";
import { output } from "./run.js";

/** Listens on loopback until the result is disposed. */
export async function listen(server: Server) {
  const sockets = new Set<Socket>();
  server.on("connection", (socket) => {
    sockets.add(socket.on("close", () => sockets.delete(socket)).on("error", () => {}));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  return {
    port,
    url: `http://127.0.0.1:${port}`,
    sockets,
    [Symbol.dispose]() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

let identity: { key: string; cert: string } | undefined;

/** A key, and a certificate for localhost. */
export function tlsIdentity() {
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost";
  if (identity === undefined) {
    const pem = output("openssl", [...request.split(" "), "-keyout", "-", "-out", "-"]);
    const at = pem.indexOf("-----BEGIN CERTIFICATE");
    identity = { key: pem.slice(0, at), cert: pem.slice(at) };
  }
  return identity;
}

export const PROTOCOLS = ["TCP", "TLS"] as const;

/** A server on loopback, and a way to get both ends of a new connection to it. */
export async function connections(protocol: (typeof PROTOCOLS)[number], allowHalfOpen = false) {
  const isTls = protocol === "TLS";
  const raw = isTls
    ? tls.createServer({ ...tlsIdentity(), allowHalfOpen })
    : net.createServer({ allowHalfOpen });
  const server = await listen(raw);
  async function pair(options = {}): Promise<[served: Socket, client: Socket]> {
    const accepted = once(raw, isTls ? "secureConnection" : "connection");
    const address = { port: server.port, host: "127.0.0.1", ...options };
    const client = isTls
      ? tls.connect({ ...address, ca: tlsIdentity().cert, servername: "localhost" })
      : net.connect(address);
    const [[served]] = await Promise.all([
      accepted,
      once(client, isTls ? "secureConnect" : "connect"),
    ]);
    return [served.on("error", () => {}).setNoDelay(), client.on("error", () => {}).setNoDelay()];
  }
  return { ...server, pair };
}
