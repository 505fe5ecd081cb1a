import { Migration, type Schema } from 'partita/orm';

export class Version20261220023740 extends Migration {
  override readonly description = 'Accounts and the blog';

  override up(schema: Schema): void {
    schema.createTable('blog_category', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'name', type: 'string', length: 60 },
        { name: 'slug', type: 'string', length: 80 },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['slug'], unique: true }],
    });
    schema.createTable('blog_tag', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'name', type: 'string', length: 40 },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['name'], unique: true }],
    });
    schema.createTable('user_account', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'email', type: 'string', length: 180 },
        { name: 'created_at', type: 'datetime' },
        { name: 'display_name', type: 'string', length: 80 },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['email'], unique: true }],
    });
    schema.createTable('blog_post', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'title', type: 'string', length: 140 },
        { name: 'slug', type: 'string', length: 160 },
        { name: 'summary', type: 'string', length: 255 },
        { name: 'content', type: 'text' },
        { name: 'published_at', type: 'datetime' },
        { name: 'featured', type: 'boolean' },
        { name: 'author_id', type: 'integer' },
        { name: 'category_id', type: 'integer', nullable: true },
      ],
      primaryKey: ['id'],
      indexes: [
        { columns: ['published_at'] },
        { columns: ['slug'], unique: true },
        { columns: ['author_id'] },
        { columns: ['category_id'] },
      ],
      foreignKeys: [
        { columns: ['author_id'], foreignTable: 'user_account', foreignColumns: ['id'] },
        { columns: ['category_id'], foreignTable: 'blog_category', foreignColumns: ['id'] },
      ],
    });
    schema.createTable('blog_comment', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'content', type: 'text' },
        { name: 'created_at', type: 'datetime' },
        { name: 'post_id', type: 'integer' },
        { name: 'author_id', type: 'integer' },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['post_id'] }, { columns: ['author_id'] }],
      foreignKeys: [
        { columns: ['post_id'], foreignTable: 'blog_post', foreignColumns: ['id'], onDelete: 'CASCADE' },
        { columns: ['author_id'], foreignTable: 'user_account', foreignColumns: ['id'] },
      ],
    });
    schema.createTable('blog_post_tag', {
      columns: [
        { name: 'post_id', type: 'integer' },
        { name: 'tag_id', type: 'integer' },
      ],
      primaryKey: ['post_id', 'tag_id'],
      indexes: [{ columns: ['post_id'] }, { columns: ['tag_id'] }],
      foreignKeys: [
        { columns: ['post_id'], foreignTable: 'blog_post', foreignColumns: ['id'], onDelete: 'CASCADE' },
        { columns: ['tag_id'], foreignTable: 'blog_tag', foreignColumns: ['id'], onDelete: 'CASCADE' },
      ],
    });
  }

  override down(schema: Schema): void {
    schema.dropTable('blog_post_tag');
    schema.dropTable('blog_comment');
    schema.dropTable('blog_post');
    schema.dropTable('user_account');
    schema.dropTable('blog_tag');
    schema.dropTable('blog_category');
  }
}
