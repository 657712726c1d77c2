import { NumbumpError } from '../core/errors.ts';

/** Someone else is at work on a file or the index. Nothing was written, and a later try may succeed. */
export class Interrupted extends NumbumpError {}
