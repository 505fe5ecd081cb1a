import { PartitaError } from '../support/index.ts';

export type TestingErrorCode =
  | 'element_not_found'
  | 'invalid_field'
  | 'login_failed'
  | 'missing_service'
  | 'no_page'
  | 'no_profile'
  | 'no_test'
  | 'not_json'
  | 'preparation_failed'
  | 'too_many_redirects';

export class TestingError extends PartitaError<TestingErrorCode> {}
