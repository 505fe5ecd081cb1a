import { Entity } from 'partita/mapping';
import { Group as BaseGroup } from '../../bundles/NavBundle/Entity/Group.ts';

@Entity({ table: 'site_group' })
export class Group extends BaseGroup {}
