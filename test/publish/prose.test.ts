import { describe, expect, it } from 'vitest';
import { addressesFor } from '#cli/publish/pages/addresses.js';
import { renderProse } from '#cli/publish/pages/prose.js';

const files = { folder: 'inputs/a', inputs: ['inputs/a/my rig.png'] };
const attachments = { 'sketch.png': { 'image/png': 'AAAA' } };
const render = (text) =>
  renderProse(text, { addresses: addressesFor(files, ['a', 'index'], attachments), headings: [] }).markup;

describe("a page's prose", () => {
  it('typesets maths, and leaves prices and code alone', () => {
    expect(render('$a_1 * b_1$\n\n\\begin{align} x &= 1 \\end{align}').match(/class="katex"/g)).toHaveLength(2);
    expect(render('From $5 to $6, and `$x$`')).toBe('<p>From $5 to $6, and <code>$x$</code></p>\n');
  });

  it('keeps formatting, but nothing that runs', () => {
    expect(render('H<sub>2</sub>O <b onclick="x()">b</b>')).toBe('<p>H<sub>2</sub>O <b>b</b></p>\n');
    expect(render('<script>x()</script>')).toContain('&lt;script&gt;');
    expect(render('<a href="javascript:x()">a</a>')).not.toContain('javascript');
  });

  it('fetches nothing', () => {
    const html = render(
      '![a](https://example.org/a.png) <img src="//example.org/b.png"> <video src="c.mp4"></video> <p style="background:url(d.png)">',
    );
    expect(html).not.toMatch(/<[^>]*(src=|url\()/);
  });

  it("leads to the site's own pages and pictures", () => {
    expect(render('[x](index.ipynb#Top)')).toContain('href="index-notebook.html#Top"');
    expect(render('![](my%20rig.png) ![](attachment:sketch.png)')).toMatch(
      /src="inputs\/a\/my%20rig.png".*src="data:image\/png;base64,AAAA"/,
    );
    expect(render('[x](absent.ipynb)')).toBe('<p><a>x</a></p>\n');
  });
});
