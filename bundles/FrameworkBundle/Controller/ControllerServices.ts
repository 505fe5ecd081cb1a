import type { Container } from 'partita/dependency-injection';
import type { RequestStack } from 'partita/http-foundation';
import type { FragmentRenderer } from 'partita/http-kernel';
import type { Router } from 'partita/routing';
import type { Security } from 'partita/security';
import type { Forms } from './Forms.ts';
import type { JsonEncoderInterface } from './JsonEncoder.ts';
import type { Templates } from './Templates.ts';

/** What the methods of `Controller` use, so that a subclass's constructor need not pass any of it. */
export class ControllerServices {
  constructor(
    readonly container: Container,
    readonly requests: RequestStack,
    readonly router: Router,
    readonly fragments: FragmentRenderer,
    readonly templates: Templates,
    readonly json: JsonEncoderInterface,
    readonly forms: Forms,
    readonly security?: Security,
  ) {}
}
