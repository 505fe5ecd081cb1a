export const TWIG = {
  'layout.html.twig':
    '<!doctype html><html><head><title>{% block title %}{{ site }}{% endblock %}</title></head>' +
    '<body><header>{{ site }} for {{ user.name|capitalize }}</header><main>{% block body %}{% endblock %}</main></body></html>',
  'list.html.twig':
    "{% extends 'layout.html.twig' %}{% block title %}{{ heading }} - {{ site }}{% endblock %}" +
    '{% block body %}<h1>{{ heading|upper }} ({{ posts|length }})</h1><table>' +
    `{% for post in posts %}<tr class="{{ loop.index is odd ? 'odd' : 'even' }}">` +
    "{% include 'row.html.twig' with {post: post, position: loop.index} %}</tr>{% endfor %}</table>{% endblock %}",
  'row.html.twig':
    '<td>{{ position }}</td><td><a href="/posts/{{ post.slug }}">{{ post.title }}</a></td><td>{{ post.author.name|upper }}</td>' +
    "<td>{{ post.tags|join(', ') }}</td><td>{{ post.price|number_format(2) }}</td><td>{{ post.summary|default('None') }}</td>" +
    '<td>{% if post.views > 100 %}popular{% else %}new{% endif %}</td>',
};

export const ETA = {
  '@layout':
    '<!doctype html><html><head><title><%= it.heading %> - <%= it.site %></title></head>' +
    '<body><header><%= it.site %> for <%= it.capitalize(it.user.name) %></header><main><%~ it.body %></main></body></html>',
  '@list':
    "<% layout('@layout') %><h1><%= it.heading.toUpperCase() %> (<%= it.posts.length %>)</h1><table>" +
    `<% it.posts.forEach((post, index) => { %><tr class="<%= index % 2 === 0 ? 'odd' : 'even' %>">` +
    "<%~ include('@row', { post, position: index + 1, money: it.money }) %></tr><% }) %></table>",
  '@row':
    '<td><%= it.position %></td><td><a href="/posts/<%= it.post.slug %>"><%= it.post.title %></a></td><td><%= it.post.author.name.toUpperCase() %></td>' +
    "<td><%= it.post.tags.join(', ') %></td><td><%= it.money(it.post.price) %></td><td><%= it.post.summary || 'None' %></td>" +
    '<td><% if (it.post.views > 100) { %>popular<% } else { %>new<% } %></td>',
};

const ENTITIES = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#039;' };

const escape = (text: string) =>
  /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (character) => ENTITIES[character]) : text;
export const capitalize = (text: string) => text[0].toUpperCase() + text.slice(1).toLowerCase();
export const money = (amount: number) => amount.toFixed(2).replace(/\B(?=(?:\d{3})+\.)/g, ',');

export function renderByHand({ site, heading, user, posts }): string {
  let rows = '';
  for (const [index, post] of posts.entries()) {
    rows +=
      `<tr class="${index % 2 === 0 ? 'odd' : 'even'}"><td>${index + 1}</td><td><a href="/posts/${escape(post.slug)}">${escape(post.title)}</a></td>` +
      `<td>${escape(post.author.name.toUpperCase())}</td><td>${escape(post.tags.join(', '))}</td><td>${money(post.price)}</td>` +
      `<td>${escape(post.summary || 'None')}</td><td>${post.views > 100 ? 'popular' : 'new'}</td></tr>`;
  }
  return (
    `<!doctype html><html><head><title>${escape(heading)} - ${escape(site)}</title></head>` +
    `<body><header>${escape(site)} for ${escape(capitalize(user.name))}</header><main>` +
    `<h1>${escape(heading.toUpperCase())} (${posts.length})</h1><table>${rows}</table></main></body></html>`
  );
}
