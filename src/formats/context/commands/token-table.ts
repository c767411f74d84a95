/**
 * The tables of `\luatokentable`, in LuaMetaTeX's terms: each token is a command and a value that tells those of a command
 * apart. The first column is the token's place in its list, which is all the address that it has in lltex.
 */
import { hex } from "../../../base/integers.ts";
import type { Tex } from "../../../engine/tex.ts";
import { type Meaning, Prefix, Quantity, Role } from "../../../language/state/meaning.ts";
import { Slot } from "../../../language/state/parameters.ts";
import {
  Cat,
  categoryOf,
  codeOf,
  isNumbered,
  Tok,
  type Token,
  type TokenList,
} from "../../../language/syntax/tokens.ts";

/** A command's number and name, and a value. */
type Code = readonly [command: number | "", name: string, value: number | ""];

/** What `token.getprimitives` of LuaMetaTeX 2.11.08 gives for the primitives that lltex has. */
const PRIMITIVES = `
16 relax: relax=0 norelax=1 noarguments=3
18 end_template: span=1 omit=2 aligncontent=3 noalign=4 realign=5 cr=6 crcr=7
22 end_paragraph: par=0
23 end_job: end=0 dump=1
24 delimiter_number: delimiter=0 Udelimiter=1
25 char_number: char=0
26 math_char_number: mathchar=0 Umathchar=1
27 mark: mark=0 marks=1 clearmarks=2 flushmarks=3
29 xray: show=0 showbox=1 showthe=2 showlists=3 showgroups=4 showtokens=7 showifs=8
31 make_box: box=0 copy=1 lastbox=3 tsplit=4 vsplit=5 dsplit=6 tpack=7 vpack=8 hpack=10 vtop=11 vbox=12 dbox=13
  hbox=14 insertbox=23 insertcopy=24 localleftboxbox=25 localrightboxbox=26 localmiddleboxbox=27
32 hmove: moveright=0 moveleft=1
33 vmove: lower=0 raise=1
34 un_hbox: unhbox=0 unhcopy=1
35 un_vbox: unvbox=0 unvcopy=1 insertunbox=23 insertuncopy=24 pagediscards=28 splitdiscards=29
36 remove_item: unkern=0 unpenalty=1 unskip=2
37 hskip: hfil=0 hfill=1 hss=2 hfilneg=3 hskip=4
38 vskip: vfil=0 vfill=1 vss=2 vfilneg=3 vskip=4
39 mskip: mskip=0
40 kern: kern=0
41 mkern: mkern=0
42 leader: leaders=0 cleaders=1 xleaders=2
43 legacy: shipout=0
44 local_box: localleftbox=0 localrightbox=1 localmiddlebox=2 resetlocalboxes=4
45 halign: halign=0
46 valign: valign=0
47 vrule: vrule=0 novrule=1
48 hrule: hrule=0
49 insert: insert=0
50 vadjust: vadjust=0
51 ignore_something: ignorespaces=0 ignorepars=1 ignorearguments=2 ignoreupto=3 ignorenestedupto=4
52 after_something: aftergroup=0 aftergrouped=1 afterassignment=2 afterassigned=3 atendofgroup=4 atendofgrouped=5
  atendoffile=6 atendoffiled=7
53 penalty: penalty=0
54 begin_paragraph: noindent=0 indent=1 quitvmode=2
55 italic_correction: /=0
56 accent: accent=0
57 math_accent: mathaccent=0 Umathaccent=1
58 discretionary: discretionary=0 -=1
59 equation_number: leqno=0 eqno=1
60 math_fence: left=1 middle=2 right=3
61 math_component: mathord=0 mathop=1 mathbin=2 mathrel=3 mathopen=4 mathclose=5 mathpunct=6 mathinner=8 underline=9
  overline=10
62 math_modifier: displaylimits=0 limits=1 nolimits=2
63 math_fraction: above=0 abovewithdelims=1 over=2 overwithdelims=3 atop=4 atopwithdelims=5
64 math_choice: mathchoice=0
65 vcenter: vcenter=0
66 case_shift: lowercase=0 uppercase=1
67 message: message=0 errmessage=1
68 catcode_table: savecatcodetable=0 initcatcodetable=2
69 end_local: endlocalcontrol=0
73 begin_group: begingroup=0 beginsimplegroup=1 beginmathgroup=2
74 end_group: endgroup=0 endsimplegroup=1 endmathgroup=2
76 boundary: noboundary=0 pageboundary=5
77 math_radical: radical=0 Uradical=1
78 math_script: nonscript=0
80 end_cs_name: endcsname=0
82 some_item: lastpenalty=0 lastkern=1 lastskip=2 lastnodetype=4 inputlineno=6 badness=7 currentgrouplevel=14
  currentgrouptype=15 currentiflevel=17 currentiftype=18 currentifbranch=19 gluestretchorder=20 glueshrinkorder=21
  fontid=22 fontcharwd=25 fontcharht=26 fontchardp=27 fontcharic=28 mathstyle=47 lastarguments=65 parametercount=66
  parameterindex=67 insertprogress=68 leftmarginkern=69 rightmarginkern=70 parshapelength=71 parshapeindent=72
  parshapedimen=73 gluestretch=77 glueshrink=78 mutoglue=79 gluetomu=80 numexpr=81 floatexpr=82 dimexpr=83 glueexpr=84
  muexpr=85 numexpression=86 dimexpression=87 lastchknumber=90 lastchkdimension=91 previousloopiterator=101
  currentloopiterator=102 currentloopnesting=103 lastloopiterator=104
83 internal_toks: output=0 everypar=1 everymath=4 everydisplay=5 everyhbox=6 everyvbox=7 everyjob=9 everycr=10
  everytab=11 errhelp=12 everyeof=14
85 internal_integer: binoppenalty=39 catcodetable=39 endlinechar=39 eufactor=39 language=39 localbrokenpenalty=39
  localinterlinepenalty=39 newlinechar=39 overloadmode=39 pardirection=39 pretolerance=39 relpenalty=39 setfontid=39
  setlanguage=39 textdirection=39 uchyph=39 tolerance=40 linepenalty=41 hyphenpenalty=42 exhyphenpenalty=43
  clubpenalty=44 widowpenalty=45 displaywidowpenalty=46 brokenpenalty=47 predisplaypenalty=48 postdisplaypenalty=49
  interlinepenalty=55 doublehyphendemerits=56 finalhyphendemerits=57 adjdemerits=58 delimiterfactor=60 looseness=61
  time=62 day=63 month=64 year=65 showboxbreadth=66 showboxdepth=67 hbadness=69 vbadness=70 pausing=73
  tracingonline=74 tracingmacros=75 tracingstats=76 tracingparagraphs=77 tracingpages=78 tracingoutput=80
  tracinglostchars=81 tracingcommands=82 tracingrestores=83 tracingassigns=84 tracinggroups=85 tracingifs=86
  tracingnesting=90 tracingalignments=91 tracingmarks=93 tracingexpressions=96 outputpenalty=107 maxdeadcycles=108
  hangafter=109 floatingpenalty=110 globaldefs=111 fam=112 escapechar=113 spacechar=114 defaulthyphenchar=115
  defaultskewchar=116 lefthyphenmin=117 righthyphenmin=118 holdinginserts=119 errorcontextlines=121 nospaces=122
  predisplaydirection=132 lastlinefit=133 savingvdiscards=134 savinghyphcodes=135 automigrationmode=158
91 internal_dimension: parindent=0 mathsurround=1 lineskiplimit=2 hsize=3 vsize=4 maxdepth=5 splitmaxdepth=6
  boxmaxdepth=7 hfuzz=8 vfuzz=9 delimitershortfall=10 nulldelimiterspace=11 scriptspace=12 predisplaysize=13
  displaywidth=14 displayindent=15 overfullrule=16 hangindent=17 emergencystretch=18 tabsize=23
93 internal_glue: lineskip=3 baselineskip=4 parskip=5 abovedisplayskip=6 belowdisplayskip=7 abovedisplayshortskip=8
  belowdisplayshortskip=9 leftskip=10 rightskip=11 topskip=12 splittopskip=14 tabskip=17 spaceskip=18 xspaceskip=19
  parfillskip=21
95 internal_muglue: thinmuskip=3 medmuskip=4 thickmuskip=5
99 font_property: hyphenchar=0 skewchar=1 lpcode=2 rpcode=3 efcode=4 fontdimen=6
100 auxiliary: spacefactor=0 prevdepth=1 prevgraf=2 interactionmode=3 insertmode=4
101 hyphenation: hyphenation=0 patterns=1
102 page_property: pagegoal=0 pagevsize=1 pagetotal=2 pagedepth=3 deadcycles=7 insertpenalties=8 insertheights=9
  insertstoring=10 insertdistance=11 insertmultiplier=12 insertlimit=13 insertstorage=14 insertpenalty=15
  insertmaxdepth=16 insertheight=17 insertdepth=18 insertwidth=19 pagestretch=25 pagefilstretch=27 pagefillstretch=28
  pagefilllstretch=29 pageshrink=30
103 box_property: wd=0 ht=1 dp=2 boxdirection=3 boxgeometry=4 boxorientation=5 boxanchor=6 boxanchors=7 boxsource=8
  boxtarget=9 boxxoffset=10 boxyoffset=11 boxxmove=12 boxymove=13 boxtotal=14 boxshift=15 boxattribute=26
  boxvadjust=27
104 specification: clubpenalties=0 displaywidowpenalties=0 interlinepenalties=0 parshape=0 widowpenalties=0
105 define_char_code: catcode=0 lccode=1 uccode=2 sfcode=3 hccode=4 amcode=6 mathcode=8 Umathcode=9 delcode=10
  Udelcode=11
106 define_family: textfont=0 scriptfont=1 scriptscriptfont=2
107 math_parameter: Umathaccentbaseheight=3 Umathaccentbasedepth=4 Umathextrasupspace=73 Umathextrasubspace=74
108 math_style: displaystyle=0 textstyle=2 scriptstyle=4 scriptscriptstyle=6
109 set_font: nullfont=0
110 define_font: font=0
120 association: associateunit=0
121 interaction: batchmode=0 nonstopmode=1 scrollmode=2 errorstopmode=3
122 register: float=0 count=1 attribute=2 dimen=3 skip=4 muskip=5 toks=6
123 combine_toks: etoks=0 toksapp=1 etoksapp=2 tokspre=3 etokspre=4 xtoks=5 gtoksapp=6 xtoksapp=7 gtokspre=8
  xtokspre=9
124 arithmic: advance=0 advanceby=1 multiply=2 multiplyby=3 divide=4 edivide=5 rdivide=6 divideby=7 edivideby=8
  rdivideby=9
125 prefix: frozen=0 permanent=1 immutable=2 mutable=3 noaligned=4 instance=5 untraced=6 global=7 tolerant=8
  protected=9 overloaded=10 aliased=11 immediate=12 semiprotected=14 enforced=15 constant=18 retained=19
  constrained=20 long=21 outer=22
126 let: glet=0 let=1 futurelet=2 futuredef=3 letcharcode=4 swapcsvalues=5 letprotected=6 unletprotected=7 letfrozen=8
  unletfrozen=9 gletcsname=10 letcsname=11 glettonothing=12 lettonothing=13 lettolastnamedcs=14
127 shorthand_def: chardef=0 mathchardef=1 Umathchardef=2 countdef=4 attributedef=5 dimendef=6 skipdef=7 muskipdef=8
  toksdef=9 floatdef=10 integerdef=12 dimensiondef=13 gluespecdef=14 mugluespecdef=15 positdef=16 parameterdef=17
128 def: edef=0 def=1 xdef=2 gdef=3 edefcsname=4 defcsname=5 xdefcsname=6 gdefcsname=7 cdef=8 cdefcsname=9
129 set_box: setbox=0
131 expand_after: expandafter=0 unless=1 futureexpand=2 futureexpandis=3 futureexpandisap=4 expandafterspaces=5
  expandafterpars=6 expandtoken=7 expandcstoken=8 expand=9 expandtoks=10 semiexpand=12 expandedafter=13
  expandparameter=14
132 no_expand: noexpand=0
133 input: input=0 eofinput=1 endinput=2 scantokens=3 scantextokens=5 tokenized=6 retokenized=7 quitloop=8
  quitloopnow=9
136 begin_local: beginlocalcontrol=0 localcontrol=1 localcontrolled=2 localcontrolledloop=3 expandedloop=4
  unexpandedloop=5 localcontrolledrepeat=6 expandedrepeat=7 unexpandedrepeat=8 localcontrolledendless=9
  expandedendless=10 unexpandedendless=11
137 if_test: fi=2 else=3 or=4 orelse=5 orunless=6 if=7 ifcat=8 ifnum=9 ifabsnum=10 ifzeronum=11 ifintervalnum=12
  iffloat=13 ifabsfloat=14 ifzerofloat=15 ifintervalfloat=16 ifdim=17 ifabsdim=18 ifzerodim=19 ifintervaldim=20
  ifodd=21 ifvmode=22 ifhmode=23 ifmmode=24 ifinner=25 ifvoid=26 ifhbox=27 ifvbox=28 iftok=29 ifcstok=30 ifx=31
  iftrue=32 iffalse=33 ifchknum=34 ifchknumber=35 ifchknumexpr=36 ifnumval=37 ifcmpnum=38 ifchkdim=39
  ifchkdimension=40 ifchkdimexpr=41 ifdimval=42 ifcmpdim=43 ifcase=44 ifdefined=45 ifcsname=46 ifincsname=47
  iffontchar=48 ifcondition=49 ifflags=50 ifempty=51 ifrelax=52 ifboolean=53 ifnumexpression=54 ifdimexpression=55
  iflastnamedcs=56 ifmathparameter=57 ifmathstyle=58 ifarguments=59 ifparameters=60 ifparameter=61 ifhastok=62
  ifhastoks=63 ifhasxtoks=64 ifhaschar=65 ifinsert=66 ifinalignment=67 ifcramped=68 iflist=69
138 cs_name: csname=0 lastnamedcs=1 begincsname=2
139 convert: number=0 tointeger=1 tohexadecimal=2 toscaled=3 tosparsescaled=4 todimension=5 tosparsedimension=6
  expanded=12 semiexpanded=13 string=14 csstring=15 csnamestring=17 detokenized=18 detokened=19 romannumeral=20
  meaning=21 meaningfull=22 meaningless=23 meaningasis=24 meaningful=25 meaningles=26 tocharacter=27 fontname=29
  jobname=31
140 the: the=0 thewithoutunit=1 detokenize=2 expandeddetokenize=3 unexpanded=6
141 get_mark: currentmarks=0 topmarks=1 firstmarks=2 botmarks=3 splitfirstmarks=4 splitbotmarks=5 topmark=6
  firstmark=7 botmark=8 splitfirstmark=9 splitbotmark=10`;

const CATEGORIES =
  "escape,left brace,right brace,math shift,alignment tab,end line,parameter,superscript,subscript,ignore,spacer,letter,other char";

/** The commands of the names that `\integerdef`, `\chardef` and their kin make, by lltex's names for them. */
const SHORTHANDS: Readonly<Record<string, readonly [number, string]>> = {
  "given character": [81, "char given"],
  "font selector": [109, "set font"],
  "constant integer": [111, "integer"],
  "constant posit": [112, "posit"],
  "constant dimension": [113, "dimension"],
  "constant gluespec": [114, "gluespec"],
  "constant mugluespec": [115, "mugluespec"],
};

const REGISTERS: Readonly<Partial<Record<Quantity, readonly [number, string]>>> = {
  [Quantity.Tokens]: [84, "register toks"],
  [Quantity.Integer]: [86, "register integer"],
  [Quantity.Float]: [90, "register posit"],
  [Quantity.Dimension]: [92, "register dimension"],
  [Quantity.Glue]: [94, "register glue"],
  [Quantity.MuGlue]: [96, "register muglue"],
};

function primitiveCode(name: string): Code | undefined {
  for (const [, command, kind, members] of PRIMITIVES.matchAll(/^(\d+) (\w+):(.*(?:\n .*)*)/gm)) {
    const member = members.split(/\s+/).find((each) => each.startsWith(`${name}=`));
    if (member) return [Number(command), kind.replaceAll("_", " "), Number(member.slice(name.length + 1))];
  }
  return undefined;
}

function callCode(prefixes: Prefix): Code {
  const protection = prefixes & Prefix.SemiProtected ? 2 : prefixes & Prefix.Protected ? 1 : 0;
  const name = `${["", "protected ", "semi protected "][protection]}call`;
  if (prefixes & Prefix.Tolerant) return [146 + protection, `tolerant ${name}`, 0];
  return prefixes & Prefix.Constant ? [145, "constant call", 0] : [142 + protection, name, 0];
}

function characterCode(token: Token): Code {
  return [categoryOf(token), CATEGORIES.split(",")[categoryOf(token)], codeOf(token)];
}

/** A command that LuaMetaTeX lacks has no numbers. */
function meaningCode({ role, command, value, macro }: Meaning): Code {
  if (macro !== null) return callCode(macro.prefixes);
  if (role === Role.Undefined) return [130, "undefined cs", 0];
  if (role === Role.Character) return characterCode(value);
  if (command.name in SHORTHANDS) return [...SHORTHANDS[command.name], value];
  const register = command.name.endsWith(" register") && REGISTERS[command.quantity];
  if (register) return [...register, (value - Slot.Registers) % Slot.Hidden];
  return primitiveCode(command.name) ?? ["", "lltex primitive", ""];
}

/** `number` is that of the last parameter so far. */
function describe({ state }: Tex, token: Token, number: number): (string | number)[] {
  if (token < 0) return [21, -token, "parameter reference"];
  if (token >= Tok.Name) {
    const [command, name, value] = meaningCode(state.meaningOf(token));
    return [command, value, name, "", "", state.names.text(token)];
  }
  const isPlainParameter = token >= Tok.Match && token < Tok.Specifier;
  const character = isPlainParameter ? hex(number, 1) : String.fromCodePoint(codeOf(token));
  if (token >= Tok.Match) return [19, character.charCodeAt(0), "match", "", "", `argument ${character}`];
  const [command, name, value] = characterCode(token);
  return [command, value, name, ...(categoryOf(token) < Cat.Letter ? [] : [character, `U+${hex(codeOf(token), 5)}`])];
}

/** Reads a text in braces, a token register or any other name. `flagsOf` gives the words for a name's flags. */
export function tokenTable(tex: Tex, flagsOf: (token: Token) => string[]): { title: string; rows: string[][] } {
  const { input, scan, state } = tex;
  const first = input.next();
  const meaning = state.meaningOf(first);
  const table = (title: string, body: TokenList, parameters: TokenList = []): ReturnType<typeof tokenTable> => {
    let count = 0;
    const rowsOf = (tokens: TokenList): (string | number)[][] =>
      tokens.map((token) => describe(tex, token, isNumbered(token) ? ++count : count));
    const all = [...rowsOf(parameters), ...(parameters.length > 0 ? [[20, 0, "end match"]] : []), ...rowsOf(body)];
    return { title, rows: all.map((row, at) => [at + 1, ...row].map(String)) };
  };
  if (first < Tok.EndGroup) {
    input.back(first);
    return table("given token list:", scan.text());
  }
  const name = first < Tok.Name ? tex.print.string(first) : state.names.text(first);
  if (meaning.command.quantity === Quantity.Tokens) {
    const kind = meaning.command.describe ? "token register" : "internal token variable";
    return table(`${kind}: ${name}`, scan.read(meaning) as TokenList);
  }
  const title = [...flagsOf(first), `control sequence: ${name}`].join(" ");
  return table(title, meaning.macro?.body ?? [first], meaning.macro?.parameters);
}
