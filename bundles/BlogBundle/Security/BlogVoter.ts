import { Autowire } from 'partita/dependency-injection';
import { load, type Repository } from 'partita/orm';
import type { AccessDecisionManager, Token, VoterInterface } from 'partita/security';
import { Comment } from '../Entity/Comment.ts';
import { Post } from '../Entity/Post.ts';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';

type Roles = Readonly<Record<'commenter' | 'author' | 'editor', string>>;

/** Decides the attributes that start with `BLOG_`. The README lists them. */
export class BlogVoter implements VoterInterface {
  constructor(
    private readonly decisions: AccessDecisionManager,
    private readonly authors: Repository<AuthorInterface>,
    @Autowire('%blog.roles%') private readonly roles: Roles,
  ) {}

  vote(token: Token, subject: unknown, attribute: unknown): Promise<boolean> | undefined {
    switch (attribute) {
      case 'BLOG_MANAGE':
        return this.is('editor', token);
      case 'BLOG_WRITE':
        return this.mayWrite(token);
      case 'BLOG_COMMENT':
        return this.mayComment(token);
      case 'BLOG_EDIT':
        return subject instanceof Post ? this.mayEdit(token, subject) : undefined;
      case 'BLOG_DELETE_COMMENT':
        return subject instanceof Comment ? this.mayDelete(token, subject) : undefined;
      default:
        return undefined;
    }
  }

  private async mayWrite(token: Token): Promise<boolean> {
    return this.canSign(token) && ((await this.is('author', token)) || this.is('editor', token));
  }

  private async mayComment(token: Token): Promise<boolean> {
    return this.canSign(token) && this.is('commenter', token);
  }

  private async mayEdit(token: Token, post: Post): Promise<boolean> {
    return (Object.is(post.author, token.user) && (await this.is('author', token))) || this.is('editor', token);
  }

  private async mayDelete(token: Token, comment: Comment): Promise<boolean> {
    return Object.is(comment.author, token.user) || this.mayEdit(token, await load(comment.post));
  }

  private async is(role: keyof Roles, token: Token): Promise<boolean> {
    return token.user !== null && this.decisions.decide(token, this.roles[role]);
  }

  /** A user from another provider, such as one in memory, has no row that a post could point to. */
  private canSign({ user }: Token): boolean {
    const { entityManager, metadata } = this.authors;
    const own = user === null ? undefined : entityManager.metadata.ofInstance(user);
    return own !== undefined && [own.name, ...own.parents].includes(metadata.name);
  }
}
