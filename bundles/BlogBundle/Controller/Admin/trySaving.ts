import type { Form } from 'partita/form';
import { DatabaseError, type EntityManager } from 'partita/orm';

/** Flushes. When another request has just taken a unique name, the form gets an error and keeps what was typed. */
export async function trySaving<T extends object>(manager: EntityManager, entity: T, form: Form<T>): Promise<boolean> {
  manager.persist(entity);
  try {
    await manager.flush();
    return true;
  } catch (error) {
    if (!(error instanceof DatabaseError && error.code === 'unique_violation')) {
      throw error;
    }
    form.addError('blog.conflict');
    manager.reset();
    return false;
  }
}
