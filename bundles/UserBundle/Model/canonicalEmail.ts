/** The form in which addresses are compared. Columns hold it, so a change here needs a migration. */
export function canonicalEmail(email: string): string {
  return email.trim().toLowerCase();
}
