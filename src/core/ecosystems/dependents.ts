// What an ecosystem says of the packages that require one another.
export interface Dependents {
  format: string;
}
