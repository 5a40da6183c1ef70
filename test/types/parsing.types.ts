import { bytesAsync, type AsyncBytesIter } from "nextiter/async";
import { bytes, type BytesIter, chars, type Option, type ParseError, type Result } from "nextiter";
import { openFile, openFileAsync } from "nextiter/node";
import { typeOf } from "../support/types.js";

const input = bytes(new Uint8Array(1));

typeOf(input.bits(1, 3, 4)).is<[number, number, number]>();
typeOf(input.within(1, (part) => part.cstring())).is<string>();
typeOf(input.withRaw((part) => part.uint8())).is<[value: number, raw: Uint8Array]>();
typeOf(chars("").withRaw(() => 1 as number)).is<[value: number, raw: string]>();
typeOf(input.size).is<Option<number>>();
typeOf(input.feed(() => {})).is<Result<number, ParseError>>();
typeOf(bytes(openFile("a"))).is<BytesIter<Error>>();
void openFileAsync("a").then((file) => typeOf(bytesAsync(file)).is<AsyncBytesIter<Error>>());
typeOf(bytesAsync([]).turn(async () => String(1))).is<Promise<string>>();

input.records((b) => b.next(), { recover: 0x7e });
// @ts-expect-error: text has no byte to recover at
chars("").records((c) => c.next(), { recover: 0x7e });
// @ts-expect-error: a sync cursor cannot wait for a read
bytes({ size: 1, readAt: async () => new Uint8Array(1) });
