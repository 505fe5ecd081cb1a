import { Module } from '@nestjs/common';
// The workspace writes this file: see servers/resources.ts.
import { resourceControllers } from './resources.ts';

@Module({ controllers: resourceControllers })
export class ApiModule {}
