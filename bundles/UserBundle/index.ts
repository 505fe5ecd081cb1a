export { Group } from './Entity/Group.ts';
export { User } from './Entity/User.ts';
export {
  EmailChangedEvent,
  PasswordChangedEvent,
  ProfileUpdatedEvent,
  UserConfirmedEvent,
  UserCreatedEvent,
  UserCreatingEvent,
} from './events.ts';
export { NewPasswordType } from './Form/NewPasswordType.ts';
export { ProfileType } from './Form/ProfileType.ts';
export { RegistrationType } from './Form/RegistrationType.ts';
export { UserRepository } from './Repository/UserRepository.ts';
export { UserBundle } from './UserBundle.ts';
