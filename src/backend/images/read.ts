import { Problem } from "../../diagnostics/diagnostic.ts";
import { latin1Text } from "../../fonts/latin1.ts";
import { Extent } from "../../nodes/nodes.ts";
import type { Area } from "../../nodes/pdf.ts";
import { Fixed, roundedRatio } from "../../units/scaled.ts";
import { damagedImage, type Image } from "./image.ts";
import { readJpeg } from "./jpeg.ts";
import { Png } from "./png.ts";

const HUNDRED_INCHES = 7227 * Fixed.Point;

/** The file's first bytes decide its format, not its name. */
export function readImage(name: string, bytes: Uint8Array): Image {
  const start = latin1Text(bytes.subarray(0, 8));
  const isPng = start === "\x89PNG\r\n\x1a\n";
  if (!isPng && !start.startsWith("\xff\xd8")) {
    throw new Problem("unsupported-image", `${name} is not a PNG or JPEG image`, "convert it to one of these formats");
  }
  const image = isPng ? new Png(name, bytes) : readJpeg(name, bytes);
  if (image.width === 0 || image.height === 0) throw damagedImage(name, "it has no pixels");
  return image;
}

/** The room that an image takes. Sides that `wanted` leaves running keep the image's size, or else its shape. */
export function imageArea(image: Image, wanted: Area, defaultResolution: number): Area {
  const { resolution } = image;
  const stated = resolution.every((value) => value > 0 && value <= 65535);
  const [across, down] = stated ? resolution : [0, 1].map(() => (defaultResolution > 0 ? defaultResolution : 72));
  const naturalWidth = roundedRatio(HUNDRED_INCHES, image.width, 100 * across);
  const naturalHeight = roundedRatio(HUNDRED_INCHES, image.height, 100 * down);
  // Pixels need not be square.
  const [wide, high] = [image.width * down, image.height * across];
  const depth = wanted.depth === Extent.Running ? 0 : wanted.depth;
  let { width, height } = wanted;
  if (height === Extent.Running) {
    height = (width === Extent.Running ? naturalHeight : roundedRatio(width, high, wide)) - depth;
    if (width === Extent.Running) width = naturalWidth;
  } else if (width === Extent.Running) width = roundedRatio(height + depth, wide, high);
  if (Math.max(Math.abs(width), Math.abs(height)) > Fixed.MaxDimension) {
    throw new Problem("huge-image", "the image would be 16384pt or more across", "give it a smaller width or height");
  }
  return { width, height, depth };
}
