// `#rambase/input`: reads a file as the API would read a body, without loading Nest as the rest of `#rambase` does.
export { decodeBody } from './decode.js';
export { parseJson } from './json.js';
