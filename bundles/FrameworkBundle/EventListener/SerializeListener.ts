import { AsEventListener } from 'partita/event-dispatcher';
import { JsonResponse } from 'partita/http-foundation';
import type { ViewEvent } from 'partita/http-kernel';
import { Serialize } from 'partita/serializer';
import { andThen, type MaybePromise } from 'partita/support';
import type { JsonEncoderInterface } from '../Controller/JsonEncoder.ts';
import { Template } from '../Controller/Template.ts';

/** Answers with what an action returns, written as its `@Serialize` says. */
export class SerializeListener {
  constructor(private readonly json: JsonEncoderInterface) {}

  @AsEventListener({ priority: -120 })
  answer(event: ViewEvent): MaybePromise<void> {
    const { action, result } = event;
    const uses = action.attributes(Serialize);
    if (uses.length === 0 || result === undefined || action.attributes(Template).length > 0) {
      return undefined;
    }
    const { status, ...options } = uses.reduce((outer, inner) => ({ ...outer, ...inner }));
    return andThen(this.json.encodeAsync(result, options), (json) => {
      event.response = JsonResponse.fromJsonString(json, status);
    });
  }
}
