import { version } from '../package.js';
import { PROTOCOL_VERSION } from './messages.js';

export const KERNEL = { name: 'plummet', display_name: 'Plummet (TypeScript)', language: 'typescript' };

export const LANGUAGE_INFO = {
  name: 'typescript',
  version: '5.0.4',
  mimetype: 'text/typescript',
  file_extension: '.ts',
  pygments_lexer: 'typescript',
  codemirror_mode: 'typescript',
};

export const KERNEL_INFO = {
  status: 'ok',
  protocol_version: PROTOCOL_VERSION,
  implementation: 'plummet',
  implementation_version: version,
  language_info: LANGUAGE_INFO,
  banner: `Plummet ${version}: TypeScript on Node ${process.versions.node}`,
  help_links: [],
};
