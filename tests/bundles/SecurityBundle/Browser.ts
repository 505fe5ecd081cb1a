import { Request } from 'partita/http-foundation';

/** A client with a cookie jar, which talks to a kernel in memory. */
export class Browser {
  static count = 0;
  cookies = {};
  /** Each has an address of its own, so that throttling one leaves the others alone. */
  address = `10.1.${++Browser.count >> 8}.${Browser.count & 255}`;

  constructor(kernel) {
    this.kernel = kernel;
  }

  async request(url, init = {}) {
    const request = Request.create(url, { cookies: this.cookies, remoteAddress: this.address, ...init });
    const response = await this.kernel.handle(request);
    for (const { name, value } of response.headers.cookies) {
      this.cookies = Object.fromEntries(Object.entries({ ...this.cookies, [name]: value }).filter(([, kept]) => kept));
    }
    const text = await response.text();
    const isJson = response.headers.get('content-type')?.includes('json') && text !== '';
    const { status, headers } = response;
    return { request, status, headers, text, location: headers.get('location'), json: isJson && JSON.parse(text) };
  }

  /** Opens the login page and sends its form. */
  async logIn(username, password = 'secret', fields = {}, url = '/login') {
    const { token } = (await this.request(url)).json;
    return this.request(url, { form: { _username: username, _password: password, _csrf_token: token, ...fields } });
  }

  async whoAmI() {
    return (await this.request('/me')).json.user;
  }

  /** Another client with the same cookies, or with only some of them. */
  copy(...names) {
    const twin = new Browser(this.kernel);
    twin.cookies = Object.fromEntries(
      Object.entries(this.cookies).filter(([name]) => !names.length || names.includes(name)),
    );
    return twin;
  }
}
