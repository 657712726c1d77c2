import { toJsonSchema } from '@valibot/to-json-schema';
import { ConfigSchema } from './schema.ts';

/** The content of config/schema.json, for editors. */
export const jsonSchema = (): object => ({ title: 'numbump config', ...toJsonSchema(ConfigSchema) });
