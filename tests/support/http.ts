import { request as send } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Sends a request to a local server with its path exactly as given, which `fetch` would normalise. */
export function rawRequest(origin, path, { method = 'GET', headers = {}, body } = {}) {
  const { hostname, port } = new URL(origin);
  return new Promise((resolve, reject) => {
    const answer = async (response) => {
      const bytes = await buffer(response);
      return { status: response.statusCode, headers: response.headers, bytes, text: bytes.toString() };
    };
    send({ hostname, port, path, method, headers, agent: false }, (response) => resolve(answer(response)))
      .on('error', reject)
      .end(body);
  });
}
