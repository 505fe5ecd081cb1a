export { BlogBundle } from './BlogBundle.ts';
export { Category } from './Entity/Category.ts';
export { Comment } from './Entity/Comment.ts';
export { Post } from './Entity/Post.ts';
export { Tag } from './Entity/Tag.ts';
export type { AuthorInterface } from './Model/AuthorInterface.ts';
export { PostRepository } from './Repository/PostRepository.ts';
