/** Collects the keys requested in one turn of the event loop, loads them together, and caches the results. */
export function batched<T>(
  load: (keys: string[]) => Promise<(key: string) => T | Promise<T>>,
): (key: string) => Promise<T> {
  const answers = new Map<string, Promise<T>>();
  let open: { keys: string[]; loaded: ReturnType<typeof load> } | undefined;
  const startBatch = (): NonNullable<typeof open> => {
    const keys: string[] = [];
    const loaded = new Promise(setImmediate).then(() => {
      open = undefined;
      return load(keys);
    });
    return { keys, loaded };
  };
  return (key) => {
    let answer = answers.get(key);
    if (!answer) {
      open ??= startBatch();
      open.keys.push(key);
      answer = open.loaded.then((lookUp) => lookUp(key));
      answers.set(key, answer);
    }
    return answer;
  };
}
