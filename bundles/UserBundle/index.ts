export { User } from './Entity/User.ts';
export { UserBundle } from './UserBundle.ts';
