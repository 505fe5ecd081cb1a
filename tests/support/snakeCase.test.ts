import { snakeCase } from 'partita/support';
import { expect, test } from 'vitest';

test.each([
  ['BlogPost', 'blog_post'],
  ['showXMLFeed', 'show_xml_feed'],
  ['userID', 'user_id'],
  ['address2Line', 'address2_line'],
  ['CaféMenu', 'café_menu'],
  ['Admin/PostList', 'admin/post_list'],
  ['already_so', 'already_so'],
])('%s is %s in snake case', (name, expected) => {
  expect(snakeCase(name)).toBe(expected);
});
