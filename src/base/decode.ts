import { InputError } from './errors.js';

/** Node 20 decodes Windows-1252 as Latin-1, so the block where the two differ is mapped here. */
const WINDOWS_BLOCK = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** A sequence of UTF-8, or else one byte outside ASCII. */
const HIGH_BYTES = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** UTF-8, or UTF-16 as Windows saves it. Other bytes are read as Windows-1252, with a warning. */
export function decode(bytes: Uint8Array, warn: (message: string) => void): string {
  const text = unicode(bytes);
  if (text?.includes('\0') ?? bytes.includes(0))
    throw new InputError('this is no plain text in UTF-8 or UTF-16: save it as UTF-8 text');
  const whole = text ?? legacy(latin1(bytes), warn);
  // DOS tools end a file with Ctrl-Z.
  return whole.endsWith('\x1a') ? whole.slice(0, -1) : whole;
}

/** A file that was edited in two programs may hold both, so what is valid UTF-8 stays that. */
function legacy(bytes: string, warn: (message: string) => void): string {
  const utf8 = new TextDecoder();
  let first: number | undefined;
  // In pieces, since `replace` holds all its matches at once. No sequence is cut.
  const mixed = bytes.replace(/[^]{1,65536}[\x80-\xbf]{0,3}/g, (piece, start: number) =>
    piece.replace(HIGH_BYTES, (run, offset: number) => {
      if (run.length > 1) return utf8.decode(Uint8Array.from(run, (byte) => byte.charCodeAt(0)));
      first ??= start + offset;
      return WINDOWS_BLOCK[run.charCodeAt(0) - 0x80] ?? run;
    }),
  );
  const line = bytes.slice(0, first).replace(/[^\n]+/g, '').length + 1;
  warn(`line ${line} is not UTF-8, so it was read as Windows-1252: save the file as UTF-8`);
  return mixed;
}

function latin1(bytes: Uint8Array): string {
  // A byte widened to 16 bits is its own code point.
  return new TextDecoder('utf-16le').decode(new Uint16Array(bytes));
}

function unicode(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
