/** SHA-256. The crypto module is loaded on first use, since the hook does without it. */
export function digestOf(data: Buffer | string): string {
  return process.getBuiltinModule('node:crypto').createHash('sha256').update(data).digest('hex');
}
