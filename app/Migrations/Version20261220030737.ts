import { Migration, type Schema } from 'partita/orm';

export class Version20261220030737 extends Migration {
  override readonly description = 'Accounts, the menu and the blog';

  override up(schema: Schema): void {
    schema.createTable('user_group', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'name', type: 'string', length: 80 },
        { name: 'roles', type: 'json' },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['name'], unique: true }],
    });
    schema.createTable('user_account', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'email', type: 'string', length: 180 },
        { name: 'email_canonical', type: 'string', length: 180 },
        { name: 'password', type: 'string', length: 255, nullable: true },
        { name: 'security_stamp', type: 'integer' },
        { name: 'direct_roles', type: 'json' },
        { name: 'enabled', type: 'boolean' },
        { name: 'confirmed_at', type: 'datetime', nullable: true },
        { name: 'created_at', type: 'datetime' },
        { name: 'display_name', type: 'string', length: 80 },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['email_canonical'], unique: true }],
    });
    schema.createTable('user_token', {
      columns: [
        { name: 'digest', type: 'string', length: 64 },
        { name: 'format', type: 'smallint' },
        { name: 'purpose', type: 'string', length: 32 },
        { name: 'email', type: 'string', length: 180 },
        { name: 'fingerprint', type: 'string', length: 64 },
        { name: 'expires_at', type: 'datetime' },
        { name: 'user_id', type: 'integer' },
      ],
      primaryKey: ['digest'],
      indexes: [{ columns: ['expires_at'] }, { columns: ['user_id'] }],
      foreignKeys: [
        { columns: ['user_id'], foreignTable: 'user_account', foreignColumns: ['id'], onDelete: 'CASCADE' },
      ],
    });
    schema.createTable('blog_category', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'name', type: 'string', length: 60 },
        { name: 'slug', type: 'string', length: 80 },
      ],
      primaryKey: ['id'],
      indexes: [
        { columns: ['name'], unique: true },
        { columns: ['slug'], unique: true },
      ],
    });
    schema.createTable('blog_tag', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'name', type: 'string', length: 40 },
        { name: 'slug', type: 'string', length: 60 },
        { name: 'name_hash', type: 'string', length: 64 },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['name'] }, { columns: ['slug'], unique: true }, { columns: ['name_hash'], unique: true }],
    });
    schema.createTable('blog_post', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'title', type: 'string', length: 140 },
        { name: 'slug', type: 'string', length: 160 },
        { name: 'summary', type: 'string', length: 255 },
        { name: 'content', type: 'text' },
        { name: 'cover', type: 'string', length: 60, nullable: true },
        { name: 'published_at', type: 'datetime' },
        { name: 'updated_at', type: 'datetime' },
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
        { columns: ['category_id'], foreignTable: 'blog_category', foreignColumns: ['id'], onDelete: 'SET NULL' },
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
    schema.createTable('menu_group', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'name', type: 'string', length: 80 },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['name'], unique: true }],
    });
    schema.createTable('menu_item', {
      columns: [
        { name: 'id', type: 'integer', autoincrement: true },
        { name: 'name', type: 'string', length: 80, nullable: true },
        { name: 'label', type: 'string', length: 255 },
        { name: 'route', type: 'string', length: 255, nullable: true },
        { name: 'route_parameters', type: 'json' },
        { name: 'uri', type: 'string', length: 2048, nullable: true },
        { name: 'position', type: 'integer' },
        { name: 'parent_id', type: 'integer', nullable: true },
      ],
      primaryKey: ['id'],
      indexes: [{ columns: ['name'], unique: true }, { columns: ['parent_id'] }],
      foreignKeys: [{ columns: ['parent_id'], foreignTable: 'menu_item', foreignColumns: ['id'], onDelete: 'CASCADE' }],
    });
    schema.createTable('menu_item_group', {
      columns: [
        { name: 'menu_id', type: 'integer' },
        { name: 'group_id', type: 'integer' },
      ],
      primaryKey: ['menu_id', 'group_id'],
      indexes: [{ columns: ['menu_id'] }, { columns: ['group_id'] }],
      foreignKeys: [
        { columns: ['menu_id'], foreignTable: 'menu_item', foreignColumns: ['id'], onDelete: 'CASCADE' },
        { columns: ['group_id'], foreignTable: 'menu_group', foreignColumns: ['id'], onDelete: 'CASCADE' },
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
    schema.createTable('user_account_group', {
      columns: [
        { name: 'user_id', type: 'integer' },
        { name: 'group_id', type: 'integer' },
      ],
      primaryKey: ['user_id', 'group_id'],
      indexes: [{ columns: ['user_id'] }, { columns: ['group_id'] }],
      foreignKeys: [
        { columns: ['user_id'], foreignTable: 'user_account', foreignColumns: ['id'], onDelete: 'CASCADE' },
        { columns: ['group_id'], foreignTable: 'user_group', foreignColumns: ['id'], onDelete: 'CASCADE' },
      ],
    });
  }

  override down(schema: Schema): void {
    schema.dropTable('user_account_group');
    schema.dropTable('blog_post_tag');
    schema.dropTable('menu_item_group');
    schema.dropTable('menu_item');
    schema.dropTable('menu_group');
    schema.dropTable('blog_comment');
    schema.dropTable('blog_post');
    schema.dropTable('blog_tag');
    schema.dropTable('blog_category');
    schema.dropTable('user_token');
    schema.dropTable('user_account');
    schema.dropTable('user_group');
  }
}
