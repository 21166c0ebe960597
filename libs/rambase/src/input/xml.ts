import { SaxesParser } from 'saxes';
import { assertMemoryFor } from '#runtime';
import { WireError } from '../wire-error.js';
import { Elements, MAX_DEPTH } from './tree.js';

type Attributes = Record<string, string | undefined>;

/** Names come without their prefixes. `text` is what stands directly in the element. */
export interface XmlVisitor {
  open?(name: string, attributes: Attributes, parent: string): void;
  close?(name: string, text: string, parent: string): void;
}

interface Content {
  isNil: boolean;
  children: [string, unknown][];
}

const SLICE = 64 * 1024;
/** Room for any list of namespaces. The parser holds them all until the tag ends. */
const MAX_ATTRIBUTES = 1000;
/** About what an element takes in the copies that follow the parsed tree. */
const BYTES_PER_ELEMENT = 100;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Reads a stranger's XML within limits on depth, attributes and memory. Namespaces are ignored. */
export function walkXml(xml: string, visitor: XmlVisitor, bytesPerElement = 0): void {
  const parser = new SaxesParser();
  const open = [{ name: '', text: '' }];
  let [elements, attributeCount] = [0, 0];
  const addText = (text: string): void => void (open.at(-1)!.text += text);

  parser.on('doctype', () => {
    throw new WireError('dtd');
  });
  parser.on('error', ({ message }) => {
    throw new WireError('bodySyntax', ['XML', message]);
  });
  parser.on('attribute', ({ name }) => {
    if (++attributeCount > MAX_ATTRIBUTES) throw new WireError('xmlAttribute', [name]);
  });
  parser.on('opentag', ({ name, attributes }) => {
    if (open.length > MAX_DEPTH) throw new WireError('tooDeep', [MAX_DEPTH]);
    elements++;
    attributeCount = 0;
    visitor.open?.(localName(name), attributes, open.at(-1)!.name);
    open.push({ name: localName(name), text: '' });
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('closetag', () => {
    const { name, text } = open.pop()!;
    visitor.close?.(name, text, open.at(-1)!.name);
  });

  for (let at = 0; at < xml.length; at += SLICE) {
    if (at > 0) assertMemoryFor(elements * bytesPerElement);
    parser.write(xml.slice(at, at + SLICE));
  }
  parser.close();
}

/** The document as a group whose one entry is the root element. */
export function parseXml(xml: string): Elements {
  const open: Content[] = [{ isNil: false, children: [] }];
  const visitor: XmlVisitor = {
    open: (_name, attributes) => open.push({ isNil: isNil(attributes), children: [] }),
    close: (name, text) => {
      const value = valueOf(name, text, open.pop()!);
      open.at(-1)!.children.push([name, value]);
    },
  };
  walkXml(xml, visitor, BYTES_PER_ELEMENT);
  return new Elements(open[0]!.children);
}

/** Any attribute that could be a field is refused, so that a level sent as one is never dropped. */
function isNil(attributes: Attributes): boolean {
  const names = Object.keys(attributes).filter((name) => !/^(xmlns$|xmlns:|xml:)/.test(name));
  const unknown = names.find((name) => !/:(nil|type|schemaLocation|noNamespaceSchemaLocation)$/.test(name));
  if (unknown) throw new WireError('xmlAttribute', [unknown]);
  return names.some((name) => localName(name) === 'nil' && ['true', '1'].includes(attributes[name]!));
}

function valueOf(name: string, text: string, { isNil, children }: Content): unknown {
  if (children.length === 0) return isNil && !text.trim() ? null : text;
  if (text.trim()) throw new WireError('bodySyntax', ['XML', `<${name}> holds both text and elements`]);
  return new Elements(children);
}
