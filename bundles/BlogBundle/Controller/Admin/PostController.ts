import type { Form } from 'partita/form';
import type { Response, UploadedFile } from 'partita/http-foundation';
import { MapQueryParameter } from 'partita/http-kernel';
import type { EntityManager } from 'partita/orm';
import { Route } from 'partita/routing';
import { CurrentUser, IsGranted } from 'partita/security';
import type { CoverStorage } from '../../Cover/CoverStorage.ts';
import type { Post } from '../../Entity/Post.ts';
import { PostType } from '../../Form/PostType.ts';
import type { AuthorInterface } from '../../Model/AuthorInterface.ts';
import type { PostRepository } from '../../Repository/PostRepository.ts';
import { BlogController } from '../BlogController.ts';
import { trySaving } from './trySaving.ts';

const POSTS_PER_PAGE = 25;

@Route('/posts', { name: 'blog_admin_post_', methods: ['GET', 'POST'] })
@IsGranted({ expression: "is_granted('BLOG_WRITE') or is_granted('BLOG_MANAGE')" })
export class PostController extends BlogController {
  constructor(
    private readonly manager: EntityManager,
    private readonly posts: PostRepository,
    private readonly covers: CoverStorage,
  ) {
    super();
  }

  @Route('', { name: 'index', methods: ['GET'] })
  async index(@CurrentUser() author: AuthorInterface, @MapQueryParameter() page: number = 1): Promise<Response> {
    const query = (await this.isGranted('BLOG_MANAGE')) ? this.posts.all() : this.posts.writtenBy(author);
    return this.render('@Blog/admin/posts.html.twig', { posts: await this.pageOf(query, page, POSTS_PER_PAGE) });
  }

  @Route('/new', { name: 'new' })
  @IsGranted('BLOG_WRITE')
  create(@CurrentUser() author: AuthorInterface): Promise<Response> {
    return this.edit(Object.assign(this.posts.create(), { author }));
  }

  @Route('/{id<\\d+>}/edit', { name: 'edit' })
  @IsGranted('BLOG_EDIT', 'post')
  async edit(post: Post): Promise<Response> {
    const isNew = !this.manager.contains(post);
    const form = await this.createForm(PostType, post);
    await form.handleRequest(this.request);
    if (form.isValid && (await this.save(post, form))) {
      return this.done('post.saved', this.generateUrl('blog_show', { slug: post.slug }));
    }
    return this.render('@Blog/admin/post.html.twig', { form, post, isNew });
  }

  @Route('/{id<\\d+>}/delete', { name: 'delete' })
  @IsGranted('BLOG_EDIT', 'post')
  delete(post: Post): Promise<Response> {
    const back = this.generateUrl('blog_admin_post_index');
    return this.confirm({ question: 'post.delete', name: post.title, back }, async () => {
      this.manager.remove(post);
      await this.manager.flush();
      return this.done('post.deleted', back);
    });
  }

  /** Served from here, so that the editor needs neither `assets:install` nor an inline script. */
  @Route('/editor.js', { name: 'script', methods: ['GET'] })
  script(): Promise<Response> {
    return this.render(
      '@Blog/admin/editor.js.twig',
      {},
      { headers: { 'Content-Type': 'text/javascript; charset=utf-8' } },
    );
  }

  private async save(post: Post, form: Form<Post>): Promise<boolean> {
    // A type extension may have removed either field.
    const dataOf = (name: string): unknown => (form.has(name) ? form.get(name).data : null);
    const upload = dataOf('coverFile') as UploadedFile | null;
    const cover = upload && (await this.covers.store(upload));
    post.cover = cover ?? (dataOf('removeCover') ? null : post.cover);
    let isSaved = false;
    try {
      isSaved = await trySaving(this.manager, post, form);
    } finally {
      if (!isSaved) {
        await this.covers.remove(cover);
      }
    }
    return isSaved;
  }
}
