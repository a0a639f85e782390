// Programs to start from.
import monitorC from "../../templates/monitor.c";
import monitorPascal from "../../templates/monitor.pas";
import exclusionC from "../../templates/mutual-exclusion.c";
import exclusionPascal from "../../templates/mutual-exclusion.pas";
import consumerC from "../../templates/producer-consumer.c";
import consumerPascal from "../../templates/producer-consumer.pas";
import counterC from "../../templates/shared-counter.c";
import counterPascal from "../../templates/shared-counter.pas";
import type { Draft } from "./drafts.js";

export interface Template extends Draft {
  label: string;
}

function inBothStyles(title: string, c: string, pascal: string): Template[] {
  const stem = title.toLowerCase().replaceAll(" ", "-");
  return [
    { label: `${title} (C)`, name: `${stem}.c`, text: c },
    { label: `${title} (Pascal)`, name: `${stem}.pas`, text: pascal },
  ];
}

export const TEMPLATES: Template[] = [
  ...inBothStyles("Mutual exclusion", exclusionC, exclusionPascal),
  ...inBothStyles("Shared counter", counterC, counterPascal),
  ...inBothStyles("Producer and consumer", consumerC, consumerPascal),
  ...inBothStyles("Monitor", monitorC, monitorPascal),
  { label: "Empty, to paste into", name: "program", text: "" },
];

/** A program that the user has put nothing into. */
export function isUntouched({ text }: Draft): boolean {
  return !text.trim() || TEMPLATES.some((template) => template.text === text);
}
