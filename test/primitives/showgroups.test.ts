import { expect, test } from "vitest";
import { printed, tex } from "../support.ts";

/** What opened each group, outermost first. */
const openers = (source) =>
  Array.from(printed(source).matchAll(/line \d+ \((.*)\)/g), ([, text]) => text)
    .reverse()
    .join(" ");

test.each([
  [
    tex`\global\setbox3\hbox to5pt{\hss\raise2pt\vtop spread1pt{\vfil\begingroup{\showgroups}\endgroup}}`,
    tex`\global\setbox3=\hbox to5.0pt{ \raise2.0pt\vtop spread1.0pt{ \begingroup {`,
  ],
  [
    tex`a\vadjust{\moveleft1pt\hbox{\discretionary{}{\showgroups}{}}}`,
    tex`\vadjust{ \moveleft1.0pt\hbox{ \discretionary{}{`,
  ],
  [tex`\halign{#\cr\showgroups\cr}`, tex`\halign{ align entry`],
  [tex`\halign{#\cr\noalign{\showgroups}}`, tex`\halign{ \cr \noalign{`],
  [tex`$$\eqno\left(\middle|\mathchoice{}{\showgroups}{}{}\right)$$`, tex`$$ \eqno \middle \mathchoice{}{`],
])("names what opened each group (%#)", (source, expected) => {
  expect(openers(source)).toBe(expected);
});
