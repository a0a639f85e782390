// esbuild turns these files into strings.
declare module "*.c" {
  const text: string;
  export default text;
}
declare module "*.pas" {
  const text: string;
  export default text;
}
declare module "*.css" {
  const text: string;
  export default text;
}
