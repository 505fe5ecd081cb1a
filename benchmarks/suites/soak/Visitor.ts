import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { text } from 'node:stream/consumers';
import { POSTS } from '../../servers/databases.ts';

interface Step {
  readonly path: string;
  readonly body?: { readonly type: string; readonly text: string };
  readonly status: number;
  /** What the answer must contain. */
  readonly expected: string;
}

const json = (content: string) => ({ type: 'application/json', text: content });

/** A logged-in client on one connection. Its paths keep changing, so that a cache by path would show as growth. */
export class Visitor {
  private readonly agent = new Agent({ keepAlive: true });
  private cookie = '';
  private visits = 0;

  constructor(private readonly url: string) {}

  async logIn(): Promise<void> {
    const page = await this.send({ path: '/login', status: 200, expected: '_csrf_token' });
    const fields = { _username: 'ann', _password: 'secret', _csrf_token: /value="(.+?)"/.exec(page)![1] };
    const body = { type: 'application/x-www-form-urlencoded', text: String(new URLSearchParams(fields)) };
    await this.send({ path: '/login', body, status: 302, expected: '' });
  }

  /** Makes the request of that number, and throws when its answer is wrong. */
  async visit(number: number): Promise<void> {
    await this.send(this.stepOf(number));
  }

  [Symbol.dispose](): void {
    this.agent.destroy();
  }

  private stepOf(number: number): Step {
    const id = (Math.floor(number / 20) % POSTS) + 1;
    switch (number % 20) {
      case 0:
      case 5:
      case 10:
      case 15:
        return { path: `/posts?from=${number}`, status: 200, expected: `Post ${POSTS}<` };
      case 1:
      case 11:
        return { path: `/posts/${id}`, status: 200, expected: `"Post ${id}"` };
      case 2:
        return { path: `/posts/${id}/views`, body: json('{"views":1}'), status: 200, expected: `{"id":${id}}` };
      case 3:
        return { path: `/posts/${id}/views`, body: json('{"views":'), status: 400, expected: '' };
      case 4:
        return { path: '/visits', status: 200, expected: `{"visits":${++this.visits}}` };
      case 6:
      case 16:
        return { path: '/admin', status: 200, expected: 'Hello ann' };
      case 7:
        return { path: `/missing/${number}`, status: 404, expected: '' };
      case 8:
        return { path: '/robots.txt', status: 200, expected: 'User-agent' };
      default:
        return { path: `/api/resource${id % 100}/${number}`, status: 200, expected: `"Item ${number}"` };
    }
  }

  private async send({ path, body, status, expected }: Step): Promise<string> {
    const headers = { cookie: this.cookie, ...(body && { 'content-type': body.type }) };
    const sent = request(this.url + path, {
      agent: this.agent,
      method: body ? 'POST' : 'GET',
      headers,
      timeout: 10_000,
    });
    sent.on('timeout', () => sent.destroy(new Error(`${path} got no answer.`)));
    const [response] = await once(sent.end(body?.text), 'response');
    const answer = await text(response);
    this.cookie = response.headers['set-cookie']?.[0].split(';')[0] ?? this.cookie;
    if (response.statusCode !== status || !answer.includes(expected)) {
      throw new Error(
        `${path} answers ${response.statusCode}, not ${status} with ${expected}: ${answer.slice(0, 300)}`,
      );
    }
    return answer;
  }
}
