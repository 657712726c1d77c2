import { NumbumpError } from '../core/basics/errors.ts';

/** Another program is writing a file or the index. Nothing was written, and a later try may succeed. */
export class Interrupted extends NumbumpError {}
