import { AttributeOverrides, Entity } from 'partita/mapping';
import { User as BaseUser } from '../../bundles/AccountBundle/Entity/User.ts';
import type { AuthorInterface } from '../../bundles/NewsBundle/Model/AuthorInterface.ts';
import type { KeeperInterface } from '../../bundles/ZooBundle/Model/KeeperInterface.ts';

@Entity()
@AttributeOverrides({ name: { name: 'full_name', length: 80 } })
export class User extends BaseUser implements AuthorInterface, KeeperInterface {}
