import type { AssociationMetadata, ClassMetadata } from '../../../mapping/index.ts';
import type { EntityManager } from '../../EntityManager.ts';
import { Query } from '../Query.ts';
import { Parameters } from '../parameters/Parameters.ts';
import type { Criteria } from './Criteria.ts';
import { CriteriaWriter } from './CriteriaWriter.ts';
import { completeOrder } from './MappedProperty.ts';

/** Unlike the name of any embeddable, which a field's path may start with. */
const ALIAS = '_matched';

function membership({ kind, mappedBy, declaredBy, name }: AssociationMetadata): string {
  return kind === 'oneToMany'
    ? `${ALIAS}.${mappedBy} = :owner`
    : `${ALIAS} IN (SELECT element FROM ${declaredBy} owner JOIN owner.${name} element WHERE owner = :owner)`;
}

/** The entities that match, of all that there are or of one collection. */
export async function matchInDatabase<T>(
  entityManager: EntityManager,
  metadata: ClassMetadata,
  criteria: Criteria,
  within?: { readonly owner: object; readonly association: AssociationMetadata },
): Promise<T[]> {
  const parameters = new Parameters();
  const writer = new CriteriaWriter(entityManager.context, new Map([[ALIAS, metadata]]), parameters);
  const conditions = [writer.condition(criteria), within ? membership(within.association) : ''].filter(Boolean);
  const where = conditions.length === 0 ? '' : ` WHERE ${conditions.join(' AND ')}`;
  const order = writer.orderings(completeOrder(criteria.orderings, metadata, within?.association)).join(', ');
  const query = new Query<T>(entityManager, `SELECT ${ALIAS} FROM ${metadata.name} ${ALIAS}${where} ORDER BY ${order}`);
  query.parameters = parameters;
  if (within !== undefined) {
    query.setParameter('owner', within.owner);
  }
  return query.setFirstResult(criteria.firstResult).setMaxResults(criteria.maxResults).getResult();
}
