import type { Response } from 'partita/http-foundation';
import { type EntityManager, load } from 'partita/orm';
import { RateLimit } from 'partita/rate-limiter';
import { Route } from 'partita/routing';
import { CurrentUser, IsGranted } from 'partita/security';
import { Comment } from '../Entity/Comment.ts';
import type { Post } from '../Entity/Post.ts';
import { CommentType } from '../Form/CommentType.ts';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';
import { BlogController } from './BlogController.ts';

const DOUBLE_CLICK_MILLISECONDS = 60_000;

export class CommentController extends BlogController {
  constructor(private readonly manager: EntityManager) {
    super();
  }

  /** A GET leads a visitor through the application's login, and back to the form. */
  @Route('/{slug}/comment', { name: 'blog_comment', methods: ['GET', 'POST'] })
  @IsGranted('BLOG_COMMENT')
  @RateLimit('blog_comment', { key: 'user', methods: ['POST'] })
  async add(post: Post, @CurrentUser() author: AuthorInterface): Promise<Response> {
    await this.assertVisible(post);
    const comment = Object.assign(this.manager.create<Comment>(Comment), { post, author });
    const form = await this.createForm(CommentType, comment);
    await form.handleRequest(this.request);
    if (!form.isSubmitted) {
      return this.redirectToRoute('blog_show', { slug: post.slug, _fragment: 'add-comment' }, 303);
    }
    if (!form.isValid) {
      return this.render('@Blog/post/show.html.twig', { post, form });
    }
    const { id } = (await this.findTwin(comment, post, author)) ?? (await this.save(comment));
    return this.redirectToRoute('blog_show', { slug: post.slug, _fragment: `comment-${id}` }, 303);
  }

  @Route('/comments/{id<\\d+>}/delete', { name: 'blog_comment_delete', methods: ['GET', 'POST'] })
  @IsGranted('BLOG_DELETE_COMMENT', 'comment')
  async delete(comment: Comment): Promise<Response> {
    const back = this.generateUrl('blog_show', { slug: (await load(comment.post)).slug });
    return this.confirm({ question: 'comment.delete', name: comment.content, back }, async () => {
      this.manager.remove(comment);
      await this.manager.flush();
      return this.done('comment.deleted', back);
    });
  }

  /** The comment that an earlier click on the button has stored. */
  private async findTwin({ content }: Comment, post: Post, author: AuthorInterface): Promise<Comment | undefined> {
    const last = await this.manager
      .getRepository<Comment>(Comment)
      .findOneBy({ post, author }, { orderBy: { id: 'DESC' } });
    const isTwin = last?.content === content && Date.now() - last.createdAt.getTime() < DOUBLE_CLICK_MILLISECONDS;
    return isTwin ? last : undefined;
  }

  private async save(comment: Comment): Promise<Comment> {
    this.manager.persist(comment);
    await this.manager.flush();
    return comment;
  }
}
