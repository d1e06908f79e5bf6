export { persianNumber, toAsciiDigits } from '../protocol/digits.ts';
