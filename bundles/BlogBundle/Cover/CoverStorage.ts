import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Autowire } from 'partita/dependency-injection';
import { FileResponse, type UploadedFile } from 'partita/http-foundation';

/** Formats that every browser shows and that can hold no script. */
export const COVER_TYPES = ['image/jpeg', 'image/png', 'image/gif', 'image/webp'];

/** The names that `store()` gives. */
export const COVER_NAME = '[0-9a-f\\-]{36}\\.(?:jpg|png|apng|gif|webp)';

const YEAR = 365 * 24 * 60 * 60;

/** The folder of cover images. It lies outside the public one, and no name in it comes from a client. */
export class CoverStorage {
  private readonly directory: string;

  constructor(
    @Autowire('%blog.covers.directory%') directory: string,
    @Autowire('%kernel.project_dir%') projectDir: string,
  ) {
    this.directory = resolve(projectDir, directory);
  }

  /** Keeps an upload that has been validated, and gives its new name. */
  async store(file: UploadedFile): Promise<string> {
    const name = `${crypto.randomUUID()}.${await file.guessExtension()}`;
    await file.move(this.directory, name);
    return name;
  }

  async remove(name: string | null): Promise<void> {
    if (name !== null && new RegExp(`^${COVER_NAME}$`).test(name)) {
      await rm(join(this.directory, name), { force: true });
    }
  }

  /** A name never gets another content, so browsers keep the file. They may treat it as nothing but an image. */
  respond(name: string): FileResponse {
    const headers = { 'X-Content-Type-Options': 'nosniff', 'Content-Security-Policy': "default-src 'none'; sandbox" };
    return new FileResponse(name, { root: this.directory, headers }).setCache({
      private: true,
      maxAge: YEAR,
      immutable: true,
    });
  }
}
