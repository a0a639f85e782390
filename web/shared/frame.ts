// Whether the page is a guest. page/boot.ts marks an embed, and a single file comes marked.

/** It is embedded or saved as one file. */
export const isFramed = (): boolean => "frame" in document.documentElement.dataset;
export const isEmbedded = (): boolean => document.documentElement.dataset.frame === "embed";
