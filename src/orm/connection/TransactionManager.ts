import { runInScope, Scope, Scoped } from '../../scope/index.ts';
import type { MaybePromise } from '../../support/index.ts';
import type { Session } from '../drivers/Driver.ts';
import { OrmError } from '../OrmError.ts';
import { DatabaseError } from './DatabaseError.ts';
import type { Platform } from './Platform.ts';
import { Semaphore } from './Semaphore.ts';
import { Transaction, type TransactionOptions } from './Transaction.ts';

/** What one call tree runs its statements in. */
interface Branch {
  readonly parent: Branch | undefined;
  /** The branch of the code that started it, which unlike the parent may have ended by then. */
  readonly origin: Branch | undefined;
  /** Branches that start side by side take turns: they share the scope's entities, and savepoints cannot overlap. */
  readonly turn: Semaphore;
  /** Those begun here, innermost last. */
  readonly transactions: Transaction[];
  session: Session | undefined;
  ended: boolean;
  /** Set when the work of `transactional()` has thrown. */
  failed: boolean;
}

interface Database {
  readonly platform: Platform;
  readonly lockTimeout: number;
  acquire(): Promise<Session>;
  send(session: Session, sql: string): MaybePromise<unknown>;
}

const ISOLATION_LEVEL = /^(READ (UN)?COMMITTED|REPEATABLE READ|SERIALIZABLE)$/;

function newBranch(parent?: Branch, origin?: Branch): Branch {
  return { parent, origin, turn: new Semaphore(), transactions: [], session: undefined, ended: false, failed: false };
}

function outlived(): OrmError {
  return new OrmError(
    'transaction_state',
    'This code was started in a transaction that has been rolled back, and would save a part of it. Await it inside ' +
      'the transaction or, if it is independent of that, start it with runInScope().',
  );
}

/** Keeps the transactions of one connection, so that all code in a call tree runs in the same one. */
export class TransactionManager {
  private readonly branches = new Scoped<Branch>('A transaction', {
    create: newBranch,
    dispose: (branch) => this.end(branch),
  });

  constructor(private readonly database: Database) {}

  /** The innermost open transaction of the calling code. */
  get current(): Transaction | undefined {
    for (let branch = this.branches.peek(); branch !== undefined; branch = branch.parent) {
      const transaction = branch.transactions.at(-1);
      if (transaction !== undefined) {
        return transaction;
      }
    }
    return undefined;
  }

  /** The session that the calling code is bound to, if any. */
  get session(): Session | undefined {
    for (let branch = this.branches.peek(); branch !== undefined; branch = branch.parent) {
      const transaction = branch.transactions.at(-1);
      const failure = transaction?.root.failure;
      if (failure !== undefined) {
        throw new OrmError('transaction_state', 'The database has rolled this transaction back. Run it again whole.', {
          cause: failure,
        });
      }
      if (transaction?.isStranded) {
        throw outlived();
      }
      const session = transaction?.session ?? branch.session;
      if (session !== undefined) {
        return session;
      }
    }
    return undefined;
  }

  /** Refuses code that a failed `transactional()` has left running, as when another part of a `Promise.all()` threw. */
  assertMayWrite(): void {
    for (let branch = this.branches.peek(); branch !== undefined; branch = branch.origin) {
      if (branch.failed) {
        throw outlived();
      }
    }
  }

  /** Runs `work` when no transaction or flush that started beside it is running. */
  async inTurn<T>(work: () => MaybePromise<T>): Promise<T> {
    if (Scope.current === undefined) {
      return runInScope(() => this.inTurn(work));
    }
    const parent = this.branch;
    await parent.turn.acquire(this.database.lockTimeout, () => this.turnTimedOut());
    const branch = newBranch(parent, this.branches.peek());
    try {
      return await this.branches.run(branch, work);
    } finally {
      await this.end(branch).finally(() => parent.turn.release());
    }
  }

  transactional<T>(work: () => MaybePromise<T>, options?: TransactionOptions): Promise<T> {
    return this.inTurn(async () => {
      await this.begin(options);
      const { branch, current: own } = this;
      let result: T;
      try {
        result = await work();
      } catch (error) {
        branch.failed = true;
        throw error;
      }
      if (this.current !== own) {
        throw new OrmError(
          'transaction_state',
          'Inside transactional(), each beginTransaction() needs its own commit() or rollBack(), and no more of them.',
        );
      }
      await this.finish(true);
      return result;
    });
  }

  withSession<T>(work: () => MaybePromise<T>): Promise<T> {
    return this.inTurn(async () => {
      if (this.session === undefined) {
        this.branch.session = await this.database.acquire();
      }
      return work();
    });
  }

  async begin({ isolation }: TransactionOptions = {}): Promise<void> {
    this.assertMayWrite();
    const { branch, current: parent, session: bound } = this;
    if (isolation !== undefined && (parent !== undefined || !ISOLATION_LEVEL.test(isolation))) {
      throw new OrmError(
        'transaction_state',
        parent === undefined
          ? `"${isolation}" is no isolation level. Use READ UNCOMMITTED, READ COMMITTED, REPEATABLE READ or SERIALIZABLE.`
          : 'A nested transaction cannot have an isolation level of its own. Set it on the outermost one.',
      );
    }
    const transaction = new Transaction(bound ?? (await this.database.acquire()), parent, bound === undefined);
    try {
      for (const sql of parent === undefined ? this.beginSql(isolation) : [`SAVEPOINT ${transaction.savepoint}`]) {
        await this.database.send(transaction.session, sql);
      }
    } catch (error) {
      if (transaction.ownsSession) {
        transaction.session.release(true);
      }
      throw error;
    }
    branch.transactions.push(transaction);
  }

  /** Commits or rolls back the innermost transaction. */
  async finish(commit: boolean, branch = this.branch): Promise<void> {
    if (commit) {
      // A flush or a savepoint that nobody awaits must not be committed half done.
      await branch.turn.acquire(this.database.lockTimeout, () => this.turnTimedOut());
      branch.turn.release();
    }
    const transaction = branch.transactions.pop();
    if (transaction === undefined) {
      throw new OrmError('transaction_state', 'There is no transaction to end. Call beginTransaction() first.');
    }
    transaction.active = false;
    const { session, parent, savepoint, root, isStranded } = transaction;
    let failure: unknown = commit ? (isStranded ? outlived() : root.failure) : undefined;
    let isBroken = false;
    if (commit && failure === undefined) {
      try {
        await transaction.prepareCommit();
        await this.database.send(session, parent === undefined ? 'COMMIT' : `RELEASE SAVEPOINT ${savepoint}`);
      } catch (error) {
        failure = error;
      }
    }
    const committed = commit && failure === undefined;
    if (!committed && !isStranded) {
      isBroken = !(await this.rollBack(transaction));
    }
    try {
      for (const sql of transaction.cleanups) {
        await this.database.send(session, sql);
      }
    } catch {
      isBroken = true;
    }
    if (transaction.ownsSession) {
      session.release(isBroken);
    }
    await transaction.complete(committed);
    if (failure !== undefined) {
      throw failure;
    }
  }

  /** Work that outlives its branch goes on in the nearest one that is still open. */
  private get branch(): Branch {
    let branch = this.branches.get();
    while (branch.ended && branch.parent !== undefined) {
      branch = branch.parent;
    }
    return branch;
  }

  /** Never throws: the error that led here is the one to report. */
  private async rollBack({ session, parent, savepoint, root }: Transaction): Promise<boolean> {
    const statements = parent ? [`ROLLBACK TO SAVEPOINT ${savepoint}`, `RELEASE SAVEPOINT ${savepoint}`] : ['ROLLBACK'];
    try {
      for (const sql of statements) {
        await this.database.send(session, sql);
      }
      return true;
    } catch (error) {
      root.failure ??= error as Error;
      return false;
    }
  }

  private async end(branch: Branch): Promise<void> {
    branch.ended = true;
    const errors: unknown[] = [];
    while (branch.transactions.length > 0) {
      await this.finish(false, branch).catch((error: unknown) => errors.push(error));
    }
    branch.session?.release();
    branch.session = undefined;
    if (errors.length > 0) {
      throw errors[0];
    }
  }

  private beginSql(isolation: string | undefined): string[] {
    switch (this.database.platform.name) {
      case 'sqlite':
        // A transaction that starts by reading could not become a writer once another process has written.
        return ['BEGIN IMMEDIATE'];
      case 'postgresql':
        return [isolation === undefined ? 'BEGIN' : `BEGIN ISOLATION LEVEL ${isolation}`];
      case 'mysql':
        return isolation === undefined ? ['BEGIN'] : [`SET TRANSACTION ISOLATION LEVEL ${isolation}`, 'BEGIN'];
    }
  }

  private turnTimedOut(): Error {
    return new DatabaseError(
      'lock_timeout',
      `A flush or a transaction waited ${this.database.lockTimeout} s for another one of the same request to end. ` +
        'If that one awaits it, start it inside that transaction.',
    );
  }
}
