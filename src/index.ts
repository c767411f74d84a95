export type { Diagnostic, MacroFrame, Span } from "./diagnostics/diagnostic.ts";
export type { Limits } from "./diagnostics/limits.ts";
export { renderDiagnostic } from "./diagnostics/render.ts";
export type {
  Arguments,
  BoxNode,
  BoxSize,
  DiscretionaryNode,
  FontInfo,
  GlueNode,
  GlyphNode,
  KernNode,
  NewList,
  NewNode,
  OpaqueNode,
  PenaltyNode,
  Plugin,
  PluginCommand,
  PluginDefinition,
  PluginHooks,
  PluginJob,
  PluginNode,
  RuleNode,
} from "./engine/plugins/types.ts";
export type { Area, CompareOptions, Comparison, Finding } from "./golden/types.ts";
export { comparePdfs } from "./library/compare.ts";
export type { Content, CustomHost, DiskHost, Document, TypesetOptions, TypesetResult } from "./library/types.ts";
export { Typesetter, typeset } from "./library/typesetter.ts";
export type { TraceChange, TraceEvent, TraceFilter, TracePlace } from "./trace/events.ts";
