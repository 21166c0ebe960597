// The parts of class-validator that are used. Its index loads 300 files, with the telephone numbers of every country.
import type * as ClassValidator from 'class-validator';
import { createRequire } from 'node:module';

function part<Name extends keyof typeof ClassValidator>(folder: string, name: Name): (typeof ClassValidator)[Name] {
  return (createRequire(import.meta.url)(`class-validator/cjs/${folder}/${name}.js`) as typeof ClassValidator)[name];
}

export const IsArray = part('decorator/typechecker', 'IsArray');
export const IsBoolean = part('decorator/typechecker', 'IsBoolean');
export const IsInt = part('decorator/typechecker', 'IsInt');
export const IsObject = part('decorator/typechecker', 'IsObject');
export const IsString = part('decorator/typechecker', 'IsString');
export const IsUUID = part('decorator/string', 'IsUUID');
export const ValidateBy = part('decorator/common', 'ValidateBy');
export const ValidateIf = part('decorator/common', 'ValidateIf');
export const validator = new (part('validation', 'Validator'))();
