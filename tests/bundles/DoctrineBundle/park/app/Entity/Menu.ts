import { AssociationOverrides, Entity } from 'partita/mapping';
import { Menu as BaseMenu } from '../../bundles/NavBundle/Entity/Menu.ts';

@Entity({ table: 'site_menu' })
@AssociationOverrides({ groups: { joinTable: { name: 'menu_access' } }, parent: { joinColumn: { name: 'up' } } })
export class Menu extends BaseMenu {}
