import { Comment as BaseComment } from 'partita/blog-bundle';
import { Entity } from 'partita/mapping';

@Entity()
export class Comment extends BaseComment {}
