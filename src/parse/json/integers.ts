/** A number of fewer digits is always exact. The digits come first, because the engine can then search in strides. */
const LONG_INTEGER = /\d{16}(?<![\w."]\d{16})/;
const TOKENS = /\\.|"|-?\d[-+.\deE]*/g;

/** The first integer in a valid JSON text that would not come back from a number as it is written. */
export function roundedIntegerIn(text: string): string | undefined {
  if (!LONG_INTEGER.test(text)) return undefined;
  let isInString = false;
  for (const [token] of text.matchAll(TOKENS)) {
    if (token === '"') isInString = !isInString;
    else if (!isInString && /^-?\d{16,}$/.test(token) && `${Number(token)}` !== token) return token;
  }
}
