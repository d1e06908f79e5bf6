/** Students can read the policy, so it holds only a slow, salted hash of the proctor's code. */
import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { LabError } from '../../protocol/errors.ts';
import { toAsciiDigits } from '../../protocol/digits.ts';
import { messages } from './messages.ts';

const MIN_CODE_LENGTH = 8;
const COST = { N: 2 ** 15, r: 8, p: 1, maxmem: 64 * 1024 * 1024 };

/** Persian and Arabic keyboards differ in their digits, and in two letters. */
function normalised(code: string): string {
  return toAsciiDigits(code).trim().normalize().replaceAll('ي', 'ی').replaceAll('ك', 'ک');
}

function derive(code: string, salt: string): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(normalised(code), salt, 32, COST, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashProctorCode(code: string): Promise<string> {
  if (normalised(code).length < MIN_CODE_LENGTH)
    throw new LabError('invalid', messages.shortCode(MIN_CODE_LENGTH));
  const salt = randomBytes(16).toString('hex');
  return `scrypt1:${salt}:${(await derive(code, salt)).toString('hex')}`;
}

export async function verifyProctorCode(code: string, hash: string): Promise<void> {
  const [, salt, key] = hash.split(':');
  if (!timingSafeEqual(await derive(code, salt), Buffer.from(key, 'hex')))
    throw new LabError('invalid', messages.wrongCode);
}
