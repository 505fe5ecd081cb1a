export { Group } from './Entity/Group.ts';
export { Menu } from './Entity/Menu.ts';
export { MenuBundle } from './MenuBundle.ts';
export type { MenuNode } from './Model/MenuNode.ts';
export type { VisitorGroupsInterface } from './Model/VisitorGroupsInterface.ts';
export { MenuRepository } from './Repository/MenuRepository.ts';
export { MenuBuilder } from './Tree/MenuBuilder.ts';
