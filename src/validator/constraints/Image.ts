import { defineBuiltIn } from '../definition/defineConstraint.ts';
import { MESSAGES } from '../messages.ts';
import { checkFile, FILE_MESSAGES, FILE_OPTIONS, verifyFile } from './files.ts';

const LIMITS = [
  ['minWidth', 'width', 'too_narrow'],
  ['maxWidth', 'width', 'too_wide'],
  ['minHeight', 'height', 'too_low'],
  ['maxHeight', 'height', 'too_high'],
  ['minPixels', 'pixels', 'too_few_pixels'],
  ['maxPixels', 'pixels', 'too_many_pixels'],
  ['minRatio', 'ratio', 'ratio_too_small'],
  ['maxRatio', 'ratio', 'ratio_too_big'],
] as const;

const SHAPES = [
  ['allowPortrait', 'portrait_not_allowed'],
  ['allowSquare', 'square_not_allowed'],
  ['allowLandscape', 'landscape_not_allowed'],
] as const;

/** The size at which the image is shown: a photo may be stored on its side. */
async function measure(path: string): Promise<{ width: number; height: number } | undefined> {
  const { imageSizeFromFile } = await import('image-size/fromFile');
  const size = await imageSizeFromFile(path).catch(() => undefined);
  if (!size?.width || !size.height) {
    return undefined;
  }
  return (size.orientation ?? 1) >= 5 ? { width: size.height, height: size.width } : size;
}

export const Image = defineBuiltIn({
  name: 'Image',
  options: {
    ...FILE_OPTIONS,
    minWidth: 'number',
    maxWidth: 'number',
    minHeight: 'number',
    maxHeight: 'number',
    minPixels: 'number',
    maxPixels: 'number',
    minRatio: 'number',
    maxRatio: 'number',
    allowSquare: 'boolean',
    allowLandscape: 'boolean',
    allowPortrait: 'boolean',
  },
  messages: {
    ...FILE_MESSAGES,
    sizeNotDetectedMessage: MESSAGES.imageSize,
    minWidthMessage: MESSAGES.imageTooNarrow,
    maxWidthMessage: MESSAGES.imageTooWide,
    minHeightMessage: MESSAGES.imageTooLow,
    maxHeightMessage: MESSAGES.imageTooHigh,
    minPixelsMessage: MESSAGES.imageTooFewPixels,
    maxPixelsMessage: MESSAGES.imageTooManyPixels,
    minRatioMessage: MESSAGES.imageRatioTooSmall,
    maxRatioMessage: MESSAGES.imageRatioTooBig,
    allowSquareMessage: MESSAGES.imageSquare,
    allowLandscapeMessage: MESSAGES.imageLandscape,
    allowPortraitMessage: MESSAGES.imagePortrait,
  },
  verify: verifyFile,
  async validate(value, options, context) {
    const { mimeTypes = 'image/*', mimeTypesMessage } = options;
    const isGeneric = options.mimeTypes === undefined && mimeTypesMessage === MESSAGES.fileType;
    const fileOptions = { ...options, mimeTypes, mimeTypesMessage: isGeneric ? MESSAGES.notImage : mimeTypesMessage };
    const file = await checkFile(value, fileOptions, context);
    if (file === undefined) {
      return;
    }
    const size = await measure(file.path);
    if (size === undefined) {
      return context.addViolation(options.sizeNotDetectedMessage, { code: 'size_not_detected' });
    }
    const { width, height } = size;
    const facts = { width, height, pixels: width * height, ratio: Number((width / height).toFixed(2)) };
    for (const [option, fact, code] of LIMITS) {
      const limit = options[option] === undefined ? Number.NaN : Number(options[option].toFixed(2));
      if (option.startsWith('min') ? facts[fact] < limit : facts[fact] > limit) {
        const parameters = { ...facts, limit, [`${option.slice(0, 3)}_${fact}`]: limit };
        context.addViolation(options[`${option}Message`], { code, parameters });
      }
    }
    const [option, code] = SHAPES[Math.sign(width - height) + 1]!;
    if (options[option] === false) {
      context.addViolation(options[`${option}Message`], { code, parameters: facts });
    }
  },
});
