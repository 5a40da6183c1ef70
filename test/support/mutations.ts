import fc from "fast-check";

/** Copies of `data` with a few bytes changed, taken out or put in, or with its end cut off. */
export function mutationsOf(data: Uint8Array): fc.Arbitrary<Uint8Array> {
  const bytes = fc.array(fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255)), {
    maxLength: 4,
  });
  const place = fc.noBias(fc.nat(data.length));
  const edit = fc.tuple(place, bytes, fc.constantFrom("over", "over", "over", "over", "in", "cut"));
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) => {
    const changed = [...data];
    for (const [at, added, how] of edits)
      changed.splice(at, { over: added.length, in: 0, cut: Infinity }[how], ...added);
    return Uint8Array.from(changed);
  });
}
