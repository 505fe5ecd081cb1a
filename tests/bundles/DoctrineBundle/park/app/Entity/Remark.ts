import { Entity } from 'partita/mapping';
import { Comment } from '../../bundles/NewsBundle/Entity/Comment.ts';

@Entity()
export class Remark extends Comment {}
