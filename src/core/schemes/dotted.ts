/** Whether a value is a version, such as `1.2` or `1, 2, 3`, and not a counter. */
export const isDotted = (value: string): boolean => /\d[.,]\s*\d/.test(value);
