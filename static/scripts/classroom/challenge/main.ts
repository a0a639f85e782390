export function openChallenge(path: string): Promise<void> {
  return Promise.reject(`There is no challenge \`${path}\`.`);
}

export function leaveChallenge(): void {}
