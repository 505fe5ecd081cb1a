import { crc32 } from 'node:zlib';
import { UploadedFile } from 'partita/http-foundation';
import { Assert, Validator } from 'partita/validator';
import { afterAll, expect, test } from 'vitest';
import { createProject } from '../support/project.ts';

function png(width, height) {
  const chunk = (type, data) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    const framed = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
    framed.writeUInt32BE(data.length);
    framed.writeUInt32BE(crc32(body), body.length + 4);
    return framed;
  };
  const header = Buffer.from([0, 0, 0, width, 0, 0, 0, height, 8, 0, 0, 0, 0]);
  return Buffer.concat([Buffer.from('89504e470d0a1a0a', 'hex'), chunk('IHDR', header), chunk('IDAT', Buffer.alloc(8))]);
}

const project = createProject(
  {
    wide: png(40, 20),
    square: png(10, 10),
    broken: Buffer.from('ffd8ffe000104a464946', 'hex'),
    text: 'a,b\n'.repeat(500),
    utf16: Buffer.from('\ufeffa,b\r\né,2\r\n', 'utf16le'),
    svg: '<svg xmlns="http://www.w3.org/2000/svg" width="5" height="5"/>',
    empty: '',
  },
  { keep: true },
);
afterAll(project.remove);

const upload = (file, clientName) => new UploadedFile(project.path(file), { clientName, clientMimeType: 'image/png' });
const check = (value, constraint) => new Validator().validate(value, constraint);

test.each([
  ['text', 'a.csv', { maxSize: '2k', extensions: ['csv'], mimeTypes: 'text/csv' }, []],
  ['utf16', 'a.csv', { extensions: 'csv', mimeTypes: 'text/*' }, []],
  ['wide', 'A.PNG', { extensions: ['png'], mimeTypes: ['image/*'] }, []],
  ['text', 'a.png', { extensions: ['png'] }, ['invalid_extension']],
  ['wide', 'a.html', { extensions: ['png'] }, ['invalid_extension']],
  ['text', 'a.png', { mimeTypes: 'image/png' }, ['invalid_mime_type']],
  ['text', 'long.csv', { filenameMaxLength: 5 }, ['filename_too_long']],
  ['empty', 'a.txt', {}, ['empty_file']],
])('File judges %s called %s by its content, with %j', async (file, name, options, codes) => {
  expect((await check(upload(file, name), Assert.File(options))).map(({ code }) => code)).toEqual(codes);
});

test('File takes a path, and shows sizes in a unit that tells them apart', async () => {
  const messages = async (value, maxSize) => (await check(value, Assert.File({ maxSize }))).map(String);
  expect(await messages(project.path('text'), '1Ki')).toEqual(['The file has 1.95 KiB, and the limit is 1 KiB.']);
  expect(await messages(project.path('text'), 1999)).toEqual(['The file has 2000 B, and the limit is 1999 B.']);
  expect(await messages(project.dir, 1)).toEqual(['There is no such file.']);
  expect(await messages({ path: project.path('text') }, 1)).toEqual(['Expected a value of type file.']);
});

test.each([
  ['wide', { minWidth: 40, maxHeight: 20, maxRatio: 2, allowPortrait: false }, []],
  ['wide', { maxWidth: 39, minHeight: 21, maxPixels: 799 }, ['too_wide', 'too_low', 'too_many_pixels']],
  ['wide', { minRatio: 2.5, allowLandscape: false }, ['ratio_too_small', 'landscape_not_allowed']],
  ['square', { allowSquare: false }, ['square_not_allowed']],
  ['broken', {}, ['size_not_detected']],
  ['text', {}, ['invalid_mime_type']],
  ['svg', {}, ['invalid_mime_type']],
  ['svg', { mimeTypes: 'image/svg+xml' }, []],
])('Image measures %s, with %j', async (file, options, codes) => {
  const violations = await check(upload(file, `a.${file === 'svg' ? 'svg' : 'png'}`), Assert.Image(options));
  expect(violations.map(({ code }) => code)).toEqual(codes);
});
