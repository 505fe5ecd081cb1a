import { Entity } from 'partita/mapping';
import type { Audited } from '../../bundles/AuditBundle/Model/Audited.ts';
import { Post } from '../../bundles/NewsBundle/Entity/Post.ts';

@Entity()
export class Story extends Post implements Audited {}
