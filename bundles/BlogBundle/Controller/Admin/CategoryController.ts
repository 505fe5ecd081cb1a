import type { Response } from 'partita/http-foundation';
import type { EntityManager, Repository } from 'partita/orm';
import { Route } from 'partita/routing';
import { IsGranted } from 'partita/security';
import type { Category } from '../../Entity/Category.ts';
import { CategoryType } from '../../Form/CategoryType.ts';
import { BlogController } from '../BlogController.ts';
import { trySaving } from './trySaving.ts';

@Route('/categories', { name: 'blog_admin_category_', methods: ['GET', 'POST'] })
@IsGranted('BLOG_MANAGE')
export class CategoryController extends BlogController {
  constructor(
    private readonly manager: EntityManager,
    private readonly categories: Repository<Category>,
  ) {
    super();
  }

  /** The list, with the form for a new one. */
  @Route('', { name: 'index' })
  index(): Promise<Response> {
    return this.edit(this.categories.create());
  }

  @Route('/{id<\\d+>}/edit', { name: 'edit' })
  async edit(category: Category): Promise<Response> {
    const isNew = !this.manager.contains(category);
    const form = await this.createForm(CategoryType, category);
    await form.handleRequest(this.request);
    if (form.isValid && (await trySaving(this.manager, category, form))) {
      return this.done('category.saved', this.generateUrl('blog_admin_category_index'));
    }
    const categories = await this.categories.findAll({ orderBy: { name: 'ASC' } });
    return this.render('@Blog/admin/categories.html.twig', { form, categories, isNew });
  }

  @Route('/{id<\\d+>}/delete', { name: 'delete' })
  delete(category: Category): Promise<Response> {
    const back = this.generateUrl('blog_admin_category_index');
    return this.confirm({ question: 'category.delete', name: category.name, back }, async () => {
      this.manager.remove(category);
      await this.manager.flush();
      return this.done('category.deleted', back);
    });
  }
}
