/** One font as HarfBuzz sees it. Lengths are in the font's units. */
import { latin1Text } from "../../../base/latin1.ts";
import type { Location } from "../../../codecs/fonts/opentype/survey.ts";
import { type HarfBuzz, tagNumber } from "./harfbuzz.ts";
import type { Shaping } from "./request.ts";

export interface ShapedGlyph {
  readonly glyph: number;
  /** The index of the first character of those that it and its like stand for together. */
  readonly cluster: number;
  advance: number;
  xOffset: number;
  yOffset: number;
}

export interface GlyphMetrics {
  readonly advance: number;
  readonly left: number;
  readonly top: number;
  readonly bottom: number;
  readonly right: number;
}

/** Text that goes one way. What lies around it in `codes` has a say in how its letters join. */
export interface Stretch {
  readonly codes: readonly number[];
  readonly from?: number;
  readonly to?: number;
  /** An OpenType tag; undefined leaves it to be found from the text. */
  readonly script: string | undefined;
  readonly rightToLeft: boolean;
}

const enum Direction {
  LeftToRight = 4,
  RightToLeft,
  Downwards,
}

/** The cluster level at which a mark that stays in its place is a cluster of its own. */
const MONOTONE_CHARACTERS = 1;
/** The size of both `hb_glyph_info_t` and `hb_glyph_position_t`. */
const RECORD = 20;
/** The size of `hb_font_extents_t`. */
const FONT_EXTENTS = 48;
const LONGEST_NAME = 128;

export class Shaper {
  readonly face: number;
  readonly font: number;
  private readonly buffer: number;

  constructor(
    readonly hb: HarfBuzz,
    bytes: Uint8Array,
    index: number,
    location: Location,
  ) {
    const { c } = hb;
    this.face = c.hb_face_create(hb.blob(bytes), index);
    this.font = c.hb_font_create(this.face);
    this.buffer = c.hb_buffer_create();
    hb.releaseWith(this, "hb_face_destroy", this.face);
    hb.releaseWith(this, "hb_font_destroy", this.font);
    hb.releaseWith(this, "hb_buffer_destroy", this.buffer);
    const settings = Object.entries(location);
    const at = hb.words(settings.flatMap(([tag]) => [tagNumber(tag), 0]));
    for (const [i, [, value]] of settings.entries()) hb.view.setFloat32(at + 8 * i + 4, value, true);
    if (settings.length > 0) c.hb_font_set_variations(this.font, at, settings.length);
  }

  /** 0 if the font lacks the character. */
  glyphOf(code: number): number {
    const at = this.hb.room(4);
    return this.hb.c.hb_font_get_nominal_glyph(this.font, code, at) ? this.hb.int(at) : 0;
  }

  /** The first and the last character that the font has. */
  characterRange(): [number, number] {
    const { hb } = this;
    const set = hb.c.hb_set_create();
    hb.c.hb_face_collect_unicodes(this.face, set);
    const count = hb.c.hb_set_get_population(set);
    const at = hb.room(4 * count);
    hb.c.hb_set_next_many(set, -1, at, count);
    hb.c.hb_set_destroy(set);
    return count === 0 ? [0, 0] : [hb.int(at), hb.int(at + 4 * count - 4)];
  }

  /** Undefined if its outline cannot be read. */
  metrics(glyph: number): GlyphMetrics | undefined {
    const { hb } = this;
    const advance = hb.c.hb_font_get_glyph_h_advance(this.font, glyph);
    const at = hb.room(16);
    if (!hb.c.hb_font_get_glyph_extents(this.font, glyph, at)) return undefined;
    const [left, top] = [hb.int(at), hb.int(at + 4)];
    return { advance, left, top, right: left + hb.int(at + 8), bottom: top + hb.int(at + 12) };
  }

  ascent(): number {
    const at = this.hb.room(FONT_EXTENTS);
    this.hb.c.hb_font_get_h_extents(this.font, at);
    return this.hb.int(at);
  }

  /** Empty if it has none. */
  glyphName(glyph: number): string {
    const at = this.hb.room(LONGEST_NAME);
    this.hb.c.hb_font_glyph_to_string(this.font, glyph, at, LONGEST_NAME);
    return latin1Text(this.hb.bytes(at, LONGEST_NAME)).replace(/^gid\d+\0.*|\0.*/s, "");
  }

  /** 0 if none has the name. */
  glyphNamed(name: string): number {
    const at = this.text(name.slice(0, LONGEST_NAME));
    const result = at + LONGEST_NAME;
    return this.hb.c.hb_font_get_glyph_from_name(this.font, at, -1, result) ? this.hb.int(result) : 0;
  }

  /** How many features HarfBuzz finds in GSUB or GPOS: none, if it has set the table aside as unsound. */
  featureCount(table: string): number {
    return this.hb.c.hb_ot_layout_table_get_feature_tags(this.face, tagNumber(table), 0, 0, 0);
  }

  /** The glyphs come from left to right. Those of vertical text come from the top, with offsets from the column's axis. */
  shape({ codes, from = 0, to = codes.length, script, rightToLeft }: Stretch, shaping: Shaping): ShapedGlyph[] {
    const { hb, buffer } = this;
    const { c } = hb;
    const { language, isVertical } = shaping;
    c.hb_buffer_clear_contents(buffer);
    c.hb_buffer_set_cluster_level(buffer, MONOTONE_CHARACTERS);
    c.hb_buffer_add_codepoints(buffer, hb.words(codes), codes.length, from, to - from);
    const direction = isVertical ? Direction.Downwards : rightToLeft ? Direction.RightToLeft : Direction.LeftToRight;
    c.hb_buffer_set_direction(buffer, direction);
    const tag = shaping.script ?? script;
    if (tag) c.hb_buffer_set_script(buffer, c.hb_ot_tag_to_script(tagNumber(tag)));
    c.hb_buffer_guess_segment_properties(buffer);
    // Set last, so that no guess from the machine's locale stands.
    c.hb_buffer_set_language(buffer, language ? c.hb_ot_tag_to_language(tagNumber(language)) : 0);
    const features: number[] = [];
    for (const feature in shaping.features) features.push(tagNumber(feature), Number(shaping.features[feature]), 0, -1);
    c.hb_shape(this.font, buffer, hb.words(features), features.length / 4);

    const count = c.hb_buffer_get_length(buffer);
    const infos = c.hb_buffer_get_glyph_infos(buffer, 0);
    const positions = c.hb_buffer_get_glyph_positions(buffer, 0);
    const { view } = hb;
    const glyphs: ShapedGlyph[] = [];
    for (let at = 0; at < RECORD * count; at += RECORD) {
      glyphs.push({
        glyph: view.getInt32(infos + at, true),
        cluster: view.getInt32(infos + at + 8, true),
        advance: isVertical ? 0 - view.getInt32(positions + at + 4, true) : view.getInt32(positions + at, true),
        xOffset: view.getInt32(positions + at + 8, true),
        yOffset: view.getInt32(positions + at + 12, true),
      });
    }
    return glyphs;
  }

  private text(text: string): number {
    const at = this.hb.room(LONGEST_NAME + 4);
    for (let i = 0; i <= text.length; i++) this.hb.view.setUint8(at + i, text.charCodeAt(i) || 0);
    return at;
  }
}
