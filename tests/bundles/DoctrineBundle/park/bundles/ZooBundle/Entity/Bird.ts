import { Column, MappedSuperclass } from 'partita/mapping';
import { Animal } from './Animal.ts';

@MappedSuperclass()
export abstract class Bird extends Animal {
  @Column() wingspan!: number;
}
