/**
 * Where each parameter sits in its table. Format snapshots store these numbers: add new ones at the end of their list,
 * and never reorder.
 */

export const enum Slot {
  /** Register `n` of a class is at `Slot.Registers + n`, after that class's parameters. */
  Registers = 256,
}

/** Slots of `State.integers`. */
export const enum Int {
  Pretolerance,
  Tolerance,
  LinePenalty,
  HyphenPenalty,
  ExHyphenPenalty,
  ClubPenalty,
  WidowPenalty,
  DisplayWidowPenalty,
  BrokenPenalty,
  BinOpPenalty,
  RelPenalty,
  PreDisplayPenalty,
  PostDisplayPenalty,
  InterLinePenalty,
  DoubleHyphenDemerits,
  FinalHyphenDemerits,
  AdjDemerits,
  Mag,
  DelimiterFactor,
  Looseness,
  Time,
  Day,
  Month,
  Year,
  ShowBoxBreadth,
  ShowBoxDepth,
  HBadness,
  VBadness,
  Pausing,
  TracingOnline,
  TracingMacros,
  TracingStats,
  TracingParagraphs,
  TracingPages,
  TracingOutput,
  TracingLostChars,
  TracingCommands,
  TracingRestores,
  UcHyph,
  OutputPenalty,
  MaxDeadCycles,
  HangAfter,
  FloatingPenalty,
  GlobalDefs,
  Fam,
  EscapeChar,
  DefaultHyphenChar,
  DefaultSkewChar,
  EndLineChar,
  NewLineChar,
  Language,
  LeftHyphenMin,
  RightHyphenMin,
  HoldingInserts,
  ErrorContextLines,
  TracingAssigns,
  TracingGroups,
  TracingIfs,
  TracingScanTokens,
  TracingNesting,
  PreDisplayDirection,
  LastLineFit,
  SavingVDiscards,
  SavingHyphCodes,
  TextDirection,
  ParDirection,
  ColonDivision,
  ByteCharacters,
}

/** Slots of `State.dimensions`. */
export const enum Dimen {
  ParIndent,
  MathSurround,
  LineSkipLimit,
  HSize,
  VSize,
  MaxDepth,
  SplitMaxDepth,
  BoxMaxDepth,
  HFuzz,
  VFuzz,
  DelimiterShortfall,
  NullDelimiterSpace,
  ScriptSpace,
  PreDisplaySize,
  DisplayWidth,
  DisplayIndent,
  OverfullRule,
  HangIndent,
  HOffset,
  VOffset,
  EmergencyStretch,
  PageWidth,
  PageHeight,
  HOrigin,
  VOrigin,
}

/** Slots of `State.skips`. */
export const enum Skip {
  LineSkip,
  BaselineSkip,
  ParSkip,
  AboveDisplaySkip,
  BelowDisplaySkip,
  AboveDisplayShortSkip,
  BelowDisplayShortSkip,
  LeftSkip,
  RightSkip,
  TopSkip,
  SplitTopSkip,
  TabSkip,
  SpaceSkip,
  XSpaceSkip,
  ParFillSkip,
}

/** Slots of `State.muSkips`. */
export const enum MuSkip {
  Thin,
  Medium,
  Thick,
}

/** Slots of `State.tokenLists`. */
export const enum Toks {
  Output,
  EveryPar,
  EveryMath,
  EveryDisplay,
  EveryHBox,
  EveryVBox,
  EveryJob,
  EveryCr,
  ErrHelp,
  EveryEof,
}

/** Slots of `State.shapes`. A paragraph shape is an indent and a width for each line. */
export const enum Shape {
  Paragraph,
  InterLinePenalties,
  ClubPenalties,
  WidowPenalties,
  DisplayWidowPenalties,
}
