import { Controller, type Response, Route } from 'partita';

export class HomeController extends Controller {
  @Route('/', { name: 'home', methods: ['GET'] })
  index(): Promise<Response> {
    return this.render('home/index.html.twig', { framework: 'Partita' });
  }
}
