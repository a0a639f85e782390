// A solution as a link. It carries the attempt and no claim about it: whoever opens it has it judged again.
import { pack, siteAddress, unpack } from "../link.js";
import type { Attempt } from "./judge.js";

export function packSolution(challenge: string, { source, schedule, answers }: Attempt): Promise<string> {
  return pack({ challenge, source, schedule, answers });
}

export function solutionLink(id: string, packed: string): string {
  return siteAddress(`#/challenge/${id}/${packed}`);
}

/** Rejects with a sentence. */
export async function unpackSolution(id: string, packed: string): Promise<Attempt> {
  const { challenge, source, schedule, answers } = await unpack(packed);
  if (challenge !== id) throw "This link proves nothing: what it holds is not a solution of the challenge that it names.";
  const attempt = { source, schedule, answers };
  if (!isAttempt(attempt)) throw "This link proves nothing: what it holds is not a solution.";
  return attempt;
}

/** Whether each field that it has is of the right kind. */
export function isAttempt(fields: { [Name in keyof Attempt]?: unknown }): fields is Attempt {
  const { source, schedule, moment, answers } = fields;
  const isText = (value: unknown): boolean => value === undefined || (typeof value === "string" && !/\p{Surrogate}/u.test(value));
  const isAnswer = ([key, value]: [string, unknown]): boolean => isText(key) && typeof value === "boolean";
  const isSheet = answers === undefined || (answers?.constructor === Object && Object.entries(answers).every(isAnswer));
  const isMoment = moment === undefined || (Number.isInteger(moment) && (moment as number) > 0 && (moment as number) < 2 ** 31);
  return isText(source) && isText(schedule) && isMoment && isSheet;
}
