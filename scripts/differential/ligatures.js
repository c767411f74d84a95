/** Fonts with random ligature and kern programs, and words hyphenated in them. */

const LETTERS = [..."abcdefg"];
/** Ligatures only make later characters of this list from earlier ones, so no program loops. */
const CHARACTERS = [...LETTERS, ..."-.uvwxyz"];
const OPERATIONS = "LIG LIG /LIG LIG/ /LIG/ /LIG> LIG/> /LIG/> /LIG/>>";

const name = (character) => `O ${character.charCodeAt(0).toString(8)}`;

/** A property list for `pltotf`. */
export function propertyList(random) {
  const boundary = random.pick(["", "Z", "Z", "g"]);
  const program = (label, rank) => {
    const steps = [...new Set([...CHARACTERS, boundary])]
      .filter((right) => right !== "" && random.chance(0.25))
      .map((right) => {
        const results = CHARACTERS.slice(Math.max(rank, CHARACTERS.indexOf(right)) + 1);
        if (results.length === 0 || random.chance(0.4)) return `(KRN ${name(right)} R 0.${random.between(0, 3)})`;
        return `(${random.pick(OPERATIONS)} ${name(right)} ${name(random.pick(results))})`;
      });
    return steps.length === 0 ? "" : `(LABEL ${label}) ${steps.join(" ")} (STOP)\n`;
  };
  const programs = CHARACTERS.map((left, rank) => program(name(left), rank));
  return `(DESIGNSIZE R 10.0) (FONTDIMEN (SPACE R 0.3) (STRETCH R 0.3))
${boundary && `(BOUNDARYCHAR ${name(boundary)})`}
(LIGTABLE ${random.maybe(0.6, program("BOUNDARYCHAR", -1))}${programs.join("")})
${CHARACTERS.map((character) => `(CHARACTER ${name(character)} (CHARWD R 0.5))`).join("\n")}\n`;
}

export function ligatures(random, fontName) {
  const letters = () => random.repeat(1, 9, () => random.pick(LETTERS));
  const edge = () => random.maybe(0.3, () => random.pick([".", "-", "\\noboundary ", "{\\tenrm(}", "{}"]));
  const words = Array.from({ length: 12 }, letters);
  const exceptions = words.map((word) => [...word].map((letter) => letter + random.maybe(0.4, "-")).join(""));
  const text = words.map((word) => edge() + word + edge()).join("\\space ");
  return `\\font\\subject=${fontName} \\subject\\hyphenchar\\subject=${random.pick("45 45 45 97 63")}
    \\language7 \\lefthyphenmin1 \\righthyphenmin1 \\hyphenation{${exceptions.join(" ")}}
    \\setbox0\\vbox{\\pretolerance-1 \\hsize${random.pick("60 2000")}pt \\noindent\\hskip0pt ${text}}\\showbox0 `;
}
