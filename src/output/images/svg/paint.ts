/** Fills and strokes: colours, gradients and patterns. */
import { type Box, bounds, compose, corners, IDENTITY, inverse, type Matrix, transform } from "../../../base/matrix.ts";
import { childElements, type SvgElement } from "../../../codecs/svg/document.ts";
import type { Style } from "../../../codecs/svg/styles.ts";
import {
  colorOf,
  fitting,
  fraction,
  type Rgba,
  transformOf,
  translation,
  viewBoxOf,
} from "../../../codecs/svg/values.ts";
import { areaOf, boxMatrix, type Canvas, lengthAt, type Place, spell } from "./canvas.ts";

type Role = "fill" | "stroke";

/** Operators that set a paint, and entries of the graphics state that go with them. */
interface Ink {
  readonly operators: string;
  readonly opacity: number;
  readonly mask?: string;
  readonly isTiled?: boolean;
}

/** A gradient or a pattern, with what it takes over from those that it refers to. */
interface Server {
  readonly attributes: SvgElement["attributes"];
  /** The one that has children. */
  readonly holder: SvgElement;
}

const BLACK: Rgba = [0, 0, 0, 1];
const LAYERS = ["fill", "stroke", "markers"] as const;
/** What a gradient takes over only from one of its own kind. */
const GEOMETRY = /^([xy][12]|[cf][xy]|f?r)$/;
const CAPS = ["butt", "round", "square"];
const JOINS = ["miter", "round", "bevel"];
/** How often a gradient is repeated on either side, at most. */
const MOST_REPEATS = 200;

/**
 * Fills and strokes something as its style says. `marks` gives its operators in user space, for the roles that it is
 * given. `opacity` is the element's own, where that needs no group. `markers` are drawn already, and take their turn.
 */
export function painted(
  canvas: Canvas,
  place: Place,
  extent: readonly number[],
  opacity: number,
  marks: (roles: readonly Role[]) => string,
  markers = "",
): string {
  const { style, matrix } = place;
  const paint = (inks: readonly (readonly [Role, Ink])[]): string => {
    // PDFium ignores the opacity of a stroke with tiles, but not that of a group around it.
    const faded = inks[0][0] === "stroke" && inks[0][1].isTiled ? opacity * fraction(style["stroke-opacity"]) : 1;
    const settings = inks.map(([role, ink]) => {
      const alpha = faded < 1 ? 1 : ink.opacity * opacity * fraction(style[`${role}-opacity`]);
      const entries = alpha < 1 && !place.isClip ? `/${role === "fill" ? "ca" : "CA"} ${spell([alpha], 4)}` : "";
      return canvas.state(entries + (ink.mask ?? "")) + ink.operators + (role === "stroke" ? pen(place) : "");
    });
    const content = `q ${settings.join("")}${spell(matrix)} cm ${marks(inks.map(([role]) => role))} Q\n`;
    return faded < 1 ? canvas.together(`/ca ${spell([faded], 4)}/CA ${spell([faded], 4)}`, content, place) : content;
  };
  if (place.isClip) return paint([["fill", { operators: "0 g ", opacity: 1 }]]);
  const order = paintOrder(style);
  const roles = order.filter((layer) => layer !== "markers");
  const inks = roles.flatMap((role) => {
    const ink = role === "stroke" && strokeWidth(place) <= 0 ? undefined : inkOf(canvas, role, place, bounds(extent));
    return ink ? [[role, ink] as const] : [];
  });
  // PDF's one operator for both would let a translucent stroke cut into the fill.
  const isJoint = inks.length === 2 && roles[0] === "fill" && inks.every(([, ink]) => !ink.mask);
  if (isJoint && order[1] !== "markers" && inks[1][1].opacity * fraction(style["stroke-opacity"]) === 1)
    return order[0] === "markers" ? markers + paint(inks) : paint(inks) + markers;
  const alone = (role: Role): string[] => inks.filter(([own]) => own === role).map((ink) => paint([ink]));
  return order.flatMap((layer) => (layer === "markers" ? markers : alone(layer))).join("");
}

function paintOrder(style: Style): readonly (Role | "markers")[] {
  const words = style["paint-order"]?.split(/\s+/) ?? [];
  const first = [...new Set(words)].flatMap((word) => LAYERS.filter((layer) => layer === word));
  return first.length > 0 && first.length === words.length ? [...new Set([...first, ...LAYERS])] : LAYERS;
}

export function strokeWidth(place: Place): number {
  return lengthAt(place, place.style["stroke-width"]) ?? 1;
}

function pen(place: Place): string {
  const {
    style,
    matrix: [a, b, c, d],
  } = place;
  // A pixel is three quarters of the form's unit.
  const scale = style["vector-effect"] === "non-scaling-stroke" ? 0.75 / Math.sqrt(Math.abs(a * d - b * c)) : 1;
  const dashes = (style["stroke-dasharray"] ?? "")
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((text) => scale * (lengthAt(place, text) ?? -1));
  const period = 2 * dashes.reduce((sum, dash) => sum + dash, 0);
  const offset = scale * (lengthAt(place, style["stroke-dashoffset"]) ?? 0);
  // Viewers show a seam at a gap of no length. In a list of odd length each number is a gap in its turn.
  const hasGaps = dashes.some((dash, i) => dash > 0 && (i % 2 === 1 || dashes.length % 2 === 1));
  const isDashed = period > 1e-4 && hasGaps && dashes.every((dash) => dash >= 0);
  const [cap, join] = [CAPS.indexOf(style["stroke-linecap"] ?? ""), JOINS.indexOf(style["stroke-linejoin"] ?? "")];
  const limit = Math.max(1, Number(style["stroke-miterlimit"]) || 4);
  return (
    `${spell([scale * strokeWidth(place)])} w ${Math.max(0, cap)} J ${Math.max(0, join)} j ${spell([limit])} M ` +
    (isDashed ? `[${spell(dashes)}] ${spell([((offset % period) + period) % period])} d ` : "[] 0 d ")
  );
}

function colorIn(canvas: Canvas, text: string, style: Style): Rgba {
  const color = colorOf(/^currentcolor$/i.test(text) ? (style.color ?? "black") : text);
  if (!color) canvas.supplies.omit(`the colour ${text}`);
  else if (text.includes("icc-color("))
    canvas.supplies.omit("the colours of an ICC profile, for which plain ones stand in");
  return color ?? BLACK;
}

function solid([red, green, blue, opacity]: Rgba, role: Role): Ink | undefined {
  const [values, operator] = red === green && green === blue ? [[red], "g"] : [[red, green, blue], "rg"];
  return opacity > 0
    ? { operators: `${spell(values, 4)} ${role === "fill" ? operator : operator.toUpperCase()} `, opacity }
    : undefined;
}

function inkOf(canvas: Canvas, role: Role, place: Place, box: Box): Ink | undefined {
  let text = place.style[role] ?? (role === "fill" ? "black" : "none");
  if (text.startsWith("context-")) {
    text = place.context?.[text.slice("context-".length)] ?? "none";
    if (text.startsWith("url("))
      canvas.supplies.omit("the place of a gradient or pattern that comes through context-fill");
  }
  if (text.startsWith("url(")) {
    const target = canvas.document.target(text);
    const otherwise = text.slice(text.indexOf(")") + 1).trim();
    if (target && /Gradient$|^pattern$/.test(target.name)) {
      const server = serverOf(canvas, target);
      const ink =
        target.name === "pattern"
          ? pattern(canvas, server, role, place, box)
          : gradient(canvas, target.name, server, role, place, box);
      // The colour after the address also stands in for a server that is empty.
      if (ink || childElements(server.holder).length > 0) return ink;
    } else if (!otherwise)
      canvas.supplies.omit(target ? `<${target.name}>` : `the paint ${text}, which it does not have`);
    text = otherwise || "none";
  }
  return /^none$/i.test(text) ? undefined : solid(colorIn(canvas, text, place.style), role);
}

function serverOf({ document, supplies }: Canvas, first: SvgElement): Server {
  const chain = new Set([first]);
  for (const element of chain) {
    const next = document.target(element.attributes.href);
    if (next && /Gradient$|^pattern$/.test(next.name)) chain.add(next);
  }
  if (first.attributes["transform-origin"]) supplies.omit(`the transform-origin of <${first.name}>`);
  const entries = [...chain].reverse().flatMap(({ name, attributes }) => {
    return Object.entries(attributes).filter(([key]) => name === first.name || !GEOMETRY.test(key));
  });
  return {
    attributes: Object.fromEntries(entries),
    holder: [...chain].find((element) => childElements(element).length > 0) ?? first,
  };
}

function patternInk(canvas: Canvas, object: number | string, role: Role): string {
  return `/Pattern ${role === "fill" ? "cs" : "CS"} ${canvas.name("Pattern", object)} ${role === "fill" ? "scn" : "SCN"} `;
}

function ownTransform({ supplies }: Canvas, text: string | undefined): Matrix {
  const matrix = transformOf(text);
  if (matrix[0] * matrix[3] !== matrix[1] * matrix[2]) return matrix;
  supplies.omit("a transform that flattens a gradient or pattern");
  return IDENTITY;
}

const hasArea = (box: Box): boolean => box.right > box.left && box.bottom > box.top;

function gradient(
  canvas: Canvas,
  kind: string,
  { attributes, holder }: Server,
  role: Role,
  place: Place,
  box: Box,
): Ink | undefined {
  let reached = 0;
  const stops = childElements(holder)
    .filter(({ name }) => name === "stop")
    .map((stop) => {
      const style = canvas.styles.inPlace(stop);
      const [red, green, blue, opacity] = colorIn(canvas, style["stop-color"] ?? "black", style);
      reached = Math.max(reached, fraction(stop.attributes.offset, 0));
      return { offset: reached, color: [red, green, blue, opacity * fraction(style["stop-opacity"])] as const };
    });
  const isRelative = attributes.gradientUnits !== "userSpaceOnUse";
  if (stops.length === 0 || (isRelative && !hasArea(box))) return undefined;
  const within: Place = isRelative ? { ...place, viewport: [1, 1] } : place;
  const at = (key: string, usual: string): number =>
    lengthAt(within, attributes[key] ?? usual, /[xy]/.exec(key)?.[0] as "x" | undefined) ?? 0;
  const isLinear = kind === "linearGradient";
  const [from, to] = isLinear
    ? [
        [at("x1", "0"), at("y1", "0")],
        [at("x2", "100%"), at("y2", "0")],
      ]
    : [
        [at("fx", attributes.cx ?? "50%"), at("fy", attributes.cy ?? "50%"), Math.max(0, at("fr", "0"))],
        [at("cx", "50%"), at("cy", "50%"), at("r", "50%")],
      ];
  const last = stops[stops.length - 1];
  if (stops.length === 1 || (isLinear ? `${from}` === `${to}` : to[2] <= 0)) return solid(last.color, role);

  const { spreadMethod } = attributes;
  const placing = compose(ownTransform(canvas, attributes.gradientTransform), isRelative ? boxMatrix(box) : IDENTITY);
  if (`${from}` === `${to}`) canvas.supplies.omit("a radial gradient whose two circles are the same");
  const repeats = spreadMethod === "repeat" || spreadMethod === "reflect";
  const margin = role === "stroke" ? strokeWidth(place) : 0;
  const covered = transform(
    corners([box.left - margin, box.top - margin, box.right + margin, box.bottom + margin]),
    inverse(placing),
  );
  const [start, end] = repeats ? turnsOver(covered, from, to) : [0, 1];
  const coordinates = [start, end].flatMap((t) => from.map((value, i) => value + t * (to[i] - value)));
  // The outermost colours go on beyond the ends, so each needs a stretch that a viewer's 256 samples do not miss.
  const low = !repeats && stops[1].offset === 0 ? 0.001 : 0;
  const high = !repeats && stops[stops.length - 2].offset === 1 ? 0.995 : 1;
  const inner = stops.map(({ color, offset }) => ({ color, offset: Math.max(low, Math.min(high, offset)) }));
  const all = [{ ...stops[0], offset: 0 }, ...inner, { ...last, offset: 1 }];
  const shading = (space: string, part: (color: Rgba) => readonly number[]): string => {
    const spans = all.slice(1).flatMap((stop, i) => (stop.offset - all[i].offset > 1e-6 ? [[all[i], stop]] : []));
    const ramps = spans.map(
      ([a, b]) => `<</FunctionType 2/Domain[0 1]/N 1/C0[${spell(part(a.color), 4)}]/C1[${spell(part(b.color), 4)}]>>`,
    );
    const ramp = stitched(ramps, [0, ...spans.map(([, { offset }]) => offset)], () => "0 1");
    const turns = Array.from({ length: end - start + 1 }, (_, i) => start + i);
    const whole = repeats
      ? stitched(
          turns.slice(1).map(() => ramp),
          turns,
          (i) => (spreadMethod === "reflect" && (start + i) & 1 ? "1 0" : "0 1"),
        )
      : ramp;
    return `<</ShadingType ${isLinear ? 2 : 3}/ColorSpace/${space}/Coords[${spell(coordinates)}]/Domain[${start} ${end}]/Extend[true true]/Function${whole}>>`;
  };
  const matrix = spell(compose(placing, place.matrix));
  const operators = patternInk(
    canvas,
    `<</PatternType 2/Matrix[${matrix}]/Shading${shading("DeviceRGB", (color) => color.slice(0, 3))}>>`,
    role,
  );
  if (stops.every(({ color }) => color[3] === last.color[3])) return { operators, opacity: last.color[3] };
  const opacities = canvas.name(
    "Shading",
    shading("DeviceGray", (color) => color.slice(3)),
  );
  return { operators, opacity: 1, mask: canvas.mask("Luminosity", `${matrix} cm ${opacities} sh`, place) };
}

/** The first and last turn of a gradient that it takes to cover these points. A circle has a radius after its centre. */
function turnsOver(points: readonly number[], from: readonly number[], to: readonly number[]): [number, number] {
  const [dx, dy, growth] = to.map((value, at) => value - from[at]);
  const turns = [0, 2, 4, 6].map((at) => {
    const [x, y] = [points[at] - from[0], points[at + 1] - from[1]];
    return growth === undefined
      ? (x * dx + y * dy) / (dx * dx + dy * dy)
      : Math.hypot(x, y) / Math.max(1e-9, growth - Math.hypot(dx, dy));
  });
  return [
    Math.max(-MOST_REPEATS, Math.floor(Math.min(0, ...turns))),
    Math.min(MOST_REPEATS, Math.ceil(Math.max(1, ...turns))),
  ];
}

/** One function of several, each between two of `edges`. */
function stitched(parts: readonly string[], edges: readonly number[], encode: (index: number) => string): string {
  const domain = spell([edges[0], edges[edges.length - 1]]);
  return `<</FunctionType 3/Domain[${domain}]/Functions[${parts.join("")}]/Bounds[${spell(edges.slice(1, -1))}]/Encode[${parts.map((_, i) => encode(i)).join(" ")}]>>`;
}

function pattern(canvas: Canvas, { attributes, holder }: Server, role: Role, place: Place, box: Box): Ink | undefined {
  const isRelative = attributes.patternUnits !== "userSpaceOnUse";
  const [wide, , , high, left, top] = isRelative ? boxMatrix(box) : IDENTITY;
  const area = areaOf(attributes, isRelative ? { ...place, viewport: [1, 1] } : place, []);
  const [width, height] = [area[2] * wide, area[3] * high];
  if (!(width > 0 && height > 0)) return undefined;
  const viewBox = viewBoxOf({ attributes });
  let matrix: Matrix = IDENTITY;
  if (viewBox) matrix = fitting(viewBox, width, height, attributes.preserveAspectRatio);
  else if (attributes.patternContentUnits === "objectBoundingBox")
    matrix = [box.right - box.left, 0, 0, box.bottom - box.top, 0, 0];
  // PDFium rounds the step up to whole pixels if the box is exactly one step from the origin, and the tiles drift.
  const frame = spell([-width / 1e4, 0, width, height]);
  const { content } = canvas.drawChildren(holder, {
    matrix,
    frame,
    viewport: place.viewport,
    style: canvas.styles.inPlace(holder),
  });
  const corner = translation(left + area[0] * wide, top + area[1] * high);
  const placing = spell(compose(compose(corner, ownTransform(canvas, attributes.patternTransform)), place.matrix));
  const entries = `/PatternType 1/PaintType 1/TilingType 1/BBox[${frame}]/XStep ${spell([width])}/YStep ${spell([height])}/Matrix[${placing}]`;
  return { operators: patternInk(canvas, canvas.stream(entries, content), role), opacity: 1, isTiled: true };
}
