/** Each has the route `/api/NAME/:id`. */
export const RESOURCES = Array.from({ length: 100 }, (_, index) => `resource${index}`);

export function item(resource: string, id: number) {
  return { id, resource, title: `Item ${id}`, available: true };
}
