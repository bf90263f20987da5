import { createHash } from 'node:crypto';
import { createDeflate, deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { blobId, fetchRemote } from '../index.ts';
import { encodeCommit } from '../objects/commit.ts';
import { type ObjectType, objectId } from '../objects/object.ts';
import { encodeTree } from '../objects/tree.ts';
import { author, filesIn, noise, openRepository } from '../repository.fixture.ts';
import { advertise, advertisement, mockRemote } from '../transport/mock-remote.fixture.ts';
import { encodeEntryHeader, encodePackHeader } from './pack-format.ts';

const entry = (type: ObjectType, bytes: Buffer, size = bytes.length) =>
  Buffer.concat([encodeEntryHeader(type, size), deflateSync(bytes)]);

const refDelta = (base: string, delta: number[]) =>
  Buffer.concat([Buffer.of(0x70 | delta.length), Buffer.from(base, 'hex'), deflateSync(Buffer.from(delta))]);

function pack(...entries: Buffer[]): Buffer {
  const body = Buffer.concat([encodePackHeader(entries.length), ...entries]);
  return Buffer.concat([body, createHash('sha1').update(body).digest()]);
}

const content = Buffer.from('content');
const tree = encodeTree(new Map([['file', { oid: blobId(content), mode: '100644' }]]));
const commit = encodeCommit({ tree: objectId('tree', tree), parents: [], author, time: new Date(0), message: 'One' });
const history = [entry('commit', commit), entry('tree', tree)];
const whole = [...history, entry('blob', content)];
const large = noise(1_500_000);

async function fetchPack(bytes: Buffer) {
  const repo = await openRepository();
  const remote = await mockRemote((request, response) => {
    if (request.method === 'GET') return advertise(response, advertisement(objectId('commit', commit)));
    response.writeHead(200, { 'content-type': 'application/x-git-upload-pack-result' }).write('0008NAK\n');
    for (let at = 0; at < bytes.length; at += 60_000) {
      const piece = bytes.subarray(at, at + 60_000);
      response.write(`${(piece.length + 5).toString(16).padStart(4, '0')}\x01`);
      response.write(piece);
    }
    response.end('0000');
  });
  return { repo, outcome: await fetchRemote(repo, remote).catch((error) => error) };
}

describe('a fetched pack', () => {
  it('may put a delta before its base', async () => {
    const delta = refDelta(blobId('contents'), [8, 7, 0x90, 7]);
    const { repo, outcome } = await fetchPack(pack(...history, delta, entry('blob', Buffer.from('contents'))));
    expect(outcome).toMatchObject({ objects: 4 });
    expect(repo.readBlob(blobId(content))).toEqual(content);
  });

  it('may come from a compressor that is more wasteful than zlib', async () => {
    const deflate = createDeflate();
    const bytes = noise(200);
    for (const byte of bytes) {
      deflate.write(Buffer.of(byte));
      deflate.flush();
    }
    const wasteful = Buffer.concat([encodeEntryHeader('blob', 200), ...(await deflate.end().toArray())]);
    const { repo } = await fetchPack(pack(wasteful, ...whole));
    expect(repo.readBlob(blobId(bytes))).toEqual(bytes);
  });

  it.each([
    ['is empty', Buffer.alloc(0)],
    ['is cut short', pack(...whole).subarray(0, -25)],
    ['has a changed byte', pack(...whole).fill(0, 40, 41)],
    ['lacks the head', pack(entry('blob', content))],
    ['lacks a file', pack(...history)],
    ['has a malformed tree', pack(...whole, entry('tree', content))],
    ['has a delta without a base', pack(...whole, refDelta(blobId('absent'), [6, 1, 0x90, 1]))],
    ['has a delta that overruns its base', pack(...whole, refDelta(blobId(content), [7, 9, 0x90, 9]))],
    ['has a delta that asks for gigabytes', pack(...whole, refDelta(blobId(content), [7, 255, 255, 255, 255, 15]))],
    ['understates a size', pack(...history, entry('blob', content, 3))],
    ['understates a large size', pack(...whole, entry('blob', large, 1_100_000))],
    ['overstates a large size', pack(...whole, entry('blob', large, 2_000_000))],
    ['ends inside a large file', pack(...whole, entry('blob', large).subarray(0, 1_200_000))],
  ])('is dropped, and moves no ref, if it %s', async (_, bytes) => {
    const { repo, outcome } = await fetchPack(bytes);
    expect(outcome).toMatchObject({ code: 'remote_failed', message: expect.stringContaining('bad pack') });
    expect((await repo.listRefs('refs/')).size).toBe(0);
    expect([...filesIn(repo, 'objects/pack'), ...filesIn(repo, 'galley-tmp')]).toEqual([]);
  });
});
